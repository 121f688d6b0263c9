package iqs_test

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"livescan/internal/pixel/gray"
	"livescan/quality/iqs"
	"livescan/quality/iqs/synthetic"
)

// smallTarget has a pattern for each frequency of the limits. It is half size, to be drawn quickly.
func smallTarget(l *iqs.Limits) *iqs.Target {
	var frequencies []float64
	for _, f := range l.MTF.Floors {
		frequencies = append(frequencies, f.CyclesPerMM)
	}
	t := synthetic.Target(frequencies...)
	halve := func(b *iqs.Box) { *b = iqs.Box{X: b.X / 2, Y: b.Y / 2, W: b.W / 2, H: b.H / 2} }
	for i := range t.Patches {
		halve(&t.Patches[i].Box)
	}
	for i := range t.Patterns {
		halve(&t.Patterns[i].Box)
	}
	t.Width, t.Height = t.Width/2, t.Height/2
	return t
}

func TestMTFEitherSideOfEveryLimit(t *testing.T) {
	skipIfShort(t)
	for _, name := range iqs.LimitNames() {
		l := limits(t, name)
		target := smallTarget(l)
		floor := func(cycles float64) float64 {
			return l.MTF.Floors[slices.IndexFunc(l.MTF.Floors,
				func(f iqs.MTFFloor) bool { return f.CyclesPerMM == cycles })].Floor
		}
		for _, c := range []struct {
			mtf  func(float64) float64
			code string
		}{
			{func(f float64) float64 { return floor(f) + 0.01 }, ""},
			{func(f float64) float64 { return floor(f) - 0.01 }, "mtf-low "},
			{func(float64) float64 { return l.MTF.Ceiling }, ""},
			{func(float64) float64 { return l.MTF.Ceiling + 0.02 }, "mtf-high "},
		} {
			scan, _ := synthetic.Scanner{PPI: l.PPI, Noise: 1}.Sine(target, 0, 0, c.mtf)
			for _, point := range judged(t, strings.Repeat(c.code, len(target.Patterns)))(iqs.MTF(scan,
				target, nil, l)).MTF {
				near(t, "mtf", point.Value, c.mtf(point.CyclesPerMM), 0.01)
			}
		}
	}
}

func TestMTFHoweverTheTargetLies(t *testing.T) {
	skipIfShort(t)
	target := smallTarget(limits(t, "mefts-500"))
	for _, c := range []struct {
		ppi, noise, degrees, margin float64
		corners                     int
		test                        iqs.Test
	}{
		{496, 1, 0, 0, 0, iqs.TestMTFAcross}, {504, 6, 0, 0, 0, iqs.TestMTFAcross},
		{500, 1, 0.8, 0, 0, iqs.TestMTFAcross},
		{1004, 2, 0, 0, 0, iqs.TestMTFAcross}, {500, 1, 0, 700, 1, iqs.TestMTFAcross},
		{600, 1, -3, 30, 3, iqs.TestMTFAcross},
		{500, 2, 91, 30, 3, iqs.TestMTFDown}, {500, 2, 180, 30, 3, iqs.TestMTFAcross},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			s := synthetic.Scanner{PPI: c.ppi, Noise: c.noise, Blur: 0.018}
			scan, corners := s.Sine(target, c.degrees, c.margin, s.MTF)
			corners[1].X, corners[1].Y = corners[1].X+3, corners[1].Y-3 // as pointed at by hand
			r := judged(t)(iqs.MTF(scan, target, corners[:c.corners], nil))
			for _, point := range r.MTF {
				near(t, "mtf", point.Value, s.MTF(point.CyclesPerMM), 0.015)
			}
			if r.Test != c.test {
				t.Errorf("test %s, want %s", r.Test, c.test)
			}
		})
	}
}

func TestMTFGoesThroughTheCalibrationLine(t *testing.T) {
	target := smallTarget(limits(t, "mefts-500"))
	s := synthetic.Scanner{PPI: 500, Noise: 1, Blur: 0.02, Gamma: 0.7}
	scan, _ := s.Sine(target, 0, 0, s.MTF)
	line, _ := iqs.Linearity(scan, target, nil, nil)
	r, _ := iqs.MTF(scan, target, nil, nil)
	for _, point := range r.MTF {
		swing := 0.6 * s.MTF(point.CyclesPerMM)
		peak, valley := s.Level(0.45*(1+swing))-line.Intercept, s.Level(0.45*(1-swing))-line.Intercept
		near(t, "mtf", point.Value, (peak-valley)/(peak+valley)/0.6, 0.02)
	}
}

func TestMTFReportsButDoesNotJudgeOtherFrequencies(t *testing.T) {
	target := synthetic.Target(0.25, 2, 12)
	s := synthetic.Scanner{PPI: 500, Noise: 1, Blur: 0.03}
	scan, _ := s.Sine(target, 0, 0, s.MTF)
	r := judged(t)(iqs.MTF(scan, target, nil, nil))
	for _, point := range r.MTF {
		near(t, "mtf", point.Value, s.MTF(point.CyclesPerMM), 0.01)
	}
	if len(r.MTF) != 3 || len(r.Findings) != 1 || r.Findings[0].Code != "mtf-incomplete" {
		t.Errorf("got %v, %v", r.MTF, r.Findings)
	}
}

func TestLinearityEitherSideOfTheLimit(t *testing.T) {
	target := synthetic.Target()
	s := synthetic.Scanner{PPI: 500, Noise: 1}
	// Patch 7 pulls the line toward itself by its leverage.
	const leverage = 1.0/14 + 0.25/227.5
	for deviation, codes := range map[float64]string{0: "", 7.55: "", -7.55: "", 7.75: "linearity",
		-7.75: "linearity"} {
		actual := *target
		actual.Patches = slices.Clone(target.Patches)
		actual.Patches[6].Reflectance += deviation / (1 - leverage) / 238
		scan, _ := s.Sine(&actual, 0, 0, nil)
		near(t, "linearity", judged(t, codes)(iqs.Linearity(scan, target, nil, nil)).MaxDeviation,
			math.Abs(deviation), 0.05)
	}
}

func TestLinearityFindsTheResolutionOfABentResponse(t *testing.T) {
	target := smallTarget(limits(t, "mefts-500"))
	for _, ppi := range []float64{500, 1000} {
		scan, _ := synthetic.Scanner{PPI: ppi, Noise: 1, Gamma: 2.2}.Sine(target, 0, 0,
			func(float64) float64 { return 1 })
		roomy := gray.Filled(1200, 700, 230)
		for y := range scan.Gray.Rect.Dy() {
			copy(gray.Row(roomy, y), gray.Row(scan.Gray, y))
		}
		if r := judged(t, "linearity")(iqs.Linearity(iqs.Scan{Gray: roomy}, target, nil,
			nil)); !strings.Contains(r.Limits, fmt.Sprint(" ", ppi)) {
			t.Errorf("%g ppi was judged by %s", ppi, r.Limits)
		}
	}
}

func TestEveryWayOfGivingCorners(t *testing.T) {
	target := smallTarget(limits(t, "mefts-500"))
	s := synthetic.Scanner{PPI: 508, Noise: 1}
	scan, _ := s.Sine(target, 0, 50, s.MTF)
	for _, text := range []string{"50,50", "50,50,610,370", "50,50 610,50 50,370",
		"(50, 50); (610, 50); (610, 370); (50, 370)", "50,50 610,50 50,370 610,370"} {
		corners, err := iqs.ParseCorners(text)
		if err != nil {
			t.Fatal(err)
		}
		near(t, "linearity", judged(t)(iqs.Linearity(scan, target, corners, nil)).MaxDeviation, 0, 0.3)
	}
	for _, text := range []string{"1", "a,b", "NaN,0", "1,2,3,4,5,6,7,8,9,10"} {
		if _, err := iqs.ParseCorners(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
	for _, text := range []string{"50,50 50,50", "50,50 50,370 610,50", "50,50 610,50 500,370 50,370"} {
		corners, _ := iqs.ParseCorners(text)
		refused(t, "shape")(iqs.Linearity(scan, target, corners, nil))
	}
}

func TestSineTargetsThatCannotBeMeasured(t *testing.T) {
	target := smallTarget(limits(t, "mefts-500"))
	s := synthetic.Scanner{PPI: 500, Noise: 1}
	scan, _ := s.Sine(target, 0, 0, s.MTF)
	upsideDown, _ := s.Sine(target, 180, 0, s.MTF)
	refused(t, "outside the image")(iqs.MTF(iqs.Scan{Gray: gray.Crop(scan.Gray, image.Rect(0, 0, 552, 200))},
		target, nil, nil))
	refused(t, "outside the image")(iqs.Linearity(scan, target, iqs.Corners{{X: -40}}, nil))
	refused(t, "not where")(iqs.Linearity(s.Flat(scan.Gray.Rect.Size(), 0.5), target, nil, nil))
	refused(t, "not where")(iqs.MTF(upsideDown, target, nil, nil))
	refused(t, `no "patterns"`)(iqs.MTF(scan, synthetic.Target(), nil, nil))
	target.Patterns = target.Patterns[:1]
	target.Patterns[0].CyclesPerMM = 1.5
	refused(t, "none of the frequencies")(iqs.MTF(scan, target, nil, nil))
}
