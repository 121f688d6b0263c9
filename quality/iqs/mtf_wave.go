package iqs

import (
	"math"
	"slices"
)

// wave is a periodic curve: a constant, then a cosine and a sine for each order of harmonic.
type wave struct {
	orders []float64
	terms  []float64
	// variance is how much of the samples' variance the curve explains.
	variance float64
}

func (w wave) basis(phase float64, values []float64) {
	values[0] = 1
	for i, order := range w.orders {
		values[2*i+2], values[2*i+1] = math.Sincos(order * phase)
	}
}

// fit returns the least-squares wave through the samples, with harmonics up to the given order.
func (p profile) fit(stretch float64, order int) wave {
	cycles := p.cycles * stretch
	w := wave{orders: separableOrders(cycles, p.span(), order)}
	size := 1 + 2*len(w.orders)
	equations, values := make([][]float64, size), make([]float64, size+1)
	for i := range equations {
		equations[i] = make([]float64, size+1)
	}
	for _, s := range p.samples {
		w.basis(2*math.Pi*cycles*s.place, values)
		values[size] = s.level
		for i, row := range equations {
			for j, value := range values {
				row[j] += s.count * values[i] * value
			}
		}
	}
	count, mean := equations[0][0], equations[0][size]/equations[0][0]
	products := make([]float64, size)
	for i := 1; i < size; i++ {
		equations[i][i] += fitDamping * count
		products[i] = equations[i][size] - mean*equations[i][0]
	}
	w.terms = solve(equations)
	for i, term := range w.terms {
		w.variance += term * products[i] / count
	}
	return w
}

// separableOrders returns the harmonics that span pixels can tell from each other once sampling has folded them.
func separableOrders(cycles, span float64, highest int) []float64 {
	folded := func(order float64) float64 { return math.Abs(math.Remainder(order*cycles, 1)) }
	orders, taken := []float64{1}, []float64{0, 0.5, folded(1)}
	for order := 2.0; order <= float64(highest); order++ {
		if !slices.ContainsFunc(taken, func(other float64) bool { return math.Abs(folded(order)-other) < 1/span }) {
			orders, taken = append(orders, order), append(taken, folded(order))
		}
	}
	return orders
}

// extremes returns the levels of the wave's valley and peak.
func (w wave) extremes() (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	values := make([]float64, len(w.terms))
	for step := range peakSteps {
		w.basis(2*math.Pi*float64(step)/peakSteps, values)
		level := 0.0
		for i, term := range w.terms {
			level += term * values[i]
		}
		low, high = min(low, level), max(high, level)
	}
	return low, high
}

// solve solves normal equations, each row ending in its right-hand side. Being positive definite,
// they need no pivoting.
func solve(equations [][]float64) []float64 {
	for i, pivot := range equations {
		for k, row := range equations {
			if k == i {
				continue
			}
			factor := row[i] / pivot[i]
			for j := range row {
				row[j] -= factor * pivot[j]
			}
		}
	}
	solution := make([]float64, len(equations))
	for i, row := range equations {
		solution[i] = row[len(equations)] / row[i]
	}
	return solution
}
