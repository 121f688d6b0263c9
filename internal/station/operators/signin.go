package operators

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"livescan/internal/sys/message"
)

const (
	maxFailures = 5
	lockout     = 10 * time.Minute
)

// ErrWrong does not say which of the two is wrong, so that IDs cannot be guessed from it.
var ErrWrong = errors.New("The user ID or the password is wrong. Check Caps Lock and try again.")

// These answer the right password, and say what the Claim still lacks.
var (
	ErrMustChange = errors.New("This password is temporary or has expired. Choose a new one.")
	ErrNeedCode   = errors.New("Type the code that your authenticator app shows.")
	ErrMustEnroll = errors.New("This station asks for a code from your phone. Set that up now.")
)

// LockedError answers a sign-in to an account that is locked out.
type LockedError struct{ Until time.Time }

func (e LockedError) Error() string { return e.Unwrap().Error() }

// Unwrap returns the message with its format and arguments, for translation.
func (e LockedError) Unwrap() error {
	return message.Errorf("This account is locked after too many wrong passwords or codes. "+
		"Try again after %s, or ask an administrator to unlock it.",
		e.Until.Add(time.Minute).Local().Format("15:04"))
}

// Claim is what someone offers in order to sign in. It takes effect whole or not at all,
// so a caller that is told what it lacks adds that and offers it again.
type Claim struct {
	ID, Password string
	// NewPassword, if set, replaces Password.
	NewPassword *string
	// Code comes from the authenticator app, or is a recovery code.
	Code string
	// Enrollment is the second factor that Code comes from, for an account that has none yet.
	Enrollment *Enrollment
}

// Admission is the outcome of a Claim. Whatever the error, it holds the operator if the ID is known.
type Admission struct {
	Operator
	// Factor is what was shown beside the password.
	Factor Factor
}

// SignIn checks a claim, and counts a wrong password or code. If the outcome cannot be
// saved it gives none, since guesses that are not counted would never be locked out.
func (r Roster) SignIn(claim Claim) (outcome Admission, refusal error) {
	err := r.update(func(all *accounts) error {
		a := all.find(claim.ID)
		if a == nil {
			newHash(claim.Password) // an unknown ID takes as long as a wrong password
			return ErrWrong
		}
		outcome.Factor, refusal = r.admit(a, claim)
		outcome.Operator = a.Operator
		return nil
	})
	return outcome, cmp.Or(err, refusal)
}

func (r Roster) admit(a *account, claim Claim) (Factor, error) {
	now := r.Now()
	if a.Locked(now) {
		// A clock that was set back must not lengthen the wait.
		if latest := now.Add(lockout); a.LockedUntil.After(latest) {
			a.LockedUntil = latest
		}
		return NoFactor, LockedError{a.LockedUntil}
	}
	if !a.Passwords[0].matches(claim.Password) {
		return NoFactor, a.countFailure(ErrWrong, now)
	}
	if !r.SecondFactor {
		a.Failures = 0 // where codes are asked for, the password alone must not buy more guesses at them
	}
	admitted, err := r.withPasswordRenewed(*a, claim)
	if err != nil {
		return NoFactor, err
	}
	factor, err := r.checkSecondFactor(&admitted, claim)
	if wrong, ok := errors.AsType[CodeError](err); ok && wrong.guess {
		err = a.countFailure(err, now)
	}
	if err != nil {
		return NoFactor, err
	}
	*a = admitted
	a.Failures, a.LockedUntil, a.LastSignIn = 0, time.Time{}, now
	return factor, nil
}

// withPasswordRenewed returns the account with its passwords as they will be once the claim is admitted.
func (r Roster) withPasswordRenewed(a account, claim Claim) (_ account, err error) {
	a.Passwords = slices.Clone(a.Passwords)
	switch {
	case claim.NewPassword != nil:
		a.Temporary, err = false, r.setPassword(&a, *claim.NewPassword)
	case a.Temporary || r.Rules.expired(a.PasswordSet, r.Now()):
		err = ErrMustChange
	case a.Passwords[0].unapproved():
		a.Passwords[0] = newHash(claim.Password)
	}
	return a, err
}

// countFailure returns cause, or the lockout that it has brought about.
func (a *account) countFailure(cause error, now time.Time) error {
	if a.Failures++; a.Failures < maxFailures {
		return cause
	}
	a.Failures, a.LockedUntil = 0, now.Add(lockout)
	return LockedError{a.LockedUntil}
}
