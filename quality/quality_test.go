package quality_test

import (
	"image"
	"image/draw"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"livescan/internal/pixel/gray"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/quality"
)

// cleanRoll returns a good roll in a box of the usual size.
func cleanRoll(t *testing.T) *image.Gray {
	return printtest.Place(bareRoll(t), 800, 750, image.Pt(100, 60))
}

// bareRoll returns that roll with little blank around it.
func bareRoll(t *testing.T) *image.Gray {
	if printtest.Real(t) {
		return printtest.Original(t, "cmp00001")
	}
	return gray.Crop(printtest.Print(t, finger.RightIndex), image.Rect(100, 60, 700, 670))
}

func checkRoll(img *image.Gray) quality.Report {
	return quality.Check(quality.Print{Image: img, PPI: 500, Position: finger.RightIndex})
}

func ruledLines() *image.Gray {
	var lines []image.Rectangle
	for y := 100; y < 650; y += 10 {
		lines = append(lines, image.Rect(100, y, 700, y+5))
	}
	return printtest.Noisy(printtest.Blur(printtest.Paint(gray.Filled(800, 750, 240), 20, lines...), 1), 10)
}

// crossedLines has the left half of its lines upright.
func crossedLines() *image.Gray {
	img := ruledLines()
	for y := range 750 {
		for x := range 400 {
			img.Pix[y*800+x] = img.Pix[(x+100)*800+400+y%300]
		}
	}
	return img
}

func TestEachFaultIsNamedFirst(t *testing.T) {
	roll := cleanRoll(t)
	white := func(areas ...image.Rectangle) *image.Gray { return printtest.Paint(roll, 255, areas...) }
	lower := image.Rect(100, 330, 700, 670)
	smeared := gray.Crop(roll, roll.Rect)
	blurred := printtest.Blur(roll, 5)
	copy(smeared.Pix[lower.Min.Y*800:], blurred.Pix[lower.Min.Y*800:])
	wantNamedFirst(t, []spoiled{
		{"white", gray.Filled(800, 750, 255), finding.Error, "L0117", "Blank"},
		{"black", gray.Filled(800, 750, 3), finding.Error, "L0008", "Too dark"},
		{"touch", printtest.Place(gray.Crop(roll, image.Rect(320, 220, 470, 370)), 800, 750, image.Pt(300, 300)),
			finding.Error, "L0117", "Too small"},
		{"faded", printtest.Fade(roll, 0.3), finding.Error, "L0008", "Too light: press harder."},
		{"dimmed", printtest.Remap(roll, func(l float64) float64 { return l * 0.3 }), finding.Error,
			"L0008", "Too dark"},
		{"flat", printtest.Remap(roll, func(l float64) float64 { return 90 + l*0.3 }), finding.Error,
			"L0008", "Low contrast"},
		{"16 grays", printtest.Remap(roll, func(l float64) float64 { return 17 * math.Round(l/17) }),
			finding.Error, "L0008", "Too few grays"},
		{"blurred", printtest.Blur(roll, 4), finding.Error, "L0116", "Smeared"},
		{"noise", printtest.Noisy(gray.Filled(800, 750, 128), 50), finding.Error, "L0116", "No clear ridges"},
		{"coarse noise", printtest.Blur(printtest.Noisy(gray.Filled(800, 750, 128), 120), 1.2),
			finding.Error, "L0116", ""},
		{"ruled lines", ruledLines(), finding.Error, "L0116", "No clear ridges"},
		{"lines both ways", crossedLines(), finding.Error, "L0116", "No clear ridges"},
		{"half smeared", smeared, finding.Warning, "L0116", "Smeared"},
		{"tip", white(image.Rect(0, 300, 800, 750)), finding.Warning, "L0117", "Tip only"},
		{"narrow", white(image.Rect(0, 0, 250, 750), image.Rect(540, 0, 800, 750)), finding.Warning,
			"L0117", "Not rolled far enough"},
		{"at the edge", printtest.Place(roll, 800, 750, image.Pt(-330, 0)), finding.Warning, "L0117", "Off center"},
	})
	// A good print must leave room to rank worse ones.
	if report := checkRoll(roll); len(report.Findings) > 0 || report.Score < 65 {
		t.Errorf("the clean roll: score %d, %v", report.Score, report.Findings)
	}
}

// faultsOfInkAndPaperAreNamedFirst holds the faults that only real prints show.
func faultsOfInkAndPaperAreNamedFirst(t *testing.T) {
	wantNamedFirst(t, []spoiled{
		{"bare paper", printtest.Original(t, "cmp00018"), finding.Error, "L0117", "Blank"},
		{"caption", gray.Crop(printtest.Print(t, 9), image.Rect(0, 0, 776, 110)), finding.Error, "L0117", "Blank"},
		{"heavy ink", printtest.Original(t, "a076"), finding.Warning, "L0008", "Too dark or too wet"},
		{"dry", printtest.Original(t, "cmp00015"), finding.Warning, "L0008", "Too dry"},
	})
}

// spoiled is an image and the first finding that it must get.
type spoiled struct {
	name     string
	img      *image.Gray
	severity finding.Severity
	code     string
	begins   string
}

func wantNamedFirst(t *testing.T, cases []spoiled) {
	t.Helper()
	for _, c := range cases {
		report := checkRoll(c.img)
		if len(report.Findings) == 0 {
			t.Errorf("%s: no finding, score %d", c.name, report.Score)
			continue
		}
		first := report.Findings[0]
		if first.Severity != c.severity || first.Code != c.code || !strings.HasPrefix(first.Message, c.begins) ||
			first.Position != finger.RightIndex || report.OK() != (c.severity == finding.Warning) {
			t.Errorf("%s: score %d, %v; want %s %s %q first", c.name, report.Score, report.Findings,
				c.severity, c.code, c.begins)
		}
	}
}

func TestResolutionMustBeWithinOnePercent(t *testing.T) {
	roll := cleanRoll(t)
	for _, c := range []struct {
		ppi float64
		ok  bool
	}{{0, true}, {494.995, true}, {505, true}, {494, false}, {506, false}, {400, false}, {1000, false},
		{-500, false}, {math.NaN(), false}} {
		if report := quality.Check(quality.Print{Image: roll, PPI: c.ppi}); report.OK() != c.ok {
			t.Errorf("%v ppi: %v", c.ppi, report.Findings)
		}
	}
}

func TestPaperHasItsOwnRemedies(t *testing.T) {
	report := quality.Check(quality.Print{Image: printtest.Fade(cleanRoll(t), 0.3), Paper: true})
	if message := report.Findings[0].Message; !strings.Contains(message, "ink") {
		t.Errorf("got %q", message)
	}
}

func TestSlapIsScoredFingerByFinger(t *testing.T) {
	slap := printtest.Print(t, finger.RightFour)
	fingers := []quality.Finger{
		{Position: 2, Box: image.Rect(40, 470, 390, 970)}, {Position: 3, Box: image.Rect(390, 0, 720, 520)},
		{Position: 4, Box: image.Rect(770, 0, 1090, 470)}, {Position: 5, Box: image.Rect(1210, 360, 1510, 770)},
	}
	if !printtest.Real(t) {
		for i, f := range quality.Check(quality.Print{Image: slap, Position: finger.RightFour}).Fingers {
			fingers[i].Box = f.Box
		}
	}
	before := quality.Check(quality.Print{Image: slap, Position: finger.RightFour, Fingers: fingers})
	blurred := printtest.Blur(slap, 4)
	draw.Draw(slap, fingers[1].Box, blurred, fingers[1].Box.Min, draw.Src)
	after := quality.Check(quality.Print{Image: slap, Position: finger.RightFour, Fingers: fingers})
	// The smeared finger must stand out at a glance, and its neighbors must not share the blame.
	for i, f := range after.Fingers {
		if fall := before.Fingers[i].Score - f.Score; f.Position == finger.RightMiddle && fall < 40 ||
			f.Position != finger.RightMiddle && fall > 3 {
			t.Errorf("the %s fell by %d", f.Position.Name(), fall)
		}
	}
	named := slices.ContainsFunc(after.Findings, func(f finding.Finding) bool {
		return strings.Contains(f.Message, "right middle finger")
	})
	if !named || !after.OK() || after.Score >= before.Score {
		t.Errorf("score %d then %d, %v", before.Score, after.Score, after.Findings)
	}
	if all := quality.Check(quality.Print{Image: blurred, Position: finger.RightFour, Fingers: fingers}); all.OK() {
		t.Errorf("a wholly blurred slap passes: %v", all.Findings)
	}
}

func TestKindIsGuessedWithoutAPosition(t *testing.T) {
	for name, c := range map[string]struct {
		img     *image.Gray
		fingers int
	}{
		"slap":                 {printtest.Print(t, finger.LeftFour), 4},
		"thumbs":               {printtest.Sample(t, finger.BothThumbs, "sample_01"), 2},
		"roll on a big platen": {printtest.Place(cleanRoll(t), 1600, 1500, image.Pt(500, 400)), 0},
	} {
		if report := quality.Check(quality.Print{Image: c.img}); len(report.Fingers) != c.fingers || !report.OK() {
			t.Errorf("%s: %d fingers, %v", name, len(report.Fingers), report.Findings)
		}
	}
}

func TestFaultMapShowsWhereAndWhy(t *testing.T) {
	img := printtest.Paint(cleanRoll(t), 15, image.Rect(200, 200, 300, 300))
	img = printtest.Paint(img, 250, image.Rect(450, 350, 540, 440))
	img = printtest.Paint(img, 130, image.Rect(250, 380, 350, 480))
	faults := checkRoll(img).Faults
	overlay := faults.Overlay()
	for at, want := range map[image.Point]quality.Fault{
		{250, 250}: quality.TooDark, {495, 395}: quality.TooLight, {300, 430}: quality.Smeared,
		{450, 170}: quality.NoFault, {20, 20}: quality.NoFault, {-5, 900}: quality.NoFault,
	} {
		if got := faults.At(at.X, at.Y); got != want ||
			(overlay.NRGBAAt(at.X, at.Y).A > 0) != (want != quality.NoFault) {
			t.Errorf("at %v: fault %d, want %d; overlay %v", at, got, want, overlay.At(at.X, at.Y))
		}
	}
}

func TestSubImageGivesTheSameReportAsACopy(t *testing.T) {
	card, area := printtest.Print(t, 1), image.Rect(133, 71, 790, 700)
	part, copied := checkRoll(card.SubImage(area).(*image.Gray)), checkRoll(gray.Crop(card, area))
	if part.Score != copied.Score || part.DynamicRange != copied.DynamicRange ||
		!slices.Equal(part.Findings, copied.Findings) {
		t.Errorf("sub-image %d %v, copy %d %v", part.Score, part.Findings, copied.Score, copied.Findings)
	}
}

func TestAnyPieceOfAnImageGetsASoundReport(t *testing.T) {
	slap, random := printtest.Sample(t, finger.RightFour, "a089"), rand.New(rand.NewPCG(7, 7))
	if quality.Check(quality.Print{}).OK() {
		t.Error("no image passes")
	}
	for range 300 {
		corner := image.Pt(random.IntN(1500), random.IntN(900))
		size := image.Pt(random.IntN(1<<random.IntN(12)), random.IntN(1<<random.IntN(11)))
		img := slap.SubImage(image.Rectangle{corner, corner.Add(size)}).(*image.Gray)
		p := quality.Print{Image: img, Position: finger.Position(random.IntN(18) - 1)}
		if random.IntN(4) == 0 {
			p.Fingers = []quality.Finger{{Box: image.Rect(-9, -9, 0, 0)}, {Position: 3, Box: img.Rect.Inset(-50)}}
		}
		report := quality.Check(p)
		if report.Score < 0 || report.Score > 100 || report.OK() && report.DynamicRange < 128 ||
			slices.ContainsFunc(report.Findings, func(f finding.Finding) bool {
				return f.Message == "" || f.Code == ""
			}) {
			t.Fatalf("%v at position %d: %+v", img.Rect, p.Position, report.Findings)
		}
		if fit := quality.FitWithin(img, 200, 300); !fit.In(img.Rect) || fit.Dx() != min(200, img.Rect.Dx()) ||
			fit.Dy() != min(300, img.Rect.Dy()) {
			t.Fatalf("%v is fitted to %v", img.Rect, fit)
		}
	}
}

func TestFitWithinKeepsThePrint(t *testing.T) {
	roll := bareRoll(t)
	for _, corner := range []image.Point{{0, 0}, {1000, 850}, {400, 500}} {
		platen := printtest.Paint(printtest.Place(roll, 1600, 1500, corner), 0, image.Rect(0, 1480, 1600, 1500))
		if fit := quality.FitWithin(platen, 800, 750); !roll.Rect.Add(corner).In(fit) {
			t.Errorf("the print at %v is cut by %v", corner, fit)
		}
	}
	corner, tips := image.Pt(380, 470), image.Rect(480, 540, 1880, 1400)
	if printtest.Real(t) {
		corner, tips = image.Pt(480, 470), image.Rect(610, 520, 1850, 1400)
	}
	slap := printtest.Place(printtest.Sample(t, finger.RightFour, "a018"), 2000, 1500, corner)
	if fit := quality.FitWithin(slap, 1600, 1000); !tips.In(fit) {
		t.Errorf("a fingertip is cut by %v", fit)
	}
	if fit := quality.FitWithin(roll, 800, 750); fit != roll.Rect {
		t.Errorf("an image that fits is cut to %v", fit)
	}
}

func TestGrayRangeLeavesOutRulesTextAndHoles(t *testing.T) {
	faint := printtest.Fade(cleanRoll(t), 0.35)
	clean := quality.GrayRange(faint)
	if clean.Levels < 65 || clean.Levels > 91 || clean.A < 165 || clean.B != 255 {
		t.Fatalf("the faint print has %+v", clean)
	}
	marked := printtest.Paint(gray.Filled(800, 750, 255), 0, image.Rect(0, 400, 800, 406), image.Rect(300, 0, 304, 750),
		image.Rect(450, 200, 560, 310))
	marked = printtest.Blur(marked, 1.5) // soft edges hold every gray level
	copy(marked.Pix,
		gray.Crop(printtest.Place(printtest.Print(t, 9), 800, 750, image.Point{}), image.Rect(0, 0, 800, 90)).Pix)
	for i, level := range faint.Pix {
		marked.Pix[i] = min(marked.Pix[i], level)
	}
	if got := quality.GrayRange(marked); got.Levels > clean.Levels+20 || got.A < clean.A-20 {
		t.Errorf("with marks %+v, without %+v", got, clean)
	}
	if blank := quality.GrayRange(gray.Filled(300, 300, 200)); blank != (quality.Range{}) {
		t.Errorf("a blank image has %+v", blank)
	}
}

func TestGrayRangeLimitIs128Levels(t *testing.T) {
	card := printtest.Print(t, 4)
	if !printtest.Real(t) { // synthetic ridges stop short of black
		card = printtest.Remap(card, func(l float64) float64 { return 255 - 1.3*(255-l) })
		card = printtest.Noisy(card, 2)
	}
	for levels, ok := range map[int]bool{127: false, 128: true} {
		img := printtest.Remap(card, func(l float64) float64 { return 255 - math.Round((255-l)/255*float64(levels-1)) })
		if report := checkRoll(img); report.DynamicRange != levels || report.OK() != ok {
			t.Errorf("%d levels: measured %d, %v", levels, report.DynamicRange, report.Findings)
		}
	}
}

func BenchmarkCheckRoll(b *testing.B) { benchmarkCheck(b, finger.RightThumb) }
func BenchmarkCheckSlap(b *testing.B) { benchmarkCheck(b, finger.RightFour) }

func benchmarkCheck(b *testing.B, position finger.Position) {
	p := quality.Print{Image: printtest.Print(b, position), PPI: 500, Position: position}
	b.ReportAllocs()
	for b.Loop() {
		p.Image = printtest.Unseen(p.Image)
		quality.Check(p)
	}
}
