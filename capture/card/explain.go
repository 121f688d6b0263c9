package card

import (
	"image"
	"slices"
	"sync"

	"livescan/nistbuild/finding"
)

// smudge is an area of ridges anywhere on a page: its bounds on the scan, and its size in cells.
type smudge struct {
	bounds image.Rectangle
	cells  int
}

func smudgesOnDemand(scan Image) func() []smudge {
	return sync.OnceValue(func() (all []smudge) {
		const usualPage = 8.5 // inches across
		size, ppi := scan.Gray.Rect.Size(), scan.PPI
		if ppi < PPI/2 || ppi > finestScan {
			ppi = max(float64(min(size.X, size.Y))/usualPage, PPI/2)
		}
		v := view{scan.Gray, 0, complex(ppi/PPI, 0)}
		half := v.renderHalf(image.Rect(0, 0, int(float64(size.X)*PPI/ppi), int(float64(size.Y)*PPI/ppi)))
		for _, p := range findPatches(measureTexture(half).ridgeMask(minFurrow, noiseMargin, minCoherence),
			image.Point{}) {
			if len(p) >= minFaintPrintCells {
				b := p.body()
				all = append(all,
					smudge{image.Rectangle{b.Min.Mul(round(ppi)).Div(PPI), b.Max.Mul(round(ppi)).Div(PPI)}, len(p)})
			}
		}
		return all
	})
}

// explain finds the true cause when no known form fits: what the page shows decides what the operator should do.
func (s search) explain(failed sighting, overview *image.Gray, taken []outline) sighting {
	if hasCode(failed.findings, CodePhotograph) && failed.shown >= minBentGridShare {
		return failed
	}
	prints := slices.DeleteFunc(slices.Clone(s.prints()), func(p smudge) bool {
		middle := point(p.bounds.Min.Add(p.bounds.Max).Div(2 * s.factor))
		return slices.ContainsFunc(taken, func(o outline) bool { return o.holds(middle) })
	})
	if len(taken) == 0 {
		if crooked := s.checkPhotograph(failed, overview); crooked != nil {
			return sighting{findings: crooked}
		}
	}
	switch {
	case slices.ContainsFunc(prints, func(p smudge) bool { return p.cells >= palmCells }):
		return sighting{findings: palmCardFound()}
	case len(prints) < fewestPrints && s.isCardSized():
		return sighting{findings: noPrintsFound()}
	case len(prints) < fewestPrints:
		return sighting{findings: notACard()}
	case failed.Layout != nil && !hasCode(failed.findings, CodePhotograph):
	case len(taken) > 0 || failed.sheet.isRuled(overview.Rect):
		failed = sighting{findings: unknownForm()}
	default:
		failed = sighting{findings: notACard()}
	}
	failed.findings = s.tooFewLevelsOr(failed.findings)
	return failed
}

func (s search) isCardSized() bool {
	const narrowest = 7 // inches
	return float64(min(s.scan.Gray.Rect.Dx(), s.scan.Gray.Rect.Dy())) >= narrowest*max(s.scan.PPI, PPI)
}

// tooFewLevelsOr names a lack of gray levels before another cause, since it makes pale lines vanish.
func (s search) tooFewLevelsOr(other finding.List) finding.List {
	var areas []image.Rectangle
	for _, p := range s.prints() {
		areas = append(areas, p.bounds)
	}
	levels := view{s.scan.Gray, 0, 1}.scannedLevels(areas)
	if tooFew := levels.check(); tooFew != nil {
		return tooFew
	}
	return other
}

// isNegative reports a card in white on black. The furrows of its prints can pass for a grid.
func (s search) isNegative() bool {
	const middleGray = 128
	inverted, dark := image.NewGray(s.overview.Rect), 0
	for i, level := range s.overview.Pix {
		if inverted.Pix[i] = 255 - level; level < middleGray {
			dark++
		}
	}
	if 2*dark < len(inverted.Pix) {
		return false
	}
	m := s.sightOn(inverted, minLead)
	return m.known || m.Layout != nil && m.shown >= minBentGridShare
}

func negativeFound() finding.List {
	return finding.List{finding.Errorf(CodeGrayLevels,
		"The scan is a negative, with white ridges on black. Switch off the scanner's negative or film setting "+
			"and scan it again.")}
}

// checkPhotograph reports a card that shows only once the page's perspective is undone.
func (s search) checkPhotograph(failed sighting, overview *image.Gray) finding.List {
	p := perspectiveOf(failed.marks, overview.Rect, 0, 2*maxSkew*degree)
	crooked := p.check(float64(min(overview.Rect.Dx(), overview.Rect.Dy())))
	if crooked == nil {
		return nil
	}
	m := straightenedAt(p.undo(overview), 0).bestMatch(s.layouts, s.minScale()/2)
	if m.Layout == nil || !m.known && m.shown < minBentGridShare {
		return nil
	}
	if m.face == tenPrintBack || m.face == palmFront {
		return s.judge(sighting{match: m}, 0)
	}
	return crooked
}

// isRuled reports whether the page has the long lines of a form, in both directions.
func (s sheet) isRuled(page image.Rectangle) bool {
	const fewestLines, shortestShare = 3, 0.3
	for _, set := range s {
		long := 0
		for _, l := range set.lines {
			if l.longestRun() > shortestShare*float64(min(page.Dx(), page.Dy())) {
				long++
			}
		}
		if long < fewestLines {
			return false
		}
	}
	return true
}

func notACard() finding.List {
	return finding.List{finding.Errorf(CodeNotACard,
		"No ten-print card was found: the lines around its 14 boxes do not show. Scan the whole front of the card, "+
			"lying straight, in gray or color.")}
}

func backFound() finding.List {
	return finding.List{finding.Errorf(CodeNotACard,
		"This is the back of a card. Scan its front, which has the prints.")}
}

func noPrintsFound() finding.List {
	return finding.List{finding.Errorf(CodeNotACard,
		"No ten-print card was found: neither its boxes nor its prints show. If this is the back, scan the front.")}
}

func palmCardFound() finding.List {
	return finding.List{finding.Errorf(CodeNotACard,
		"This is a palm card, not a ten-print card. Scan the card that has the 14 finger boxes.")}
}

func unknownForm() finding.List {
	return finding.List{finding.Errorf(CodeOtherForm,
		"This form is unknown: its boxes match no card layout. To add it, put a layout file in the station's "+
			"layouts folder, as the manual's page \"Card layouts\" explains.")}
}
