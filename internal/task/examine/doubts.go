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
