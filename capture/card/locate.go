package card

import (
	"image"
	"slices"

	"livescan/capture"
	"livescan/capture/cardlayout"
	"livescan/internal/pixel/gray"
	"livescan/internal/sys/parallel"
	"livescan/nistbuild/finding"
)

// Codes of the findings about a whole card.
const (
	CodeNotACard    = "not-a-card"
	CodeOrientation = "card-orientation"
	CodeMirrored    = "card-mirrored"
	CodeOtherForm   = "card-layout"
	CodeScale       = "card-scale"
)

// match is a placement that stands out on one straightened overview.
type match struct {
	placement
	layout *cardlayout.Layout
	sheet  sheet
	view   view
	// lead is by how many inches of rule it beats any other placement.
	lead float64
}

// locate registers one of the layouts on the page, or says why it cannot.
func locate(page *image.Gray, layouts []*cardlayout.Layout) (*cardlayout.Layout, registration, finding.List) {
	const smallestSide, longestShape = 300, 4
	short, long := min(page.Rect.Dx(), page.Rect.Dy()), max(page.Rect.Dx(), page.Rect.Dy())
	if short < smallestSide || long > longestShape*short {
		return nil, registration{}, notACard()
	}
	factor := max(1, round(float64(short)/overviewSide))
	overview := gray.Shrink(page, factor)
	var deepened *capture.Stretch
	best, findings := search(overview, layouts, minLead)
	if findings.HasErrors() && !hasCode(findings, CodeMirrored) {
		// Pale rules may show when deepened. So does more that is no rule, hence the greater lead.
		deepened = deepen(overview)
		if again, about := search(overview, layouts, minPaleLead); !about.HasErrors() || hasCode(about, CodeMirrored) {
			best, findings = again, about
		}
	}
	if findings.HasErrors() {
		return nil, registration{}, findings
	}
	enlarge := complex(float64(factor), 0)
	rough := registration{
		origin: enlarge * (best.view.origin + best.view.step*best.origin),
		step:   enlarge * best.view.step * complex(best.scale, 0) * quarter(best.turns),
	}
	return best.layout, rough.refine(page, deepened, best.layout), findings
}

// deepen spreads the lightest levels of the overview over the whole range, in place, and returns that stretch.
func deepen(overview *image.Gray) *capture.Stretch {
	white := max(int(slices.Max(overview.Pix)), paleLevels)
	for i, level := range overview.Pix {
		overview.Pix[i] = uint8(max(0, int(level)-white+paleLevels) * 255 / paleLevels)
	}
	return &capture.Stretch{A: white - paleLevels, B: white}
}

// search returns the match on the overview, which is of no use if there is an error among the findings.
func search(overview *image.Gray, layouts []*cardlayout.Layout, leastLead float64) (best match, findings finding.List) {
	for _, skew := range likelySkews(overview) {
		if best = matchAt(overview, skew, layouts); best.layout != nil {
			break
		}
	}
	switch {
	case best.layout == nil:
		return best, notACard()
	case best.lead < leastLead:
		return best, finding.List{finding.Errorf(CodeOrientation,
			"Too few of the card's printed lines show to be sure which box is which finger. "+
				"Scan one whole card at a time, including the bottom row of boxes, with less brightness.")}
	case slices.ContainsFunc(layouts, func(l *cardlayout.Layout) bool {
		return sameGrid(l, best.layout) && best.sheet.mirrored(l, best.placement)
	}):
		return best, finding.List{finding.Errorf(CodeMirrored,
			"The scan is a mirror image of the card, which would reverse every print and swap the hands. "+
				"Switch off the scanner's mirror or film setting and scan it again.")}
	}
	return best, best.sheet.checkRules(best.layout, best.placement)
}

func sameGrid(a, b *cardlayout.Layout) bool { return slices.Equal(a.Grid, b.Grid) }

func notACard() finding.List {
	return finding.List{finding.Errorf(CodeNotACard,
		"No ten-print card was found: the lines around its 14 boxes do not show. Scan the whole front of the card, "+
			"lying straight, in gray or color.")}
}

// matchAt returns the layout whose grid shows best at this skew, the earlier of equals, or the zero match.
func matchAt(overview *image.Gray, skew float64, layouts []*cardlayout.Layout) match {
	const widestBed = 13.0 // inches, so a card cannot be smaller than this makes it
	straight, v := straighten(overview, skew)
	var lines sheet
	images := bothWays(straight)
	_ = parallel.For(len(lines), func(direction int) error {
		lines[direction] = findLines(images[direction])
		return nil
	})
	best, bestShare := match{}, minGridShare
	for i, layout := range layouts {
		if slices.ContainsFunc(layouts[:i], func(earlier *cardlayout.Layout) bool {
			return sameGrid(earlier, layout)
		}) {
			continue
		}
		found := lines.placements(layout, float64(min(overview.Rect.Dx(), overview.Rect.Dy()))/widestBed)
		if len(found) == 0 || found[0].score <= bestShare*totalLength(layout.Grid) {
			continue
		}
		best = match{found[0], layout, lines, v, found[0].score}
		if rival := slices.IndexFunc(found, func(p placement) bool {
			return p.differsFrom(found[0], layout)
		}); rival >= 0 {
			best.lead -= found[rival].score
		}
		bestShare = best.score / totalLength(layout.Grid)
	}
	return best
}
