package extract

import (
	"slices"

	"livescan/internal/pixel/grid"
	"livescan/quality/sequence/internal/tuning"
)

// readPhase filters each cell along its own flow. It returns the field and the size of each answer.
func readPhase(n *normalized, f flow, periods plane) (*Field, plane) {
	width, height := f.angle.Width, f.angle.Height
	field, strength := &Field{width, height, make([]Cell, width*height)}, grid.New[float32](width, height)
	frequencies := grid.New[float32](periods.Width, periods.Height) // as they are needed
	for i := range field.Cells {
		if !f.hasRidges(i) {
			continue
		}
		cell := strength.Point(i)
		x, y := cell.X, cell.Y
		period, turns := periods.Row(y / 2)[x/2], &frequencies.Row(y / 2)[x/2]
		if *turns == 0 {
			*turns = frequency(period)
		}
		bank, angle := filtersAcross(f.angle.Cells[i])
		answer := bank[Round(period)].answer(n, x, y)
		field.Cells[i] = Cell{Wave: Unit(angle).Scale(*turns * tuning.CellSize), Phase: answer.Angle()}
		strength.Cells[i] = answer.Len()
	}
	return field, strength
}

// Facing returns c described so that its wave runs the same way as wave.
func (c Cell) Facing(wave Vec) Cell {
	if c.Wave.Dot(wave) < 0 {
		c.Wave, c.Phase = c.Wave.Scale(-1), -c.Phase
	}
	return c
}

func (c Cell) isBlank() bool { return c.Wave == Vec{} }

// surplus returns how far the phase of next, one step away, runs ahead of what the two waves predict.
// Next must be Facing c. Apart, both are small enough to be inlined.
func (c Cell) surplus(next Cell, step Vec) float32 {
	return Wrap(next.Phase - c.Phase - c.Wave.Add(next.Wave).Dot(step)/2)
}

// move leads from a cell to one beside it.
type move struct {
	x, y int
	step Vec
}

func by(x, y int) move { return move{x, y, at(x, y)} }

var neighbors = [...]move{by(-1, -1), by(0, -1), by(1, -1), by(-1, 0), by(1, 0), by(-1, 1), by(0, 1), by(1, 1)}

// inner calls visit for every cell with ridges that is not on the field's edge.
func (f *Field) inner(visit func(i int)) {
	for y := 1; y < f.Height-1; y++ {
		for i := y*f.Width + 1; i < (y+1)*f.Width-1; i++ {
			if !f.Cells[i].isBlank() {
				visit(i)
			}
		}
	}
}

// joinNeighbors lets the cells around each cell vote on its phase, which bridges
// creases and dry spots along the curve of the ridges. It returns the size of each vote.
func joinNeighbors(f *Field, strength plane) plane {
	before, joined := slices.Clone(f.Cells), grid.New[float32](f.Width, f.Height)
	f.inner(func(i int) {
		vote, own := Vec{X: strength.Cells[i]}, before[i]
		for _, n := range &neighbors {
			j := i + n.y*f.Width + n.x
			ahead := own.surplus(before[j].Facing(own.Wave), n.step)
			vote = vote.Add(Unit(ahead).Scale(strength.Cells[j] * tuning.NeighborWeight))
		}
		f.Cells[i].Phase += vote.Angle()
		joined.Cells[i] = vote.Len() / (1 + float32(len(neighbors))*tuning.NeighborWeight)
	})
	return joined
}

// refineWaves corrects each smooth wave by the slope of the measured phase,
// so that it follows the ridges as they crowd round a minutia.
func refineWaves(f *Field) {
	before := slices.Clone(f.Cells)
	f.inner(func(i int) {
		ahead := func(j int, step Vec) float32 {
			if before[j].isBlank() {
				return 0
			}
			return before[i].surplus(before[j].Facing(before[i].Wave), step)
		}
		slope := Vec{
			ahead(i+1, Vec{1, 0}) - ahead(i-1, Vec{-1, 0}),
			ahead(i+f.Width, Vec{0, 1}) - ahead(i-f.Width, Vec{0, -1}),
		}
		f.Cells[i].Wave = before[i].Wave.Add(slope.Scale(0.5))
	})
}
