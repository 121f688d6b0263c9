package operators

import (
	"crypto/fips140"
	"crypto/rand"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"slices"
	"strings"
	"time"

	"github.com/boombuler/barcode/qr"
	"github.com/pquerna/otp/totp"
)

const (
	recoveryCodes = 10
	// recoveryLength characters of base 32 are 60 random bits, which need far fewer passes than a password.
	recoveryLength = 12
	recoveryPasses = 10_000
	// quietZone is the white margin that a QR code needs, in modules.
	quietZone = 4
)

// recoveryLookalikes mends the digits that base 32 lacks, and that handwriting makes of its letters.
var recoveryLookalikes = strings.NewReplacer("0", "O", "1", "I", "8", "B")

// Enrollment is a second factor that is shown to its owner once. Nothing is stored until a code confirms it.
type Enrollment struct {
	// URL is what the QR code holds.
	URL string `json:"url"`
	// Key is for typing into an app that has no camera.
	Key           string   `json:"key"`
	RecoveryCodes []string `json:"recovery_codes"`

	offered appKey
}

// NewEnrollment makes a second factor for an operator. The app lists it under the ID and the station's label.
func NewEnrollment(id, station string) (*Enrollment, error) {
	hash := SHA1
	if fips140.Enabled() {
		hash = SHA256
	}
	key, err := totp.Generate(totp.GenerateOpts{
		Issuer: strings.TrimSpace("livescan " + station), AccountName: CanonicalID(id), Algorithm: algorithms[hash],
	})
	if err != nil {
		return nil, err
	}
	e := &Enrollment{URL: key.URL(), Key: inFours(key.Secret(), " "), offered: appKey{key.Secret(), hash}}
	for range recoveryCodes {
		e.RecoveryCodes = append(e.RecoveryCodes, inFours(rand.Text()[:recoveryLength], "-"))
	}
	return e, nil
}

func inFours(text, separator string) string {
	var groups []string
	for group := range slices.Chunk([]byte(text), 4) {
		groups = append(groups, string(group))
	}
	return strings.Join(groups, separator)
}

// QRCode returns the URL as a QR code with its margin, one pixel to a module.
func (e *Enrollment) QRCode() (*image.Gray, error) {
	code, err := qr.Encode(e.URL, qr.M, qr.Auto)
	if err != nil {
		return nil, err
	}
	side := code.Bounds().Dx() + 2*quietZone
	picture := image.NewGray(image.Rect(0, 0, side, side))
	draw.Draw(picture, picture.Rect, image.NewUniform(color.White), image.Point{}, draw.Src)
	draw.Draw(picture, picture.Rect.Inset(quietZone), code, image.Point{}, draw.Src)
	return picture, nil
}

// confirm returns the key that the app turns out to use, and the step of its code.
// Some apps use SHA1 whatever the QR code asks for, as do most when the key is typed.
func (e *Enrollment) confirm(code string, now time.Time) (appKey, int64, error) {
	if !isAppCode(code) {
		return appKey{}, 0, CodeError{error: errors.New("Type the 6 digits that the app shows.")}
	}
	refusal, present := CodeError{error: wrongCode(now)}, stepAt(now)
	for _, key := range slices.Compact([]appKey{e.offered, {e.offered.secret, SHA1}}) {
		switch step, found := key.find(code, present); {
		case !found:
		case abs(step-present) > allowedDrift:
			refusal = CodeError{error: wrongClock(now, step), Clock: true}
		case key.hash == SHA1 && fips140.Enforced():
			return appKey{}, 0, CodeError{error: errors.New("This app makes its codes with SHA-1, which this " +
				"station does not allow. Scan the QR code with an app that can use SHA-256.")}
		default:
			return key, step, nil
		}
	}
	return appKey{}, 0, refusal
}
