package iqs

import (
	"errors"
	"math"
	"slices"
)

// Ranges is the figures of the gray range test.
type Ranges struct {
	// Levels is each print's number of gray levels, lowest first.
	Levels []int        `json:"levels"`
	Shares []RangeShare `json:"shares"`
}

// RangeShare is the share of the prints that have at least so many gray levels, and the share that must.
type RangeShare struct {
	Levels int     `json:"levels"`
	Share  float64 `json:"share"`
	Needed float64 `json:"needed"`
}

// GrayRange judges a set of prints by the number of gray levels in each (Appendix C 1.4).
func GrayRange(levels []int, limits *Limits) (Result, error) {
	if len(levels) == 0 {
		return Result{},
			errors.New("There are no prints to measure. Name images of prints, or a folder that holds some.")
	}
	limits = limitsFor(limits, 0)
	r := newResult(TestGrayRange, limits)
	r.Ranges = &Ranges{Levels: slices.Sorted(slices.Values(levels))}
	for _, limit := range limits.GrayRange {
		short, _ := slices.BinarySearch(r.Levels, limit.Levels)
		reached := len(levels) - short
		r.Shares = append(r.Shares,
			RangeShare{limit.Levels, round(float64(reached)/float64(len(levels)), 4), limit.Share})
		if !(tally{len(levels), short}).meets(limit.Share) {
			r.fail("gray-range", "Only %d of %d prints have %d gray levels or more, where %d must. "+
				"Clean the glass and check the scanner's contrast setting.",
				reached, len(levels), limit.Levels, int(math.Ceil(limit.Share*float64(len(levels))-epsilon)))
		}
	}
	r.summarize("Prints measured: %d, with %d to %d gray levels and a median of %d.", len(levels),
		r.Levels[0], r.Levels[len(levels)-1], r.Levels[len(levels)/2])
	return r, nil
}
