package operators

import (
	"crypto/fips140"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

type secrets map[string]string

func (s secrets) Secret(name string) (string, error) { return s[name], nil }

func (s secrets) SetSecret(name, secret string) error {
	if s[name] = secret; secret == "" {
		delete(s, name)
	}
	return nil
}

// offered returns an enrollment with a fixed key, so that no wrong code is right by chance.
func offered(t *testing.T) *Enrollment {
	e, err := NewEnrollment("JDoe", "MA0000100-1")
	if err != nil {
		t.Fatal(err)
	}
	e.offered.secret = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"
	return e
}

// quicken gives jdoe's password a cheap hash, for tests that sign in often.
func quicken(t *testing.T, r Roster) {
	expect(t, r.updateOne("jdoe", func(a *account) error {
		a.Passwords[0] = hash{Algorithm: pbkdf2SHA256, Passes: 1}.of(password)
		return nil
	}), "")
}

// enrolled returns a roster that asks jdoe for codes, a minute after the enrollment.
func enrolled(t *testing.T) (Roster, *time.Time, *Enrollment) {
	r, now := roster(t)
	quicken(t, r)
	r.SecondFactor = true
	e := offered(t)
	expect(t, signIn(r, password), "Set that up now")
	_, err := r.SignIn(Claim{ID: "jdoe", Password: password, Enrollment: e, Code: "123456"})
	expect(t, err, "code is wrong")
	_, err = r.SignIn(Claim{ID: "jdoe", Password: password, Enrollment: e, Code: codeAt(e, *now)})
	expect(t, err, "")
	expect(t, withCode(r, codeAt(e, *now)), "has been used")
	*now = now.Add(time.Minute)
	return r, now, e
}

func codeAt(e *Enrollment, at time.Time) string { return e.offered.code(stepAt(at)) }

func withCode(r Roster, code string) error {
	_, err := r.SignIn(Claim{ID: "jdoe", Password: password, Code: code})
	return err
}

func TestCodesAreThoseOfRFC6238(t *testing.T) {
	const twenty = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"
	step := stepAt(time.Unix(1111111109, 0))
	got := appKey{twenty, SHA1}.code(step) + " " + appKey{twenty + twenty[:19] + "A", SHA256}.code(step)
	if got != "081804 084774" {
		t.Errorf("got %s", got)
	}
}

func TestACodeIsNeededAndWorksOnce(t *testing.T) {
	r, now, e := enrolled(t)
	code := codeAt(e, *now)
	expect(t, signIn(r, password), "Type the code")
	expect(t, change(r, password, "my very own 8"), "Type the code")
	_, err := r.SignIn(Claim{ID: "jdoe", Password: "guess", Code: code})
	expect(t, err, "password is wrong")
	other, _ := NewEnrollment("jdoe", "")
	_, err = r.SignIn(Claim{ID: "jdoe", Password: password, Enrollment: other})
	expect(t, err, "Type the code")
	expect(t, withCode(r, code[:5]), "has 6 digits")
	expect(t, withCode(r, " "+code[:3]+" "+code[3:]), "")
	expect(t, withCode(r, code), "has been used")
	expect(t, withCode(r, codeAt(e, now.Add(-30*time.Second))), "has been used")
	expect(t, withCode(r, codeAt(e, now.Add(30*time.Second))), "")

	stored, _ := os.ReadFile(filepath.Join(r.Dir, FileName))
	for _, secret := range []string{e.offered.secret, e.RecoveryCodes[0], plainCode(e.RecoveryCodes[0])} {
		if strings.Contains(string(stored), secret) {
			t.Errorf("%s is stored", secret)
		}
	}
	r.SecondFactor = false
	expect(t, signIn(r, password), "")
}

func TestTheRightPasswordBuysNoMoreGuessesAtTheCode(t *testing.T) {
	r, now, e := enrolled(t)
	for _, guess := range []string{"000000", "AAAA-AAAA-AAAA", "000001", "000002"} {
		expect(t, withCode(r, guess), "is wrong")
		expect(t, signIn(r, password), "Type the code")
	}
	expect(t, withCode(r, "000003"), "is locked")
	expect(t, withCode(r, codeAt(e, *now)), "is locked")
}

func TestAWrongClockIsNamed(t *testing.T) {
	r, now, e := enrolled(t)
	for _, off := range []time.Duration{2 * time.Minute, -17 * time.Minute, time.Hour, -5*time.Hour + time.Minute} {
		expect(t, withCode(r, codeAt(e, now.Add(off))), "the code is for "+clockText(now.Add(off)))
	}
	*now = now.Add(time.Hour)
	expect(t, withCode(r, codeAt(e, *now)), "has been used") // the answer gave it away
	code := codeAt(e, now.Add(30*time.Second))
	expect(t, withCode(r, code), "")
	*now = now.AddDate(-10, 0, 0)
	expect(t, withCode(r, code), "before your last sign-in")
	expect(t, withCode(r, e.RecoveryCodes[0]), "")
}

func TestRecoveryCodesWorkOnceUntilAReset(t *testing.T) {
	r, now, e := enrolled(t)
	asWritten := strings.NewReplacer("-", " ", "o", "0", "i", "1").Replace(strings.ToLower(e.RecoveryCodes[3]))
	if who, err := r.SignIn(Claim{ID: "jdoe", Password: password, Code: asWritten}); err != nil ||
		who.Factor != RecoveryCode || who.RecoveryCodes != 9 {
		t.Errorf("got %+v, %v", who, err)
	}
	expect(t, withCode(r, e.RecoveryCodes[3]), "has been used")
	expect(t, r.Enroll("jdoe", e, codeAt(e, *now)), "Reset it first")

	emptied := r
	emptied.Vault = secrets{}
	expect(t, withCode(emptied, appKey{"", e.offered.hash}.code(stepAt(*now))), "lost the key")

	expect(t, r.ResetSecondFactor("jdoe"), "")
	expect(t, withCode(r, e.RecoveryCodes[4]), "Set that up now")
	if left := r.Vault.(secrets); len(left) > 0 {
		t.Errorf("%d keys are left", len(left))
	}
}

func TestAnAppThatKnowsOnlySHA1(t *testing.T) {
	r, now := roster(t)
	e := offered(t)
	if !strings.HasPrefix(e.URL, "otpauth://totp/livescan%20MA0000100-1:jdoe?") ||
		strings.Contains(e.URL, "algorithm=SHA256") != fips140.Enabled() {
		t.Errorf("offered %s", e.URL)
	}
	e.offered.hash = SHA256
	err := r.Enroll("jdoe", e, appKey{e.offered.secret, SHA1}.code(stepAt(*now)))
	if who, _ := r.Get("jdoe"); fips140.Enforced() {
		expect(t, err, "can use SHA-256")
	} else if err != nil || who.CodeHash != SHA1 {
		t.Errorf("got %+v, %v", who, err)
	}
}

func TestEitherHashOpensInEveryModeAndFIPSModeRenewsIt(t *testing.T) {
	r, _ := roster(t)
	for format, h := range map[int]hash{
		1: {Algorithm: argon2id, MemoryKiB: 64, Passes: 1}, 2: {Algorithm: pbkdf2SHA256, Passes: 1000},
	} {
		expect(t, r.updateOne("jdoe", func(a *account) error {
			a.Passwords[0] = h.of(password)
			return nil
		}), "")
		if all, _ := r.load(); all.format() != format {
			t.Errorf("%s is saved in format %d", h.Algorithm, all.format())
		}
		expect(t, signIn(r, password), "")
		if all, _ := r.load(); all[0].Passwords[0].unapproved() || !all[0].Passwords[0].matches(password) {
			t.Errorf("%s became %+v", h.Algorithm, all[0].Passwords)
		}
	}
}
