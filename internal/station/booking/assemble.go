package booking

import (
	"maps"
	"slices"

	"livescan/capture"
	"livescan/internal/task/examine"
	"livescan/nistbuild"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
	"livescan/outbox"
)

// Built is a finished transaction, or the reasons why there is none.
type Built struct {
	// File is nil if any finding is an error.
	File     []byte
	TCN      string
	Findings finding.List
	// Prints are the checked prints, whether or not there is a file.
	Prints map[finger.Position]capture.Print

	details outbox.Details
	arrival arrival
}

// checkedPrints are the prints that go into a transaction.
type checkedPrints struct {
	prints  map[finger.Position]capture.Print
	subject examine.Subject
	// reason, if given, accepts images that other bookings have under another name.
	reason string
}

// standInTCN lets a transaction be checked without using up a serial number.
func standInTCN() (uint64, error) { return 1, nil }

// assemble builds the transaction of a draft from the given prints. If that
// fails its serial goes back to the store, since Interpol's serials are few.
func (s Builder) assemble(rules *profile.Profile, d draft, checked checkedPrints) (Built, error) {
	var serial uint64
	built, err := s.assembleWith(rules, d, checked, func() (_ uint64, err error) {
		serial, err = s.station.Store.NextSerial()
		return serial, err
	})
	if built.File == nil && serial != 0 {
		_ = s.station.Store.ReturnSerial(serial) // at worst the numbers have a gap
	}
	return built, err
}

func (s Builder) assembleWith(rules *profile.Profile, d draft, checked checkedPrints,
	nextSerial func() (uint64, error)) (Built, error) {
	prints := checked.prints
	request := nistbuild.Request{
		Profile: rules, Form: NewForms(s.station).withAgency(d.Form), Absences: d.Prints.Absences,
		Attachments: d.attachments(), Device: nistbuild.Device(d.Device), Scorer: s.station.Settings.Agency.Scorer(),
		Now: s.station.Now(),
	}
	if request.Form.Get("TCN") == "" {
		tcn, err := nistbuild.NewTCN(rules, request.Now, s.station.Settings.Agency.Station, nextSerial)
		if err != nil {
			return Built{}, err
		}
		request.Form.Set("TCN", tcn)
	}
	var checks finding.List
	for _, p := range slices.Sorted(maps.Keys(prints)) {
		request.Prints = append(request.Prints, forBuilder(p, prints[p]))
		// Every print carries a finding on the whole set, which is said once.
		checks = append(checks, verdicts(prints[p]).Where(func(f finding.Finding) bool {
			return !slices.Contains(checks, f) && !examine.Needless(f, prints)
		})...)
	}
	result := nistbuild.Build(request)
	built := Built{Findings: slices.Concat(result.Findings, s.checkRealism(rules, d, prints), checks), Prints: prints}
	if result.Data != nil {
		tx, err := an2k.Parse(result.Data)
		if err != nil {
			return Built{}, err
		}
		built.arrival = s.newArrival(tx, rules, result.Form, checked.subject)
		built.arrival.replaces, built.arrival.override = d.Replaces, d.Repeat
	}
	if result.Data != nil && s.forQueue {
		repeats, err := s.screen(&built.arrival, checked.reason)
		if err != nil {
			return Built{}, err
		}
		built.Findings, d.Repeat = append(repeats, built.Findings...), built.arrival.override
	}
	if built.Findings.HasErrors() {
		return built, nil
	}
	record, err := d.asSubmitted(prints).marshal()
	built.File, built.TCN = result.Data, result.TCN
	built.details = DetailsOf(rules, result.Form)
	built.details.Booking, built.details.Replaces = record, d.Replaces
	return built, err
}

// withAgency returns a copy of form with the station's agencies where it names none, and with the wording
// of its listed offenses.
func (s Forms) withAgency(form profile.Form) profile.Form {
	form = form.Clone()
	for mnemonic, text := range map[string]string{
		"ORI": s.station.Settings.Agency.ORI, "DAI": s.station.Settings.Agency.DAI,
	} {
		if form[mnemonic].IsEmpty() {
			form.Set(mnemonic, text)
		}
	}
	return s.withOffenses(form)
}

func forBuilder(p finger.Position, taken capture.Print) nistbuild.Print {
	out := nistbuild.Print{
		Position: p, WSQ: taken.WSQ, Width: taken.Width, Height: taken.Height, Paper: taken.Source == capture.Paper,
	}
	for _, segment := range taken.Segments {
		out.Segments = append(out.Segments,
			nistbuild.Segment{Finger: segment.Finger, Box: segment.Box, Quality: segment.Score})
	}
	return out
}

// verdicts returns a print's findings, with overridden failures as warnings that give the reason.
func verdicts(taken capture.Print) finding.List {
	findings := taken.Findings()
	if taken.State() != capture.Overridden {
		return findings
	}
	for i, f := range findings {
		if f.IsError() {
			findings[i] = accepted(f, taken.Override.Reason)
		}
	}
	return findings
}

func accepted(f finding.Finding, reason string) finding.Finding {
	return finding.Warnf(f.Code, "%s Accepted with the reason: %s", f.Err(), reason).At(f.Position)
}

// checkRealism keeps simulated prints out of real transactions. A profile with no
// test types can be practiced in training, whose store reaches no real destination.
func (s Builder) checkRealism(rules *profile.Profile, d draft, prints map[finger.Position]capture.Print) finding.List {
	kind := rules.TypeOf(d.Form)
	if kind == nil || kind.Test || s.station.Training && kind.Twin == "" {
		return nil
	}
	if d.Test {
		return finding.List{finding.Errorf(finding.CodeWrongEnvironment,
			"A test transaction cannot become a real one, because its prints may be synthetic. Book the person again.").
			InField("1.004")}
	}
	for _, taken := range prints {
		if taken.Source == capture.Simulated {
			return finding.List{finding.Errorf(finding.CodeWrongEnvironment,
				"Training prints can go only into a test transaction. Choose a test type.").InField("1.004")}
		}
	}
	for _, attachment := range d.Attachments {
		if examine.NotedAsSimulated(attachment.Data) {
			return finding.List{finding.Errorf(finding.CodeWrongEnvironment,
				"A training picture can go only into a test transaction. Remove it, or choose a test type.").
				InField("1.004")}
		}
	}
	return nil
}
