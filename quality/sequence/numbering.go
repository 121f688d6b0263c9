package sequence

import (
	"slices"

	"livescan/nistbuild/finger"
)

// numbering names each finger of a plain image in turn. Zero marks one that is no finger.
type numbering []finger.Position

func given(fingers []PlainFinger) numbering {
	n := make(numbering, len(fingers))
	for i, f := range fingers {
		n[i] = f.Position
	}
	return n
}

// numberings returns every way to name count fingers from hand, keeping its order.
func numberings(count int, hand []finger.Position) []numbering {
	if count == 0 {
		return []numbering{{}}
	}
	var all []numbering
	for i, first := range hand {
		for _, rest := range numberings(count-1, hand[i+1:]) {
			all = append(all, append(numbering{first}, rest...))
		}
	}
	return all
}

// withOneStray is numberings when one of the count is no finger.
func withOneStray(count int, hand []finger.Position) []numbering {
	var all []numbering
	for stray := range count {
		for _, n := range numberings(count-1, hand) {
			all = append(all, slices.Insert(n, stray, 0))
		}
	}
	return all
}

// highest returns the numberings with the highest count, and that count.
func highest(all []numbering, count func(numbering) int) (best []numbering, most int) {
	for _, n := range all {
		switch got := count(n); {
		case got > most:
			best, most = []numbering{n}, got
		case got == most:
			best = append(best, n)
		}
	}
	return best, most
}
