package iqs

import (
	"image"
	"math"

	"livescan/internal/pixel/gray"
	"livescan/internal/pixel/quantile"
)

// compareRows applies the rule on adjacent lines to the rows of img.
func (f flats) compareRows(img *image.Gray, limit float64) verdict {
	u, v := f.limits.Uniformity, newVerdict(img)
	pair := make(rowPair, img.Rect.Dx()+1)
	noise := differenceNoise(img)
	var runs tally
	for y := range img.Rect.Dy() - 1 {
		pair.load(img, y)
		note := func(start, length int) bool {
			return v.note(math.Abs(pair.mean(start, length)), limit, image.Rect(start, y, start+length, y+2))
		}
		if u.ShortestRun == 0 {
			for _, start := range places(pair.length(), f.side, f.side) {
				runs.count(note(start, f.side))
			}
			continue
		}
		failed := note(0, pair.length())
		if !failed {
			pair.streaks(u.ShortestRun, limit, noise, func(start, length int) {
				failed = note(start, length) || failed
			})
		}
		runs.count(failed)
	}
	v.failed = !runs.meets(u.LineShare)
	return v
}

// rowPair holds the running sums of the differences between two adjacent rows.
type rowPair []int32

func (p rowPair) load(img *image.Gray, y int) {
	below := gray.Row(img, y+1)
	for x, level := range gray.Row(img, y) {
		p[x+1] = p[x] + int32(below[x]) - int32(level)
	}
}

func (p rowPair) length() int { return len(p) - 1 }

func (p rowPair) mean(start, length int) float64 {
	return float64(p[start+length]-p[start]) / float64(length)
}

// streaks finds the runs that pass the limit by a fault of the line. The noise that the
// signal-to-noise test allows would by itself put some nine-pixel run of every image
// past the limit, so a run must also stand out from the rest of its line by more than
// noise does, and by more than one pixel, which has a rule of its own.
func (p rowPair) streaks(shortest int, limit, noise float64, found func(start, length int)) {
	whole := p.mean(0, p.length())
	for length := shortest; length < p.length(); length = int(math.Ceil(float64(length) * runGrowth)) {
		chance := streakSigmas * noise / math.Sqrt(float64(length))
		above := int32(math.Floor(max(limit, whole+chance)*float64(length) + epsilon))
		below := int32(math.Ceil(min(-limit, whole-chance)*float64(length) - epsilon))
		for start := 0; start+length <= p.length(); start++ {
			sum := p[start+length] - p[start]
			if sum >= below && sum <= above {
				continue
			}
			sign := math.Copysign(1, float64(sum))
			if sign*(p.meanButExtreme(start, length, sign)-whole) > chance {
				found(start, length)
			}
			start += length / shortest / 2 // long runs overlap so much that a few stand for all
		}
	}
}

// meanButExtreme returns a run's mean without the pixel that lies farthest toward sign.
func (p rowPair) meanButExtreme(start, length int, sign float64) float64 {
	extreme := math.Inf(-1)
	for x := start; x < start+length; x++ {
		extreme = max(extreme, sign*float64(p[x+1]-p[x]))
	}
	return (float64(p[start+length]-p[start]) - sign*extreme) / float64(max(1, length-1))
}

// differenceNoise returns the usual standard deviation of the difference between a pixel and the one below it.
func differenceNoise(img *image.Gray) float64 {
	variances := make([]float64, img.Rect.Dy()-1)
	for y := range variances {
		var m moments
		below := gray.Row(img, y+1)
		for x, level := range gray.Row(img, y) {
			m.add(float64(int(below[x]) - int(level)))
		}
		variances[y] = m.variance()
	}
	return math.Sqrt(quantile.Median(variances))
}
