package booking

import (
	"errors"
	"strconv"

	"livescan/nistbuild/profile"
	"livescan/outbox"
)

// DetailsOf returns what the outbox lists and searches by, from a canonical form.
func DetailsOf(rules *profile.Profile, form profile.Form) outbox.Details {
	priority, _ := strconv.Atoi(form.Get("PRY")) // none is the default priority
	return outbox.Details{
		TCN: form.Get("TCN"), Type: form.Get("TOT"), Priority: priority, Agency: form.Get("DAI"), Profile: rules.Name,
		Name: rules.Text(form, profile.RoleName), OBTN: rules.Text(form, profile.RoleTrackingNumber),
	}
}

// Queue puts a built transaction in the outbox, durably.
func (s Builder) Queue(built Built) (outbox.Entry, error) {
	if built.File == nil {
		return outbox.Entry{}, errors.New("A transaction with errors cannot be queued. Correct them first.")
	}
	entry, _, err := s.admit(built.File, built.details, built.arrival)
	s.auditQueued(built, err)
	return entry, err
}
