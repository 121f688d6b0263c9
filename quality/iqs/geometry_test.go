package iqs_test

import (
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"testing"

	"livescan/internal/testkit"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
	"livescan/quality/iqs"
	"livescan/quality/iqs/synthetic"
)

var rulingSize = image.Pt(520, 400)

func TestGeometryEitherSideOfTheResolutionLimits(t *testing.T) {
	skipIfShort(t)
	for ppi, codes := range map[float64]string{
		495.3: "", 504.7: "", 494.7: "resolution geometry", 505.3: "resolution geometry", 600: "resolution geometry",
		993.2: "", 1006.8: "", 992.5: "geometry", 1007.5: "geometry", 1009.7: "geometry", 1010.3: "resolution geometry",
	} {
		t.Run(fmt.Sprint(ppi), func(t *testing.T) {
			r := judged(t,
				codes)(iqs.Geometry(synthetic.Scanner{PPI: ppi, Blur: 0.03, Noise: 1}.Ruling(rulingSize, 0.7), nil))
			near(t, "ppi", r.PPI, ppi, 0.05)
		})
	}
}

func TestGeometryFindsAnyGoodRuling(t *testing.T) {
	skipIfShort(t)
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 18 {
		s := synthetic.Scanner{
			PPI: []float64{500, 1000}[i/9] + 8*random.Float64() - 4, Blur: []float64{0, 0.02, 0.12}[i%3],
			Noise: []float64{0, 2, 12}[i/3%3], Gamma: 0.6 + random.Float64(), Seed: uint64(i),
		}
		skew, want := float64(random.IntN(3))*(4*random.Float64()-2), iqs.TestGeometryAcross
		degrees := skew
		if i%2 == 1 {
			degrees, want = skew+90, iqs.TestGeometryDown
		}
		t.Run(fmt.Sprintf("%+v at %.2f", s, degrees), func(t *testing.T) {
			r := judged(t)(iqs.Geometry(s.Ruling(image.Pt(500, 480), degrees), nil))
			near(t, "ppi", r.PPI, s.PPI, 0.3)
			near(t, "skew", r.SkewDegrees, math.Abs(skew), 0.1)
			if r.Test != want {
				t.Errorf("test %s, want %s", r.Test, want)
			}
		})
	}
}

// distorted draws a 500 ppi ruling whose bars are moved by so many pixels.
func distorted(size image.Point, move func(x, y float64) float64) iqs.Scan {
	s := synthetic.Scanner{Blur: 0.03, Noise: 1}
	return s.Draw(size, func(x, y float64) float64 { return s.Bars((x - move(x, y)) * 25.4 / 500) })
}

func TestGeometryFindsALocalErrorThatTheResolutionHides(t *testing.T) {
	// One bar spacing may be wrong by 0.35 pixel.
	for pixels, codes := range map[float64]string{0.31: "", -0.31: "", 0.39: "geometry", -0.39: "geometry"} {
		judged(t, codes)(iqs.Geometry(distorted(rulingSize, func(x, _ float64) float64 {
			return pixels * math.Max(0, math.Copysign(1, x-246))
		}), nil))
	}
	// The left half is too long and the right half too short, by a share.
	for share, codes := range map[float64]string{0.009: "", 0.011: "geometry"} {
		r := judged(t, codes)(iqs.Geometry(distorted(rulingSize,
			func(x, _ float64) float64 { return -share * math.Abs(x-260) }), nil))
		near(t, "distorted ppi", r.PPI, 500, 0.5)
	}
}

func TestGeometryOfEdgesOnWholePixels(t *testing.T) {
	s := synthetic.Scanner{Noise: 1}
	for dropped, codes := range map[float64]string{0: "", 1: "geometry"} {
		hard := func(x float64) float64 {
			if x > 250 {
				x += dropped
			}
			return s.Bars(x * 25.4 / 503)
		}
		judged(t, codes)(iqs.Geometry(s.Draw(rulingSize, func(x, _ float64) float64 { return hard(x) }), nil))
		judged(t, codes)(iqs.Geometry(s.Draw(rulingSize, func(x, _ float64) float64 {
			return (hard(x-1) + hard(x) + hard(x+1)) / 3
		}), nil))
	}
}

func TestGeometryStraightnessCountsOnlyInAppendixF(t *testing.T) {
	// The middle strips are 8 pixels, or 0.016 inch, from the outer ones at the limit.
	for pixels, codes := range map[float64]string{7.6: "", 8.4: "straightness"} {
		scan := distorted(image.Pt(300, 760), func(_, y float64) float64 {
			return pixels * 1.5 * math.Abs(y-380) / 380
		})
		judged(t, codes)(iqs.Geometry(scan, limits(t, "fbi-500")))
		judged(t)(iqs.Geometry(scan, nil))
	}
}

func TestGeometryIgnoresTheSurroundAndShading(t *testing.T) {
	skipIfShort(t)
	s := synthetic.Scanner{Blur: 0.03, Noise: 2}
	for _, surround := range []float64{15, 120, 245} {
		scan := s.Draw(image.Pt(800, 700), func(x, y float64) float64 {
			across, along := x+0.02*y, y-0.02*x
			if across < 133 || across > 560 || along < 170 || along > 610 {
				return surround
			}
			return s.Bars(across/math.Hypot(1, 0.02)*25.4/502) * (1 - x/4000)
		})
		near(t, "ppi", judged(t)(iqs.Geometry(scan, nil)).PPI, 502, 0.1)
	}
}

func TestGeometryHoldsAScanToTheResolutionItStates(t *testing.T) {
	scan := synthetic.Scanner{PPI: 1000, Blur: 0.03}.Ruling(rulingSize, 0)
	scan.PPI = 72
	judged(t)(iqs.Geometry(scan, nil))
	scan.PPI = 500
	judged(t, "resolution geometry")(iqs.Geometry(scan, nil))
}

func TestGeometryRefusesWhatIsNoRuling(t *testing.T) {
	scans := []iqs.Scan{flat(200, 0, nil), flat(128, 30, nil), flat(100, 1, ramp(80)),
		synthetic.Scanner{PPI: 500}.Ruling(image.Pt(40, 3), 0)}
	for _, scan := range scans {
		refused(t, "No ruling")(iqs.Geometry(scan, nil))
	}
}

func TestGeometryRefusesEvenTheRegularRidgesOfASyntheticPrint(t *testing.T) {
	for _, p := range []finger.Position{finger.RightThumb, finger.RightIndex, finger.LeftRing, finger.RightFour} {
		refused(t, "No ruling")(iqs.Geometry(iqs.Scan{Gray: printtest.Print(t, p)}, nil))
	}
}

func TestGeometryRefusesARealPrint(t *testing.T) {
	for _, p := range []finger.Position{finger.RightIndex, finger.RightFour} {
		refused(t, "No ruling")(iqs.Geometry(iqs.Scan{Gray: testkit.CardPrint(t, p)}, nil))
	}
}
