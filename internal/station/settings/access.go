package settings

import (
	"errors"
	"unicode/utf8"

	"livescan/internal/station/operators"
	"livescan/internal/sys/message"
)

const (
	// MaxIdleMinutes is the limit of CJIS Security Policy 5.8.
	MaxIdleMinutes = 30
	maxNotice      = 4000
)

// Access is how operators get in.
type Access struct {
	// IdleMinutes is how long the screen stays open with nobody at work.
	IdleMinutes int             `toml:"idle_minutes"`
	Passwords   operators.Rules `toml:"passwords"`
	// SecondFactor demands a code from an authenticator app at each sign-in.
	SecondFactor bool `toml:"second_factor,omitempty"`
	// Notice is acknowledged at each sign-in. Empty shows the built-in one.
	Notice string `toml:"notice"`
}

func (a Access) check() error {
	switch {
	case a.IdleMinutes < 1 || a.IdleMinutes > MaxIdleMinutes:
		return message.Errorf("The screen must lock after 1 to %d idle minutes.", MaxIdleMinutes)
	case a.Passwords != operators.Basic && a.Passwords != operators.Advanced:
		return errors.New("The password rules are basic or advanced.")
	case utf8.RuneCountInString(a.Notice) > maxNotice:
		return message.Errorf("The use notice may have at most %d characters.", maxNotice)
	}
	return nil
}
