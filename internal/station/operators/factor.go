package operators

import (
	"crypto/rand"
	"errors"
	"slices"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"livescan/internal/sys/message"
)

// Factor is what an operator showed beside the password.
type Factor int

// The second factors.
const (
	NoFactor Factor = iota
	AppCode
	RecoveryCode
	// NewApp is the first code of an Enrollment.
	NewApp
)

// Vault keeps the keys of authenticator apps, which cannot be hashed. An empty secret is forgotten.
type Vault interface {
	Secret(name string) (string, error)
	SetSecret(name, secret string) error
}

// authenticator is an account's second factor.
type authenticator struct {
	// KeyName is the key's name in the Vault.
	KeyName string `json:"key_name"`
	// LastStep is the time step of the last code taken. No code up to it is taken again.
	LastStep int64 `json:"last_step"`
	// Disclosed holds the later steps whose codes were answered with "the clock is wrong".
	// They are never taken, or that answer would tell a guesser a code that is yet to come.
	Disclosed []int64 `json:"disclosed_steps,omitempty"`
	Recovery  []hash  `json:"recovery"`
}

func (f *authenticator) outOfBounds() bool {
	return f != nil && (f.KeyName == "" || len(f.Recovery) > recoveryCodes ||
		slices.ContainsFunc(f.Recovery, hash.outOfBounds))
}

// CodeError refuses a code.
type CodeError struct {
	error
	// Clock says that the computer's clock seems to be the cause.
	Clock bool
	// guess counts toward a lockout.
	guess bool
}

func (e CodeError) Unwrap() error { return e.error }

func (r Roster) checkSecondFactor(a *account, claim Claim) (Factor, error) {
	code := plainCode(claim.Code)
	switch {
	case !r.SecondFactor:
		return NoFactor, nil
	case a.Authenticator == nil && claim.Enrollment == nil:
		return NoFactor, ErrMustEnroll
	case a.Authenticator == nil:
		return NewApp, r.enroll(a, claim.Enrollment, code)
	case code == "":
		return NoFactor, ErrNeedCode
	case len(code) == recoveryLength:
		return RecoveryCode, a.spendRecoveryCode(code)
	case !isAppCode(code):
		return NoFactor, CodeError{error: errors.New(
			"A code from the app has 6 digits, and a recovery code has 12 letters and digits. Type it again.")}
	}
	secret, err := r.Vault.Secret(a.Authenticator.KeyName)
	if err != nil {
		return NoFactor, err
	}
	key := appKey{secret, a.CodeHash}
	if !key.usable() {
		return NoFactor, errors.New("The station has lost the key of your authenticator app. " +
			"Type a recovery code, or ask an administrator to reset your second factor.")
	}
	return AppCode, a.Authenticator.take(key, code, r.Now())
}

// take accepts a code once.
func (f *authenticator) take(key appKey, code string, now time.Time) error {
	present := stepAt(now)
	f.Disclosed = slices.DeleteFunc(f.Disclosed, func(step int64) bool { return step <= f.LastStep })
	step, found := key.find(code, present)
	switch {
	case found && abs(step-present) > allowedDrift:
		if step > present {
			f.Disclosed = append(f.Disclosed, step)
		}
		return CodeError{error: wrongClock(now, step), Clock: true, guess: true}
	case present+allowedDrift < f.LastStep:
		return CodeError{Clock: true, error: message.Errorf("This computer's clock says %s, which is before your "+
			"last sign-in. Have the clock corrected, or type a recovery code.", clockText(now))}
	case !found:
		return CodeError{error: wrongCode(now), guess: true}
	case step <= f.LastStep || slices.Contains(f.Disclosed, step):
		return CodeError{error: errors.New("That code has been used. Wait for the app to show the next one.")}
	}
	f.LastStep = step
	return nil
}

func (a *account) spendRecoveryCode(code string) error {
	f := a.Authenticator
	i := slices.IndexFunc(f.Recovery, func(h hash) bool { return h.matches(recoveryLookalikes.Replace(code)) })
	if i < 0 {
		return CodeError{guess: true,
			error: errors.New("That recovery code is wrong or has been used. Each works once, so try the next.")}
	}
	f.Recovery = slices.Delete(f.Recovery, i, i+1)
	a.RecoveryCodes = len(f.Recovery)
	return nil
}

// plainCode drops the blanks and hyphens with which codes are shown.
func plainCode(typed string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToUpper(r)
		}
		return -1
	}, norm.NFKC.String(typed))
}

// Enroll gives an account a second factor without asking for its password.
func (r Roster) Enroll(id string, e *Enrollment, code string) error {
	return r.updateOne(id, func(a *account) error {
		if err := a.CanEnroll(); err != nil {
			return err
		}
		return r.enroll(a, e, plainCode(code))
	})
}

// CanEnroll refuses an operator who has a second factor.
func (o Operator) CanEnroll() error {
	if o.Enrolled() {
		return message.Errorf("%s already has a second factor. Reset it first.", o.ID)
	}
	return nil
}

func (r Roster) enroll(a *account, e *Enrollment, code string) error {
	key, step, err := e.confirm(code, r.Now())
	if err != nil {
		return err
	}
	f := &authenticator{KeyName: "authenticator:" + rand.Text(), LastStep: step}
	for _, recovery := range e.RecoveryCodes {
		f.Recovery = append(f.Recovery, hash{Algorithm: pbkdf2SHA256, Passes: recoveryPasses}.of(plainCode(recovery)))
	}
	a.Authenticator, a.CodeHash, a.RecoveryCodes = f, key.hash, len(f.Recovery)
	return r.Vault.SetSecret(f.KeyName, key.secret)
}

// ResetSecondFactor forgets an account's app and recovery codes, and ends any lockout.
func (r Roster) ResetSecondFactor(id string) error {
	var old *authenticator
	err := r.updateOne(id, func(a *account) error {
		old, a.Authenticator, a.CodeHash, a.RecoveryCodes = a.Authenticator, nil, "", 0
		a.Failures, a.LockedUntil = 0, time.Time{}
		return nil
	})
	if err == nil {
		r.forget(old)
	}
	return err
}

func (r Roster) forget(f *authenticator) {
	if f != nil {
		_ = r.Vault.SetSecret(f.KeyName, "") // a key that no account names opens nothing
	}
}
