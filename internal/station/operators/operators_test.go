package operators

import (
	"crypto/fips140"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const password = "café on elm 42"

func TestMain(m *testing.M) {
	pbkdf2Passes = 1000
	m.Run()
}

// roster returns one with the administrator jdoe, and its clock.
func roster(t testing.TB) (Roster, *time.Time) {
	now := time.Date(2026, 3, 10, 12, 0, 0, 0, time.UTC)
	r := Roster{Dir: t.TempDir(), Now: func() time.Time { return now }, Vault: secrets{}}
	if err := r.Add(Operator{ID: " JDoe", Name: "Jane  Doe", Role: Administrator}, password); err != nil {
		t.Fatal(err)
	}
	return r, &now
}

// expect checks that err says want, or is nil if want is empty.
func expect(t *testing.T, err error, want string) {
	t.Helper()
	if want == "" && err != nil || !strings.Contains(fmt.Sprint(err), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func signIn(r Roster, password string) error {
	_, err := r.SignIn(Claim{ID: "jdoe", Password: password})
	return err
}

func change(r Roster, old, password string) error {
	_, err := r.SignIn(Claim{ID: "jdoe", Password: old, NewPassword: &password})
	return err
}

func TestSignIn(t *testing.T) {
	r, _ := roster(t)
	if who, err := r.SignIn(Claim{ID: "JDOE ", Password: "cafe\u0301 on elm 42"}); err != nil ||
		who.Name != "Jane Doe" ||
		who.LastSignIn.IsZero() {
		t.Errorf("got %+v, %v", who, err)
	}
	if who, err := r.SignIn(Claim{ID: "nobody", Password: password}); !errors.Is(err, ErrWrong) || who.ID != "" {
		t.Errorf("got %+v, %v", who, err)
	}
	algorithm := map[bool]string{false: argon2id, true: pbkdf2SHA256}[fips140.Enabled()]
	if stored, _ := os.ReadFile(filepath.Join(r.Dir, FileName)); strings.Contains(string(stored), "elm 42") ||
		!strings.Contains(string(stored), algorithm) {
		t.Errorf("stored: %s", stored)
	}
}

func TestFiveWrongPasswordsInARowLockForTenMinutes(t *testing.T) {
	r, now := roster(t)
	lock := func() {
		for range 4 {
			expect(t, signIn(r, "guess"), "is wrong")
		}
		expect(t, signIn(r, "guess"), "is locked")
	}
	expect(t, signIn(r, "guess"), "is wrong")
	expect(t, signIn(r, password), "")
	lock()
	*now = now.Add(9 * time.Minute)
	expect(t, signIn(r, password), "is locked")
	expect(t, change(r, password, "another good 1"), "is locked")
	*now = now.Add(time.Minute)
	lock()
	expect(t, r.Unlock("jdoe"), "")
	expect(t, signIn(r, password), "")
}

func TestOldAndTemporaryPasswordsMustChange(t *testing.T) {
	r, now := roster(t)
	*now = now.AddDate(0, 0, 91)
	expect(t, signIn(r, password), "expired")
	expect(t, signIn(Roster{Dir: r.Dir, Rules: Advanced, Now: r.Now}, password), "")
	expect(t, r.SetPassword("jdoe", "for now only 7", true), "")
	expect(t, change(r, "for now only 7", password), "last 10")
	expect(t, signIn(r, "for now only 7"), "temporary")
	expect(t, change(r, "for now only 7", "my very own 8"), "")
	expect(t, signIn(r, "my very own 8"), "")
}

func TestRules(t *testing.T) {
	owner := Operator{ID: "jdoe", Name: "Jane Doe"}
	for password, want := range map[string]string{
		"x7!kq": "short", strings.Repeat("ab1", 90): "long", "Hélicoptère": "letters alone",
		"tab\tinside1": "cannot be typed",
		"jdoe2026":     "user ID", "Jane.Doe.1": "user ID", "P@ssw0rd123!": "easy", "Police2026": "easy",
		"12345678": "easy", "12345678a": "easy", "michael1": "easy", "qwertyuiop12": "easy",
		"987654321": "easy", "a1a1a1a1": "easy", "blue heron": "", "Tr4ck-9-north": "", "doe runs past nine barns": "",
	} {
		expect(t, Basic.check(password, owner), want)
	}
	expect(t, Advanced.check("Tr4ck-9-north", owner), "at least 20")
	expect(t, Advanced.check("passwordpasswordpassword", owner), "easy")
	expect(t, Advanced.check("heronsfishinthemorning", owner), "")
}

func TestTheLastAdministratorStays(t *testing.T) {
	r, _ := roster(t)
	expect(t, r.Remove("jdoe"), "only administrator")
	expect(t, r.Change("jdoe", "Jane Doe", Officer), "only administrator")
	expect(t, r.Add(Operator{ID: "JDOE", Name: "Jim Doe", Role: Officer}, password), "already")
	expect(t, r.Add(Operator{ID: "system:root", Name: "Root", Role: Officer}, password), "user ID has")
	expect(t, r.Add(Operator{ID: "4417", Name: "Sam Roe", Role: Administrator}, password), "")
	expect(t, r.Remove("jdoe"), "")
	expect(t, signIn(r, password), "is wrong")
	expect(t, r.Remove("jdoe"), "no operator")
}

func TestADamagedOrNewerFileIsNeverTakenForAnEmptyOne(t *testing.T) {
	r := Roster{Dir: t.TempDir(), Now: time.Now}
	for text, want := range map[string]string{
		"": "", "{}": "damaged", `{"version":1,"operators":[{"id":"a"}]}`: "damaged", `{"version":3}`: "newer",
	} {
		if err := os.WriteFile(filepath.Join(r.Dir, FileName), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := r.List(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	r, _ := roster(f)
	sound, _ := os.ReadFile(filepath.Join(r.Dir, FileName))
	f.Add(sound)
	f.Fuzz(func(t *testing.T, data []byte) {
		all, _ := parse(FileName, data)
		for _, a := range all {
			if a.Passwords[0].outOfBounds() {
				t.Error("a hash that would exhaust memory was taken")
			}
		}
	})
}
