package sequence

import (
	"image"
	"slices"
	"sync"

	"livescan/nistbuild/finding"
	"livescan/quality/sequence/internal/extract"
	"livescan/quality/sequence/internal/match"
	"livescan/quality/sequence/internal/tuning"
)

// Features is what is compared of one finger. It never changes, and is safe for concurrent use.
type Features struct {
	// views prepares the print in each way that it may be laid over another, when that is first needed.
	views   [viewCount]func() *match.Template
	pattern extract.Pattern
	// area is that of the ridges, and clarity their mean clarity.
	area, clarity float32
}

// view is a way to lay a print down: as it is, after one to three quarter turns clockwise, or flipped.
type view int

const (
	asTaken   view = 0
	halfTurn  view = 2
	flipped   view = 4
	viewCount      = 5
)

// Extract reads one finger at 500 ppi, rolled or cut from a plain impression.
// An image without ridges gives features that match nothing.
func Extract(img *image.Gray) *Features { return ExtractShowing(img, nil) }

// ExtractShowing is Extract, and gives show a picture of each stage under a stable name.
func ExtractShowing(img *image.Gray, show func(stage string, picture image.Image)) *Features {
	ridges := extract.Extract(img, show)
	f := &Features{pattern: ridges.Flow().Pattern()}
	f.area, f.clarity = ridges.Clearness()
	template := match.Prepare(ridges)
	f.views[asTaken] = func() *match.Template { return template }
	for v := asTaken + 1; v < flipped; v++ {
		f.views[v] = sync.OnceValue(func() *match.Template { return match.Prepare(ridges.Turned(int(v))) })
	}
	f.views[flipped] = sync.OnceValue(func() *match.Template { return match.Prepare(ridges.Mirrored()) })
	return f
}

// Uprightness is the evidence, in the flow of its ridges, that the finger points up. Around 0 it cannot be told,
// 1 or more is sure, and -1 or less is surely turned by 90 or 180 degrees.
func (f *Features) Uprightness() float64 {
	return float64(-slices.Max(f.pattern.Turned[:]) / f.sureLead())
}

func (f *Features) sureLead() float32 {
	if f.area < tuning.BroadArea {
		return tuning.NarrowTurnedLead
	}
	return tuning.TurnedLead
}

// Findings returns what the print shows with no other beside it: an error if it is surely turned.
func (f *Features) Findings() finding.List {
	if f.Uprightness() > -1 {
		return nil
	}
	return finding.List{turned(f.likeliestTurn())}
}

// lead returns how much better the print's flow fits a finger that lies in a turned view than an upright one.
func (f *Features) lead(how view) float32 {
	if how == asTaken {
		return 0
	}
	return f.pattern.Turned[how-1]
}

// likeliestTurn returns how the print lies if it is not upright.
func (f *Features) likeliestTurn() view {
	return view(1 + slices.Index(f.pattern.Turned[:], slices.Max(f.pattern.Turned[:])))
}

// comparison is what two prints show when one is laid over the other.
type comparison struct {
	match.Result
	// clarity is that of the poorer print.
	clarity float32
	// shared is the clear area that they would have in common as one finger. It is measured only if they do not match.
	shared float32
}

func compare(p pair) comparison {
	probe, gallery := p.probe.views[p.view](), p.gallery.views[asTaken]()
	c := comparison{Result: match.Compare(probe, gallery), clarity: min(p.probe.clarity, p.gallery.clarity)}
	if c.Score < c.expected(c.Overlap) {
		c.Score = min(c.Score, tuning.Unlike) // flawless prints of one finger would agree far better
	}
	if a, b := p.probe.pattern, p.gallery.pattern; p.view == asTaken && c.Score < tuning.Likely &&
		min(a.Arch, b.Arch) >= tuning.MinArch {
		c.shared = gallery.SharedArea(&probe.Field, b.Center.Sub(a.Center))
	}
	return c
}

// expected returns the least that one finger scores over an area, in prints as clear as these.
func (c comparison) expected(area float32) float32 {
	share := min(max((c.clarity-tuning.ClearPrint)/(tuning.FlawlessPrint-tuning.ClearPrint), 0), 1)
	return min(share*share*tuning.FlawlessYield*area, tuning.MostExpected)
}

// isDifferent reports whether the prints are clear enough, over enough of the same skin, to be surely two fingers.
func (c comparison) isDifferent() bool {
	isClear := c.clarity >= tuning.ClearPrint && c.shared >= tuning.ClearArea ||
		c.clarity >= tuning.NearlyClear && c.shared >= tuning.WideArea
	return isClear && c.Score <= min(max(c.expected(c.shared)/2, tuning.Possible), tuning.Unlike) &&
		!c.mayBeDragged()
}

// mayBeDragged reports whether the prints agree in part, as one finger does whose skin was twisted on the glass.
// Flawless prints with few minutiae do that by chance.
func (c comparison) mayBeDragged() bool {
	return c.clarity < tuning.FlawlessPrint && c.Widest >= tuning.DraggedShare*c.shared &&
		c.Partial >= tuning.DraggedYield*c.shared
}

// isUnlike is a weaker isDifferent: it proves nothing of one finger, but several add up.
func (c comparison) isUnlike() bool {
	return c.clarity >= tuning.FairPrint && c.shared >= tuning.FairArea && c.Score <= tuning.Unlike
}
