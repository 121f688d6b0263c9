package quality_test

import (
	"image"
	"image/draw"
	"math"
	"strings"
	"testing"

	"livescan/internal/pixel/gray"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/quality"
)

// paleAndFine thins the ridges and lightens them, as a slap scanner with a white ground shows them.
func paleAndFine(img *image.Gray) *image.Gray {
	return printtest.Noisy(printtest.Remap(img, func(level float64) float64 {
		return 255 - 190*math.Pow(1-level/255, 1.8)
	}), 1)
}

func TestPaleClearRidgesDrawNoWarning(t *testing.T) {
	slap := printtest.Print(t, finger.RightFour)
	if printtest.Real(t) {
		slap = printtest.Load(t, "slaps/openebts.png")
	}
	for name, img := range map[string]*image.Gray{"as taken": slap, "pale": paleAndFine(slap)} {
		report := quality.Check(quality.Print{Image: img, Position: finger.RightFour})
		if len(report.Fingers) != 4 || len(report.Findings) > 0 {
			t.Errorf("%s: fingers %v, %v", name, report.Fingers, report.Findings)
		}
	}
}

// slid returns img as a finger leaves it that moves sideways by so many pixels.
func slid(img *image.Gray, pixels int) *image.Gray {
	out := gray.Crop(img, img.Rect)
	for y := range img.Rect.Dy() {
		from, to := gray.Row(img, y), gray.Row(out, y)
		for x := range len(to) - pixels {
			sum := 0
			for _, level := range from[x:][:pixels] {
				sum += int(level)
			}
			to[x] = uint8(sum / pixels)
		}
	}
	return out
}

func TestOnlyAPrintThatSlidIsCalledSmeared(t *testing.T) {
	roll := cleanRoll(t)
	darker := printtest.Remap(printtest.Blur(roll, 3.5), func(l float64) float64 { return l - 0.2*min(l, 255-l) })
	grainy := printtest.Noisy(darker, 12)
	for want, img := range map[string]*image.Gray{"Smeared": slid(roll, 30), "Unclear": grainy} {
		if found := checkRoll(img).Findings; len(found) == 0 || !strings.HasPrefix(found[0].Message, want) {
			t.Errorf("want %s, got %v", want, found)
		}
	}
}

func TestAScoreUnder20AlwaysFails(t *testing.T) {
	roll, near := cleanRoll(t), 0
	scribbled := printtest.Paint(roll, 90, image.Rect(0, 0, 800, 40), image.Rect(0, 700, 800, 750))
	for side := 200; side <= 300; side += 5 {
		piece := gray.Crop(scribbled, scribbled.Rect)
		draw.Draw(piece, image.Rect(0, 45, 800, 695), image.White, image.Point{}, draw.Src)
		middle := image.Rect(400-side/2, 330-side/2, 400+side/2, 330+side/2)
		draw.Draw(piece, middle, printtest.Noisy(roll, 40), middle.Min, draw.Src)
		report := quality.Check(quality.Print{Image: piece})
		if report.Score < 20 && report.OK() {
			t.Errorf("a piece of %d pixels passes with a score of %d", side, report.Score)
		}
		if report.Score >= 10 && report.Score < 30 {
			near++
		}
	}
	if near == 0 {
		t.Error("no piece came near the limit")
	}
}

func TestFewerThan200GraysIsNoFaultOfThePrint(t *testing.T) {
	report := checkRoll(printtest.Fade(cleanRoll(t), 0.7))
	if report.DynamicRange >= 200 || len(report.Findings) > 0 {
		t.Errorf("%d levels: %v", report.DynamicRange, report.Findings)
	}
}

func TestPalmMustNotBeBlankDarkOrLight(t *testing.T) {
	roll, palm := bareRoll(t), gray.Filled(1300, 1300, 255)
	for _, corner := range []image.Point{{50, 50}, {650, 50}, {50, 650}, {650, 650}} {
		draw.Draw(palm, roll.Rect.Add(corner), roll, image.Point{}, draw.Src)
	}
	if found := quality.CheckPalm(palm, false); len(found) > 0 {
		t.Errorf("a clear palm: %v", found)
	}
	dimmed := printtest.Remap(palm, func(l float64) float64 { return l * 0.3 })
	flooded := printtest.Remap(printtest.Blur(palm, 3), func(l float64) float64 { return 255 * math.Pow(l/255, 5) })
	for _, c := range []spoiled{
		{"no image", nil, finding.Error, "L0117", "Blank"},
		{"white", printtest.Noisy(gray.Filled(900, 900, 245), 2), finding.Error, "L0117", "Blank"},
		{"black", gray.Filled(900, 900, 2), finding.Error, "L0008", "The palm is too dark"},
		{"dimmed", dimmed, finding.Error, "L0008", "The palm is too dark"},
		{"flooded", flooded, finding.Warning, "L0008", "The palm is too dark"},
		{"faded", printtest.Fade(palm, 0.25), finding.Error, "L0008", "The palm is too light"},
	} {
		found := quality.CheckPalm(c.img, false)
		if len(found) != 1 || found[0].Code != c.code || !strings.HasPrefix(found[0].Message, c.begins) ||
			c.severity == finding.Error && !found.HasErrors() {
			t.Errorf("%s: %v", c.name, found)
		}
	}
}
