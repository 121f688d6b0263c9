package scanner

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"path/filepath"
	"slices"

	"livescan/capture/live"
	"livescan/devices"
	"livescan/devices/virtual"
	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/sys/message"
	"livescan/internal/task/scannercheck"
	"livescan/internal/task/scannercheck/firstuse"
)

// bookingsSearched is how many of the newest bookings are searched for the scanners that took them.
const bookingsSearched = 5000

// Clearance is what a scanner may do, going by its first-use check.
type Clearance string

// The clearances.
const (
	Cleared Clearance = "passed"
	// InService has not been checked, but took real bookings before there was a check, and goes on doing so.
	InService Clearance = "in-service"
	Unchecked Clearance = "unchecked"
	// Barred has failed. Having taken real bookings does not excuse that.
	Barred Clearance = "failed"
	// PracticeOnly never takes a real booking, whatever the check finds.
	PracticeOnly Clearance = "training-only"
)

// Standing is one scanner's clearance, with the check behind it.
type Standing struct {
	Scanner   devices.Info    `json:"scanner"`
	Clearance Clearance       `json:"state"`
	Message   string          `json:"message"`
	Record    firstuse.Record `json:"check,omitzero"`
	// Text is Message, for translation.
	Text message.Text `json:"-"`
}

// MayBook reports whether the scanner may take real bookings.
func (s Standing) MayBook() bool { return s.Clearance == Cleared || s.Clearance == InService }

// FirstUse runs the check that a scanner passes before its first real booking, and keeps the results.
type FirstUse struct{ station *station.Station }

// NewFirstUse returns the FirstUse of a station.
func NewFirstUse(st *station.Station) FirstUse { return FirstUse{st} }

// records are the same in both modes: a real scanner is no other one in training.
func (s FirstUse) records() firstuse.Records {
	return firstuse.Records{Dir: filepath.Join(s.station.Home, historyFolder)}
}

// Standing returns where an open scanner stands. A record that cannot be read leaves it unchecked.
func (s FirstUse) Standing(scanner devices.Scanner) Standing {
	info := scanner.Info()
	err := live.CheckTenPrint(scanner, false)
	if err == nil && !scanner.Capabilities().Operational {
		err = message.Errorf("%s is for training only, whatever this check finds.", info.Name)
	}
	if err != nil {
		return Standing{Scanner: info, Clearance: PracticeOnly, Message: err.Error(), Text: message.Of(err)}
	}
	return s.standingOf(info)
}

func (s FirstUse) standingOf(info devices.Info) Standing {
	record, err := s.records().Of(info)
	var veterans []firstuse.Unit
	if err == nil && record.Answers.Outcome() == firstuse.NotKnown {
		veterans, err = s.records().InService(s.scannersOfRealBookings)
	}
	standing, day := Standing{Scanner: info, Record: record}, scannercheck.Date(record.At)
	switch outcome := record.Answers.Outcome(); {
	case err != nil:
		standing.Clearance, standing.Text = Unchecked, message.Of(err)
	case outcome == firstuse.Passed:
		standing.Clearance, standing.Text = Cleared, message.Sprintf(
			"%s passed its first-use check on %s, and may take real bookings.", info.Name, day)
	case outcome == firstuse.Failed:
		standing.Clearance, standing.Text = Barred, message.Sprintf(
			"%s failed its first-use check on %s, so it takes training prints only.", info.Name, day)
	case slices.ContainsFunc(veterans, func(u firstuse.Unit) bool { return u.Is(info) }):
		standing.Clearance, standing.Text = InService, message.Sprintf(
			"%s is in use, but has not had its first-use check for mirrored or turned prints.", info.Name)
	default:
		standing.Clearance, standing.Text = Unchecked, message.Sprintf(
			"%s takes training prints only until it has passed its first-use check.", info.Name)
	}
	standing.Message = standing.Text.English
	return standing
}

// scannersOfRealBookings reads the one field that every version has stored with a booking, finished or not.
func (s FirstUse) scannersOfRealBookings() (units []firstuse.Unit, err error) {
	store, err := s.station.OperationalStore()
	if err != nil {
		return nil, err
	}
	bookings, err := store.RecentBookings(bookingsSearched)
	drafts, draftsErr := store.Drafts()
	for _, draft := range drafts {
		bookings = append(bookings, draft.Meta)
	}
	for _, stored := range bookings {
		var booking struct{ Device firstuse.Unit }
		if json.Unmarshal(stored, &booking) == nil && booking.Device != (firstuse.Unit{}) &&
			!slices.Contains(units, booking.Device) {
			units = append(units, booking.Device)
		}
	}
	return units, errors.Join(err, draftsErr)
}

// Reminder returns the standing of an attached scanner that is in service without having been checked.
func (s FirstUse) Reminder(attached []devices.Info) (Standing, bool) {
	for _, info := range attached {
		if !info.Usable() || info.ID == virtual.ID {
			continue
		}
		if standing := s.standingOf(info); standing.Clearance == InService {
			return standing, true
		}
	}
	return Standing{}, false
}

// CanBook returns why a scanner cannot take a ten-print in the rig's mode, or nil.
func (r *Rig) CanBook(scanner devices.Scanner) error {
	if err := live.CheckTenPrint(scanner, !r.training); err != nil || r.training {
		return err
	}
	if standing := r.firstUse.Standing(scanner); !standing.MayBook() {
		return message.Errorf("%s Open Scanner check (F6) on the home screen.", standing.Text)
	}
	return nil
}

// useOrChoose is UseByID, or Use if id is empty.
func (r *Rig) useOrChoose(ctx context.Context, id string, job func(devices.Scanner) error) error {
	if id == "" {
		return r.Use(ctx, job)
	}
	return r.UseByID(ctx, id, job)
}

// StandingOf opens the scanner with an ID, or with none the one that a booking would use: some tell their serial
// number only then.
func (s FirstUse) StandingOf(ctx context.Context, rig *Rig, id string) (standing Standing, err error) {
	err = rig.useOrChoose(ctx, id, func(scanner devices.Scanner) error {
		standing = s.Standing(scanner)
		return nil
	})
	return standing, err
}

// Checked is the end of one first-use check.
type Checked struct {
	Report firstuse.Report
	// ReportPath is where the report has been saved, if it has.
	ReportPath string
	Standing   Standing
}

// Run checks the scanner that StandingOf would open. It saves the support report even if the scanner broke down.
func (s FirstUse) Run(ctx context.Context, rig *Rig, id string, guide firstuse.Guide) (Checked, error) {
	c := Checked{Report: firstuse.NewReport(s.station.Now())}
	c.Report.Scanner.ID = id
	rig.Set.Trace() // drops the calls of earlier bookings
	err := rig.useOrChoose(ctx, id, func(scanner devices.Scanner) error {
		c.Standing = s.Standing(scanner)
		return c.Report.Run(ctx, scanner, guide)
	})
	if c.Report.Calls = rig.Set.Trace(); err != nil {
		c.Report.Stopped = err.Error()
	}
	records := s.records()
	if !c.Report.Capabilities.Operational {
		records.Dir = filepath.Join(s.station.Dir(), historyFolder)
	}
	var unsaved error
	c.ReportPath, unsaved = records.Keep(c.Report, s.station.Operator())
	info := c.Report.Scanner
	if err == nil && c.Standing.Clearance != PracticeOnly {
		c.Standing = s.standingOf(info)
	}
	err = cmp.Or(err, unsaved)
	s.station.Auditf(audit.ScannerCheck, info.ID, err, "first-use check of serial number %s: %s", info.Serial,
		c.Report.Outcome.Title())
	return c, err
}

// SaveReport saves a copy of a check's support report.
func (s FirstUse) SaveReport(report firstuse.Report, save station.Save) error {
	data, err := json.MarshalIndent(report, "", " ")
	if err == nil {
		err = save(data)
	}
	s.station.AuditOutcome(audit.Export, report.Scanner.ID, "scanner support report", err)
	return err
}
