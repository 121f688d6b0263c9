package maintenance

import (
	"errors"
	"time"

	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/station/settings"
	"livescan/internal/sys/message"
	"livescan/outbox"
)

// ApplyRetention purges as the settings say, unless they keep records forever.
// It also finishes the upgrade of an outbox of format 1, which takes too long to do at opening.
func (s Service) ApplyRetention() (purged int, err error) {
	if days := s.station.Delivery().KeepDays; days > 0 {
		purged, err = s.purge(station.SystemUser(), days)
	}
	if err == nil {
		err = s.compact(false)
	}
	return purged, err
}

// Purge deletes the finished transactions in which nothing has happened for days.
func (s Service) Purge(days int) (purged int, err error) {
	if days < 0 || days > settings.MaxKeepDays {
		return 0, message.Errorf("The number of days must be from 0 to %d.", settings.MaxKeepDays)
	}
	if purged, err = s.purge(s.station.Operator(), days); err == nil {
		err = s.compact(purged == 0) // deleted drafts leave room too
	}
	return purged, err
}

func (s Service) compact(always bool) error {
	needed, err := s.station.Store.NeedsCompacting()
	if err == nil && (needed || always) {
		err = s.station.Store.Compact()
	}
	if _, underWay := errors.AsType[outbox.RefusedError](err); underWay {
		return nil
	}
	return err
}

func (s Service) purge(user string, days int) (int, error) {
	before := s.station.Now()
	if days > 0 {
		// By whole days, so that the log tells of it once a day at most.
		before = before.AddDate(0, 0, -days).Truncate(24 * time.Hour)
	}
	purged, err := s.station.Store.Purge(before)
	if purged > 0 {
		s.station.Record(audit.Event{User: user, Kind: audit.Delete}.
			Detailf("%d finished records older than %d days", purged, days))
	}
	return purged, err
}

// CheckStore decrypts everything stored and tests that it agrees. It changes nothing.
func (s Service) CheckStore() (outbox.Report, error) {
	report, err := s.station.Store.Check()
	s.station.Record(audit.Event{
		Kind: audit.Maintenance, Detail: "integrity check", Failed: err != nil || len(report.Problems) > 0,
	})
	return report, err
}

// Salvage saves what can be read of a store that may not open, and returns the folder that holds the damaged file.
func Salvage(home string, training bool) (report outbox.Report, aside string, err error) {
	report, aside, err = outbox.Salvage((&station.Station{Home: home, Training: training}).Dir())
	station.NewTrail(home, training).AuditOutcome(audit.Maintenance, "", "outbox salvaged", err)
	return report, aside, err
}

// MoveKey moves the store's key into the system's keyring, or into its key file.
func (s Service) MoveKey(toKeyring bool) error {
	err := s.station.Store.MoveKey(toKeyring)
	s.station.AuditOutcome(audit.Maintenance, "", "key moved", err)
	return err
}
