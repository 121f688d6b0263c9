package iqs_test

import (
	"fmt"
	"image"
	"math"
	"slices"
	"testing"

	"livescan/quality/iqs"
	"livescan/quality/iqs/synthetic"
)

const whiteLevel, blackLevel = 220, 20

var flatSize = image.Pt(420, 400)

// fault is what is added to an even target at a pixel.
type fault func(x, y int) float64

func flat(level, noise float64, add fault) iqs.Scan {
	return synthetic.Scanner{Noise: noise}.Draw(flatSize, func(x, y float64) float64 {
		if add == nil {
			return level
		}
		return level + add(int(x), int(y))
	})
}

func within(area image.Rectangle, levels float64) fault {
	return func(x, y int) float64 {
		if image.Pt(x, y).In(area) {
			return levels
		}
		return 0
	}
}

// ramp makes the quarter-inch areas at the two ends differ by levels.
func ramp(levels float64) fault {
	return func(x, _ int) float64 { return levels * float64(x) / float64(flatSize.X-125) }
}

func TestSNREitherSideOfTheLimit(t *testing.T) {
	for _, c := range []struct {
		white, black float64
		codes        string
	}{{128, 128, ""}, {122, 128, "snr-white"}, {128, 122, "snr-black"}, {40, 250, "snr-white"}} {
		const signal = whiteLevel - blackLevel
		r := judged(t, c.codes)(iqs.SNR(flat(whiteLevel, signal/c.white, nil),
			flat(blackLevel, signal/c.black, nil), nil))
		near(t, "snr ratio", r.WhiteSNR/c.white, 1, 0.02)
		near(t, "snr ratio", r.BlackSNR/c.black, 1, 0.02)
	}
}

func TestSNRAvoidsDustAndShading(t *testing.T) {
	dust := func(x, y int) float64 {
		if x%97 < 3 && y%113 < 3 {
			return -90
		}
		return ramp(4)(x, y) - 2
	}
	r := judged(t)(iqs.SNR(flat(whiteLevel, 1.25, dust), flat(blackLevel, 1.25, nil), nil))
	near(t, "snr ratio", r.WhiteSNR/160, 1, 0.05)
}

func TestSNROfOneNoisyFieldFailsOnlyAppendixC(t *testing.T) {
	skipIfShort(t)
	size := image.Pt(1200, 1000)
	white, black := synthetic.Scanner{Noise: 1}.Flat(size, synthetic.White),
		synthetic.Scanner{Noise: 1}.Flat(size, synthetic.Black)
	noisy := synthetic.Scanner{Noise: 2}.Flat(size, synthetic.White)
	for y := 300; y < 450; y++ {
		copy(white.Gray.Pix[y*size.X+500:][:150], noisy.Gray.Pix[y*size.X:])
	}
	judged(t, "snr-white")(iqs.SNR(white, black, nil))
	judged(t)(iqs.SNR(white, black, limits(t, "fbi-500")))
}

func TestFlatsThatCannotBeTrusted(t *testing.T) {
	white, black := flat(whiteLevel, 1, nil), flat(blackLevel, 1, nil)
	tiny := synthetic.Scanner{}.Flat(image.Pt(20, 400), synthetic.White)
	for _, test := range []func(_, _ iqs.Scan, _ *iqs.Limits) (iqs.Result, error){iqs.SNR, iqs.Uniformity} {
		refused(t, "swapped")(test(black, white, nil))
		refused(t, "same settings")(test(tiny, black, nil))
		refused(t, "too small")(test(tiny, tiny, nil))
		refused(t, "states 500 ppi")(test(iqs.Scan{Gray: white.Gray, PPI: 500},
			iqs.Scan{Gray: black.Gray, PPI: 1000}, nil))
		judged(t, "saturated")(test(flat(260, 1, nil), black, nil))
		judged(t, "saturated")(test(white, flat(-5, 1, nil), nil))
		judged(t)(test(flat(whiteLevel, 0, nil), flat(blackLevel, 0, nil), nil))
		for _, side := range []int{32, 70, 125, 126} {
			s := synthetic.Scanner{Noise: 0.6}
			judged(t)(test(s.Flat(image.Pt(side, 130), synthetic.White),
				s.Flat(image.Pt(side, 130), synthetic.Black), nil))
		}
	}
}

func TestUniformityEitherSideOfEachLimit(t *testing.T) {
	skipIfShort(t)
	row, column := image.Rect(0, 200, 420, 201), image.Rect(419, 0, 420, 400)
	streak, pixel := image.Rect(50, 77, 59, 78), image.Rect(0, 399, 1, 400)
	for i, c := range []struct {
		noise        float64
		white, black fault
		codes        string
	}{
		{1.6, nil, nil, ""},
		{1, within(row, 2.3), within(row, 0.8), ""},
		{1, within(row, 2.7), nil, "uniformity-rows"},
		{1, nil, within(row, 1.2), "uniformity-rows"},
		{1, within(column, -2.3), within(column, -0.8), ""},
		{1, within(column, -2.7), nil, "uniformity-columns"},
		{1, nil, within(column, -1.2), "uniformity-columns"},
		{0, within(streak, 2), within(streak, 1), ""},
		{0, within(streak, 3), nil, "uniformity-rows"},
		{0, nil, within(streak, 2), "uniformity-rows"},
		{0, within(image.Rect(50, 77, 57, 78), 3), nil, ""}, // 21 levels over nine pixels
		{1, within(image.Rect(50, 77, 110, 78), 3.5), nil, "uniformity-rows"},
		{0, within(pixel, -22), within(pixel, 8), ""},
		{0.5, within(pixel, -20), within(pixel, 6), ""},
		{0, within(pixel, -23), nil, "uniformity-pixel"},
		{0, nil, within(pixel, 9), "uniformity-pixel"},
		{0.7, ramp(11.8), ramp(2.9), ""},
		{0.7, ramp(12.2), nil, "uniformity-area"},
		{0.7, nil, ramp(3.1), "uniformity-area"},
	} {
		t.Run(fmt.Sprint(i, c.codes), func(t *testing.T) {
			judged(t, c.codes)(iqs.Uniformity(flat(whiteLevel, c.noise, c.white),
				flat(blackLevel, c.noise, c.black), nil))
		})
	}
}

func TestUniformityMarksWhereItFailed(t *testing.T) {
	r, _ := iqs.Uniformity(flat(whiteLevel, 0, within(image.Rect(30, 0, 31, 400), 4)),
		flat(blackLevel, 0, within(image.Rect(300, 90, 301, 91), 40)), nil)
	want := []iqs.Spot{{Target: "white", Rule: iqs.RuleColumns, X: 29, W: 3, H: 400},
		{Target: "black", Rule: iqs.RulePixel, X: 300, Y: 90, W: 1, H: 1}}
	if !slices.Equal(r.Spots, want) {
		t.Errorf("spots %v, want %v", r.Spots, want)
	}
}

func TestUniformityAreasAreAQuarterInchAtAnyResolution(t *testing.T) {
	white, black := flat(whiteLevel, 0.7, ramp(15)), flat(blackLevel, 0.7, nil)
	judged(t, "uniformity-area")(iqs.Uniformity(white, black, nil))
	white.PPI = 800
	near(t, "area", judged(t)(iqs.Uniformity(white, black, nil)).White.Area, 15*220.0/295, 0.1)
}

func TestUniformityUnderAppendixF(t *testing.T) {
	rows := func(every int, levels float64) fault {
		return func(_, y int) float64 { return levels * math.Max(0, float64(1-(y+1)%every)) }
	}
	specks := func(count int) fault { return within(image.Rect(10, 10, 10+count, 11), -30) }
	for codes, faults := range map[string][]fault{
		"":                 {rows(300, 5), rows(20, 1.7), specks(15)},
		"uniformity-rows":  {rows(20, 2.3)},
		"uniformity-pixel": {specks(16)},
	} {
		for _, f := range faults {
			judged(t, codes)(iqs.Uniformity(flat(whiteLevel, 0.6, f), flat(blackLevel, 0.6, nil), limits(t, "fbi-500")))
		}
	}
}

func TestGrayRangeEitherSideOfEachLimit(t *testing.T) {
	prints := func(full, fair, poor int) []int {
		return slices.Concat(slices.Repeat([]int{200}, full), slices.Repeat([]int{199}, fair-1),
			[]int{128}, slices.Repeat([]int{127}, poor))
	}
	judged(t)(iqs.GrayRange(prints(80, 19, 1), nil))
	judged(t, "gray-range")(iqs.GrayRange(prints(79, 21, 0), nil))
	judged(t, "gray-range")(iqs.GrayRange(prints(90, 8, 2), nil))
	refused(t, "no prints")(iqs.GrayRange(nil, nil))
}
