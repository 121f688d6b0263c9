package extract

import (
	"image"
	"math"
	"testing"

	"livescan/internal/pixel/gray"
	"livescan/internal/testkit/printtest"
	"livescan/quality/sequence/internal/tuning"
)

const (
	side      = 400
	cellWidth = tuning.CellSize * tuning.Shrink // at 500 ppi
)

// oneMinutia draws straight ridges, of which one begins in the middle.
func oneMinutia(period, angle float64) *image.Gray {
	img := gray.Filled(side, side, 0)
	sin, cos := math.Sincos(2 * math.Pi * angle)
	for i := range img.Pix {
		x, y := float64(i%side-side/2), float64(i/side-side/2)
		img.Pix[i] = uint8(128 + 90*math.Cos(2*math.Pi*(x*cos+y*sin)/period+math.Atan2(y, x)))
	}
	return img
}

func TestKnownWaveAndMinutia(t *testing.T) {
	for _, c := range []struct{ period, angle float64 }{{7, 0}, {9, 0.1}, {11, 0.25}, {13, 0.4}} {
		found := Extract(printtest.Noisy(oneMinutia(c.period, c.angle), 20), nil)
		cell := found.Nearest(Vec{10, 10})
		period, turn := cellWidth/float64(cell.Wave.Len()), Wrap(2*(cell.Wave.Angle()-float32(c.angle)))/2
		// The filter needs the wave to half a pixel and a few degrees, or it makes minutiae of its own.
		if math.Abs(period-c.period) > 0.5 || Abs(turn) > 0.01 || cell.Clarity < 0.9 {
			t.Errorf("%+v: period %.1f, off by %.3f turns, clarity %.1f", c, period, turn, cell.Clarity)
		}
		middle := Vec{side / 2 / cellWidth, side / 2 / cellWidth}
		if len(found.Minutiae) != 1 || found.Minutiae[0].At.Sub(middle).Len() > 1.5 {
			t.Errorf("%+v: minutiae %v", c, found.Minutiae)
		}
	}
}

func TestNoiseHasNoMinutiae(t *testing.T) {
	if found := Extract(printtest.Noisy(gray.Filled(side, side, 128), 40), nil); len(found.Minutiae) > 0 {
		t.Errorf("%d minutiae", len(found.Minutiae))
	}
}

func TestFingerIsFoundAnywhereOnAPlaten(t *testing.T) {
	for _, corner := range []image.Point{{0, 0}, {1200, 1100}, {20, 1000}} {
		kept, ridged := reduce(printtest.Place(oneMinutia(9, 0.1), 1600, 1500, corner)), 0
		for _, level := range kept.Pix {
			if level < 255 {
				ridged++
			}
		}
		if want := side * side / (tuning.Shrink * tuning.Shrink); kept.Rect.Dx() != tuning.MaxSide || ridged != want {
			t.Errorf("at %v: %v holds %d of %d pixels", corner, kept.Rect, ridged, want)
		}
	}
}

func TestAngleAgreesWithAtan2(t *testing.T) {
	for step := range 1000 {
		sin, cos := math.Sincos(2 * math.Pi * float64(step) / 1000)
		if got := (Vec{float32(cos), float32(sin)}).Angle(); Abs(Wrap(got-float32(step)/1000)) > 0.0003 {
			t.Fatalf("%d thousandths of a turn: %v", step, got)
		}
	}
}
