package ridge

import (
	"image"
	"math"
	"testing"

	"livescan/internal/pixel/gray"
	"livescan/internal/pixel/grid"
	"livescan/internal/testkit/printtest"
)

// waves draws ridges of amplitude 80 along the lines where distance is constant.
func waves(period float64, distance func(x, y float64) float64) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, 360, 360))
	for i := range img.Pix {
		img.Pix[i] = uint8(150 + 80*math.Sin(2*math.Pi*distance(float64(i%360), float64(i/360))/period))
	}
	return img
}

func TestDirectionAndPeriodOfKnownWaves(t *testing.T) {
	for _, period := range []float64{6.5, 9, 13} {
		for angle := -1.5; angle < 1.5; angle += 0.35 {
			m := Analyze(waves(period, func(x, y float64) float64 { return x*math.Cos(angle) + y*math.Sin(angle) }))
			const middle = 15*30 + 15
			flow, wave := m.Flow.Cells[middle], m.Wave.Cells[middle]
			if math.Abs(flow.Across()-angle) > 0.12 || math.Abs(float64(wave.Period)-period) > 0.5 ||
				wave.Amplitude < 55 || !m.Ridged.Cells[middle] {
				t.Errorf("period %v at %.2f: direction %.2f, %+v", period, angle, flow.Across(), wave)
			}
		}
	}
}

func TestCoreOfAnOffCenterLoop(t *testing.T) {
	m := Analyze(waves(9, func(x, y float64) float64 { return math.Hypot(x-130, min(y-200, 0)) }))
	cell, bend := m.Core(grid.All(m.Contact))
	if at := m.Centre(cell); math.Hypot(float64(at.X-130), float64(at.Y-200)) > 40 || bend < 0.7 {
		t.Errorf("core at %v with bend %.2f", at, bend)
	}
}

func TestRulesAreNeitherRidgesNorContact(t *testing.T) {
	m := Analyze(printtest.Paint(gray.Filled(400, 400, 250), 10, image.Rect(0, 100, 400, 107),
		image.Rect(200, 0, 214, 400)))
	if ridged, contact := len(grid.All(m.Ridged)), len(grid.All(m.Contact)); ridged+contact > 0 {
		t.Errorf("%d ridged cells and %d in contact", ridged, contact)
	}
}

func TestNearestDirectionRoundsTheAngle(t *testing.T) {
	for degrees := range 360 {
		sin, cos := math.Sincos(float64(degrees) * math.Pi / 180)
		flow := Flow{float32(cos), float32(sin)}
		want := int(flow.Across()/math.Pi*directions+directions+0.5) % directions
		if got := nearestDirection(flow); got != want {
			t.Errorf("%d degrees: direction %d, want %d", degrees, got, want)
		}
	}
}
