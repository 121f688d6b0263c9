package quality

import (
	"image"

	"livescan/internal/pixel/grid"
	"livescan/internal/pixel/ridge"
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
		weight, p := 1, m.Contact.Point(i).Mul(ridge.CellSize)
		if m.Ridged.Cells[i] {
			weight = ridgeWeight
		}
		for d := range ridge.CellSize {
			columns[p.X+d] += weight
			rows[p.Y+d] += weight
		}
	}
	corner := img.Rect.Min.Add(image.Pt(heaviestSpan(columns, size.X), heaviestSpan(rows, size.Y)))
	return image.Rectangle{corner, corner.Add(size)}
}

// heaviestSpan returns where the span of the given length with the most weight starts.
// Of several, it takes the one most nearly centered on the weight.
func heaviestSpan(weights []int, length int) int {
	total, moment := 0, 0
	for i, weight := range weights {
		total, moment = total+weight, moment+i*weight
	}
	centered := (len(weights) - length) / 2
	if total > 0 {
		centered = moment/total - length/2
	}
	sum, heaviest, best := 0, 0, 0 // sums are relative to the first span's
	for start := 1; start+length <= len(weights); start++ {
		sum += weights[start+length-1] - weights[start-1]
		if sum > heaviest || sum == heaviest && start+best < 2*centered {
			heaviest, best = sum, start
		}
	}
	return best
}
