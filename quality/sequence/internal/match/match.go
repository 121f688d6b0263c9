// Package match scores how surely two prints come from one finger.
//
// Minutiae only suggest where to start. From there an alignment grows patch by
// patch, following the skin's stretch, for as long as the two prints agree ridge
// for ridge. Different fingers with the same pattern part at their first minutiae.
package match

import (
	"sync"

	"livescan/quality/sequence/internal/extract"
	"livescan/quality/sequence/internal/tuning"
)

type vec = extract.Vec

// Template is a print prepared for comparison. It never changes.
type Template struct {
	*extract.Print
	// patches cuts them when first asked, since only a probe needs any.
	patches func() patchGrid
	// minutiaNear holds, for each cell, one more than the index of the minutia nearest to it, or 0.
	minutiaNear []uint8
	center      vec
}

// Prepare does once the work that every comparison of p would repeat.
func Prepare(p *extract.Print) *Template {
	patches := sync.OnceValue(func() patchGrid { return cutPatches(p) })
	return &Template{Print: p, patches: patches, minutiaNear: indexMinutiae(p), center: p.Centre()}
}

// Result is the best alignment found.
type Result struct {
	// Score is the evidence for one finger; package tuning names its thresholds.
	Score float32
	// Central reports whether the alignment reaches the middle of both prints.
	Central bool
	// Turn is the angle, clockwise in turns, by which the gallery is turned from the probe.
	Turn float32
	// Overlap is the area, in patches of full clarity, that both prints show when so aligned.
	Overlap float32
	// Widest is the largest area that any alignment reached, and Partial the best score of any as if it were whole.
	Widest, Partial float32
}

// Compare lays probe, which should be the smaller print, over gallery.
func Compare(probe, gallery *Template) Result {
	var best Result
	var widest, partial float32
	alignment := newAlignment(probe, gallery)
	for _, seed := range findSeeds(probe.Minutiae, gallery.Minutiae) {
		found := alignment.grow(seed)
		widest, partial = max(widest, found.area), max(partial, found.partialScore())
		if found.evidence <= best.Score {
			continue
		}
		if result := found.result(probe, gallery); result.Score > best.Score {
			best = result
		}
		if best.Score >= tuning.Settled {
			break
		}
	}
	best.Widest, best.Partial = widest, partial
	return best
}

func indexMinutiae(p *extract.Print) []uint8 {
	const reach = 3
	near := make([]uint8, len(p.Cells))
	for i := range p.Minutiae {
		at := p.Minutiae[i].At
		for y := max(extract.Round(at.Y)-reach, 0); y <= min(extract.Round(at.Y)+reach, p.Height-1); y++ {
			for x := max(extract.Round(at.X)-reach, 0); x <= min(extract.Round(at.X)+reach, p.Width-1); x++ {
				cell, holder := point(x, y), &near[y*p.Width+x]
				if *holder == 0 || cell.Sub(at).Len() < cell.Sub(p.Minutiae[*holder-1].At).Len() {
					*holder = uint8(i + 1)
				}
			}
		}
	}
	return near
}

// nearestMinutia returns the minutia within a few cells of p, or nil.
func (t *Template) nearestMinutia(p vec) *extract.Minutia {
	x, y := extract.Round(p.X), extract.Round(p.Y)
	if x < 0 || y < 0 || x >= t.Width || y >= t.Height || t.minutiaNear[y*t.Width+x] == 0 {
		return nil
	}
	return &t.Minutiae[t.minutiaNear[y*t.Width+x]-1]
}

// evidenceAt weighs a minutia of the other print, which the alignment lays at p, pointing along angle.
func (t *Template) evidenceAt(p vec, angle, clarity float32) float32 {
	cell := t.Nearest(p)
	clarity *= cell.Clarity
	m := t.nearestMinutia(p)
	if m == nil || extract.Abs(extract.Wrap(m.Angle-angle)) > tuning.MinutiaTurn {
		return -tuning.MinutiaLoss * clarity * clarity
	}
	// A ridge may end early or late, but it cannot end on the next ridge.
	miss := m.At.Sub(p).Turned(extract.Unit(-m.Angle))
	miss = vec{X: miss.X / tuning.MinutiaAlong, Y: miss.Y / tuning.MinutiaAcross}
	return tuning.MinutiaGain * max(1-miss.Len(), 0) * (clarity + tuning.FaintMinutia)
}

func point(x, y int) vec { return vec{X: float32(x), Y: float32(y)} }
