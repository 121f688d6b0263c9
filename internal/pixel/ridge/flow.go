package ridge

import (
	"math"

	"livescan/internal/pixel/grid"
)

// Flow is the direction across the ridges as a vector at twice its angle, so that
// opposite directions add up instead of canceling.
type Flow struct{ X, Y float32 }

// Coherence runs from 0, where there is no direction, to 1, where all edges are parallel.
func (f Flow) Coherence() float64 { return math.Sqrt(float64(f.X*f.X + f.Y*f.Y)) }

// Across returns the angle across the ridges in radians, from the x axis toward y.
func (f Flow) Across() float64 { return math.Atan2(float64(f.Y), float64(f.X)) / 2 }

// smoothFlow averages each cell's direction with its neighbors'. Every cell has the
// same vote whatever its contrast, so that a pen stroke cannot outvote faint ridges.
func smoothFlow(gradients grid.Grid[gradient]) grid.Grid[Flow] {
	xs, ys := grid.New[float32](gradients.Width, gradients.Height), grid.New[float32](gradients.Width, gradients.Height)
	for i, g := range gradients.Cells {
		energy := float32(g.xx + g.yy + gradientFloor*halfCell*halfCell)
		xs.Cells[i], ys.Cells[i] = float32(g.xx-g.yy)/energy, float32(2*g.xy)/energy
	}
	xs, ys = grid.Blur(xs, 1), grid.Blur(ys, 1)
	return grid.Make(xs, func(i int) Flow { return Flow{xs.Cells[i], ys.Cells[i]} })
}
