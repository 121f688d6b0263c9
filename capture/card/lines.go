package card

import (
	"cmp"
	"image"
	"math"
	"slices"

	"livescan/internal/pixel/gray"
)

// The two directions of a rule.
const (
	level = iota
	upright
)

// bothWays returns img, and img with its axes exchanged so that upright lines lie level too.
func bothWays(img *image.Gray) [2]*image.Gray {
	return [2]*image.Gray{level: img, upright: gray.Transpose(img)}
}

// lineSet is the level lines of a straightened overview.
type lineSet struct {
	lines []line // from top to bottom
	// above[y] counts those above row y. A placement asks for lines too often to search for them.
	above []int
}

// line is one row along which a rule may run.
type line struct {
	at float64
	// seen[x] is how many of the first x pixels show it.
	seen []float32
	// thin and heavy count only the pixels that show it unsmoothed too, as a rule does and a row of letters does not.
	thin, heavy []float32
}

func presence(contrast uint8) int {
	return min(max(int(contrast), faintContrast), clearContrast) - faintContrast
}

// findLines keeps the rows that show the most line.
func findLines(img *image.Gray) lineSet {
	contrasts := gray.LineContrast(gray.SmoothRows(img, ruleSmoothing), thinReach, heavyReach)
	// Length counts for more than darkness, which only tells the middle of a line from its sides.
	strength := make([]float64, img.Rect.Dy())
	for y := range strength {
		total := 0
		for _, contrast := range gray.Row(contrasts, y) {
			total += 32*presence(contrast) + int(contrast)
		}
		strength[y] = float64(total)
	}
	rows := peaks(strength, 2, maxLines*max(1, round(float64(img.Rect.Dy())/overviewSide)))
	slices.Sort(rows)
	set := lineSet{above: make([]int, len(strength)+1)}
	for y := range set.above {
		set.above[y], _ = slices.BinarySearch(rows, y)
	}
	for _, y := range rows {
		l := trace(contrasts, y)
		l.thin, l.heavy = l.unbroken(img, thinReach), l.unbroken(img, heavyReach)
		set.lines = append(set.lines, l)
	}
	return set
}

// peaks returns where values are highest within reach, the highest first and at most limit of them.
func peaks(values []float64, reach, limit int) []int {
	var found []int
	for i := reach; i < len(values)-reach; i++ {
		if values[i] > slices.Max(values[i-reach:i]) && values[i] >= slices.Max(values[i+1:][:reach]) {
			found = append(found, i)
		}
	}
	slices.SortStableFunc(found, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	return found[:min(len(found), limit)]
}

// trace follows row y, allowing a pixel of waviness.
func trace(contrasts *image.Gray, y int) line {
	above, below := gray.Row(contrasts, y-1), gray.Row(contrasts, y+1)
	l := line{at: float64(y) + 0.5, seen: make([]float32, 1, len(above)+1)}
	for x, contrast := range gray.Row(contrasts, y) {
		l.seen = append(l.seen,
			l.seen[x]+float32(presence(max(above[x], contrast, below[x])))/(clearContrast-faintContrast))
	}
	return l
}

// seenNear returns the length of the best line within tolerance of at, between
// from and to. A line counts for less the farther off it is.
func (s lineSet) seenNear(at, from, to, tolerance float64) float64 {
	start := s.above[min(max(int(at-tolerance), 0), len(s.above)-1)]
	if start < len(s.lines) && s.lines[start].at < at-tolerance {
		start++
	}
	best := 0.0
	for i := start; i < len(s.lines); i++ {
		l := &s.lines[i]
		off := math.Abs(l.at-at) / tolerance
		if l.at > at && off > 1 {
			break
		}
		if seen := countBetween(l.seen, from, to) * (1 - 0.25*off*off); seen > best {
			best = seen
		}
	}
	return best
}

func (l line) seenBetween(from, to float64) float64 { return countBetween(l.seen, from, to) }

func countBetween(counts []float32, from, to float64) float64 {
	last := len(counts) - 1
	return float64(counts[min(max(int(to), 0), last)] - counts[min(max(int(from), 0), last)])
}

// unbroken counts along the line, like seen, the pixels that are themselves darker than those at reach on both sides.
func (l line) unbroken(img *image.Gray, reach int) []float32 {
	row := func(dy int) []uint8 { return gray.Row(img, min(max(int(l.at)+dy, 0), img.Rect.Dy()-1)) }
	above, below, upper, lower := row(-reach), row(reach), row(-1), row(1)
	counts := make([]float32, len(l.seen))
	for x, level := range row(0) {
		contrast := max(0, min(int(above[x]), int(below[x]))-min(int(upper[x]), int(level), int(lower[x])))
		own := float32(presence(uint8(contrast))) / (clearContrast - faintContrast)
		counts[x+1] = counts[x] + min(own, l.seen[x+1]-l.seen[x])
	}
	return counts
}

// longestRun returns the pixels in the longest stretch along which the line mostly shows.
func (l line) longestRun() (longest float64) {
	run := 0.0
	for x := 1; x < len(l.seen); x++ {
		run = max(0, run+2*float64(l.seen[x]-l.seen[x-1])-1)
		longest = max(longest, run)
	}
	return longest
}
