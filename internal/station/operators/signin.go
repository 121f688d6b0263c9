package operators

import (
	"cmp"
	"errors"
	"time"

	"livescan/internal/sys/message"
)

const (
	maxFailures = 5
	lockout     = 10 * time.Minute
)

var (
	// ErrWrong does not say which of the two is wrong, so that IDs cannot be guessed from it.
	ErrWrong = errors.New("The user ID or the password is wrong. Check Caps Lock and try again.")
	// ErrMustChange answers the right password when it is temporary or too old.
	ErrMustChange = errors.New("This password is temporary or has expired. Choose a new one.")
)

// LockedError answers a sign-in to an account that is locked out.
type LockedError struct{ Until time.Time }

func (e LockedError) Error() string { return e.Unwrap().Error() }

// Unwrap returns the message with its format and arguments, for translation.
func (e LockedError) Unwrap() error {
	return message.Errorf("This account is locked after too many wrong passwords. "+
		"Try again after %s, or ask an administrator to unlock it.",
		e.Until.Add(time.Minute).Local().Format("15:04"))
}

// SignIn checks a password and counts a wrong one. Whatever the error, it returns the operator if the ID is known.
func (r Roster) SignIn(id, password string) (Operator, error) {
	return r.attempt(id, password, func(a *account) error {
		if a.Temporary || r.Rules.expired(a.PasswordSet, r.Now()) {
			return ErrMustChange
		}
		return nil
	})
}

// ChangePassword is SignIn that also replaces the password.
func (r Roster) ChangePassword(id, old, password string) (Operator, error) {
	return r.attempt(id, old, func(a *account) error {
		err := r.setPassword(a, password)
		a.Temporary = a.Temporary && err != nil
		return err
	})
}

// attempt calls admit if the password is right. If the outcome cannot be saved it
// gives none, since guesses that are not counted would never be locked out.
func (r Roster) attempt(id, password string, admit func(*account) error) (who Operator, refusal error) {
	err := r.update(func(all *accounts) error {
		a := all.find(id)
		if a == nil {
			newHash(password) // an unknown ID takes as long as a wrong password
			return ErrWrong
		}
		if refusal = a.try(password, r.Now()); refusal == nil {
			refusal = admit(a)
		}
		if refusal == nil {
			a.LastSignIn = r.Now()
		}
		who = a.Operator
		return nil
	})
	return who, cmp.Or(err, refusal)
}

func (a *account) try(password string, now time.Time) error {
	if a.Locked(now) {
		// A clock that was set back must not lengthen the wait.
		if latest := now.Add(lockout); a.LockedUntil.After(latest) {
			a.LockedUntil = latest
		}
		return LockedError{a.LockedUntil}
	}
	if a.Passwords[0].matches(password) {
		a.Failures, a.LockedUntil = 0, time.Time{}
		return nil
	}
	if a.Failures++; a.Failures < maxFailures {
		return ErrWrong
	}
	a.Failures, a.LockedUntil = 0, now.Add(lockout)
	return LockedError{a.LockedUntil}
}
