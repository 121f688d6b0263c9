package examine

import (
	"slices"

	"livescan/capture"
	"livescan/capture/slap"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/quality/sequence"
)

// NoteSequence gives a print its part of the sequence check's result.
func NoteSequence(taken *capture.Print, p finger.Position, result sequence.Result) {
	taken.Sequence = result.Findings.Where(func(f finding.Finding) bool {
		return f.Position == p || f.Position == 0 || p == finger.BothThumbs &&
			(f.Position == finger.PlainRightThumb || f.Position == finger.PlainLeftThumb)
	})
	taken.LooksLike = result.LooksLike[p]
	if len(taken.Sequence) == 0 {
		taken.Sequence = unvouched(*taken, p, result).At(p)
	}
}

const codeUnconfirmed = "unconfirmed"

// unvouched warns of a print with no fault of its own that nothing has confirmed, so that it is never shown as good.
// A plain image whose rolls are still to come has no warning.
func unvouched(taken capture.Print, p finger.Position, result sequence.Result) finding.List {
	isConfirmed := func(f finger.Position) bool { return slices.Contains(result.Confirmed, f) }
	isWrongRoll := func(f finding.Finding) bool {
		return f.Code == finding.CodeErroneousPrints && slices.Contains(p.Fingers(), f.Position)
	}
	switch {
	case slices.ContainsFunc(p.Fingers(), isConfirmed):
	case p.IsRolled():
		return finding.List{finding.Warnf(codeUnconfirmed,
			"Could not confirm that this is the %s, because its plain impression may be wrong. Check the %s.",
			p.Name(), p.Plain().Name())}
	case len(taken.Fingers) == 0 || slices.ContainsFunc(result.Findings.Errors(), isWrongRoll):
		return finding.List{finding.Warnf(codeUnconfirmed,
			"No rolled print confirms this plain impression. Check that it shows the %s.", p.Name())}
	}
	return nil
}

// Needless reports whether a finding only says that a print is unconfirmed, while the print that should have
// confirmed it has an open error. That error says what to do; the warning is due if it is accepted.
func Needless(f finding.Finding, prints map[finger.Position]capture.Print) bool {
	if f.Code != codeUnconfirmed {
		return false
	}
	partners := f.Position.Fingers()
	if f.Position.IsRolled() {
		partners = []finger.Position{f.Position.Plain()}
		if !f.Position.Plain().IsSlap() {
			partners = append(partners, finger.BothThumbs)
		}
	}
	return slices.ContainsFunc(partners, func(p finger.Position) bool {
		return prints[p].Sequence.HasErrors() && prints[p].State() == capture.Failed
	})
}

// requireEveryFinger fails a live slap that shows fewer fingers than it should. On a card that is only
// a warning where the count is in doubt, but at the desk the hand is there to be taken again.
func requireEveryFinger(taken *capture.Print, p finger.Position, tips slap.Result) {
	if !p.IsSlap() || taken.Source == capture.Paper || len(tips.Fingers) == 0 ||
		len(tips.Fingers) >= len(taken.Fingers) {
		return
	}
	counts := tips.Findings.Where(func(f finding.Finding) bool { return f.Code == finding.CodeErroneousPrints })
	if len(counts) == 0 {
		return
	}
	// The count comes after any doubt about the hand.
	count := counts[len(counts)-1].Message
	if i := slices.IndexFunc(taken.Quality, func(f finding.Finding) bool { return f.Message == count }); i >= 0 {
		taken.Quality[i].Severity = finding.Error
	}
}
