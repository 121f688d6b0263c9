package quality

import (
	"image"

	"livescan/internal/grid"
	"livescan/internal/ridge"
)

// FitWithin returns the part of img, at most maxWidth by maxHeight, that keeps the most of the print,
// with the print as near its middle as can be. An image that fits is returned whole.
func FitWithin(img *image.Gray, maxWidth, maxHeight int) image.Rectangle {
	size := image.Pt(min(max(maxWidth, 0), img.Rect.Dx()), min(max(maxHeight, 0), img.Rect.Dy()))
	if size == img.Rect.Size() {
		return img.Rect
	}
	m := ridge.Analyze(img)
	_, pads := findPads(m, Print{})
	if maxWidth < minSlapWidth && len(pads) > 1 {
		pads = []pad{{cells: mainArea(m, m.Contact)}}
	}
	columns, rows := make([]int, img.Rect.Dx()), make([]int, img.Rect.Dy())
	for i := range grid.Marked(skinOf(m, pads)) {
		weight, p := 1, m.Centre(i).Sub(img.Rect.Min)
		if m.Ridged.Cells[i] {
			weight = ridgeWeight
		}
		columns[p.X] += weight
		rows[p.Y] += weight
	}
	corner := img.Rect.Min.Add(image.Pt(heaviestSpan(columns, size.X), heaviestSpan(rows, size.Y)))
	return image.Rectangle{corner, corner.Add(size)}
}

// heaviestSpan returns where the span of the given length with the most weight starts:
// midway between the first and the last, if several tie.
func heaviestSpan(weights []int, length int) int {
	sum, best, first, last := 0, 0, 0, 0 // sums are relative to the first span's
	for start := 1; start+length <= len(weights); start++ {
		sum += weights[start+length-1] - weights[start-1]
		if sum > best {
			best, first, last = sum, start, start
		} else if sum == best && last == start-1 {
			last = start
		}
	}
	return (first + last) / 2
}
