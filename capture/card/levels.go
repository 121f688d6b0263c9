package card

import (
	"image"
	"math"
	"math/cmplx"

	"livescan/nistbuild/finding"
)

// histogram counts the scanner's own pixels. Resampling makes up levels between theirs.
type histogram [256]int

// scannedLevels samples the pixels that lie under areas of the upright card.
func (v view) scannedLevels(areas []image.Rectangle) (h histogram) {
	const every = 3
	for _, area := range areas {
		for y := area.Min.Y; y < area.Max.Y; y += every {
			z := v.origin + v.step*point(image.Pt(area.Min.X, y))
			for x := area.Min.X; x < area.Max.X; x, z = x+every, z+every*v.step {
				if at := image.Pt(int(real(z)), int(imag(z))); at.In(v.source.Rect) {
					h[v.source.Pix[at.Y*v.source.Stride+at.X]]++
				}
			}
		}
	}
	return h
}

func (h *histogram) sum(from, to int) (total int) {
	for _, count := range h[from:to] {
		total += count
	}
	return total
}

// used returns how many levels occur, and the usual step from one to the next.
func (h *histogram) used() (levels int, step float64) {
	last, total := -1, 0
	for level, count := range h {
		if count == 0 {
			continue
		}
		// Each step counts by the pixels on both sides, so the leap from faint prints to black rules does not.
		if levels++; last >= 0 {
			weight := min(count, h[last])
			step, total = step+float64(weight*(level-last)), total+weight
		}
		last = level
	}
	return levels, step / float64(max(total, 1))
}

// combLevels returns the few evenly spaced levels that the pixels crowd around, or 0.
// JPEG compression blurs such levels into all 256 and adds no detail.
func (h *histogram) combLevels() int {
	const first, last, fewestPixels = 24, 216, 2000 // clear of solid ink and bare paper
	total := h.sum(first, last)
	for _, levels := range []int{4, 8, 16, 32} {
		var wave complex128
		tallest, period := 0, 255/float64(levels-1)
		for level := first; level < last; level++ {
			wave += cmplx.Rect(float64(h[level]), 2*math.Pi*float64(level)/period)
			tallest = max(tallest, h.sum(level, min(last, level+int(period))))
		}
		// One narrow hump, as of gray paper, is no comb.
		if total >= fewestPixels && cmplx.Abs(wave) > minComb*float64(total) && 4*tallest < 3*total &&
			cmplx.Abs(wave) > 0.6*float64(tallest) {
			return levels
		}
	}
	return 0
}

// check refuses a scan that was made with too few gray levels. A faint card has few too, but with none left out.
func (h *histogram) check() finding.List {
	const dark, light, blackPerGray = 64, 192, 10
	levels, step := h.used()
	if levels == 0 {
		return nil
	}
	if levels <= 2 || h.sum(0, dark) > blackPerGray*h.sum(dark, light) {
		return finding.List{finding.Errorf(CodeGrayLevels,
			"The card was scanned in black and white, and prints need shades of gray. "+
				"Set the scanner to gray with 256 levels (8 bits), and scan it again.")}
	}
	if levels >= LeastRange || step < widestLevelStep {
		levels = h.combLevels()
	}
	if levels == 0 {
		return nil
	}
	return finding.List{finding.Errorf(CodeGrayLevels,
		"The scan has only %d gray levels, and prints need at least 128. "+
			"Set the scanner to gray with 256 levels (8 bits), and scan it again.", levels)}
}
