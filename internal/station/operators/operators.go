// Package operators keeps a station's accounts: roles, password hashes, second factors and lockouts.
// Its figures are those of CJIS Security Policy 5.8.
package operators

import (
	"errors"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"livescan/internal/sys/lazy"
	"livescan/internal/sys/message"
)

// Role says what an operator may do.
type Role string

// The roles. An administrator may also change settings and accounts, and read the audit log.
const (
	Officer       Role = "officer"
	Administrator Role = "administrator"
)

// Operator is an account, without its secrets.
type Operator struct {
	// ID is typed at sign-in and written to the audit log. It is in lower case.
	ID string `json:"id"`
	// Name goes on the transactions that the operator takes prints for.
	Name string `json:"name"`
	Role Role   `json:"role"`
	// Temporary passwords were chosen by someone else, and must be changed at the next sign-in.
	Temporary   bool      `json:"temporary,omitempty"`
	PasswordSet time.Time `json:"password_set"`
	LastSignIn  time.Time `json:"last_sign_in,omitzero"`
	LockedUntil time.Time `json:"locked_until,omitzero"`
	// CodeHash is empty until the operator has enrolled an authenticator app.
	CodeHash CodeHash `json:"second_factor,omitempty"`
	// RecoveryCodes counts those that are still unused.
	RecoveryCodes int `json:"recovery_codes_left,omitempty"`
}

// Enrolled reports whether the operator has a second factor.
func (o Operator) Enrolled() bool { return o.CodeHash != "" }

// Locked reports whether too many wrong passwords or codes have shut the account.
func (o Operator) Locked(now time.Time) bool { return now.Before(o.LockedUntil) }

const (
	maxOperators = 2000
	maxName      = 60
)

var validID = lazy.Regexp(`^[a-z0-9][a-z0-9._-]{0,31}$`)

// CanonicalID returns an ID as it is stored, whatever its case and the blanks round it.
func CanonicalID(typed string) string { return strings.ToLower(strings.TrimSpace(typed)) }

// Tidied returns the operator as it would be stored, or why it cannot be.
func (o Operator) Tidied() (Operator, error) {
	o.ID, o.Name = CanonicalID(o.ID), strings.Join(strings.Fields(o.Name), " ")
	switch {
	case !validID().MatchString(o.ID):
		return o, errors.New("A user ID has up to 32 letters and digits, with no blanks or accents, " +
			"such as jdoe or 4417. Dots, hyphens and underscores may follow the first.")
	case o.Name == "" || utf8.RuneCountInString(o.Name) > maxName || !utf8.ValidString(o.Name) ||
		strings.ContainsFunc(o.Name, unicode.IsControl):
		return o, message.Errorf(
			"Give the operator's name as it should stand on a transaction, in up to %d characters.",
			maxName)
	case o.Role != Officer && o.Role != Administrator:
		return o, message.Errorf("The role is officer or administrator, not %q.", o.Role)
	}
	return o, nil
}

// Roster is the accounts of the station in one folder. It holds nothing open,
// and any number of processes may use it at once.
type Roster struct {
	Dir   string
	Rules Rules
	Now   func() time.Time
	// SecondFactor demands a code at each sign-in.
	SecondFactor bool
	Vault        Vault
}

// List returns every operator, by ID.
func (r Roster) List() ([]Operator, error) {
	all, err := r.load()
	list := make([]Operator, len(all))
	for i, a := range all {
		list[i] = a.Operator
	}
	return list, err
}

// Get returns one operator.
func (r Roster) Get(id string) (Operator, error) {
	all, err := r.load()
	if err != nil {
		return Operator{}, err
	}
	if a := all.find(id); a != nil {
		return a.Operator, nil
	}
	return Operator{}, unknown(id)
}

// Add makes an account from the ID, Name, Role and Temporary of o.
func (r Roster) Add(o Operator, password string) error {
	o, err := Operator{ID: o.ID, Name: o.Name, Role: o.Role, Temporary: o.Temporary}.Tidied()
	if err != nil {
		return err
	}
	return r.update(func(all *accounts) error {
		switch {
		case all.find(o.ID) != nil:
			return message.Errorf("There is already an operator with the ID %s. Choose another ID.", o.ID)
		case len(*all) >= maxOperators:
			return message.Errorf("A station has at most %d operators. Remove those who have left.", maxOperators)
		}
		added := account{Operator: o}
		if err := r.setPassword(&added, password); err != nil {
			return err
		}
		*all = append(*all, added)
		return nil
	})
}

// Change gives an operator another name or role.
func (r Roster) Change(id, name string, role Role) error {
	return r.updateOne(id, func(a *account) (err error) {
		a.Name, a.Role = name, role
		a.Operator, err = a.Tidied()
		return err
	})
}

// Remove deletes an account.
func (r Roster) Remove(id string) error {
	var old *authenticator
	err := r.update(func(all *accounts) error {
		a := all.find(id)
		if a == nil {
			return unknown(id)
		}
		old = a.Authenticator
		*all = slices.DeleteFunc(*all, func(a account) bool { return a.ID == CanonicalID(id) })
		return nil
	})
	if err == nil {
		r.forget(old)
	}
	return err
}

// Unlock ends a lockout.
func (r Roster) Unlock(id string) error {
	return r.updateOne(id, func(a *account) error {
		a.Failures, a.LockedUntil = 0, time.Time{}
		return nil
	})
}

// SetPassword replaces a password without asking for the old one, and ends any lockout.
func (r Roster) SetPassword(id, password string, temporary bool) error {
	return r.updateOne(id, func(a *account) error {
		a.Temporary, a.Failures, a.LockedUntil = temporary, 0, time.Time{}
		return r.setPassword(a, password)
	})
}

func unknown(id string) error {
	return message.Errorf("There is no operator with the ID %q. See the list of operators.", id)
}
