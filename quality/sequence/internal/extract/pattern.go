package extract

import (
	"math"
	"sync"

	"livescan/quality/sequence/internal/tuning"
)

// Pattern is how a print lies. Whatever its class, a fingertip's ridges arch over the center of the pattern, run down
// its sides and lie level toward the crease, so the way in which that shape fits best is the way up.
type Pattern struct {
	// Turned holds, for one, two and three quarter turns clockwise, how much better
	// the shape fits so than upright. The unit is a block that agrees fully.
	Turned [3]float32
	// Center is the point that the ridges arch over, if the print is upright.
	Center Vec
	// Arch is how much of the arch over Center is seen, from 0 to 1.
	Arch float32
}

const shapeSide = 2*tuning.ShapeRadius + 1

// shape holds the expected flow of each block around the center, as a doubled angle whose length is its weight.
type shape [shapeSide][shapeSide]Vec

type shapeSet struct {
	upright, arches []shape
	turned          [3]shape
}

var shapes = sync.OnceValue(func() *shapeSet {
	set := &shapeSet{upright: []shape{newShape(tuning.TallPattern, 0)}}
	for _, lean := range tuning.UprightLeans {
		set.upright = append(set.upright, newShape(tuning.UsualPattern, lean))
	}
	for i := range set.turned {
		set.turned[i] = newShape(tuning.UsualPattern, float32(i+1)/4)
	}
	set.arches = []shape{archOf(newShape(tuning.UsualPattern, 0))}
	return set
})

// newShape draws a pattern, turned clockwise by an angle.
func newShape(p tuning.PatternShape, angle float32) (s shape) {
	for row := range s {
		for column := range s[row] {
			place := at(column-tuning.ShapeRadius, row-tuning.ShapeRadius).Turned(Unit(-angle))
			x, y := float64(place.X), float64(place.Y)
			flare := tuning.BaseRise * max(math.Abs(x)-tuning.BaseHalfWidth, 0)
			steepest := p.Side * min(max((p.Base-y-flare)/tuning.BaseFade, 0), 1)
			slope := steepest * math.Tanh(x/(tuning.ArchWidth+p.Spread*max(-y, 0)))
			// Loops, whorls and arches differ in and below the center.
			weight := 1 -
				tuning.CoreDoubt*math.Exp(-math.Pow(x/p.CoreWidth, 2)-math.Pow((y-p.CoreDepth)/p.CoreHeight, 2))
			weight *= min(max((tuning.ShapeReach-math.Hypot(x, y))/tuning.ShapeFade, 0), 1)
			s[row][column] = Unit(2 * (float32(slope) + angle + 0.25)).Scale(float32(weight))
		}
	}
	return s
}

// archOf keeps the part of an upright shape that lies just over the center, with weights that add up to 1.
func archOf(s shape) (arch shape) {
	var total float32
	for row := range tuning.ShapeRadius + 1 {
		for column := range s[row] {
			if offset := at(column-tuning.ShapeRadius, row-tuning.ShapeRadius); offset.Len() <= tuning.ArchReach {
				arch[row][column] = s[row][column]
				total += s[row][column].Len()
			}
		}
	}
	for row := range arch {
		for column := range arch[row] {
			arch[row][column] = arch[row][column].Scale(1 / total)
		}
	}
	return arch
}

// Flow is the mean direction of the ridges in blocks of tuning.BlockSize cells,
// as a doubled angle whose length is how clear and parallel they are.
type Flow struct {
	Width, Height int
	Blocks        []Vec
}

// Flow returns the field's flow.
func (f *Field) Flow() Flow {
	flow := Flow{Width: f.Width / tuning.BlockSize, Height: f.Height / tuning.BlockSize}
	flow.Blocks = make([]Vec, flow.Width*flow.Height)
	for y := range flow.Height * tuning.BlockSize {
		for x, cell := range f.Cells[y*f.Width:][:flow.Width*tuning.BlockSize] {
			if cell.Clarity > 0 {
				block := &flow.Blocks[y/tuning.BlockSize*flow.Width+x/tuning.BlockSize]
				weight := cell.Clarity / (tuning.BlockSize * tuning.BlockSize * (cell.Wave.Dot(cell.Wave) + 1e-9))
				*block = block.Add(cell.Wave.Turned(cell.Wave).Scale(weight))
			}
		}
	}
	return flow
}

// Pattern finds how the print lies.
func (f Flow) Pattern() (p Pattern) {
	upright, _ := f.bestFit(shapes().upright)
	for i := range p.Turned {
		fit, _ := f.bestFit(shapes().turned[i : i+1])
		p.Turned[i] = fit - upright
	}
	p.Arch, p.Center = f.bestFit(shapes().arches)
	return p
}

// bestFit lays each shape over each block, and returns the best agreement and its place in cells.
func (f Flow) bestFit(all []shape) (best float32, center Vec) {
	for i := range f.Blocks {
		x, y := i%f.Width, i/f.Width
		for n := range all {
			if fit := f.fit(&all[n], x, y); fit > best {
				best, center = fit, at(x, y).Add(Vec{0.5, 0.5}).Scale(tuning.BlockSize)
			}
		}
	}
	return best, center
}

func (f Flow) fit(s *shape, x, y int) float32 {
	const radius = tuning.ShapeRadius
	left, right := max(x-radius, 0), min(x+radius+1, f.Width)
	var sum Vec
	for row := max(y-radius, 0); row < min(y+radius+1, f.Height); row++ {
		blocks := f.Blocks[row*f.Width+left : row*f.Width+right]
		expected := s[row-y+radius][left-x+radius:][:len(blocks)]
		for i, block := range blocks {
			sum.X += block.X * expected[i].X
			sum.Y += block.Y * expected[i].Y
		}
	}
	return sum.X + sum.Y
}

// Clearness returns the area of a print's ridges, in patches of full clarity, and their mean clarity.
func (f *Field) Clearness() (area, clarity float32) {
	var squares float32
	for _, cell := range f.Cells {
		area, squares = area+cell.Clarity, squares+cell.Clarity*cell.Clarity
	}
	return area / (tuning.PatchStep * tuning.PatchStep), squares / max(area, 1)
}

// SharedArea returns the area, in patches, that is clear in both prints when other is laid over f with its
// origin at offset.
func (f *Field) SharedArea(other *Field, offset Vec) (area float32) {
	for i, cell := range other.Cells {
		if cell.Clarity >= tuning.ClearCell {
			if mine, _ := f.Nearest(at(i%other.Width, i/other.Width).Add(offset)); mine.Clarity >= tuning.ClearCell {
				area++
			}
		}
	}
	return area / (tuning.PatchStep * tuning.PatchStep)
}
