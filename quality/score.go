package quality

import (
	"image"
	"math"
	"math/cmplx"
	"slices"

	"livescan/internal/pixel/grid"
	"livescan/internal/pixel/ridge"
)

// measures describe one pad.
type measures struct {
	score  float64 // 0 to 1
	ridged int     // cells with ridges
	tone   float64 // median gray level
	spread float64 // median spread of levels within a cell
	period float64 // median distance from ridge to ridge
	// fault is the commonest fault, and bad the share of the pad that has any.
	fault Fault
	bad   float64
	// straight says that the ridges run straight throughout, as ruled lines do and no finger does.
	straight bool
	// The core's distance in pixels from the print's edges, and how sharply the ridges bend there.
	belowCore, besideCore, bend float64
}

func (e *examination) measure(p *pad) {
	if len(p.cells) == 0 {
		return
	}
	m := e.ridges
	ridged := p.cells.Within(m.Ridged)
	p.ridged = len(ridged)
	p.tone = p.cells.Quantile(0.5, func(i int) float64 { return onWhite(m, m.Tone.Cells[i].Mean) })
	p.spread = p.cells.Quantile(0.5, func(i int) float64 { return m.Tone.Cells[i].Spread() })
	p.period = ridged.Quantile(0.5, func(i int) float64 { return float64(m.Wave.Cells[i].Period) })
	p.fault, p.bad = commonestFault(e.faults, p.cells, p.tone)
	p.straight = alignment(m, ridged) > maxAlignment
	p.locateCore(m)
	if p.straight {
		return
	}
	worth := usableClarity(e.clarity, ridged, e.fullCells()) * focus(e.Image, m, ridged, p.period)
	p.score = 1 - math.Exp(-worth/fairClarity)
	p.score *= (1 - corePenalty*(1-p.coreInView())) * (1 - cutPenalty*ramp(e.cutShare(p.cells), 0, fullCut))
}

// fullCells is the area expected of a print. It does not hang on a guess, or cropping a roll
// until it passes for a plain finger would raise its score.
func (e *examination) fullCells() float64 {
	switch {
	case e.kind == slap:
		return tipCells
	case e.Position.IsRolled():
		return rolledCells
	}
	return plainCells
}

// usableClarity is a mean of the cells' clarity in which the clearest count most and cells short of a
// full print count as zero. Losing or spoiling any cell lowers it, and a ragged margin costs little.
func usableClarity(clarity grid.Grid[float32], cells grid.Region, full float64) float64 {
	values := make([]float32, len(cells))
	for n, i := range cells {
		values[n] = clarity.Cells[i]
	}
	slices.Sort(values)
	sum, weight := 0.0, 1/full
	for _, value := range slices.Backward(values) {
		sum += weight * float64(value)
		weight *= 1 - 1/full
	}
	return sum
}

// alignment returns 1 if the ridges of cells are all parallel or at right angles, and less the more they turn.
func alignment(m *ridge.Map, cells grid.Region) float64 {
	var sum complex128
	total := 1.0
	for _, i := range cells {
		// Flow is at twice the ridges' angle, so its square is the same for lines at right angles.
		flow := complex(float64(m.Flow.Cells[i].X), float64(m.Flow.Cells[i].Y))
		sum, total = sum+flow*flow, total+real(flow*cmplx.Conj(flow))
	}
	return cmplx.Abs(sum) / total
}

// commonestFault also returns the share of cells with any fault. Where there is none, the tone says which is nearest.
func commonestFault(faults grid.Grid[Fault], cells grid.Region, tone float64) (Fault, float64) {
	var counts [Smeared + 1]int
	for _, i := range cells {
		counts[faults.Cells[i]]++
	}
	commonest := faultOf(tone, tone)
	for fault := TooLight; fault <= Smeared; fault++ {
		if counts[fault] > counts[commonest] {
			commonest = fault
		}
	}
	return commonest, 1 - float64(counts[NoFault])/float64(len(cells))
}

func (p *pad) locateCore(m *ridge.Map) {
	skin := p.cells.Mask(m.Contact)
	cell, bend := m.Core(p.cells)
	run := func(step image.Point) (pixels float64) {
		for at := skin.Point(cell); skin.At(at.X, at.Y); at = at.Add(step) {
			pixels += ridge.CellSize
		}
		return pixels
	}
	p.bend, p.belowCore, p.besideCore = bend, run(image.Pt(0, 1)), min(run(image.Pt(-1, 0)), run(image.Pt(1, 0)))
}

// coreInView runs from 0 to 1. Where the core is missing, the sharpest bend is slight or lies at the print's edge.
// An arch has no core, so a full-sized print without a sharp bend counts as whole.
func (p *pad) coreInView() float64 {
	inside := ramp(min(p.belowCore, p.besideCore), coreAtEdge, coreInside) * ramp(p.bend, noBend, slightBend)
	tall := ramp(float64(p.Box.Dy()), shortPrint, tallPrint)
	arch := ramp(p.bend, coreBend, archBend) * ramp(float64(len(p.cells)), minArchCells, fullArchCells) * tall
	return max(inside, arch)
}

// overallScore is that of the one print, or for a slap the mean of its fingers with extra weight on the worst.
// A finger that should show and does not counts as zero.
func (e *examination) overallScore() int {
	if len(e.pads) == 0 {
		return 0
	}
	mean, worst := 0.0, 1.0
	for _, p := range e.pads {
		mean, worst = mean+p.score/float64(len(e.pads)), min(worst, p.score)
	}
	shown := min(float64(len(e.pads))/float64(max(len(e.Absent.Present(e.Position)), 1)), 1)
	return percent((mean + worstFingerWeight*(worst-mean)) * shown * cleanliness(e.ridges))
}

func percent(share float64) int { return int(math.Round(100 * share)) }
