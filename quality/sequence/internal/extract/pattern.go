package extract

import (
	"math"
	"slices"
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

// The shapes in their order: the arch, three turned ones, and the upright ones.
const (
	archShape    = 0
	firstTurned  = 1
	firstUpright = firstTurned + len(Pattern{}.Turned)
	shapeCount   = firstUpright + 1 + len(tuning.UprightLeans)
)

// shapeValues holds a value for each shape, and zeros up to whole vector registers.
type shapeValues [(shapeCount + 3) &^ 3]Vec

// shapes holds what the shapes expect of each block, row by row.
var shapes = sync.OnceValue(func() []shapeValues {
	all := []shape{archOf(newShape(tuning.UsualPattern, 0))}
	for quarters := firstTurned; quarters < firstUpright; quarters++ {
		all = append(all, newShape(tuning.UsualPattern, float32(quarters)/4))
	}
	all = append(all, newShape(tuning.TallPattern, 0))
	for _, lean := range tuning.UprightLeans {
		all = append(all, newShape(tuning.UsualPattern, lean))
	}
	blocks := make([]shapeValues, shapeSide*shapeSide)
	for i := range blocks {
		for n := range all {
			blocks[i][n] = all[n][i/shapeSide][i%shapeSide]
		}
	}
	return blocks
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
			fromCore := math.Hypot(x/p.CoreWidth, (y-p.CoreDepth)/p.CoreHeight)
			weight := 1 - tuning.CoreDoubt*math.Exp(-fromCore*fromCore)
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

// Pattern finds how the print lies, by laying each shape over each block.
func (f Flow) Pattern() (p Pattern) {
	var best [shapeCount]float32
	for i := range f.Blocks {
		x, y := i%f.Width, i/f.Width
		sums := f.fit(x, y)
		for n := range best {
			if fit := sums[n].X + sums[n].Y; fit > best[n] {
				if best[n] = fit; n == archShape {
					p.Arch, p.Center = fit, at(x, y).Add(Vec{0.5, 0.5}).Scale(tuning.BlockSize)
				}
			}
		}
	}
	for i := range p.Turned {
		p.Turned[i] = best[firstTurned+i] - slices.Max(best[firstUpright:])
	}
	return p
}

// fit returns each shape's agreement, in two parts, when its center lies on a block.
func (f Flow) fit(x, y int) shapeValues {
	const radius = tuning.ShapeRadius
	left, top := max(x-radius, 0), max(y-radius, 0)
	return fitShapes(f.Blocks[top*f.Width+left:], f.Width, shapes()[(top-y+radius)*shapeSide+left-x+radius:],
		min(x+radius+1, f.Width)-left, min(y+radius+1, f.Height)-top)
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
			if f.Nearest(at(i%other.Width, i/other.Width).Add(offset)).Clarity >= tuning.ClearCell {
				area++
			}
		}
	}
	return area / (tuning.PatchStep * tuning.PatchStep)
}
