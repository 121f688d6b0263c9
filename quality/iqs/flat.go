package iqs

import (
	"bytes"
	"cmp"
	"errors"
	"image"
	"math"

	"livescan/internal/pixel/gray"
	"livescan/internal/sys/message"
)

// flats is the scans of the white and the black target, found fit to measure.
type flats struct {
	white, black *image.Gray
	limits       *Limits
	// quarterInch is in pixels, and side the same unless the image is smaller.
	quarterInch, side int
}

func newFlats(white, black Scan, chosen *Limits) (flats, error) {
	w, b := white.Gray.Rect, black.Gray.Rect
	switch {
	case w != b:
		return flats{},
			message.Errorf("The white image is %d by %d pixels and the black one %d by %d. "+
				"Scan both targets with the same settings.", w.Dx(), w.Dy(), b.Dx(), b.Dy())
	case min(w.Dx(), w.Dy()) < minFlatSide:
		return flats{}, message.Errorf(
			"The images are too small to measure at %d by %d pixels. Scan the scanner's whole field.", w.Dx(), w.Dy())
	case white.statedPPI()*black.statedPPI() != 0 && math.Abs(white.PPI-black.PPI) > 1:
		return flats{},
			message.Errorf("The white image states %.0f ppi and the black one %.0f. "+
				"Scan both targets with the same settings.", white.PPI, black.PPI)
	case momentsOf(white.Gray, w).mean()-momentsOf(black.Gray, b).mean() < minSignal:
		return flats{},
			errors.New("The white image is no lighter than the black one. Check that they are not swapped or the same.")
	}
	ppi := cmp.Or(white.statedPPI(), black.statedPPI())
	f := flats{white: white.Gray, black: black.Gray, limits: limitsFor(chosen, ppi)}
	f.quarterInch = int(math.Round(fieldInches * cmp.Or(ppi, f.limits.PPI)))
	f.side = min(f.quarterInch, w.Dx(), w.Dy())
	return f, nil
}

// begin starts a result with what is wrong with the set-up that the specification asks for.
func (f flats) begin(test Test) Result {
	r := newResult(test, f.limits)
	if shareAt(f.white, math.MaxUint8) > clippedShare {
		r.fail("saturated", "The white target reads as pure white, which hides the scanner's faults. "+
			"Lower the brightness, turn off automatic contrast and scan it again.")
	}
	if shareAt(f.black, 0) > clippedShare {
		r.fail("saturated", "The black target reads as pure black, which hides the scanner's faults. "+
			"Raise the brightness, turn off automatic contrast and scan it again.")
	}
	if f.side < f.quarterInch {
		r.warn("small-field", "The images are less than a quarter inch across, so smaller areas were used. "+
			"Scan the scanner's whole field.")
	}
	return r
}

func shareAt(img *image.Gray, level uint8) float64 {
	count := 0
	for y := range img.Rect.Dy() {
		count += bytes.Count(gray.Row(img, y), []byte{level})
	}
	return float64(count) / float64(img.Rect.Dx()*img.Rect.Dy())
}

// places returns where a span starts as it steps along length, ending flush with the far edge.
func places(length, span, step int) []int {
	var starts []int
	for start := 0; start < length-span; start += step {
		starts = append(starts, start)
	}
	return append(starts, length-span)
}
