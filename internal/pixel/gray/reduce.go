package gray

import (
	"image"
	"math"
)

// lobes is the reach of the Lanczos filter, in pixels of the result.
const lobes = 3

// Reduce resamples img to a size that is smaller by the two factors, each at least 1.
func Reduce(img *image.Gray, xFactor, yFactor float64) *image.Gray {
	columns, rows := filters(img.Rect.Dx(), xFactor), filters(img.Rect.Dy(), yFactor)
	out := image.NewGray(image.Rect(0, 0, len(columns), len(rows)))
	line := make([]float32, img.Rect.Dx())
	for y, vertical := range rows {
		clear(line)
		for i, weight := range vertical.weights {
			for x, level := range Row(img, vertical.first+i)[:len(line)] {
				line[x] += weight * float32(level)
			}
		}
		row := Row(out, y)
		for x, horizontal := range columns {
			sum := float32(0.5)
			for i, level := range line[horizontal.first:][:len(horizontal.weights)] {
				sum += horizontal.weights[i] * level
			}
			row[x] = uint8(min(max(int(sum), 0), 255))
		}
	}
	return out
}

// filter makes one pixel from those that start at first.
type filter struct {
	first   int
	weights []float32
}

func filters(length int, factor float64) []filter {
	all := make([]filter, max(1, int(math.Round(float64(length)/factor))))
	for i := range all {
		center := min((float64(i)+0.5)*factor-0.5, float64(length-1))
		first := max(0, int(math.Ceil(center-lobes*factor)))
		last := min(length-1, int(center+lobes*factor))
		weights := make([]float32, last-first+1)
		var total float32
		for j := range weights {
			weights[j] = float32(lanczos((float64(first+j) - center) / factor))
			total += weights[j]
		}
		for j := range weights {
			weights[j] /= total
		}
		all[i] = filter{first, weights}
	}
	return all
}

// lanczos is the windowed sinc that every reduction of a print uses.
func lanczos(x float64) float64 {
	if x == 0 {
		return 1
	}
	if math.Abs(x) >= lobes {
		return 0
	}
	x *= math.Pi
	return lobes * math.Sin(x) * math.Sin(x/lobes) / (x * x)
}
