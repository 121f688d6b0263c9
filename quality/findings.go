package quality

import (
	"math"
	"slices"

	"livescan/internal/finding"
	"livescan/internal/finger"
	"livescan/internal/ridge"
)

// findings returns the errors, then the warnings.
func (e *examination) findings() finding.List {
	var list finding.List
	if e.PPI != 0 && !(math.Abs(e.PPI-nominalPPI) <= ppiTolerance+1e-9) {
		list = append(list, finding.Errorf(codeResolution, "The resolution is %.4g ppi and must be 500: scan it again at 500 ppi.", e.PPI))
	}
	if !slices.ContainsFunc(e.pads, func(p pad) bool { return len(p.cells) >= minPrintCells }) {
		return append(list, e.advise(e.whyEmpty(), finding.Error))
	}
	if e.kind == slap {
		list = append(list, e.slapFindings()...)
	} else {
		list = append(list, e.printFindings(&e.pads[0])...)
	}
	list = e.addGrayRange(list)
	if !list.HasErrors() {
		list = append(list, e.scaleFindings()...)
	}
	return append(list.Errors(), list.Where(func(f finding.Finding) bool { return !f.IsError() })...)
}

// whyEmpty tells a black image from a blank one.
func (e *examination) whyEmpty() problem {
	if len(e.ridges.Tone.Cells) > 0 && e.ridges.Paper <= darkMean {
		return black
	}
	return blank
}

func (e *examination) printFindings(p *pad) finding.List {
	if trouble, found := e.rejection(p); found {
		return finding.List{e.advise(trouble, finding.Error)}
	}
	var list finding.List
	for _, trouble := range e.weaknesses(p) {
		list = append(list, e.advise(trouble, finding.Warning))
	}
	return list
}

// slapFindings names each weak finger. One bad finger is a warning, for the others still
// confirm the order of the rolls; the slap fails when more than half of them are bad.
func (e *examination) slapFindings() finding.List {
	var rejected []problem
	var list finding.List
	for i := range e.pads {
		p := &e.pads[i]
		troubles := e.weaknesses(p)
		if trouble, found := e.rejection(p); found {
			rejected, troubles = append(rejected, trouble), []problem{trouble}
		}
		if len(troubles) > 0 {
			list = append(list, e.adviseFinger(troubles[0], p.Position))
		}
	}
	if 2*len(rejected) > len(e.pads) {
		return finding.List{e.advise(rejected[0], finding.Error)}
	}
	var distinct finding.List
	for _, f := range list {
		if !slices.Contains(distinct, f) {
			distinct = append(distinct, f)
		}
	}
	return distinct
}

// rejection returns the reason why an agency would refuse p, if there is one.
func (e *examination) rejection(p *pad) (problem, bool) {
	small := len(p.cells) < [...]int{plain: minPlainCells, rolled: minRolledCells, slap: minTipCells}[e.kind]
	poor := percent(p.score) < rejectScore
	switch {
	case small && p.tone >= lightMean && p.ridged > 0:
		return tooLight, true
	case small:
		return tooSmall, true
	case p.straight, p.ridged < minRidgeCells && p.tone > darkMean && p.tone < lightMean:
		return noRidges, true
	case poor && p.bad < warnBad && p.tone > darkMean && p.tone < lightMean:
		return tooSmall, true
	}
	return problemOf(p.fault), poor
}

// weaknesses returns what is worth a retake in a print that passes, the most useful first.
func (e *examination) weaknesses(p *pad) []problem {
	var troubles []problem
	switch {
	case p.tone <= darkTone:
		troubles = append(troubles, tooDark)
	case p.tone >= lightTone:
		troubles = append(troubles, tooLight)
	case p.bad >= warnBad && p.fault == TooLight:
		troubles = append(troubles, tooDry)
	case p.bad >= warnBad:
		troubles = append(troubles, problemOf(p.fault))
	}
	if trouble, found := e.misplacement(p); found {
		troubles = append(troubles, trouble)
	}
	if len(troubles) == 0 && percent(p.score) < warnScore {
		if p.bad < warnBad/2 {
			return []problem{tooSmall}
		}
		return []problem{problemOf(p.fault)}
	}
	return troubles
}

// misplacement returns what is wrong with how the finger was laid down or rolled.
func (e *examination) misplacement(p *pad) (problem, bool) {
	narrow := float64(narrowRoll)
	if e.Position == finger.RightLittle || e.Position == finger.LeftLittle {
		narrow = narrowLittle
	}
	switch {
	case e.runsOffEdge(p):
		return offCentre, true
	case p.belowCore < coreInside*3/4 && p.Box.Dy() < 2*shortPrint, e.kind != slap && p.Box.Dy() < shortPrint:
		return tipOnly, true
	case e.kind == rolled && breadth(e.ridges, p.cells) < narrow:
		return underRolled, true
	}
	return coreMissing, p.coreInView() < 0.5
}

// runsOffEdge reports whether the image cuts off the top or a side of p while the opposite side has room.
// The bottom does not count: the next joint may well run off there.
func (e *examination) runsOffEdge(p *pad) bool {
	skin := e.ridges.Contact
	var left, right, top float64
	for _, i := range p.cells {
		at := skin.Point(i)
		if at.X == 0 {
			left += ridge.CellSize
		}
		if at.X == skin.Width-1 {
			right += ridge.CellSize
		}
		if at.Y == 0 {
			top += ridge.CellSize
		}
	}
	whole, side := e.Image.Rect, edgeContact*float64(p.Box.Dy())
	return left > side && whole.Max.X-p.Box.Max.X > edgeRoom ||
		right > side && p.Box.Min.X-whole.Min.X > edgeRoom ||
		top > edgeContact*float64(p.Box.Dx()) && whole.Max.Y-p.Box.Max.Y > edgeRoom && p.Box.Dy() < shortPrint*4/3
}

// addGrayRange adds the gray-range error, in place of any other finding with the same remedy.
func (e *examination) addGrayRange(list finding.List) finding.List {
	r := e.grays
	if r.Levels >= minLevels {
		return list
	}
	trouble := lowContrast
	switch {
	case int(r.B)-int(r.A) >= 2*max(r.Levels, minLevels/2) || int(r.B)-int(r.A) >= darkWhite:
		trouble = fewGrays
	case r.B < darkWhite && r.A < darkTone:
		trouble = tooDark
	case r.B >= lightMean && e.pads[0].tone >= midTone:
		trouble = tooLight
	}
	advice := e.advise(trouble, finding.Error)
	list = list.Where(func(f finding.Finding) bool { return f.IsError() && f.Message != advice.Message })
	return append(list, advice, finding.Errorf(codeQuality, "Gray range too narrow: %d levels, and at least 128 are needed.", r.Levels))
}

// scaleFindings warns of an image that is probably not at 500 ppi, whatever its file says.
func (e *examination) scaleFindings() finding.List {
	for _, p := range e.pads {
		if p.period >= minPeriod && p.period <= maxPeriod {
			return nil
		}
	}
	return finding.List{finding.Warnf(codeResolution, "The ridges are an unusual size: check that the image is 500 ppi.")}
}
