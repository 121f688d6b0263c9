package quality

import (
	"image"

	"livescan/internal/pixel/grid"
	"livescan/internal/pixel/ridge"
)

// Range is the gray-scale range of a print, as MEFTS Appendix C section 1.4 defines it.
type Range struct {
	// Levels counts the gray levels that hold signal. Stretching an 8-bit image does not add any.
	Levels int
	// A and B are the darkest and the lightest of them.
	A, B uint8
}

// GrayRange measures the print in img and the white just around it, leaving out rules,
// text and punch holes. An image with no print has the zero Range.
func GrayRange(img *image.Gray) Range {
	m := ridge.Analyze(img)
	_, pads := findPads(m, Print{})
	return countLevels(img, m, skinOf(m, pads))
}

func countLevels(img *image.Gray, m *ridge.Map, skin grid.Mask) Range {
	// Neighbors count in different tables, since each addition to one counter must wait for the last.
	var tables [4][256]int32
	for i := range grid.Marked(grayRangeCells(m, skin)) {
		corner := skin.Point(i).Mul(ridge.CellSize)
		for y := range ridge.CellSize {
			row := (*[ridge.CellSize]uint8)(img.Pix[(corner.Y+y)*img.Stride+corner.X:])
			for x := 0; x <= len(row)-len(tables); x += len(tables) {
				tables[0][row[x]]++
				tables[1][row[x+1]]++
				tables[2][row[x+2]]++
				tables[3][row[x+3]]++
			}
		}
	}
	var r Range
	for level := range 256 {
		if tables[0][level]+tables[1][level]+tables[2][level]+tables[3][level] < minLevelPixels {
			continue
		}
		if r.Levels == 0 {
			r.A = uint8(level)
		}
		r.Levels++
		r.B = uint8(level)
	}
	return r
}

// grayRangeCells marks the print and its bare surround, without the marks that cross them.
func grayRangeCells(m *ridge.Map, skin grid.Mask) grid.Mask {
	near, marks := grid.Dilate(skin, surroundCells), foreignMarks(m, skin)
	return grid.Make(skin, func(i int) bool {
		return near.Cells[i] && !marks.Cells[i] && (skin.Cells[i] || !m.Touched.Cells[i])
	})
}

// foreignMarks marks what is much darker than the print's own dark ridges: it is
// printer's ink, a pen or a hole. A mark no darker than the ridges adds no levels anyway.
func foreignMarks(m *ridge.Map, skin grid.Mask) grid.Mask {
	depth := func(i int) float64 { return m.Paper - float64(m.Tone.Cells[i].Darkest) }
	own := grid.All(skin)
	if ridged := own.Within(m.Ridged); len(ridged) >= minRidgeCells {
		own = ridged
	}
	limit := markDepth*own.Quantile(ownDepthQuantile, depth) + markLevels
	return grid.Dilate(grid.Make(skin, func(i int) bool { return depth(i) > limit }), 1.5)
}
