package iqs

import (
	"image"
	"math"
	"slices"

	"livescan/internal/pixel/gray"
)

// areaMeans is the mean level of a quarter-inch area at places all over an image.
type areaMeans struct {
	side   int
	xs, ys []int
	means  [][]float64 // by row, then column
}

func newAreaMeans(img *image.Gray, side int) areaMeans {
	width, step := img.Rect.Dx(), max(1, side/areaSteps)
	a := areaMeans{side: side, xs: places(width, side, step), ys: places(img.Rect.Dy(), side, step)}
	columns, sums := make([]int, width), make([]int, width+1)
	addRow := func(y, sign int) {
		for x, level := range gray.Row(img, y) {
			columns[x] += sign * int(level)
		}
	}
	top, bottom := 0, 0
	for _, y := range a.ys {
		for ; bottom < y+side; bottom++ {
			addRow(bottom, 1)
		}
		for ; top < y; top++ {
			addRow(top, -1)
		}
		for x, column := range columns {
			sums[x+1] = sums[x] + column
		}
		row := make([]float64, len(a.xs))
		for i, x := range a.xs {
			row[i] = float64(sums[x+side]-sums[x]) / float64(side*side)
		}
		a.means = append(a.means, row)
	}
	return a
}

func (a areaMeans) area(column, row int) image.Rectangle {
	return image.Rect(0, 0, a.side, a.side).Add(image.Pt(a.xs[column], a.ys[row]))
}

// covering returns the range of the areas, among those at starts, that hold the pixel at position.
func (a areaMeans) covering(starts []int, position int) (first, end int) {
	first, _ = slices.BinarySearch(starts, position-a.side+1)
	end, _ = slices.BinarySearch(starts, position+1)
	return first, end
}

// extremesOver returns, for each pixel of a row, the lowest and highest mean of the areas in rows that hold it.
func (a areaMeans) extremesOver(rows [][]float64, width int) (low, high []float64) {
	lowest, highest := slices.Clone(rows[0]), slices.Clone(rows[0])
	for _, row := range rows[1:] {
		for i, mean := range row {
			lowest[i], highest[i] = min(lowest[i], mean), max(highest[i], mean)
		}
	}
	low, high = make([]float64, width), make([]float64, width)
	for x := range width {
		first, end := a.covering(a.xs, x)
		low[x], high[x] = slices.Min(lowest[first:end]), slices.Max(highest[first:end])
	}
	return low, high
}

// comparePixels compares each pixel with the mean of every area that holds it.
// The share that must pass applies within each quarter inch.
func (a areaMeans) comparePixels(img *image.Gray, limit, share float64) verdict {
	v, width := newVerdict(img), img.Rect.Dx()
	var low, high []float64
	var held [2]int
	failures := map[image.Point]int{}
	for y := range img.Rect.Dy() {
		if first, end := a.covering(a.ys, y); held != [2]int{first, end} {
			held = [2]int{first, end}
			low, high = a.extremesOver(a.means[first:end], width)
		}
		for x, level := range gray.Row(img, y) {
			difference := max(float64(level)-low[x], high[x]-float64(level))
			if difference > min(limit, v.worst) && v.note(difference, limit, image.Rect(x, y, x+1, y+1)) {
				failures[image.Pt(x, y).Div(a.side)]++
			}
		}
	}
	for _, failed := range failures {
		v.failed = v.failed || !tally{a.side * a.side, failed}.meets(share)
	}
	return v
}

// band is the darkest and the lightest area among those that start in one row or one column.
type band struct {
	low, high         float64
	darkest, lightest image.Rectangle
}

func (b *band) add(mean float64, area image.Rectangle) {
	if b.darkest.Empty() || mean < b.low {
		b.low, b.darkest = mean, area
	}
	if b.lightest.Empty() || mean > b.high {
		b.high, b.lightest = mean, area
	}
}

// compareAreas finds the two areas that differ most among those that do not touch,
// which are those with a gap between their rows or between their columns.
func (a areaMeans) compareAreas(limit float64) verdict {
	columns, rows := make([]band, len(a.xs)), make([]band, len(a.ys))
	for j, row := range a.means {
		for i, mean := range row {
			columns[i].add(mean, a.area(i, j))
			rows[j].add(mean, a.area(i, j))
		}
	}
	var v verdict
	compare := func(bands []band, starts []int) {
		for i, dark := range bands {
			for k, light := range bands {
				if light.high-dark.low > v.worst && math.Abs(float64(starts[i]-starts[k])) > float64(a.side) {
					v.worst, v.places = light.high-dark.low, []image.Rectangle{dark.darkest, light.lightest}
				}
			}
		}
	}
	compare(columns, a.xs)
	compare(rows, a.ys)
	v.failed = v.worst > limit+epsilon
	return v
}
