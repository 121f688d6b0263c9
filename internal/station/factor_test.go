package station_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"livescan/internal/station"
	"livescan/internal/station/operators"
	"livescan/internal/station/settings"
)

func TestASecondFactorIsAskedForOnceTurnedOnAndIsInNoFile(t *testing.T) {
	const password = "blue heron 7"
	home := t.TempDir()
	admin := got(station.NewTrail(home, false).Admin())
	if err := admin.AddFirstAdministrator("jdoe", "Jane Doe", password); err != nil {
		t.Fatal(err)
	}
	if admin.AddFirstAdministrator("sroe", "Sam Roe", password) == nil {
		t.Error("a second first administrator was signed in")
	}
	enrollment := got(admin.NewEnrollment("jdoe"))
	key := strings.ReplaceAll(enrollment.Key, " ", "")
	window := station.NewTrail(home, false)
	if err := errors.Join(
		admin.Enroll("jdoe", enrollment, got(totp.GenerateCode(key, time.Now()))), window.SignIn("jdoe", password),
		admin.Configure(func(s *settings.Settings) error { return s.Set("access.second_factor", "true") }),
	); err != nil {
		t.Fatal(err)
	}
	window.SignOut("test")
	if err := window.SignIn("jdoe", password); !errors.Is(err, operators.ErrNeedCode) || window.Operator() == "jdoe" {
		t.Errorf("without a code: %v", err)
	}
	next := got(totp.GenerateCode(key, time.Now().Add(30*time.Second)))
	if _, err := window.Enter(operators.Claim{ID: "jdoe", Password: password, Code: next}); err != nil {
		t.Error(err)
	}
	for _, path := range got(filepath.Glob(filepath.Join(home, "*"))) {
		data, _ := os.ReadFile(path)
		if strings.Contains(string(data), key) || strings.Contains(string(data), enrollment.RecoveryCodes[0]) {
			t.Errorf("%s holds a secret", path)
		}
	}
}
