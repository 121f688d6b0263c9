package cardbatch

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"livescan/capture/card"
	"livescan/internal/station/booking"
	"livescan/internal/sys/atomicfile"
	"livescan/nistbuild/finding"
)

// task is one card being done. The journal is written first, then the outbox,
// then the file, so that a run stopped at any point resumes under the same TCN.
type task struct {
	Batch
	job      job
	finished journal
	outcome  *Outcome
}

func (t task) run() {
	t.outcome.Status = NeedsPerson
	if t.job.scan == nil {
		return
	}
	defer t.job.scan.release()
	err := t.job.scan.fault
	switch {
	case err != nil || t.job.findings.HasErrors():
	case t.job.line == 0 && t.job.page == 0:
		t.checkSpareFile()
	case t.job.line == 0:
		err = t.checkSparePage()
	default:
		err = t.convert()
	}
	if err != nil {
		t.outcome.Status = NeedsPerson
		t.note(finding.Errorf(codeUnreadable, "%v", err))
	}
}

func (t task) note(findings ...finding.Finding) {
	t.outcome.Findings = append(t.outcome.Findings, findings...)
}

func (t task) find() (*card.Card, finding.List, error) {
	runtime.GC() // so that this page takes the memory of the last, and not more besides
	doc, err := t.job.scan.open()
	if err != nil {
		return nil, nil, err
	}
	return card.FindIn(doc, t.job.page, t.Layouts...)
}

// checkSpareFile passes over the back of a card, which a two-sided feeder saves as a file of its own.
func (t task) checkSpareFile() {
	if _, findings, _ := t.find(); card.ShowsBack(findings) {
		t.outcome.Status = noCard
		return
	}
	t.note(finding.Errorf(codeNoRow,
		"No row of the sheet names this scan. Add its text, or take it out of the folder."))
}

// checkSparePage tells the back of a card from a card whose row was forgotten.
func (t task) checkSparePage() error {
	_, findings, err := t.find()
	if card.ShowsNoCard(findings) {
		t.outcome.Status = noCard
	} else if err == nil {
		t.note(finding.Errorf(codeNoRow, "This page shows a card, and no row of the sheet names it. Add its text."))
	}
	return err
}

func digest(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// key lets a card be sent first as a test and then for real, or to two agencies.
func (t task) key() string {
	kind := ""
	if known := t.Station.Profile().TypeOf(t.job.form); known != nil {
		kind = known.Code
	}
	return digest(fmt.Appendf(nil, "%s %d %s %s", t.job.scan.digest, max(t.job.page, 1),
		t.Station.Profile().Name, kind))
}

// text identifies what the row says, however the sheet spells it. The scan's digest, which
// the journal does not show, goes into it so that nobody can try out names against it.
func (t task) text() string {
	form, _ := t.Station.Profile().Normalize(t.job.form, t.Station.Now())
	for mnemonic := range form {
		if t.job.form[mnemonic].IsEmpty() {
			delete(form, mnemonic) // defaults such as today's date
		}
	}
	agency := t.Station.Settings.Agency
	return digest(fmt.Appendf(nil, "%s %q %q %q %t", t.job.scan.digest, form, agency.ORI, agency.DAI, t.WholeCard))
}

func (t task) path() string { return filepath.Join(t.Output, t.job.output) }

func (t task) convert() error {
	earlier, err := t.finished.get(t.key())
	if err != nil {
		return err
	}
	if earlier.TCN == "" {
		return t.build("")
	}
	_, notQueued := t.Station.Store.Get(earlier.TCN)
	queued, sameText := earlier.Queued || notQueued == nil, earlier.Text == t.text()
	file, _ := os.ReadFile(t.path())
	saved := digest(file) == earlier.File
	switch {
	case queued && !sameText:
		t.outcome.TCN = earlier.TCN
		t.note(finding.Errorf(codeRepeated,
			"This card is already in the outbox with other text, and was not queued again. Correct it there."))
		return nil
	case queued && !saved:
		if file, err = t.Station.Store.File(earlier.TCN); err != nil {
			return errors.New(
				"This card was queued before, and its file is no longer in the outbox. Take it out of the batch.")
		}
		if err := atomicfile.Write(t.path(), file, atomicfile.Shared); err != nil {
			return err
		}
	case !queued && (!sameText || !saved || t.Queue):
		return t.build(earlier.TCN)
	}
	t.note(earlier.Findings...)
	t.outcome.Status, t.outcome.TCN, t.outcome.Output, t.outcome.Ranges = DoneBefore, earlier.TCN,
		t.job.output, earlier.Ranges
	return nil
}

// build uses the TCN that the card had before, if any.
func (t task) build(tcn string) error {
	found, findings, err := t.find()
	if found != nil && found.Page > max(t.job.page, 1) && !card.ShowsSeveral(findings) {
		t.job.page = found.Page // the journal knows the card by its page, whether or not the row gives it
		return t.convert()
	}
	material := booking.Material{Findings: findings}
	if found != nil {
		material, err = booking.NewDesk(t.Station).
			CardMaterial(found, found.Arrange(t.Station.Profile().Absences(t.job.form)),
				t.WholeCard)
	}
	if err != nil {
		return err
	}
	form := t.job.form.Clone()
	if form.Get("TCN") == "" {
		form.Set("TCN", tcn)
	}
	built, err := t.builder().Build(form, material, t.Override)
	t.note(built.Findings...)
	for _, p := range slices.Sorted(maps.Keys(built.Prints)) {
		t.outcome.Ranges = append(t.outcome.Ranges, built.Prints[p].DynamicRange)
	}
	if err != nil || built.File == nil {
		return err
	}
	return t.deliver(built)
}

func (t task) builder() booking.Builder {
	builder := booking.NewBuilder(t.Station).InBatch()
	if t.Queue {
		return builder.ForQueue()
	}
	return builder
}

func (t task) deliver(built booking.Built) error {
	r := record{TCN: built.TCN, Text: t.text(), File: digest(built.File), Ranges: t.outcome.Ranges}
	r.Findings = built.Findings.Where(func(f finding.Finding) bool { return f.Field == "" })
	if err := t.finished.put(t.key(), r); err != nil {
		return err
	}
	t.outcome.TCN = built.TCN
	if t.Queue {
		_, err := t.builder().Queue(built)
		if repeat, isRepeat := errors.AsType[booking.RepeatError](err); isRepeat {
			t.note(repeat.Finding)
			return nil
		} else if err != nil {
			return err
		}
		r.Queued = true
		if err := t.finished.put(t.key(), r); err != nil {
			return err
		}
	}
	if err := atomicfile.Write(t.path(), built.File, atomicfile.Shared); err != nil {
		return err
	}
	t.outcome.Status, t.outcome.Output = Built, t.job.output
	return nil
}
