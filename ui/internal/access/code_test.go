package access

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"github.com/pquerna/otp/totp"

	"livescan/internal/station/settings"
)

func TestANewOfficerEnrollsAndLaterUsesARecoveryCode(t *testing.T) {
	d, g := guarded(t)
	home, stored := d.Shell.Station.Home, settings.Default()
	stored.Access.SecondFactor = true
	if err := stored.Save(home); err != nil {
		t.Fatal(err)
	}
	const own = "my very own 8"
	begin := func() {
		d.See("New password for 4417")
		enter(d, own, own)
		d.See("Scan this with your phone")
	}
	enter(d, "4417", password)
	begin()
	if g.Tick(time.Now().Add(halfwayPatience)); d.Shows("recovery codes") {
		t.Fatal("an abandoned enrollment stays on the screen")
	}
	enter(d, "", password)
	begin()
	d.Fits("enroll")
	key := strings.ReplaceAll(regexp.MustCompile(`([A-Z2-7]{4} ){7}[A-Z2-7]{4}`).FindString(d.Text()), " ", "")
	recovery := regexp.MustCompile(`[A-Z2-7]{4}(-[A-Z2-7]{4}){2}`).FindString(d.Text())
	code, _ := totp.GenerateCode(key, time.Now().Add(29*time.Second))
	enter(d, code)
	d.See("Your app is set up")

	// Settings that cannot be read do not turn the second factor off.
	if err := os.WriteFile(filepath.Join(home, "settings.toml"), []byte("["), 0o600); err != nil {
		t.Fatal(err)
	}
	d.Press(fyne.KeyF12)
	enter(d, own)
	d.See("Code for 4417")
	enter(d, "AAAA AAAA AAAA")
	d.See("recovery code is wrong")
	d.Fits("code")
	enter(d, recovery)
	d.See("Recovery codes left: 9")

	log, _ := os.ReadFile(filepath.Join(home, "audit.log"))
	if text := string(log); !strings.Contains(text, "with a recovery code (9 left)") ||
		!strings.Contains(text, "second factor enrolled") || strings.Contains(text, key) ||
		strings.Contains(text, recovery) {
		t.Errorf("logged:\n%s", log)
	}
}
