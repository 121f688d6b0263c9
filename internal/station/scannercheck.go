package station

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"livescan/devices"
	"livescan/devices/virtual"
	"livescan/internal/station/audit"
	"livescan/internal/task/scannercheck"
	"livescan/quality/iqs"
)

// Checks returns the history of this mode's scanner checks.
func (s *Station) Checks() scannercheck.History {
	return scannercheck.History{Dir: filepath.Join(s.Dir(), "scanner-checks")}
}

// RecordCheck adds results to a device's history.
func (s *Station) RecordCheck(device scannercheck.Device, results ...iqs.Result) error {
	for _, r := range results {
		err := s.Checks().Record(scannercheck.Entry{Device: device, At: s.Now(), Operator: s.Operator(), Result: r})
		s.AuditOutcome(audit.ScannerCheck, device.ID, fmt.Sprintf("%s: %s", r.Test, scannercheck.Verdict(r)), err)
		if err != nil {
			return err
		}
	}
	return nil
}

// CheckStatus returns where a device stands now.
func (s *Station) CheckStatus(device scannercheck.Device) (scannercheck.Status, error) {
	log, err := s.Checks().Log(device)
	return log.Status(s.Now(), s.Settings.ScannerCheckDays), err
}

// CheckStatuses returns where each device stands: the usable ones among attached first,
// then the others that have a history. The virtual scanner counts only in training.
func (s *Station) CheckStatuses(attached []devices.Info) ([]scannercheck.Status, error) {
	logs, err := s.Checks().Logs()
	if err != nil {
		return nil, err
	}
	var first []scannercheck.Log
	for _, info := range attached {
		if !info.Usable() || info.ID == virtual.ID && !s.Training {
			continue
		}
		device := scannercheck.Device{ID: info.ID, Name: info.Name}
		log := scannercheck.Log{Entries: []scannercheck.Entry{}}
		if i := slices.IndexFunc(logs, func(l scannercheck.Log) bool { return l.Device.Is(device) }); i >= 0 {
			log = logs[i]
			logs = slices.Delete(logs, i, i+1)
		}
		log.Device = device
		first = append(first, log)
	}
	statuses := []scannercheck.Status{}
	for _, log := range append(first, logs...) {
		statuses = append(statuses, log.Status(s.Now(), s.Settings.ScannerCheckDays))
	}
	return statuses, nil
}

// CheckReminder returns the device that most needs attention, if one has failed or is due.
func (s *Station) CheckReminder(attached []devices.Info) (scannercheck.Status, bool, error) {
	statuses, err := s.CheckStatuses(attached)
	statuses = slices.DeleteFunc(statuses, func(status scannercheck.Status) bool {
		return len(status.Entries) == 0 && (status.Device.ID == virtual.ID || s.Settings.ScannerCheckDays == 0)
	})
	status, found := scannercheck.Reminder(statuses)
	return status, found, err
}

// RetireScanner stops the reminders about a device until it is checked again.
func (s *Station) RetireScanner(device scannercheck.Device) error {
	err := s.Checks().Retire(device, s.Now())
	s.AuditOutcome(audit.ScannerCheck, device.ID, "retired", err)
	return err
}

// CheckReport returns the PDF report on a device.
func (s *Station) CheckReport(device scannercheck.Device) ([]byte, error) {
	status, err := s.checkedStatus(device)
	if err != nil {
		return nil, err
	}
	data, err := scannercheck.Report{
		Status: status, Agency: s.Settings.Agency.Name, Made: s.Now(), Training: s.Training,
	}.PDF()
	s.AuditOutcome(audit.Export, device.ID, "scanner check report", err)
	return data, err
}

// CheckedDevice returns the device with that ID among those that have a history.
func (s *Station) CheckedDevice(name string) (scannercheck.Status, error) {
	device, err := scannercheck.NamedDevice(name)
	if err != nil {
		return scannercheck.Status{}, err
	}
	return s.checkedStatus(device)
}

func (s *Station) checkedStatus(device scannercheck.Device) (scannercheck.Status, error) {
	status, err := s.CheckStatus(device)
	if err == nil && len(status.Entries) == 0 {
		err = fmt.Errorf("No check of %s has been recorded. Check the name against the history, or run a test first.",
			device.Name)
	}
	return status, err
}

// UseByID is Use for any attached scanner, such as a one-finger reader that a booking would refuse.
func (r *Rig) UseByID(ctx context.Context, id string, job func(devices.Scanner) error) error {
	var held devices.Scanner
	select {
	case held = <-r.turn:
	case <-ctx.Done():
		return ctx.Err()
	}
	defer func() { r.turn <- held }()
	if held != nil && held.Info().ID == id {
		err := job(held)
		if err != nil && ctx.Err() == nil { // the next use opens it afresh
			held.Close()
			held = nil
		}
		return err
	}
	scanner, err := r.Set.Open(ctx, id)
	if err != nil {
		return err
	}
	defer scanner.Close()
	return job(scanner)
}
