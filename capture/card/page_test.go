package card

import (
	"image"
	"image/draw"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"livescan/capture/cardlayout"
	"livescan/internal/pixel/gray"
	"livescan/internal/testkit/cardtest"
	"livescan/nistbuild/finding"
)

// sketchPPI is enough for a form's rules, which is all that locate looks at while it knows the form.
const sketchPPI = 125

func allLayouts(tb testing.TB) (all []*cardlayout.Layout) {
	builtIn(tb)
	for _, name := range []string{cardlayout.FD258, cardlayout.FD249, cardlayout.European} {
		layout, err := cardlayout.Load(name)
		if err != nil {
			tb.Fatal(err)
		}
		all = append(all, layout)
	}
	return all
}

func sketchFront(l *cardlayout.Layout) *image.Gray {
	return cardtest.Ruled(l, sketchPPI, slices.Concat(l.Grid, l.Front.Rules))
}

// verdicts names each thing on a sketched page by its layout, or by the start of its refusal.
func verdicts(page *image.Gray, layouts []*cardlayout.Layout) (all []string) {
	_, sightings := locate(Image{Gray: page, PPI: sketchPPI}, layouts)
	for _, s := range sightings {
		if s.findings != nil {
			all = append(all, s.findings[0].Code+": "+s.findings[0].Message)
		} else {
			all = append(all, s.Name)
		}
	}
	slices.Sort(all)
	return all
}

func TestAccountsForTheWholePage(t *testing.T) {
	layouts := allLayouts(t)
	fd258, fd249, european := sketchFront(layouts[0]), sketchFront(layouts[1]), sketchFront(layouts[2])
	back := cardtest.Ruled(layouts[1], sketchPPI, layouts[1].Back.Rules)
	labeled, negative := gray.Crop(fd258, fd258.Rect), gray.Crop(fd258, fd258.Rect)
	draw.Draw(labeled, image.Rect(410, 390, 660, 1030), image.White, image.Point{}, draw.Src)
	for i := range negative.Pix {
		negative.Pix[i] ^= 0xff
	}
	const (
		flippedAcross, flippedDown = 2, 4
		stretch, slip              = "card-scale: The card's boxes are ", "card-scale: Part of the card"
	)
	sideways := gray.Transpose
	for name, c := range map[string]struct {
		page *image.Gray
		want []string
	}{
		"FD-249 askew":         {cardtest.Turned(fd249, 97), []string{"fd-249"}},
		"European upside down": {cardtest.Turned(european, 178), []string{"european"}},
		"within 1% of true":    {cardtest.Stretched(fd258, 1, 1.01), []string{"fd-258"}},
		"labels on the rules":  {cardtest.Turned(labeled, 181), []string{"fd-258"}},
		"mirrored FD-249":      {gray.Orient(fd249, flippedDown), []string{CodeMirrored}},
		"mirrored European":    {cardtest.Turned(gray.Orient(european, flippedAcross), 3), []string{CodeMirrored}},
		"negative":             {negative, []string{CodeGrayLevels + ": The scan is a negative"}},
		"wider": {cardtest.Stretched(fd249, 1.03, 1),
			[]string{stretch + "103% of their proper width and 100%"}},
		"lower, sideways": {cardtest.Turned(cardtest.Stretched(fd258, 1, 0.9), 90),
			[]string{stretch + "100% of their proper width and 90%"}},
		"slip in a rolled row":  {cardtest.Slipped(fd249, 620, 700, 9), []string{slip}},
		"slip in the plain row": {cardtest.Slipped(fd258, 850, 950, 22), []string{slip}},
		"slip when fed sideways": {sideways(cardtest.Slipped(sideways(fd258), 280, 380, -15)),
			[]string{slip}},
		"camera a little tilted": {cardtest.Photographed(fd258, 0.03, 0), []string{CodePhotograph}},
		"camera much tilted": {cardtest.Turned(cardtest.Photographed(fd249, -0.1, 0.25), 5),
			[]string{CodePhotograph}},
		"back": {cardtest.Turned(back, 269), []string{"not-a-card: This is the back"}},
		"palm card": {cardtest.Turned(cardtest.Ruled(&palmCard, sketchPPI, palmCard.Grid), 2),
			[]string{"not-a-card: This is a palm card"}},
		"two in line": {cardtest.Beside(fd249, fd249, image.Pt(1040, 0)), []string{"fd-249", "fd-249"}},
		"one above a turned one": {cardtest.Beside(fd258, cardtest.Turned(fd249, 184), image.Pt(0, 1060)),
			[]string{"fd-249", "fd-258"}},
		"front beside back": {cardtest.Beside(back, fd249, image.Pt(1060, 20)),
			[]string{"fd-249", "not-a-card: This is the back"}},
	} {
		if got := verdicts(c.page, layouts); !slices.EqualFunc(got, c.want, strings.HasPrefix) {
			t.Errorf("%s: %q, want %q", name, got, c.want)
		}
	}
}

func TestABackIsTakenOnlyWhereItMustBeThisCards(t *testing.T) {
	layouts := allLayouts(t)
	back := cardtest.Ruled(layouts[1], sketchPPI, layouts[1].Back.Rules)
	pages := map[rune]*image.Gray{'F': sketchFront(layouts[1]), 'B': back, '-': gray.Filled(100, 100, 255)}
	for _, c := range []struct {
		order string
		page  int
		want  bool
	}{{"BFBF", 4, true}, {"-FBFB-", 4, false}, {"FBF", 3, false}} {
		var file []*image.Gray
		for _, kind := range c.order {
			file = append(file, pages[kind])
		}
		path := filepath.Join(t.TempDir(), "stack.tif")
		cardtest.SavePages(t, path, file...)
		doc, err := Open(path)
		if err != nil {
			t.Fatal(err)
		}
		front := &Card{Layout: cardlayout.FD249, KnownForm: true, Page: c.page}
		if got := FindBack(doc, front, layouts...) != nil; got != c.want {
			t.Errorf("page %d of %s: back %v", c.page, c.order, got)
		}
	}
}

func TestGrayLevelsAreTheScannersOwn(t *testing.T) {
	ridges := cardtest.Tidy(t)[1]
	faint, compressed := gray.Crop(ridges, ridges.Rect), cardtest.Posterized(ridges, 16)
	for i, level := range ridges.Pix {
		faint.Pix[i] = 200 + level/6
		compressed.Pix[i] = uint8(min(max(int(compressed.Pix[i])+round(4*math.Sin(float64(i))), 0), 255))
	}
	for want, images := range map[string][]*image.Gray{
		"":                    {ridges, faint},
		"black and white":     {cardtest.Posterized(ridges, 2)},
		"only 16 gray levels": {compressed},
		"gray levels, and":    {cardtest.Posterized(ridges, 16), cardtest.Posterized(ridges, 64)},
	} {
		for i, img := range images {
			levels := view{img, 0, 1}.scannedLevels([]image.Rectangle{img.Rect})
			if got := levels.check(); (got == nil) != (want == "") ||
				got != nil && !strings.Contains(got[0].Message, want) {
				t.Errorf("image %d: %v, want %q", i, got, want)
			}
		}
	}
}

func TestStraighteningAddsNoGrayLevels(t *testing.T) {
	c, p := Card{ScanPPI: PPI, levels: 150}, Print{Range: 230}
	if c.discountLevels(&p); p.Range != 150 || !slices.Equal(codes(p.Findings), []string{finding.CodeLowQuality}) {
		t.Error(p)
	}
}
