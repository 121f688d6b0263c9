package quality

import (
	"cmp"
	"math"
	"slices"

	"livescan/internal/pixel/ridge"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// findings returns what is wrong, the most useful first.
func (e *examination) findings() finding.List {
	list := e.imageFindings()
	if e.PPI != 0 && !(math.Abs(e.PPI-nominalPPI) <= ppiTolerance+ppiRounding) {
		wrong := finding.Errorf(finding.CodeUnprocessable,
			"The resolution is %.4g ppi and must be 500: scan it again at 500 ppi.",
			e.PPI)
		return slices.Insert(list, 0, wrong)
	}
	return list
}

func (e *examination) imageFindings() finding.List {
	if !slices.ContainsFunc(e.pads, func(p pad) bool { return len(p.cells) >= minPrintCells }) {
		return finding.List{e.advise(e.whyEmpty(), finding.Error)}
	}
	var list finding.List
	if e.kind == slap {
		list = e.slapFindings()
	} else {
		list = e.printFindings(&e.pads[0])
	}
	list = e.addGrayRange(list)
	if list.HasErrors() {
		return list.Errors()
	}
	return append(list, e.scaleFindings()...)
}

// whyEmpty tells a black image and a mere touch from a blank one.
func (e *examination) whyEmpty() problem {
	if len(e.ridges.Tone.Cells) > 0 && e.ridges.Paper <= darkMean {
		return black
	}
	if slices.ContainsFunc(e.pads, func(p pad) bool { return 2*p.cells.Count(e.ridges.Ridged) > len(p.cells) }) {
		return tooSmall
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
// confirm the order of the rolls; the slap fails when more than half of them are bad, or by its score.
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
	if e.score < rejectScore {
		worst := slices.MinFunc(e.pads, func(a, b pad) int { return cmp.Compare(a.score, b.score) })
		trouble, _ := e.rejection(&worst)
		if percent(worst.score) >= warnScore {
			trouble = fingersMissing
		}
		return finding.List{e.advise(trouble, finding.Error)}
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
	middling := p.tone > darkMean && p.tone < lightTone
	switch {
	case p.tone <= blackTone:
		return tooDark, true
	case small && p.tone >= lightTone && p.depth >= paleRidges:
		return tooLight, true
	case small:
		return tooSmall, true
	case p.straight, p.ridged < minRidgeCells && p.fault != Smeared && (middling || p.spread >= noiseSpread):
		return noRidges, true
	}
	return e.cause(p), percent(p.score) < rejectScore
}

// cause returns why p is poor, where the image shows that, and otherwise says no more than that it is unclear.
func (e *examination) cause(p *pad) problem {
	blamed := Unclear
	if p.bad >= blameBad {
		blamed = p.fault
	}
	switch {
	case blamed == TooDark, p.tone <= darkTone:
		return tooDark
	case blamed == Smeared:
		return smeared
	case blamed == TooLight && p.depth < paleRidges:
		return tooDry
	case blamed == TooLight:
		return tooLight
	case p.bad < blameBad && p.extent < blameExtent:
		return tooSmall
	case p.bad < blameBad && e.clean < blameClutter:
		return cluttered
	}
	return unclear
}

// weaknesses returns what is worth a retake in a print that passes, the most useful first.
// Its tone alone never is: pale or dark ridges that can be followed are good ridges.
func (e *examination) weaknesses(p *pad) []problem {
	var troubles []problem
	score := percent(p.score)
	// A smear can join ridges that do not meet, so it is worth a retake however good the rest is.
	mendable := p.fault == Smeared && p.bad >= blameBad || p.fault != Unclear && p.bad >= warnBad && score < fairScore
	if score < warnScore || mendable {
		troubles = append(troubles, e.cause(p))
	}
	if trouble, found := e.misplacement(p); found {
		// How the finger was laid explains why there is little of it.
		troubles = append(slices.DeleteFunc(troubles, func(t problem) bool { return t == tooSmall }), trouble)
	}
	return troubles
}

// misplacement returns what is wrong with how the finger was laid down or rolled.
func (e *examination) misplacement(p *pad) (problem, bool) {
	narrow := float64(narrowRoll)
	if e.Position == finger.RightLittle || e.Position == finger.LeftLittle {
		narrow = narrowLittle
	}
	coreHidden := p.coreInView() < 0.5
	fair := percent(p.score) >= fairScore
	switch {
	case fair && e.kind != rolled:
		return 0, false // a plain impression need only show enough to confirm its roll
	case e.runsOffEdge(p):
		return offCenter, true
	case p.belowCore < tipBelowCore && coreHidden, e.kind != slap && p.Box.Dy() < shortPrint:
		return tipOnly, true
	case e.kind == rolled && breadth(e.ridges, p.cells) < narrow:
		return underRolled, true
	}
	return coreMissing, coreHidden && !fair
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
	if p.besideCore > edgeCore {
		left, right = 0, 0
	}
	return left > side && whole.Max.X-p.Box.Max.X > edgeRoom ||
		right > side && p.Box.Min.X-whole.Min.X > edgeRoom ||
		top > edgeContact*float64(p.Box.Dx()) && whole.Max.Y-p.Box.Max.Y > edgeRoom && p.Box.Dy() < tallPrint
}

// addGrayRange adds what is wrong with the gray range. A narrow one spoils every other
// measure, so its remedy comes first and the warnings go.
func (e *examination) addGrayRange(list finding.List) finding.List {
	r := e.grays
	if r.Levels >= minLevels {
		return list
	}
	narrow := finding.Errorf(finding.CodeLowQuality, "Gray range too narrow: %d levels, and at least 128 are needed.",
		r.Levels)
	if !slices.ContainsFunc(e.pads, func(p pad) bool { return p.ridged >= minRidgeCells }) && list.HasErrors() {
		return append(list, narrow) // with no ridges, more grays would not help
	}
	remedy := e.advise(e.whyNarrow(), finding.Error)
	others := list.Where(func(f finding.Finding) bool { return f.IsError() && f != remedy })
	return append(finding.List{remedy, narrow}, others...)
}

func (e *examination) whyNarrow() problem {
	r := e.grays
	switch {
	case r.A < darkTone && r.B < darkWhite:
		return tooDark
	case r.A < darkTone && r.B >= lightTone:
		return fewGrays
	case r.B >= lightWhite:
		return tooLight
	}
	return lowContrast
}

// scaleFindings warns of an image that is probably not at 500 ppi, whatever its file says.
func (e *examination) scaleFindings() finding.List {
	for _, p := range e.pads {
		if p.period >= minPeriod && p.period <= maxPeriod {
			return nil
		}
	}
	return finding.List{finding.Warnf(finding.CodeUnprocessable,
		"The ridges are an unusual size: check that the image is 500 ppi.")}
}
