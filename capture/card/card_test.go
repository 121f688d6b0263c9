package card

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"maps"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"livescan/capture/cardlayout"
	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
	"livescan/internal/testkit/cardtest"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

var randomCards = flag.Int("cards", 1, "how many random cards TestRandomCards scans")

func builtIn(tb testing.TB) *cardlayout.Layout {
	if testing.Short() {
		tb.Skip("scans whole cards")
	}
	layout, err := cardlayout.Load(cardlayout.FD258)
	if err != nil {
		tb.Fatal(err)
	}
	return layout
}

func codes(findings finding.List) []string {
	var all []string
	for _, f := range findings {
		all = append(all, f.Code)
	}
	return all
}

// straight finds a card in its own drawing.
func straight(t *testing.T, drawn *image.Gray) *Card {
	t.Helper()
	c, findings := Find(imagefile.Image{Gray: drawn, PPI: PPI}, builtIn(t))
	if c == nil {
		t.Fatal(findings)
	}
	return c
}

// checkScan checks every box against the truth and every print against its original. It returns the
// worst box error in inches.
func checkScan(t *testing.T, paper cardtest.Card, scanner cardtest.Scanner, stated bool) (worst float64) {
	t.Helper()
	layout := builtIn(t)
	scan := scanner.Scan(paper.Draw())
	if !stated {
		scan.PPI = 0
	}
	c, findings := Find(scan, layout)
	if c == nil || findings.HasErrors() || c.ScanPPI != scanner.PPI {
		t.Fatalf("%+v: %v", scanner, findings)
	}
	for _, box := range c.Boxes {
		truth := cardtest.Box(box.Position)
		for _, corners := range [][2]image.Point{{box.Ruled.Min, truth.Min}, {box.Ruled.Max, truth.Max}} {
			worst = max(worst,
				cmplx.Abs(c.view.origin+c.view.step*point(corners[0])-complex(scanner.ToScan(corners[1])))/scanner.PPI)
		}
		if limit := sizeLimit(box.Position); box.Area.Dx() > limit.X || box.Area.Dy() > limit.Y {
			t.Errorf("box %d is %v, over its limit", box.Position, box.Area.Size())
		}
		if box.Empty != (paper.Prints[box.Position] == nil) {
			t.Errorf("box %d: Empty is %v", box.Position, box.Empty)
		}
	}
	if worst > 0.02 { // one ridge: a box further out would cut into a print that fills it
		t.Errorf("%+v: a box is %.3f inch out", scanner, worst)
	}
	for _, p := range c.Cut(c.Boxes) {
		if want := paper.Prints[p.Position]; want != nil {
			const rim = 16 // where the card's own rules cross a print that fills its box
			want = gray.Crop(want, want.Rect.Inset(rim))
			corner := paper.Place(p.Position).Inset(rim).Min.Sub(c.Boxes[p.Position-1].Area.Min)
			if likeness := cardtest.Likeness(p.Image, want, corner, 5); likeness < leastLikeness(paper) {
				t.Errorf("print %d correlates only %.2f with its original, at faintness %.2f",
					p.Position, likeness, paper.Faintness)
			}
		}
	}
	return worst
}

// leastLikeness asks for the same ridges in the same place; another finger, or a mirrored or rescaled one, stays
// near 0. It allows for what the card adds to a print: rules that outweigh a faint one, stains and writing.
func leastLikeness(paper cardtest.Card) float64 {
	switch {
	case paper.Soiled:
		return 0.4
	case paper.Faintness > 0:
		return 0.75
	}
	return 0.9
}

func without(prints map[finger.Position]*image.Gray, positions ...finger.Position) map[finger.Position]*image.Gray {
	prints = maps.Clone(prints)
	for _, p := range positions {
		delete(prints, p)
	}
	return prints
}

func TestFindsCardsHoweverTheyLie(t *testing.T) {
	inked, tidy := cardtest.Inked(t), cardtest.Tidy(t)
	for name, c := range map[string]struct {
		paper   cardtest.Card
		scanner cardtest.Scanner
		stated  bool
	}{
		"blue beside the prints' own black lines": {cardtest.Card{Prints: inked, Ink: cardtest.BlueInk,
			RuleWidth: 11, Bare: true},
			cardtest.Scanner{PPI: 600, Width: 8.5, Height: 9, Y: -0.3, Angle: 1.3, Bed: 250, Noise: 3}, true},
		"red, upside down and skewed on a dark bed": {cardtest.Card{Prints: without(tidy, 4, 12),
			Ink: cardtest.RedInk, Soiled: true},
			cardtest.Scanner{PPI: 500, Width: 10, Height: 11.7, Y: 0.6, Angle: 170, Bed: 15, Noise: 6}, true},
		"pale hairlines, sideways, no resolution": {cardtest.Card{
			Prints: without(tidy, 2, 4, 7, 9, 14), Ink: 230, Bare: true, RuleWidth: 2,
		},
			cardtest.Scanner{PPI: 500, Width: 8.27, Height: 11.69, Angle: 90.4, Bed: 245, Noise: 2}, false},
		"thick rules, cropped, 800 ppi": {cardtest.Card{
			Prints: without(tidy, 2, 3, 4, 7, 8, 9, 13), Ink: cardtest.BlackInk, RuleWidth: 14,
		},
			cardtest.Scanner{PPI: 800, Width: 8, Height: 8, Angle: 270, Bed: 255, Noise: 4}, true},
	} {
		t.Run(name, func(t *testing.T) { checkScan(t, c.paper, c.scanner, c.stated) })
	}
}

func TestRandomCards(t *testing.T) {
	sets, worst := []map[finger.Position]*image.Gray{cardtest.Inked(t), cardtest.Tidy(t)}, 0.0
	for seed := range uint64(*randomCards) {
		random := rand.New(rand.NewPCG(seed, 1))
		between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
		paper := cardtest.Card{
			Prints: without(sets[random.IntN(2)], finger.Position(random.IntN(20)),
				finger.Position(random.IntN(30))),
			Ink:       []uint8{cardtest.BlackInk, cardtest.RedInk, cardtest.BlueInk, 190}[random.IntN(4)],
			RuleWidth: 3 + random.IntN(9),
			Bare:      random.IntN(2) == 0, Soiled: random.IntN(2) == 0, Faintness: max(0, between(-0.9, 0.6)),
		}
		scanner := cardtest.Scanner{
			PPI:   []float64{500, 600, 600, 800, 1000, 1200}[random.IntN(min(6, 3+int(seed)/3))],
			Width: between(9.4, 11), Height: between(11, 12),
			Y: between(-0.8, 0.8), Angle: 90*float64(random.IntN(4)) + between(-10, 10),
			Bed: uint8(random.IntN(2) * 235), Noise: between(0, 6),
		}
		t.Run("", func(t *testing.T) { worst = max(worst, checkScan(t, paper, scanner, random.IntN(3) > 0)) })
	}
	t.Logf("the worst box corner is %.4f inch out", worst)
}

func TestAStraight500PPIScanIsCopiedUntouched(t *testing.T) {
	drawn := cardtest.Card{Prints: cardtest.Tidy(t), Ink: cardtest.BlueInk}.Draw()
	c := straight(t, drawn)
	prints := c.Cut(c.Boxes)
	for i, p := range prints {
		if !slices.Equal(p.Image.Pix, gray.Crop(drawn, c.Boxes[i].Area).Pix) ||
			!c.Boxes[i].Area.In(cardtest.Box(p.Position).Inset(-2)) {
			t.Errorf("print %d was altered or moved: %v, stretch %v", p.Position, c.Boxes[i].Area, p.Stretch)
		}
	}
	if len(prints) != 14 {
		t.Errorf("%d prints", len(prints))
	}
}

func TestFollowsAStrayPrintAndLeavesItsNeighborEmpty(t *testing.T) {
	tidy := cardtest.Tidy(t)
	core := gray.Crop(tidy[1], image.Rect(170, 60, 610, 500))
	paper := cardtest.Card{Prints: without(tidy, 3, 12), Ink: cardtest.BlackInk,
		Strays: map[finger.Position]image.Point{2: {340, 0}, 6: {0, -230}, 11: {-110, 0}}}
	paper.Prints[2], paper.Prints[6], paper.Prints[11] = core, core, gray.Crop(core, image.Rect(0, 0, 340, 440))
	if !printtest.Real(t) {
		paper.Prints[1] = core // a synthetic print does not fade toward the stray below it
	}
	c := straight(t, paper.Draw())
	for p := range paper.Strays {
		if area := c.Boxes[p-1].Area; !paper.Place(p).Inset(8).In(area) {
			t.Errorf("print %d lies at %v, but %v is cut", p, paper.Place(p), area)
		}
	}
	if asked := c.AskAboutEmpty(c.Boxes, nil); len(asked) != 2 || asked[0].Position != 3 || asked[1].Position != 12 {
		t.Errorf("asked for AMP codes: %v", asked)
	}
}

func TestAPrintThatStraysFarIntoAnEmptyBoxIsTakenWhole(t *testing.T) {
	wide := gray.Crop(cardtest.Tidy(t)[1], image.Rect(0, 40, 600, 500))
	for y := range wide.Rect.Dy() { // its right edge is smeared, and has no clear ridges
		for x, row := 500, gray.Row(wide, y); x < len(row); x++ {
			row[x] = uint8(90 + (x/3*7919+y/3*104729)%11*12)
		}
	}
	paper := cardtest.Card{Prints: map[finger.Position]*image.Gray{3: wide, 7: wide}, Ink: cardtest.BlueInk,
		Strays: map[finger.Position]image.Point{3: {210, 0}, 7: {-350, 0}}}
	c := straight(t, paper.Draw())
	for p := range paper.Prints {
		if area := c.Boxes[p-1].Area; !paper.Place(p).Inset(16).In(area) {
			t.Errorf("print %d lies at %v, but %v is cut", p, paper.Place(p), area)
		}
	}
	if !c.Boxes[3].Empty || !c.Boxes[5].Empty {
		t.Error("a stray print's edge was taken for its neighbor")
	}
}

func TestThumbsThatTouchAreNotCutIntoEachOther(t *testing.T) {
	tidy := cardtest.Tidy(t)
	wide := gray.Crop(tidy[1], image.Rect(190, 60, 590, 500))
	paper := cardtest.Card{Ink: cardtest.BlueInk, Strays: map[finger.Position]image.Point{14: {0, 400}},
		Prints: map[finger.Position]*image.Gray{11: wide, 12: wide, 14: gray.Crop(wide, image.Rect(0, 100, 300, 320))}}
	c := straight(t, paper.Draw())
	if left, right := c.Boxes[11].Area, c.Boxes[10].Area; left.Empty() || left.Intersect(right).Dx() > minStray {
		t.Errorf("the thumbs are cut at %v and %v", left, right)
	}
	if c.Boxes[13].Empty {
		t.Error("a fingertip at the foot of the card was overlooked")
	}
}

func TestWarnsOfABoxWhoseSideDoesNotShow(t *testing.T) {
	drawn := cardtest.Card{Ink: cardtest.BlueInk}.Draw()
	draw.Draw(drawn, image.Rect(1900, 3000, 2100, 4000), image.White, image.Point{}, draw.Src)
	if found := straight(t, drawn).Findings; len(found) != 1 || !strings.Contains(found[0].Message, "11, 12") {
		t.Error(found)
	}
}

func TestABlankCardIsRefused(t *testing.T) {
	c := straight(t, cardtest.Card{Ink: cardtest.BlackInk, Soiled: true}.Draw())
	if got := codes(c.AskAboutEmpty(c.Boxes, nil)); !slices.Equal(got, []string{CodeBlank}) {
		t.Error(got)
	}
}

func TestAPrintAsFaintAsTheNoiseIsNotCalledMissing(t *testing.T) {
	paper := cardtest.Card{Prints: without(cardtest.Tidy(t), 7), Ink: cardtest.BlueInk, Faintness: 0.91, Soiled: true}
	c := straight(t, cardtest.Scanner{PPI: 500, Width: 8, Height: 8, Bed: 255, Noise: 6}.Scan(paper.Draw()).Gray)
	if asked := c.AskAboutEmpty(c.Boxes, nil); len(asked) != 1 || asked[0].Position != 7 {
		t.Errorf("asked for AMP codes: %v", asked)
	}
}

func TestStretchesAFaintCardDespiteItsBlackRules(t *testing.T) {
	paper := cardtest.Card{
		Prints: without(cardtest.Tidy(t), 2, 3, 4, 5, 7, 8, 9, 13), Ink: cardtest.BlackInk, Faintness: 0.65,
	}
	c, findings := Find(cardtest.Scanner{PPI: 600, Width: 8.5, Height: 8.5, Angle: 1, Bed: 255,
		Noise: 1}.Scan(paper.Draw()), builtIn(t))
	if c == nil {
		t.Fatal(findings)
	}
	prints := c.Cut(c.Boxes)
	for _, p := range prints {
		if p.Stretch == nil || p.Stretch.A < 140 || p.Stretch.B < 235 || p.Range < GoodRange ||
			!slices.Contains(codes(p.Findings), CodeStretched) {
			t.Fatalf("print %d: stretch %v, range %d", p.Position, p.Stretch, p.Range)
		}
		file := p.PNG()
		if _, err := png.Decode(bytes.NewReader(file)); err != nil ||
			!bytes.Contains(file, fmt.Appendf(nil, "A=%d B=%d", p.Stretch.A, p.Stretch.B)) {
			t.Errorf("print %d: the end points are not in its file: %v", p.Position, err)
		}
	}
	if len(prints) != len(paper.Prints) {
		t.Errorf("%d prints", len(prints))
	}
}

// refusal is an image that must not be cut, and the codes that may say why.
type refusal struct {
	img  *image.Gray
	ppi  float64
	want []string
}

func wantRefused(t *testing.T, cases map[string]refusal) {
	t.Helper()
	for name, c := range cases {
		found, findings := Find(imagefile.Image{Gray: c.img, PPI: c.ppi}, builtIn(t))
		if found != nil || !findings.HasErrors() || !slices.Contains(c.want, findings[0].Code) {
			t.Errorf("%s: %v", name, findings)
		}
	}
}

func TestRefusesWhatIsNoCard(t *testing.T) {
	squared, noise := gray.Filled(4000, 4000, 240), gray.Filled(2000, 2000, 0)
	for y := range 4000 {
		for x := range 4000 {
			if x%200 < 6 || y%250 < 6 {
				squared.Pix[y*4000+x] = 0
			}
		}
	}
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise.Pix)
	wantRefused(t, map[string]refusal{
		"blank page":    {gray.Filled(850, 1100, 250), 500, []string{CodeNotACard}},
		"noise":         {noise, 500, []string{CodeNotACard}},
		"one pixel":     {gray.Filled(1, 1, 0), 500, []string{CodeNotACard}},
		"squared paper": {squared, 500, []string{CodeNotACard, CodeOrientation}},
	})
}

func TestRefusesWhatItCannotBeSureOf(t *testing.T) {
	printtest.Heavy(t)
	inked := cardtest.Inked(t)
	drawn := cardtest.Card{Prints: inked, Ink: cardtest.BlueInk}.Draw()
	mirrored, halved := gray.Crop(drawn, drawn.Rect), gray.Shrink(drawn, 2)
	for y := range 4000 {
		slices.Reverse(gray.Row(mirrored, y))
	}
	bare := cardtest.Card{Prints: cardtest.Tidy(t), Bare: true}.Draw()
	cases := map[string]refusal{
		"one slap":             {inked[13], 500, []string{CodeNotACard}},
		"mirror image":         {mirrored, 500, []string{CodeMirrored}},
		"no plain row to tell": {gray.Crop(bare, image.Rect(0, 1000, 4000, 3040)), 500, []string{CodeOrientation}},
		"250 ppi":              {halved, 250, []string{imagefile.CodeLowResolution}},
		"250 ppi called 500":   {halved, 500, []string{imagefile.CodeLowResolution}},
	}
	taller := refusal{gray.Filled(4000, 4300, 0), 500, []string{CodeOtherForm}}
	for y := range 4300 {
		copy(gray.Row(taller.img, y), gray.Row(bare, y*40/43))
	}
	cases["taller rows"] = taller
	wantRefused(t, cases)
}

func TestResolutionIsCheckedAgainstTheGrid(t *testing.T) {
	for _, c := range []struct {
		stated, measured, want float64
		codes                  []string
	}{
		{600, 597, 600, nil}, {500, 492, 500, nil},
		{0, 598.2, 600, []string{CodeGridResolution}}, {0, 497, 500, []string{CodeGridResolution}},
		{72, 750, 750, []string{CodeGridResolution}},
		{600, 564, 600, []string{CodeScale}},
		{0, 480, 480, []string{imagefile.CodeLowResolution}}, {400, 400, 400, []string{imagefile.CodeLowResolution}},
	} {
		if got, findings := resolution(c.stated, c.measured); got != c.want || !slices.Equal(codes(findings), c.codes) {
			t.Errorf("stated %v, measured %v: %v, %v", c.stated, c.measured, got, findings)
		}
	}
}

func TestAViewShowsEachPointWhereItsDefinitionPutsIt(t *testing.T) {
	wave := func(z complex128) float64 { return 128 + 60*math.Sin(real(z)/5) + 60*math.Cos(imag(z)/7) }
	source := image.NewGray(image.Rect(0, 0, 700, 700))
	for i := range source.Pix {
		source.Pix[i] = uint8(round(wave(point(image.Pt(i%700, i/700)) + 0.5 + 0.5i)))
	}
	random := rand.New(rand.NewPCG(2, 2))
	for turns := range 12 {
		v := view{source, complex(350+random.Float64(), 350),
			cmplx.Rect(1+1.4*random.Float64(), (30*random.Float64()-15)*degree) * quarter(turns)}
		area := image.Rect(-70, -30, 80, 50)
		for i, got := range v.render(area, nil).Pix {
			want := wave(v.origin + v.step*(point(area.Min.Add(image.Pt(i%area.Dx(), i/area.Dx())))+0.5+0.5i))
			if math.Abs(float64(got)-want) > 2.5 { // 1% of the gray scale, which nobody can see
				t.Fatalf("step %v: pixel %d is %d, want %.1f", v.step, i, got, want)
			}
		}
	}
}

func BenchmarkLetterPageAt600PPI(b *testing.B) {
	layout := builtIn(b)
	paper := cardtest.Card{Prints: cardtest.Inked(b), Ink: cardtest.BlueInk}
	file := imagefile.EncodePNG(cardtest.Scanner{PPI: 600, Width: 8.5, Height: 11, Angle: 182,
		Bed: 250, Noise: 3}.Scan(paper.Draw()).Gray, 600)
	b.ReportAllocs()
	for b.Loop() {
		scan, err := imagefile.Decode(file)
		if err != nil {
			b.Fatal(err)
		}
		c, _ := Find(scan, layout)
		for _, p := range c.Cut(c.Boxes) {
			p.PNG()
		}
	}
}
