package extract

import (
	"cmp"
	"slices"

	"livescan/quality/sequence/internal/tuning"
)

// Minutia is a point where one ridge begins, as an ending or as a fork:
// pressure turns one into the other, so they are not told apart.
type Minutia struct {
	At Vec
	// Angle points along the ridges, to the side that has one more.
	Angle   float32
	Clarity float32
	Descriptor
}

// findMinutiae returns the clearest minutiae, clearest first.
func findMinutiae(f *Field, strength plane) []Minutia {
	var found []Minutia
	f.inner(func(i int) {
		if m, ok := minutiaIn(f, strength, i); ok {
			found = append(found, m)
		}
	})
	found = withoutBreaks(found)
	slices.SortStableFunc(found, func(a, b Minutia) int { return cmp.Compare(b.Clarity, a.Clarity) })
	return slices.Clone(found[:min(len(found), tuning.MaxMinutiae)])
}

// square is the corners of a walk round four cells, and sides the steps from each to the next.
var (
	square = [...]move{by(0, 0), by(1, 0), by(1, 1), by(0, 1)}
	sides  = [...]Vec{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}
)

// minutiaIn counts the ridges crossed on a walk round the square of cells
// whose top left is i. The count is zero unless one begins inside.
func minutiaIn(f *Field, strength plane, i int) (Minutia, bool) {
	var corners [len(square)]Cell
	for n, s := range &square {
		corners[n] = f.Cells[i+s.y*f.Width+s.x].Facing(f.Cells[i].Wave)
		if corners[n].Clarity < tuning.MinMinutiaClarity {
			return Minutia{}, false
		}
	}
	var crossed float32
	for n, step := range &sides {
		next := (n + 1) % len(square)
		if corners[n].Wave.Dot(corners[next].Wave) <= 0 {
			return Minutia{}, false // a core or delta, where the flow itself turns round
		}
		crossed += corners[n].Wave.Add(corners[next].Wave).Dot(step)/2 + corners[n].surplus(corners[next], step)
	}
	if Round(crossed) == 0 {
		return Minutia{}, false
	}
	// The filter's answer falls to nothing at the minutia, so it lies nearest the weakest corners.
	var offset, wave Vec
	var total float32
	for n, s := range &square {
		weight := 1 / (strength.Cells[i+s.y*f.Width+s.x] + 0.01)
		offset, total, wave = offset.Add(s.step.Scale(weight*weight)), total+weight*weight,
			wave.Add(corners[n].Wave)
	}
	return Minutia{
		At:      at(i%f.Width, i/f.Width).Add(offset.Scale(1 / total)),
		Angle:   Vec{wave.Y, -wave.X}.Scale(crossed).Angle(),
		Clarity: corners[0].Clarity,
	}, true
}

// withoutBreaks drops close, opposed pairs. The minutiae must be in row order.
func withoutBreaks(minutiae []Minutia) []Minutia {
	for i := range minutiae {
		for j := i + 1; j < len(minutiae) && minutiae[j].At.Y-minutiae[i].At.Y < tuning.BreakLength+1; j++ {
			a, b := &minutiae[i], &minutiae[j]
			if a.Clarity > 0 && b.Clarity > 0 && a.At.Sub(b.At).Len() < tuning.BreakLength &&
				Abs(Wrap(a.Angle-b.Angle)) > 0.25 {
				a.Clarity, b.Clarity = 0, 0
			}
		}
	}
	return slices.DeleteFunc(minutiae, func(m Minutia) bool { return m.Clarity == 0 })
}
