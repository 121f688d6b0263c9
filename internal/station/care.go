package station

import (
	"fmt"
	"time"

	"livescan/internal/station/audit"
	"livescan/internal/station/settings"
	"livescan/outbox"
)

// ApplyRetention purges as the settings say. It does nothing if they keep records for ever.
func (s *Station) ApplyRetention() (purged int, err error) {
	days := s.Delivery().KeepDays
	if days == 0 {
		return 0, nil
	}
	return s.purge(systemUser(), days)
}

// Purge deletes the finished transactions in which nothing has happened for days, and compacts the file.
func (s *Station) Purge(days int) (purged int, err error) {
	if days < 0 || days > settings.MaxKeepDays {
		return 0, fmt.Errorf("The number of days must be from 0 to %d.", settings.MaxKeepDays)
	}
	if purged, err = s.purge(s.Operator(), days); purged == 0 && err == nil {
		err = s.Store.Compact() // deleted drafts leave room too
	}
	return purged, err
}

func (s *Station) purge(user string, days int) (int, error) {
	before := s.Now()
	if days > 0 {
		// By whole days, so that the file is rewritten once a day at most.
		before = before.AddDate(0, 0, -days).Truncate(24 * time.Hour)
	}
	purged, err := s.Store.Purge(before)
	if purged == 0 {
		return 0, err
	}
	s.record(audit.Event{
		User: user, Kind: audit.Delete, Detail: fmt.Sprintf("%d finished records older than %d days", purged, days),
	})
	if err == nil {
		err = s.Store.Compact()
	}
	return purged, err
}

// CheckStore decrypts everything stored and tests that it agrees. It changes nothing.
func (s *Station) CheckStore() (outbox.Report, error) {
	report, err := s.Store.Check()
	s.record(audit.Event{
		Kind: audit.Maintenance, Detail: "integrity check", Failed: err != nil || len(report.Problems) > 0,
	})
	return report, err
}

// Salvage saves what can be read of a store that may not open, and returns the folder that holds the damaged file.
func Salvage(home string, training bool) (report outbox.Report, aside string, err error) {
	report, aside, err = outbox.Salvage((&Station{Home: home, Training: training}).Dir())
	NewTrail(home, training).AuditOutcome(audit.Maintenance, "", "outbox salvaged", err)
	return report, aside, err
}

// MoveKey moves the store's key into the system's keyring, or into its key file.
func (s *Station) MoveKey(toKeyring bool) error {
	err := s.Store.MoveKey(toKeyring)
	s.AuditOutcome(audit.Maintenance, "", "key moved", err)
	return err
}
