package operators

import (
	"crypto/fips140"
	"crypto/subtle"
	"strings"
	"time"

	"github.com/pquerna/otp"
	"github.com/pquerna/otp/hotp"

	"livescan/internal/sys/message"
)

// Time-based one-time passwords (RFC 6238), with the period and length that every app knows.
const (
	stepSeconds  = 30
	codeDigits   = 6
	stepsPerHour = 3600 / stepSeconds
	// allowedDrift, in steps, allows for slow typing and for clocks that differ a little.
	allowedDrift = 1
)

// CodeHash names the hash function from which an app makes its codes.
type CodeHash string

// The hash functions. Every app knows SHA1, but only SHA256 lies inside Go's FIPS 140-3 module.
const (
	SHA1   CodeHash = "SHA1"
	SHA256 CodeHash = "SHA256"
)

var algorithms = map[CodeHash]otp.Algorithm{SHA1: otp.AlgorithmSHA1, SHA256: otp.AlgorithmSHA256}

// appKey is what the station shares with an authenticator app.
type appKey struct {
	secret string // in base 32
	hash   CodeHash
}

func stepAt(t time.Time) int64 { return t.Unix() / stepSeconds }

func abs(steps int64) int64 { return max(steps, -steps) }

func isAppCode(code string) bool {
	return len(code) == codeDigits && strings.Trim(code, "0123456789") == ""
}

func (k appKey) usable() bool { return k.secret != "" && k.code(0) != "" }

func (k appKey) code(step int64) (code string) {
	// An app that was enrolled with SHA1 goes on working in every mode.
	fips140.WithoutEnforcement(func() {
		code, _ = hotp.GenerateCodeCustom(k.secret, uint64(step), hotp.ValidateOpts{Algorithm: algorithms[k.hash]})
	})
	return code
}

// find returns the step nearest to present whose code this is. It looks where wrong clocks lie: within 90 minutes,
// and within 5 minutes of each whole hour for a day. A wider search would often take a typing error for a clock's.
func (k appKey) find(code string, present int64) (step int64, found bool) {
	const near, aroundHour, farthest = 3 * stepsPerHour / 2, stepsPerHour / 12, 25 * stepsPerHour
	for distance := range int64(farthest) {
		if distance > near && (distance+aroundHour)%stepsPerHour > 2*aroundHour {
			continue
		}
		for _, step := range []int64{present + distance, present - distance} {
			if subtle.ConstantTimeCompare([]byte(k.code(step)), []byte(code)) == 1 {
				return step, true
			}
		}
	}
	return 0, false
}

func clockText(now time.Time) string { return now.Local().Format("2006-01-02 15:04 MST") }

func wrongClock(now time.Time, step int64) error {
	return message.Errorf("A clock is wrong, or the code is old. This computer says %s, but the code is for %s. "+
		"Have the clock corrected, here or on the phone.", clockText(now), clockText(time.Unix(step*stepSeconds, 0)))
}

func wrongCode(now time.Time) error {
	return message.Errorf("That code is wrong. Type the one that the app shows now. "+
		"If it is not %s, have this computer's clock corrected.", clockText(now))
}
