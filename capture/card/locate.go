package card

import (
	"image"
	"math"
	"math/cmplx"
	"slices"

	"livescan/capture"
	"livescan/capture/cardlayout"
	"livescan/internal/pixel/gray"
	"livescan/nistbuild/finding"
)

// Codes of the findings about a whole card.
const (
	CodeNotACard    = "not-a-card"
	CodeOrientation = "card-orientation"
	CodeMirrored    = "card-mirrored"
	CodeOtherForm   = "card-layout"
	CodeScale       = "card-scale"
	CodePhotograph  = "card-photograph"
	CodeGrayLevels  = "card-gray-levels"
)

// search is the hunt for cards on one page.
type search struct {
	scan    Image
	layouts []*cardlayout.Layout
	// overview is the page made factor times smaller.
	overview *image.Gray
	factor   int
	// prints returns the page's areas of ridges. They are measured only to explain a failure.
	prints func() []smudge
}

// sighting is one thing on a page. It can be cut if it has no error among its findings.
type sighting struct {
	match
	marks [2][]image.Point
	// deepened is the stretch under which it showed, if it needed one.
	deepened *capture.Stretch
	findings finding.List
}

// locate accounts for a whole page. It returns at least one sighting, which may say that there is no card.
func locate(scan Image, layouts []*cardlayout.Layout) (search, []sighting) {
	const smallestSide, longestShape = 300, 4
	size := scan.Gray.Rect.Size()
	short, long := min(size.X, size.Y), max(size.X, size.Y)
	s := search{scan: scan, layouts: layouts, factor: max(1, round(float64(short)/overviewSide))}
	if short < smallestSide || long > longestShape*short {
		return s, []sighting{{findings: notACard()}}
	}
	if scan.PPI >= PPI && scan.PPI <= finestScan { // a large bed must not make the overview too coarse
		s.factor = min(s.factor, round(scan.PPI/coarsestOverview))
	}
	s.overview, s.prints = gray.Shrink(scan.Gray, s.factor), smudgesOnDemand(scan)
	var found []sighting
	var taken []outline
	for len(found) < maxCards {
		next := s.sight(taken)
		if len(found) > 0 && next.Layout == nil && ShowsNoCard(next.findings) {
			break
		}
		if found = append(found, next); next.Layout == nil {
			break
		}
		if taken = append(taken, next.outline()); !s.hasRoomBeside(taken) {
			break
		}
	}
	// The lines of a later card may have swayed the search for an earlier one.
	for i := range len(taken) - 1 {
		if again := s.sight(slices.Delete(slices.Clone(taken), i, i+1)); again.Layout != nil {
			found[i] = again
		}
	}
	return s, found
}

// hasRoomBeside reports whether the prints of another card could lie on the page. On a letter page they cannot.
func (s search) hasRoomBeside(taken []outline) bool {
	if len(taken) > 1 {
		return true
	}
	card, page := taken[0].bounds(), s.overview.Rect
	widest := max(card.Min.X, card.Min.Y, page.Max.X-card.Max.X, page.Max.Y-card.Max.Y)
	return float64(widest) >= narrowestCard*cmplx.Abs(taken[0].step)
}

// sight returns the plainest thing on the page outside what is taken.
func (s search) sight(taken []outline) sighting {
	overview := s.overview
	if len(taken) > 0 {
		overview = blankedOut(overview, taken)
	}
	best := s.sightOn(overview, minLead)
	if !best.known {
		// Pale rules may show when deepened. So does more that is no rule, hence the greater lead.
		deep, stretch := deepen(overview)
		if again := s.sightOn(deep, minPaleLead); again.known || best.findings.HasErrors() &&
			!again.findings.HasErrors() {
			best, best.deepened = again, stretch
		}
	}
	if !best.known && len(taken) == 0 && s.isNegative() {
		return sighting{findings: s.tooFewLevelsOr(negativeFound())}
	}
	if !best.known && best.findings.HasErrors() {
		return s.explain(best, overview, taken)
	}
	return best
}

// deepen spreads the lightest levels of the overview over the whole range, and returns that stretch too.
func deepen(overview *image.Gray) (*image.Gray, *capture.Stretch) {
	white, deep := max(int(slices.Max(overview.Pix)), paleLevels), image.NewGray(overview.Rect)
	for i, level := range overview.Pix {
		deep.Pix[i] = uint8(max(0, int(level)-white+paleLevels) * 255 / paleLevels)
	}
	return deep, &capture.Stretch{A: white - paleLevels, B: white}
}

// sightOn returns the best match on an overview, with what is wrong with it.
func (s search) sightOn(overview *image.Gray, leastLead float64) sighting {
	found := sighting{marks: lineMarksBothWays(overview)}
	for i, skew := range likelySkews(found.marks, overview.Rect) {
		m := straightenedAt(overview, skew).bestMatch(s.layouts, s.minScale())
		if i == 0 || m.Layout != nil {
			found.match = m
		}
		if m.Layout != nil {
			break
		}
	}
	found.findings = s.judge(found, leastLead)
	return found
}

// minScale returns the fewest pixels of the overview that an inch of a card can have.
func (s search) minScale() float64 {
	const widestBed = 13.0 // inches
	return math.Min(float64(min(s.overview.Rect.Dx(), s.overview.Rect.Dy()))/widestBed, 0.9*coarsestOverview)
}
