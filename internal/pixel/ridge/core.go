package ridge

import (
	"math"
	"math/cmplx"

	"livescan/internal/pixel/grid"
)

// Core returns the cell of region around which the ridges bend most like the top of a loop,
// and how closely, from 0 for straight ridges to 1. On an arch it is the sharpest bend.
func (m *Map) Core(region grid.Region) (cell int, bend float64) {
	field := m.unitFlow(region)
	for _, i := range region {
		p := m.Flow.Point(i)
		if (p.X+p.Y)%2 != 0 {
			continue // the response is smooth, so half the cells find its peak
		}
		var sum complex128
		middle := (p.Y+coreRadius)*field.Width + p.X + coreRadius
		for _, tap := range coreTaps {
			sum += field.Cells[middle+tap.dy*field.Width+tap.dx] * tap.weight
		}
		if response := cmplx.Abs(sum); response >= bend {
			cell, bend = i, response
		}
	}
	return cell, bend
}

// unitFlow returns the smoothed direction inside region, at length 1 wherever it is clear,
// in a blank frame of coreRadius cells.
func (m *Map) unitFlow(region grid.Region) grid.Grid[complex128] {
	xs, ys := grid.New[float32](m.Flow.Width, m.Flow.Height), grid.New[float32](m.Flow.Width, m.Flow.Height)
	for _, i := range region {
		xs.Cells[i], ys.Cells[i] = m.Flow.Cells[i].X, m.Flow.Cells[i].Y
	}
	xs, ys = grid.Blur(xs, coreSmoothing), grid.Blur(ys, coreSmoothing)
	field := grid.New[complex128](xs.Width+2*coreRadius, xs.Height+2*coreRadius)
	for _, i := range region {
		flow := Flow{xs.Cells[i], ys.Cells[i]}
		length := max(flow.Coherence(), minWaveFlow)
		p := xs.Point(i)
		field.Row(p.Y + coreRadius)[p.X+coreRadius] = complex(float64(flow.X)/length, float64(flow.Y)/length)
	}
	return field
}

type tap struct {
	dx, dy int
	weight complex128
}

// coreTaps match a flow whose doubled angle turns once on the way round, as it does
// about a core. A delta turns the other way and gives no response.
var coreTaps = func() []tap {
	var taps []tap
	for dy := -coreRadius; dy <= coreRadius; dy++ {
		for dx := -coreRadius; dx <= coreRadius; dx++ {
			if distance := math.Hypot(float64(dx), float64(dy)); distance > 1 && distance <= coreRadius {
				taps = append(taps, tap{dx, dy, complex(float64(dx)/distance, -float64(dy)/distance)})
			}
		}
	}
	for i := range taps {
		taps[i].weight /= complex(float64(len(taps)), 0)
	}
	return taps
}()
