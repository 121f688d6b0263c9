package booking

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"livescan/internal/format/recordimage"
	"livescan/internal/station/audit"
	"livescan/internal/sys/filelock"
	"livescan/internal/sys/message"
	"livescan/internal/task/examine"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
	"livescan/outbox"
)

// The codes of the findings on a transaction that repeats an earlier one.
const (
	CodeSameImages  = "same-images"
	CodeSameOBTN    = "same-obtn"
	CodeSameFingers = "same-fingers"
)

// IsRepeat reports whether a finding says that a transaction repeats an earlier one.
func IsRepeat(f finding.Finding) bool {
	return f.Code == CodeSameImages || f.Code == CodeSameOBTN || f.Code == CodeSameFingers
}

const (
	// fingersKnownFor is how far back the fingers of a booking are compared.
	fingersKnownFor = 24 * time.Hour
	// Of those bookings, the mostCompared whose outlines are nearest are matched.
	mostCompared = 3
	// mostNamed bounds the earlier bookings that are reported for each kind of repeat.
	mostNamed = 3
	queueWait = time.Minute
)

// repeatOverride is a person's decision to queue images that other bookings have under another name.
type repeatOverride struct {
	Reason string `json:"reason"`
	By     string `json:"by,omitempty"`
	// TCNs are the bookings that the person was shown.
	TCNs []string `json:"tcns"`
}

func (o *repeatOverride) covers(tcn string) bool { return o != nil && slices.Contains(o.TCNs, tcn) }

// arrival is a transaction on its way into the outbox.
type arrival struct {
	tcn, replaces string
	tx            *an2k.Transaction
	marks         marks
	subject       examine.Subject
	outline       examine.Outline
	override      *repeatOverride
}

func (s Builder) newArrival(tx *an2k.Transaction, rules *profile.Profile, form profile.Form,
	subject examine.Subject) arrival {
	a := arrival{
		tcn: form.Get("TCN"), tx: tx, marks: marksOf(rules, form, recordimage.Prints(tx)), subject: subject,
		outline: subject.Outline(),
	}
	if field := rules.FieldFor(profile.RoleTrackingNumber); s.station.Training && field != nil &&
		a.marks.obtn == textDigest(example(field.Items[field.Main()])) {
		a.marks.obtn = digest{} // every trainee is given this one
	}
	return a
}

func (a arrival) notes() map[string][]byte {
	return map[string][]byte{
		marksNote: a.marks.bytes(), outlineNote: append(a.marks.bytes()[:marksHead], a.outline.Bytes()...),
	}
}

// repeats lists the earlier bookings that an arrival repeats, newest first.
type repeats struct{ images, obtn, fingers []outbox.Entry }

// stands reports whether an earlier entry still speaks for its subject, beside the arrival.
func (a arrival) stands(e outbox.Entry) bool {
	return e.TCN != a.tcn && e.TCN != a.replaces && e.ReplacedBy == "" && (e.State != outbox.Withdrawn || e.InDoubt)
}

// exactRepeats looks through all that the store keeps. Tests and real transactions are not held against each other.
func (s Builder) exactRepeats(a arrival) (found repeats, err error) {
	shares := func(data []byte) (images, obtn bool) {
		other, ok := parseMarks(data)
		ok = ok && other.test == a.marks.test
		return ok && a.marks.namesAnother(other) && a.marks.sharesImage(other), ok && a.marks.sharesOBTN(other)
	}
	notes, err := s.station.Store.Notes(marksNote, time.Time{}, func(data []byte) bool {
		images, obtn := shares(data)
		return images || obtn
	})
	keepsOBTN := false
	for _, note := range notes {
		images, obtn := shares(note.Data)
		if images && a.stands(note.Entry) {
			found.images = append(found.images, note.Entry)
		}
		if obtn && a.stands(note.Entry) {
			found.obtn = append(found.obtn, note.Entry)
		}
		keepsOBTN = keepsOBTN || obtn && note.Entry.TCN == a.replaces
	}
	if keepsOBTN {
		found.obtn = nil // a correction that keeps its number has been warned already
	}
	return found, err
}

// findRepeats adds to exactRepeats the recent bookings that have the arrival's fingers under another name.
func (s Builder) findRepeats(a arrival) (repeats, error) {
	_ = s.markEarlier(markedWhileWaiting) // a store that cannot be written says so when the file is queued
	found, err := s.exactRepeats(a)
	if err != nil || len(found.images) > 0 || len(a.outline) == 0 {
		return found, err
	}
	candidates, err := s.likeliest(a)
	for _, c := range candidates {
		tx, err := NewForms(s.station).queued(c.entry.TCN)
		if err != nil {
			continue // purged meanwhile, or damaged, which the integrity check reports
		}
		switch a.subject.Compare(decodedPrints(a.tx), c.outline, decodedPrints(tx), c.common) {
		case examine.SameImages:
			found.images = append(found.images, c.entry)
			return found, nil
		case examine.SameFingers:
			found.fingers = append(found.fingers, c.entry)
			return found, nil
		}
	}
	return found, err
}

type candidate struct {
	entry    outbox.Entry
	outline  examine.Outline
	likeness float64
	common   []finger.Position
}

func (s Builder) likeliest(a arrival) (best []candidate, err error) {
	notes, err := s.station.Store.Notes(outlineNote, s.station.Now().Add(-fingersKnownFor), func(data []byte) bool {
		other, ok := parseMarks(data[:min(len(data), marksHead)])
		return ok && other.test == a.marks.test && a.marks.namesAnother(other)
	})
	for _, note := range notes {
		c := candidate{entry: note.Entry, outline: examine.ParseOutline(note.Data[marksHead:])}
		if c.likeness, c.common = a.outline.Resemblance(c.outline); c.likeness >= examine.LeastResemblance &&
			a.stands(c.entry) {
			best = append(best, c)
		}
	}
	slices.SortStableFunc(best, func(a, b candidate) int { return cmp.Compare(b.likeness, a.likeness) })
	return best[:min(len(best), mostCompared)], err
}

// screen returns what is to be said of an arrival. A reason accepts the images that it repeats.
func (s Builder) screen(a *arrival, reason string) (finding.List, error) {
	found, err := s.findRepeats(*a)
	if reason = strings.TrimSpace(reason); reason != "" && !s.inBatch && len(found.images) > 0 {
		a.override = &repeatOverride{Reason: reason, By: s.station.Operator()}
		for _, e := range found.images {
			a.override.TCNs = append(a.override.TCNs, e.TCN)
		}
	}
	return s.describe(found, a.override), err
}

func (s Builder) describe(found repeats, override *repeatOverride) (findings finding.List) {
	first := func(entries []outbox.Entry) []outbox.Entry { return entries[:min(len(entries), mostNamed)] }
	open := slices.DeleteFunc(slices.Clone(found.images), func(e outbox.Entry) bool { return override.covers(e.TCN) })
	for _, e := range first(open) {
		findings = append(findings, s.sameImages(e))
	}
	if len(open) == 0 {
		for _, e := range first(found.images) {
			findings = append(findings, accepted(s.sameImages(e), override.Reason))
		}
	}
	for _, e := range found.fingers {
		findings = append(findings, finding.Warnf(CodeSameFingers,
			"These fingers match those of %s, which has another name or birth date. Check who this is, and that the "+
				"form is this person's.", s.naming(e)))
	}
	for _, e := range first(found.obtn) {
		findings = append(findings, finding.Warnf(CodeSameOBTN,
			"This tracking number (OBTN) was already used for %s. Check the number. To correct that booking, "+
				"resubmit it from the outbox.", s.naming(e)))
	}
	return findings
}

func (s Builder) sameImages(e outbox.Entry) finding.Finding {
	return finding.Errorf(CodeSameImages,
		"These very images are already in %s, under another name or birth date. Use this person's own prints. "+
			"If that booking is the wrong one, correct or withdraw it in the outbox.", s.naming(e))
}

// naming leaves the person out in a batch, whose report and journal lie outside the encrypted store.
func (s Builder) naming(e outbox.Entry) message.Text {
	queued := e.QueuedAt.In(s.station.Now().Location()).Format("2006-01-02 15:04")
	if s.inBatch || e.Name == "" {
		return message.Sprintf("the booking %s (queued %s)", e.TCN, queued)
	}
	return message.Sprintf("the booking of %s (%s, queued %s)", e.Name, e.TCN, queued)
}

// RepeatError says that another booking brought the same images in since a transaction was checked.
type RepeatError struct{ Finding finding.Finding }

func (e RepeatError) Error() string { return e.Finding.Message }
func (e RepeatError) Unwrap() error { return e.Finding.Err() }

// admit adds a file to the outbox with its notes. It looks for the same images once more, under a
// lock, because the cards of a batch and the commands of a script are checked side by side.
func (s Builder) admit(file []byte, details outbox.Details, a arrival) (entry outbox.Entry, added bool, err error) {
	// Whatever keeps the lock from being made, such as a full disk, is told best by the store.
	if lock, err := filelock.Wait(filepath.Join(s.station.Home, "queue.lock"), queueWait); err == nil {
		defer filelock.Release(lock)
	}
	found, err := s.exactRepeats(a)
	if err != nil {
		return entry, false, err
	}
	if faults := s.describe(found, a.override).Errors(); len(faults) > 0 && !s.holds(a.tcn) {
		return entry, false, RepeatError{faults[0]}
	}
	details.Notes = a.notes()
	entry, added, err = s.station.Store.Add(file, details)
	if added && a.override != nil {
		s.station.Auditf(audit.Override, a.tcn, nil, "accepted with the same images as %s",
			strings.Join(a.override.TCNs[:min(len(a.override.TCNs), mostNamed)], ", "))
	}
	return entry, added, err
}

func (s Builder) holds(tcn string) bool {
	_, err := s.station.Store.Get(tcn)
	return err == nil
}

// QueueFile queues a valid transaction that was made elsewhere, unless it repeats another's images and no reason is
// given. It reports whether the file is new to the outbox.
func (s Builder) QueueFile(file []byte, tx *an2k.Transaction, rules *profile.Profile,
	reason string) (added bool, findings finding.List, err error) {
	form := rules.FormOf(tx)
	details := DetailsOf(rules, form)
	if s.holds(details.TCN) { // the store says whether it is the same file
		_, added, err = s.station.Store.Add(file, details)
		return added, nil, err
	}
	a := s.newArrival(tx, rules, form, subjectOf(tx))
	if findings, err = s.screen(&a, reason); err != nil || findings.HasErrors() {
		return false, findings, err
	}
	_, added, err = s.admit(file, details, a)
	if repeat, ok := errors.AsType[RepeatError](err); ok {
		return false, append(findings, repeat.Finding), nil
	}
	return added, findings, err
}

// AcceptRepeat lets the booking be queued although earlier ones have its images under another name.
func (b *Booking) AcceptRepeat(reason string) error {
	if strings.TrimSpace(reason) == "" {
		return errors.New("Give a reason for using the same images again.")
	}
	return b.change(func(d *draft) error {
		checked, err := b.checked(d)
		if err != nil {
			return err
		}
		checked.reason = reason
		built, err := NewBuilder(b.station).ForQueue().assembleWith(b.Profile, *d, checked, standInTCN)
		d.Repeat = cmp.Or(built.arrival.override, d.Repeat)
		return err
	})
}
