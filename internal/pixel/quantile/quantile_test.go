package quantile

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
				if got := Nth(slices.Clone(values), n); got != want {
					t.Fatalf("index %d of %v: got %v, want %v", n, values, got, want)
				}
			}
		}
	}
}

func TestQuantilesOfValuesAndOfHistograms(t *testing.T) {
	values, histogram := []int{4, 1, 3, 2}, []int{0, 1, 1, 1, 1, 0}
	for share, want := range map[float64][2]int{0: {1, 1}, 0.25: {2, 1}, 0.5: {3, 2}, 0.6: {3, 3}, 1: {4, 4}} {
		if got := [2]int{Of(values, share), OfHistogram(histogram, share)}; got != want {
			t.Errorf("share %v gives %v, want %v", share, got, want)
		}
	}
	if !slices.Equal(values, []int{4, 1, 3, 2}) {
		t.Errorf("the values were reordered to %v", values)
	}
}
