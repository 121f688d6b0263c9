package iqs

import (
	"image"
	"math"

	"livescan/internal/pixel/gray"
)

// moments gathers values for their mean and variance.
type moments struct{ count, sum, squares float64 }

func (m *moments) add(value float64) {
	m.count++
	m.sum += value
	m.squares += value * value
}

func (m moments) mean() float64 { return m.sum / m.count }

func (m moments) variance() float64 { return max(0, m.squares/m.count-m.mean()*m.mean()) }

func momentsOf(img *image.Gray, area image.Rectangle) moments {
	var sum, squares int
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for _, level := range gray.Row(img, y)[area.Min.X:area.Max.X] {
			sum += int(level)
			squares += int(level) * int(level)
		}
	}
	return moments{float64(area.Dx() * area.Dy()), float64(sum), float64(squares)}
}

// tally counts the cases that a limit was applied to.
type tally struct{ cases, failed int }

func (t *tally) count(failed bool) {
	t.cases++
	if failed {
		t.failed++
	}
}

// meets reports whether at least share of the cases passed.
func (t tally) meets(share float64) bool {
	return float64(t.cases-t.failed) >= share*float64(t.cases)-epsilon
}

// regression gathers points for a least-squares line.
type regression struct {
	x, y     moments
	products float64
}

func (r *regression) add(x, y float64) {
	r.x.add(x)
	r.y.add(y)
	r.products += x * y
}

func (r regression) covariance() float64 { return r.products/r.x.count - r.x.mean()*r.y.mean() }

func (r regression) slope() float64 { return r.covariance() / r.x.variance() }

func (r regression) intercept() float64 { return r.y.mean() - r.slope()*r.x.mean() }

func (r regression) correlation() float64 {
	return r.covariance() / math.Sqrt(r.x.variance()*r.y.variance()+epsilon)
}
