package operators

import (
	"errors"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"livescan/internal/station/operators/guess"
	"livescan/internal/sys/message"
)

// Rules is one of the policy's two sets of password rules. Anything but Advanced is Basic.
type Rules string

// The sets of rules.
const (
	Basic    Rules = "basic"
	Advanced Rules = "advanced"
)

const (
	basicLength    = 8
	advancedLength = 20
	// MaxPassword is the most characters of a password.
	MaxPassword = 256
	remembered  = 10
	basicLife   = 90 * 24 * time.Hour
)

// Hint says what a new password needs.
func (r Rules) Hint() string {
	if r == Advanced {
		return "At least 20 characters. A few unrelated words make a good one."
	}
	return "At least 8 characters. A few unrelated words make a good one. It lasts 90 days."
}

func (r Rules) expired(set, now time.Time) bool { return r != Advanced && now.Sub(set) > basicLife }

func (r Roster) setPassword(a *account, password string) error {
	if err := r.Rules.check(password, a.Operator); err != nil {
		return err
	}
	if slices.ContainsFunc(a.Passwords, func(h hash) bool { return h.matches(password) }) {
		return message.Errorf("That is one of this account's last %d passwords. Choose a new one.", remembered)
	}
	a.Passwords = slices.Insert(a.Passwords[:min(len(a.Passwords), remembered-1)], 0, newHash(password))
	a.PasswordSet = r.Now()
	return nil
}

func (r Rules) check(password string, owner Operator) error {
	least, length := basicLength, utf8.RuneCountInString(password)
	if r == Advanced {
		least = advancedLength
	}
	lower := strings.ToLower(password)
	switch {
	case length < least:
		return message.Errorf("The password is too short. Use at least %d characters.", least)
	case length > MaxPassword:
		return message.Errorf("The password is too long. Use at most %d characters.", MaxPassword)
	case !utf8.ValidString(password) || strings.ContainsFunc(password, unicode.IsControl):
		return errors.New("The password holds a character that cannot be typed at sign-in. Choose another.")
	case length < advancedLength && !strings.ContainsFunc(password, notLetter):
		// This refuses every word and name of every language, with no dictionary.
		return errors.New("A password of letters alone may be a word or a name. Use several words with blanks, " +
			"or add digits or signs.")
	case isOwn(lower, owner):
		return errors.New("The password must not be made of the user ID or the operator's name. Choose another.")
	}
	return guess.Check(password, ownWords(owner))
}

func notLetter(r rune) bool { return !unicode.IsLetter(r) }

func ownWords(owner Operator) []string {
	return append([]string{owner.ID}, strings.FieldsFunc(strings.ToLower(owner.Name), notLetter)...)
}

// isOwn reports whether little is left of a password without its owner's ID and names.
func isOwn(password string, owner Operator) bool {
	rest := password
	for _, own := range ownWords(owner) {
		if len(own) >= 3 {
			rest = strings.ReplaceAll(rest, own, "")
		}
	}
	return rest != password && utf8.RuneCountInString(rest) < basicLength
}
