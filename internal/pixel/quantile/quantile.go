// Package quantile finds the value below which a share of some measurements lie.
package quantile

import (
	"cmp"
	"slices"
)

// Of returns the value that has the given share of values below it. There must be at least one.
func Of[T cmp.Ordered](values []T, share float64) T {
	const rounding = 1e-9 // keeps a product that should be whole from falling just short
	return Nth(slices.Clone(values), min(len(values)-1, int(share*float64(len(values))+rounding)))
}

// Median returns the middle value, or the greater of the middle two.
func Median[T cmp.Ordered](values []T) T { return Of(values, 0.5) }

// Nth returns what sorting would put at index n, by Hoare's selection. It reorders values.
func Nth[T cmp.Ordered](values []T, n int) T {
	for first, last := 0, len(values)-1; first < last; {
		pivot, i, j := values[n], first, last
		for i <= j {
			for cmp.Less(values[i], pivot) {
				i++
			}
			for cmp.Less(pivot, values[j]) {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		if j < n {
			first = i
		}
		if n < i {
			last = j
		}
	}
	return values[n]
}

// OfHistogram returns the first bin by which share of a histogram's count is
// reached, or the last bin if the histogram is empty.
func OfHistogram(histogram []int, share float64) int {
	total := 0
	for _, count := range histogram {
		total += count
	}
	sum := 0
	for bin, count := range histogram {
		sum += count
		if sum > 0 && float64(sum) >= share*float64(total) {
			return bin
		}
	}
	return len(histogram) - 1
}
