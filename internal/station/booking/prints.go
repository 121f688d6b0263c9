package booking

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"livescan/capture"
	"livescan/internal/format/imagefile"
	"livescan/internal/sys/parallel"
	"livescan/internal/task/examine"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/quality/sequence"
)

// Verdict is what became of one capture.
type Verdict struct {
	// Position is the one asked for; a two-thumb capture may fill two others.
	Position finger.Position
	// State is that of the print now in use, or of the worse of two thumbs.
	State capture.State
	// Findings are those of the new attempt, the gravest first.
	Findings finding.List
	Score    int
	// KeptEarlier says that an earlier attempt was better and stays in use.
	KeptEarlier bool
}

// Add checks a capture, compresses it and keeps it, in use unless an earlier attempt is better.
func (b *Booking) Add(p finger.Position, scan examine.Scan, device Device) (Verdict, error) {
	verdict := Verdict{Position: p, State: capture.Failed}
	err := b.change(func(d *draft) error {
		scans := examine.Scans{p: scan}
		if p == finger.BothThumbs && !d.Prints.Wants(p) {
			if scans, verdict.Findings = examine.SplitThumbs(scan, d.Prints.Absences); len(scans) == 0 {
				return nil
			}
		}
		d.Device = device
		if err := b.add(d, scans); err != nil {
			return err
		}
		positions := slices.Sorted(maps.Keys(scans))
		verdict.weigh(&d.Prints, positions, d.Replaces != "")
		if verdict.KeptEarlier {
			if err := b.hand.check(&d.Prints); err != nil {
				return err
			}
		}
		verdict.State = capture.Good
		for _, taken := range positions {
			if state := d.Prints.State(taken); state != capture.Good && verdict.State != capture.Failed {
				verdict.State = state
			}
		}
		return nil
	})
	return verdict, err
}

// AddFile puts an image file in use for one print of a paper booking, such as a box that was scanned again.
func (b *Booking) AddFile(p finger.Position, path string) error {
	file, findings, err := imagefile.ReadPrint(path)
	if err != nil {
		return err
	}
	if findings.HasErrors() {
		return findings.Errors()[0].Err()
	}
	scan := examine.Scan{Image: file.Gray, PPI: file.PPI, WSQ: file.WSQ, Source: capture.Paper, Findings: findings}
	return b.change(func(d *draft) error {
		if !d.Paper {
			return errors.New("This booking's prints come from the scanner. Retake the finger there.")
		}
		return b.add(d, examine.Scans{p: scan})
	})
}

// weigh notes how the new attempts did, and goes back to any earlier one that is better.
// In a correction any retake that passes stands: the agency may have refused the print that scores higher.
func (v *Verdict) weigh(prints *capture.Booking, positions []finger.Position, correcting bool) {
	var merged capture.Print
	v.Score = 100
	for _, p := range positions {
		attempt := prints.Attempts[p][0]
		merged.Quality = append(merged.Quality, attempt.Findings()...)
		v.Score = min(v.Score, attempt.Score)
		if !correcting || attempt.State() == capture.Failed {
			v.KeptEarlier = prints.KeepBetter(p) || v.KeptEarlier
		}
	}
	v.Findings = merged.Findings()
}

func (b *Booking) add(d *draft, scans examine.Scans) error {
	all, err := examine.All(b.Profile, scans, d.Prints.Absences)
	if err != nil {
		return err
	}
	for p, one := range all {
		if err := d.Prints.Add(p, one.Print); err != nil {
			return err
		}
		b.hand.put(p, one)
	}
	return b.hand.check(&d.Prints)
}

// changePrints applies edit and brings the checks up to date with it.
func (b *Booking) changePrints(edit func(*capture.Booking) error) error {
	return b.change(func(d *draft) error {
		if err := edit(&d.Prints); err != nil {
			return err
		}
		return b.hand.check(&d.Prints)
	})
}

// SetAbsences says which fingers are amputated or cannot be printed; all others can be.
func (b *Booking) SetAbsences(absent finger.Absences) error {
	return b.changePrints(func(prints *capture.Booking) error { return markOnly(prints, absent) })
}

func markOnly(prints *capture.Booking, absent finger.Absences) error {
	for _, f := range finger.Rolls() {
		if absent[f] == "" {
			prints.MarkPresent(f)
		} else if err := prints.MarkAbsent(f, absent[f]); err != nil {
			return err
		}
	}
	return nil
}

// Accept overrides the failed checks of the prints at the given positions, for a reason.
func (b *Booking) Accept(reason string, positions ...finger.Position) error {
	return b.change(func(d *draft) error {
		for _, p := range positions {
			if err := d.Prints.Accept(p, reason, b.station.Operator()); err != nil {
				return err
			}
		}
		return nil
	})
}

// Choose puts another attempt in use.
func (b *Booking) Choose(p finger.Position, id string) error {
	return b.changePrints(func(prints *capture.Booking) error { return prints.Choose(p, id) })
}

// Move gives a print to the position where it belongs.
func (b *Booking) Move(from, to finger.Position) error {
	return b.changePrints(func(prints *capture.Booking) error { return prints.Move(from, to) })
}

// hand keeps the sequence check in step with the prints in use, redoing only what changed.
type hand struct {
	set sequence.Set
	// holds says which print the set has at each position, and for which fingers.
	holds map[finger.Position]string
	read  map[finger.Position]examine.Analysis
}

func holding(taken capture.Print, fingers []finger.Position) string {
	return fmt.Sprint(taken.ID, fingers)
}

func (h *hand) put(p finger.Position, one examine.Result) {
	if h.holds == nil {
		h.holds, h.read = map[finger.Position]string{}, map[finger.Position]examine.Analysis{}
	}
	one.Features.PutInto(&h.set)
	h.holds[p], h.read[p] = holding(one.Print, one.Fingers), one.Features
}

func (h *hand) subject() examine.Subject {
	subject := examine.Subject{}
	for _, analysis := range h.read {
		subject.Put(analysis)
	}
	return subject
}

// check compares the prints in use with each other and notes the result on each.
func (h *hand) check(prints *capture.Booking) error {
	inUse := prints.Prints()
	for p := range h.holds {
		if _, ok := inUse[p]; !ok {
			// Positions share places in the set (both thumbs stand for each), so start afresh.
			*h = hand{}
			break
		}
	}
	var stale []finger.Position
	for p, taken := range inUse {
		if h.holds[p] != holding(taken, prints.Absences.Present(p)) {
			stale = append(stale, p)
		}
	}
	fresh := make([]examine.Result, len(stale))
	err := parallel.For(len(stale), func(i int) (err error) {
		fresh[i], err = examine.Again(stale[i], inUse[stale[i]], prints.Absences)
		return err
	})
	if err != nil {
		return err
	}
	for i, p := range stale {
		h.put(p, fresh[i])
		prints.Update(p, func(taken *capture.Print) { *taken = fresh[i].Print })
	}
	result := h.set.Check()
	for p := range inUse {
		prints.Update(p, func(taken *capture.Print) { examine.NoteSequence(taken, p, result) })
	}
	return nil
}
