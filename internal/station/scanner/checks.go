package scanner

import (
	"path/filepath"
	"slices"

	"livescan/devices"
	"livescan/devices/virtual"
	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/sys/message"
	"livescan/internal/task/scannercheck"
	"livescan/quality/iqs"
)

const historyFolder = "scanner-checks"

// History returns the history of this mode's scanner checks.
func (s Checks) History() scannercheck.History {
	return scannercheck.History{Dir: filepath.Join(s.station.Dir(), historyFolder)}
}

// Record adds results to a device's history.
func (s Checks) Record(device scannercheck.Device, results ...iqs.Result) error {
	for _, r := range results {
		err := s.History().Record(scannercheck.Entry{
			Device: device, At: s.station.Now(), Operator: s.station.Operator(), Result: r,
		})
		s.station.Auditf(audit.ScannerCheck, device.ID, err, "%s: %s", r.Test, scannercheck.Verdict(r))
		if err != nil {
			return err
		}
	}
	return nil
}

// Status returns where a device stands now.
func (s Checks) Status(device scannercheck.Device) (scannercheck.Status, error) {
	log, err := s.History().Log(device)
	return log.Status(s.station.Now(), s.station.Settings.ScannerCheckDays), err
}

// Statuses returns where each device stands: the usable ones among attached first,
// then the others that have a history. The virtual scanner counts only in training.
func (s Checks) Statuses(attached []devices.Info) ([]scannercheck.Status, error) {
	logs, err := s.History().Logs()
	if err != nil {
		return nil, err
	}
	var first []scannercheck.Log
	for _, info := range attached {
		if !info.Usable() || info.ID == virtual.ID && !s.station.Training {
			continue
		}
		device := scannercheck.Device{ID: info.ID, Name: info.Name}
		log, err := s.History().Log(device)
		if err != nil {
			return nil, err
		}
		logs = slices.DeleteFunc(logs, func(l scannercheck.Log) bool { return l.Device.Is(device) })
		log.Device = device
		first = append(first, log)
	}
	statuses := []scannercheck.Status{}
	for _, log := range append(first, logs...) {
		statuses = append(statuses, log.Status(s.station.Now(), s.station.Settings.ScannerCheckDays))
	}
	return statuses, nil
}

// Reminder returns the device that most needs attention, if one has failed or is due.
// Too few grays are no reminder for an officer.
func (s Checks) Reminder(attached []devices.Info) (scannercheck.Status, bool, error) {
	statuses, err := s.Statuses(attached)
	days := s.station.Settings.ScannerCheckDays
	for i, status := range statuses {
		if s.officerAtDesk() || status.Device.ID == virtual.ID {
			status.GrayRange = scannercheck.RunningRange{}
			statuses[i] = status.Status(s.station.Now(), days)
		}
	}
	statuses = slices.DeleteFunc(statuses, func(status scannercheck.Status) bool {
		isAttached := slices.ContainsFunc(attached, func(info devices.Info) bool { return info.ID == status.Device.ID })
		return !status.Noteworthy() && (status.Device.ID == virtual.ID || days == 0 || !isAttached)
	})
	status, found := scannercheck.Reminder(statuses)
	return status, found, err
}

// Retire stops the reminders about a device until it is checked again.
func (s Checks) Retire(device scannercheck.Device) error {
	err := s.History().Retire(device, s.station.Now())
	s.station.AuditOutcome(audit.ScannerCheck, device.ID, "retired", err)
	return err
}

// Report saves the PDF report on a device.
func (s Checks) Report(device scannercheck.Device, save station.Save) error {
	status, err := s.checkedStatus(device)
	if err != nil {
		return err
	}
	data, err := scannercheck.Report{
		Status: status, Agency: s.station.Settings.Agency.Name, Made: s.station.Now(), Training: s.station.Training,
	}.PDF()
	if err == nil {
		err = save(data)
	}
	s.station.AuditOutcome(audit.Export, device.ID, "scanner check report", err)
	return err
}

// CheckedDevice returns the device with that ID among those that have a history.
func (s Checks) CheckedDevice(name string) (scannercheck.Status, error) {
	device, err := scannercheck.NamedDevice(name)
	if err != nil {
		return scannercheck.Status{}, err
	}
	return s.checkedStatus(device)
}

func (s Checks) checkedStatus(device scannercheck.Device) (scannercheck.Status, error) {
	status, err := s.Status(device)
	if err == nil && len(status.Entries) == 0 && status.GrayRange.Prints == 0 {
		err = message.Errorf(
			"No check of %s has been recorded. Check the name against the history, or run a test first.",
			device.Name)
	}
	return status, err
}
