package card

import (
	"image"
	"math"
	"math/cmplx"
	"slices"

	"livescan/capture"
	"livescan/capture/cardlayout"
	"livescan/internal/sys/parallel"
)

// registration is where the layout lies on a scan: its point z, in inches, is at origin + step*z.
type registration struct {
	origin, step complex128
	// offsets says, for each rule of the grid, how many inches right of or below its place in the layout it runs.
	offsets []float64
}

// rescaled returns r enlarged about a point of the layout.
func (r registration) rescaled(factor float64, about complex128) registration {
	step := r.step * complex(factor, 0)
	return registration{origin: r.origin + (r.step-step)*about, step: step}
}

// drift is how many pixels aside the rules of one direction run: shift + growth*at, with at in inches.
type drift struct{ shift, growth float64 }

func (d drift) at(inches float64) float64 { return d.shift + d.growth*inches }

// choice is the lines that may be one rule.
type choice struct {
	segment
	candidates []candidate
}

// refine measures the thin rules to a fraction of a pixel and fits the layout to them.
func (r registration) refine(scan *image.Gray, deepened *capture.Stretch, layout *cardlayout.Layout) registration {
	grid := segmentsOf(layout.Grid, 0)
	tracks := make([]track, len(grid))
	_ = parallel.For(len(grid), func(i int) error {
		tracks[i] = r.survey(scan, deepened, grid[i])
		return nil
	})
	slant := bestSlant(tracks)
	var all []choice
	var byDirection [2][]choice
	for _, t := range tracks {
		all = append(all, choice{t.segment, t.candidates(slant)})
		byDirection[t.direction] = append(byDirection[t.direction], all[len(all)-1])
	}
	// The upright rules span more of the card, so they set the scale for both.
	var drifts [2]drift
	drifts[upright] = fitDrift(byDirection[upright], nil)
	drifts[level] = fitDrift(byDirection[level], &drifts[upright].growth)

	r.step *= cmplx.Rect(1, slant)
	r.origin += r.step * complex(drifts[upright].shift/PPI, drifts[level].shift/PPI)
	r.step *= complex(1+drifts[upright].growth/PPI, 0)
	r.offsets = make([]float64, len(all))
	for i, c := range all {
		if picked, claim := c.pick(drifts[c.direction]); claim > 0 {
			r.offsets[i] = (picked.aside - drifts[c.direction].at(c.at)) / PPI
		}
	}
	return r
}

// bestSlant returns the small turn, in radians, at which the dips line up best.
func bestSlant(tracks []track) (best float64) {
	most := 0.0
	for slant := -maxSlant * degree; slant <= maxSlant*degree; slant += slantStep * degree {
		aligned := 0.0
		for _, t := range tracks {
			votes := t.votes(slant, slantSpread)
			aligned += slices.Max(votes[:])
		}
		if aligned > most {
			best, most = slant, aligned
		}
	}
	return best
}

// pick returns the candidate with the best claim to be the rule: well supported, and near where d puts it.
func (c choice) pick(d drift) (best candidate, claim float64) {
	for _, candidate := range c.candidates {
		off := (candidate.aside - d.at(c.at)) / pull
		if own := candidate.support * candidate.support / (1 + off*off); own > claim {
			best, claim = candidate, own
		}
	}
	return best, claim
}

// bearsOut tells how well some line agrees with d. Lying where the grid puts it counts for more
// than showing all along: ink hides part of a pale rule, and none of a black line beside it.
func (c choice) bearsOut(d drift) (best float64) {
	for _, line := range c.candidates {
		off := (line.aside - d.at(c.at)) / pull
		best = max(best, math.Sqrt(line.support)/(1+off*off))
	}
	return best
}

// fitDrift tries the drift through every two candidates, or every one if the
// growth is known, and evens out the one that the rules bear out best.
func fitDrift(choices []choice, growth *float64) drift {
	best, most := drift{}, 0.0
	try := func(d drift) {
		total := 0.0
		for _, c := range choices {
			total += c.bearsOut(d)
		}
		if total > most {
			best, most = d, total
		}
	}
	for _, a := range choices {
		for _, first := range a.candidates {
			for _, g := range growths(a.at, first.aside, choices, growth) {
				try(drift{first.aside - g*a.at, g})
			}
		}
	}
	return best.evenOut(choices, growth == nil)
}

func growths(at, aside float64, choices []choice, known *float64) []float64 {
	const shortestBase = 2 // inches
	if known != nil {
		return []float64{*known}
	}
	all := []float64{0}
	for _, c := range choices {
		for _, other := range c.candidates {
			if g := (other.aside - aside) / (c.at - at); c.at-at >= shortestBase && math.Abs(g) <= maxGrowth {
				all = append(all, g)
			}
		}
	}
	return all
}

// evenOut fits the picked candidates by least squares, weighted by their claims.
func (d drift) evenOut(choices []choice, fitGrowth bool) drift {
	var n, x, y, xx, xy float64
	for _, c := range choices {
		picked, w := c.pick(d)
		n, x, y, xx, xy = n+w, x+w*c.at, y+w*picked.aside, xx+w*c.at*c.at, xy+w*c.at*picked.aside
	}
	if n == 0 {
		return d
	}
	if spread := n*xx - x*x; fitGrowth && spread > n*n {
		d.growth = (n*xy - x*y) / spread
	}
	return drift{(y - d.growth*x) / n, d.growth}
}
