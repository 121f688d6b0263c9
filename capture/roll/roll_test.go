package roll_test

import (
	"flag"
	"image"
	"math"
	"slices"
	"testing"

	"livescan/capture/roll"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

var (
	rolls     = flag.Int("rolls", 0, "how many rolls each test cuts, in place of its own few")
	firstSeed = flag.Int("seed", 0, "the seed of the first roll")
)

// originals are the rolled prints among NIST's WSQ reference images.
var originals = []string{
	"a076", "cmp00001", "cmp00003", "cmp00004", "cmp00006", "cmp00007", "cmp00009", "cmp00011",
	"cmp00012", "cmp00014", "cmp00017", "cmp00010",
}

// source returns a rolled print. Real ones are the card's and the others in turn.
func source(tb testing.TB, n int) *image.Gray {
	tb.Helper()
	n = n * 7 % (len(originals) + 10)
	p := finger.Position(n%10 + 1)
	switch {
	case n >= 10:
		return printtest.Sample(tb, p, originals[n-10])
	case p == finger.LeftMiddle && printtest.Real(tb):
		// Its box also holds a third of the next finger, which no roll would show.
		return printtest.Paint(printtest.Print(tb, p), 255, image.Rect(620, 0, 804, 748))
	}
	return printtest.Print(tb, p)
}

// eachCutter calls test with count cutters, each with its own print and style. Synthetic prints differ
// less than real ones, so a quarter as many are cut.
func eachCutter(t *testing.T, count int, test func(seed int, c *cutter)) {
	t.Helper()
	printtest.Heavy(t)
	if !printtest.Real(t) {
		count = (count + 3) / 4
	}
	if *rolls > 0 {
		count = *rolls
	}
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		test(seed, newCutter(source(t, seed), uint64(seed)))
	}
}

func join(tb testing.TB, frames []*image.Gray) (*image.Gray, []string) {
	tb.Helper()
	var mosaic roll.Mosaic
	for _, frame := range frames {
		if err := mosaic.Add(frame); err != nil {
			tb.Fatal(err)
		}
	}
	rolled, findings := mosaic.Finish()
	return rolled, codes(findings)
}

func codes(findings finding.List) []string {
	var all []string
	for _, f := range findings {
		all = append(all, f.Code)
	}
	return all
}

// correlation compares a with the pixels of b that lie shift further on, wherever shown is 1.
func correlation(a, b, shown *image.Gray, shift int) float64 {
	var n, sumA, sumB, aa, bb, ab float64
	for i, counts := range shown.Pix {
		if counts == 1 && i+shift >= 0 && i+shift < len(b.Pix) {
			a, b := float64(a.Pix[i]), float64(b.Pix[i+shift])
			n, sumA, sumB, aa, bb, ab = n+1, sumA+a, sumB+b, aa+a*a, bb+b*b, ab+a*b
		}
	}
	return (n*ab - sumA*sumB) / math.Sqrt((n*aa-sumA*sumA)*(n*bb-sumB*sumB))
}

func TestGoodRollsGiveTheirSourceAndNoFinding(t *testing.T) {
	var all []float64
	shifted := 0
	eachCutter(t, 16, func(seed int, c *cutter) {
		frames, shown := c.film(c.path())
		rolled, found := join(t, frames)
		match := correlation(c.source, rolled, shown, 0)
		if match < c.least() {
			// A few frames may all have jittered the same way, and then nothing tells where the source lay.
			for _, by := range []int{-1, 1} {
				for _, shift := range []int{by, by * rolled.Stride, by*rolled.Stride - 1, by*rolled.Stride + 1} {
					match = max(match, correlation(c.source, rolled, shown, shift))
				}
			}
			shifted++
		}
		if all = append(all, match); !(match >= c.least()) || len(found) > 0 {
			t.Errorf("seed %d, %v: correlation %.3f, findings %v", seed, c.style, match, found)
		}
	})
	slices.Sort(all)
	t.Logf("%d rolls: correlation median %.3f, lowest %.3f; %d tried a pixel off", len(all), all[len(all)/2],
		all[0], shifted)
}

// least is the correlation that a roll must reach: ridges must run on across every seam, and a twentieth of the
// print out of step costs about 0.05. Frames are never resampled, so jitter by fractions of a pixel costs a little.
func (s style) least() float64 {
	if s.subpixel {
		return 0.93
	}
	return 0.95
}

// firmest returns the index of a touch in the middle half of the print, where there is print on both sides.
func (c *cutter) firmest(path []touch) int {
	middle := c.inked(0.25 + 0.5*c.random.Float64())
	best := 1
	for i := 1; i < len(path)-1; i++ {
		if math.Abs(path[i].center-middle) < math.Abs(path[best].center-middle) {
			best = i
		}
	}
	return best
}

func (c *cutter) expect(t *testing.T, seed int, path []touch, code string, what any) {
	t.Helper()
	frames, _ := c.film(path)
	if _, found := join(t, frames); !slices.Contains(found, code) {
		t.Errorf("seed %d, %v, %v: findings %v, want %s", seed, c.style, what, found, code)
	}
}

func TestSlipsAreCaught(t *testing.T) {
	slips := []image.Point{{10, 0}, {0, 10}, {-10, 0}, {0, -10}, {7, 8}, {-8, 6}, {12, 0}, {0, 18}, {-27, 0}, {15, -40}}
	eachCutter(t, 10, func(seed int, c *cutter) {
		path, slip := c.path(), slips[seed%len(slips)]
		at := c.firmest(path)
		for i := at; i < len(path); i++ {
			path[i].slid = slip
		}
		c.expect(t, seed, path, roll.CodeSlip, slip)
	})
}

func TestCreepingIsASlip(t *testing.T) {
	eachCutter(t, 4, func(seed int, c *cutter) {
		path, way := c.path(), []image.Point{{4, 0}, {0, 4}, {-4, 0}, {0, -4}}[seed%4]
		at := max(c.firmest(path)-2, 0)
		for i := at; i < len(path); i++ {
			path[i].slid = way.Mul(min(i-at, 3))
		}
		c.expect(t, seed, path, roll.CodeSlip, way)
	})
}

func TestLiftsAreCaught(t *testing.T) {
	eachCutter(t, 3, func(seed int, c *cutter) {
		path := c.path()
		path[c.firmest(path)].lifted = true
		c.expect(t, seed, path, roll.CodeLift, "one empty frame")
		path = c.path()
		frames, _ := c.film(path)
		at, size := c.blanks+c.firmest(path), c.source.Rect.Size()
		frames[at] = printtest.Paint(frames[at], uint8(c.background), image.Rect(0, 0, size.X, size.Y*47/100),
			image.Rect(0, size.Y*53/100, size.X, size.Y))
		if _, found := join(t, frames); !slices.Contains(found, roll.CodeLift) {
			t.Errorf("seed %d, %v, nearly lifted: findings %v", seed, c.style, found)
		}
	})
}

func TestRollingBackIsCaught(t *testing.T) {
	eachCutter(t, 3, func(seed int, c *cutter) {
		path := c.path()
		at := c.firmest(path)
		back := func(by float64) touch {
			return touch{center: path[at].center + math.Copysign(by, path[0].center-path[len(path)-1].center)}
		}
		c.expect(t, seed, slices.Insert(path, at+1, back(30), back(60), back(30), back(0)), roll.CodeRollBack,
			"60 pixels")
	})
}

func TestNarrowRollsAreCaught(t *testing.T) {
	eachCutter(t, 3, func(seed int, c *cutter) {
		c.frames = 8
		path := c.path()
		middle := path[c.firmest(path)].center
		way := max(280-2*c.halfWidth, 40)
		for i := range path {
			path[i].center = middle + way*(float64(i)/7-0.5)
		}
		c.expect(t, seed, path, roll.CodeNarrow, way)
	})
}

func TestRollThatStopsEarlyIsTooNarrow(t *testing.T) {
	eachCutter(t, 3, func(seed int, c *cutter) {
		c.margin, c.fitted, c.leftward, c.frames = 0, false, false, 2*c.frames
		end := c.inked(0.35) - c.halfWidth
		path := slices.DeleteFunc(c.path(), func(at touch) bool { return at.center > max(end, 40) })
		c.expect(t, seed, path, roll.CodeNarrow, end)
	})
}

func TestTwistIsASlip(t *testing.T) {
	eachCutter(t, 2, func(seed int, c *cutter) {
		path := c.path()
		at, size := c.firmest(path), c.source.Rect.Size()
		frames, _ := c.film(path)
		turned := printtest.Rotate(c.source, 5)
		c.source = printtest.Place(turned, size.X, size.Y, size.Sub(turned.Rect.Size()).Div(2))
		twisted, _ := c.film(path)
		if _, found := join(t, append(frames[:c.blanks+at], twisted[c.blanks+at:]...)); !slices.Contains(found,
			roll.CodeSlip) {
			t.Errorf("seed %d, %v: findings %v", seed, c.style, found)
		}
	})
}
