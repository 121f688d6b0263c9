package grid

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSelectionAgreesWithSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for size := 1; size < 60; size++ {
		for _, distinct := range []int{1, 3, 1000} {
			values := make([]float64, size)
			for i := range values {
				values[i] = float64(random.IntN(distinct))
			}
			for n, want := range slices.Sorted(slices.Values(values)) {
				if got := nthSmallest(slices.Clone(values), n); got != want {
					t.Fatalf("index %d of %v: got %v, want %v", n, values, got, want)
				}
			}
		}
	}
}
