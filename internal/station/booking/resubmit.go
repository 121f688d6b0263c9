package booking

import (
	"crypto/rand"
	"errors"
	"maps"
	"slices"

	"livescan/capture"
	"livescan/internal/format/imagefile"
	"livescan/internal/format/recordimage"
	"livescan/internal/task/examine"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
	"livescan/outbox"
)

// Reopen begins a correction of a queued transaction. It keeps the text and
// the images' bytes, and its new TCN is linked to the old. Reopening again
// resumes the same correction.
func (s Desk) Reopen(tcn string) (*Booking, error) {
	if err := s.station.Store.CheckCorrectable(tcn); err != nil {
		return nil, err
	}
	drafts, err := s.Drafts()
	if err != nil {
		return nil, err
	}
	for _, unfinished := range drafts {
		if unfinished.Replaces == tcn {
			return s.Resume(unfinished.ID)
		}
	}
	entry, err := s.station.Store.Get(tcn)
	if err != nil {
		return nil, err
	}
	b, err := s.recall(tcn, entry.Profile)
	if err != nil {
		return nil, err
	}
	return b, b.change(func(d *draft) error {
		d.FirstID, d.ID, d.Replaces = d.subject(), rand.Text(), tcn
		d.Prints.KeepPartial(slices.Collect(maps.Keys(d.Prints.Attempts)))
		d.releaseFingerAbsences(b.Profile)
		delete(d.Form, "TCN")
		delete(d.Form, "DAT")
		quoteRejection(b.Profile, d.Form, entry)
		return b.hand.check(&d.Prints)
	})
}

// quoteRejection puts the TCN of the latest rejection in TCR. The FBI charges again for a resubmission
// without it (EBTS 8.001, 1.6). MEFTS keeps the field for responses, and INT-I has no such rule.
func quoteRejection(rules *profile.Profile, form profile.Form, entry outbox.Entry) {
	kind := rules.TypeOf(form)
	if kind == nil || !kind.Accepts("TCR") || rules.Encoding.TCN == profile.InterpolTCN {
		return
	}
	for _, r := range entry.Responses {
		// A number that the profile refuses would only stop the correction.
		if _, faults := kind.Field("TCR").Normalize(profile.Plain(r.TCN), r.ReceivedAt); r.TCN != "" &&
			r.Result == outbox.ResultRejected && !faults.HasErrors() {
			form.Set("TCR", r.TCN)
		}
	}
}

// releaseFingerAbsences is releaseAbsences for a form that may also explain
// a plain image by its own position, which the prints cannot mark.
func (d *draft) releaseFingerAbsences(rules *profile.Profile) {
	plain := rules.Absences(d.Form)
	maps.DeleteFunc(plain, func(p finger.Position, _ finger.Absence) bool { return p.IsRolled() })
	d.releaseAbsences(rules)
	d.Form = rules.WithAbsences(d.Form, plain)
}

// recall rebuilds the booking behind a queued file.
func (s Desk) recall(tcn, profileName string) (*Booking, error) {
	tx, err := NewForms(s.station).queued(tcn)
	if err != nil {
		return nil, err
	}
	record, err := s.station.Store.Booking(tcn)
	if err != nil {
		return nil, err
	}
	if len(record) == 0 {
		return s.adopt(tx, profileName)
	}
	d, err := parseDraft(record)
	if err != nil {
		return nil, err
	}
	images := map[string][]byte{}
	for _, r := range tx.Records {
		images[examine.ContentID(r.Data)] = r.Data
	}
	if err := d.join(images); err != nil {
		return nil, err
	}
	rules, err := profile.Load(d.Profile)
	if err != nil {
		return nil, err
	}
	return s.booking(rules, d), nil
}

// adopt makes a booking of a file that was built elsewhere and added to the outbox.
func (s Desk) adopt(tx *an2k.Transaction, profileName string) (*Booking, error) {
	own := *s.station
	if profileName != s.station.Profile().Name {
		if err := own.UseProfile(profileName); err != nil {
			return nil, err
		}
	}
	records := recordimage.Prints(tx)
	if len(tx.Records) > len(records)+2 {
		return nil, errors.New("This file was made elsewhere and holds more than text and fingerprints. " +
			"Correct its text in the viewer, then add it to the outbox again.")
	}
	if holdsUnknownText(tx, own.Profile()) {
		return nil, errors.New("This file was made elsewhere and holds fields that its profile does not know. " +
			"Correct its text in the viewer, then add it to the outbox again.")
	}
	d := NewDesk(&own).newDraft(spelled(own.Profile(), own.Profile().FormOf(tx)))
	kind := own.Profile().TypeOf(d.Form)
	d.Test = kind != nil && kind.Test
	scans := examine.Scans{}
	for p, r := range records {
		img, err := recordimage.DecodeGray(r)
		if err != nil {
			return nil, err
		}
		scan := examine.Scan{Image: img, PPI: recordimage.PPI(tx, r), Source: examine.SourceOf(r)}
		if info, _ := recordimage.Describe(r); info.Format == recordimage.WSQ {
			scan.WSQ = r.Data
		}
		if s.station.Training {
			scan.Source = capture.Simulated
		}
		if scan.PPI > imagefile.PrintPPI*1.01 {
			return nil, errors.New("This file's prints are finer than 500 ppi. Correct its text in the viewer, " +
				"then add it to the outbox again.")
		}
		if r.Type == 14 {
			d.Form.Set(profile.LayoutKey, string(layoutOfType14(records)))
		}
		scans[p], d.Paper = scan, scan.Source == capture.Paper
	}
	b := s.booking(own.Profile(), d)
	return b, b.add(&b.draft, scans)
}

// holdsUnknownText reports whether building tx again from its form would lose a field.
func holdsUnknownText(tx *an2k.Transaction, rules *profile.Profile) bool {
	const lastOwnField = 2 // every record has its length and IDC
	for _, r := range tx.Records {
		for _, field := range r.Fields() {
			if r.Type == 2 && field.Number > lastOwnField && rules.FieldAt(r.Type, field.Number) == nil &&
				!profile.Value(field.Subfields).IsEmpty() {
				return true
			}
		}
	}
	return false
}

func layoutOfType14(records map[finger.Position]*an2k.Record) profile.Layout {
	for p := range records {
		if !p.IsSlap() && p != finger.BothThumbs {
			return profile.TenPrintType14
		}
	}
	return profile.Flats
}
