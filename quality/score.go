package quality

import (
	"image"
	"math"
	"math/cmplx"

	"livescan/internal/pixel/grid"
	"livescan/internal/pixel/ridge"
)

// measures describe one pad.
type measures struct {
	score  float64 // 0 to 1
	ridged int     // cells with ridges
	tone   float64 // median gray level
	depth  float64 // median of each cell's darkest level: how dark the ridges get
	spread float64 // median spread of levels within a cell
	period float64 // median distance from ridge to ridge
	extent float64 // 0 to 1: how nearly its area is enough
	// bad is the share of the pad that has any fault, and fault the cause of most of that, or else Unclear.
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
	p.tone = onWhite(m, p.cells.Level(0.5, func(i int) uint8 { return m.Tone.Cells[i].Mean }))
	p.depth = onWhite(m, p.cells.Level(0.5, func(i int) uint8 { return m.Tone.Cells[i].Darkest }))
	p.spread = p.cells.Level(0.5, func(i int) uint8 { return uint8(m.Tone.Cells[i].Spread()) })
	p.period = ridged.Quantile(0.5, func(i int) float64 { return float64(m.Wave.Cells[i].Period) })
	p.fault, p.bad = mainFault(e.faults, p.cells)
	if p.bad >= warnBad && streaked(m, p.cells) {
		p.fault = Smeared
	}
	p.straight = alignment(m, ridged) > maxAlignment
	p.extent = e.extent(p)
	p.locateCore(m)
	if p.straight {
		return
	}
	clarity, ridgedShare := e.aroundMiddle(p.cells)
	worth := math.Pow(clarity, clarityPower) * math.Pow(ramp(ridgedShare, 0, wholeShare), unbrokenPower) * p.extent
	worth *= focus(e.Image, m, ridged, p.period) * (1 - cutPenalty*ramp(e.cutShare(p.cells), 0, fullCut))
	p.score = 1 - math.Exp(-worth*e.clean/fairWorth)
}

// aroundMiddle returns the mean clarity of cells and the share of them that are ridged. The middle of the clear ridges
// counts most, since the pattern lies there; the margins and the next joint count little.
func (e *examination) aroundMiddle(cells grid.Region) (clarity, ridgedShare float64) {
	var x, y, total float64
	for _, i := range cells {
		at, weight := e.clarity.Point(i), float64(e.clarity.Cells[i])
		x, y, total = x+weight*float64(at.X), y+weight*float64(at.Y), total+weight
	}
	if total == 0 {
		return 0, 0
	}
	across, down := bell(e.clarity.Width, x/total), bell(e.clarity.Height, y/total)
	total = 0
	for _, i := range cells {
		at := e.clarity.Point(i)
		weight := across[at.X] * down[at.Y]
		clarity, total = clarity+weight*float64(e.clarity.Cells[i]), total+weight
		if e.ridges.Ridged.Cells[i] {
			ridgedShare += weight
		}
	}
	return clarity / total, ridgedShare / total
}

// bell returns weights that fall away on both sides of middle, but never to zero.
func bell(length int, middle float64) []float64 {
	const least = 1e-9
	weights := make([]float64, length)
	for i := range weights {
		distance := (float64(i) - middle) / patternReach
		weights[i] = max(math.Exp(-distance*distance), least)
	}
	return weights
}

// extent grows with a pad's area and levels off at 1. Fine ridges hold more detail in the same area.
// A roll and a plain finger are held to one area, so the score does not hang on a guess at the kind.
func (e *examination) extent(p *pad) float64 {
	enough := float64(printCells)
	if e.kind == slap {
		enough = tipCells
	}
	fineness := usualPeriod / min(max(p.period, finePeriod), coarsePeriod)
	size := math.Pow(float64(len(p.cells))*fineness*fineness/enough, extentPower)
	return math.Pow(size/(1+size), 2/extentPower)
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

// mainFault returns the fault that most of the bad cells have, or else Unclear, and the share of cells that are bad.
func mainFault(faults grid.Grid[Fault], cells grid.Region) (Fault, float64) {
	var counts [Unclear + 1]int
	for _, i := range cells {
		counts[faults.Cells[i]]++
	}
	bad, main := len(cells)-counts[NoFault], Unclear
	for fault := TooLight; fault < Unclear; fault++ {
		if 2*counts[fault] > bad {
			main = fault
		}
	}
	return main, float64(bad) / float64(len(cells))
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
	return percent((mean + worstFingerWeight*(worst-mean)) * shown)
}

func percent(share float64) int { return int(math.Round(100 * share)) }
