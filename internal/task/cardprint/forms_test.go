package cardprint_test

import (
	"fmt"
	"image"
	"slices"
	"strconv"
	"strings"
	"testing"

	"livescan/capture/cardlayout"
	"livescan/internal/format/imagefile"
	"livescan/internal/task/cardprint"
	"livescan/internal/testkit"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

// everyBlock is a juvenile's arrest with something for each block of both forms.
func everyBlock() map[int]profile.Value {
	text := arrest()
	for number, value := range map[int]profile.Value{
		7: plain("NH0000100"), 9: plain("2026000417"), 14: plain("123456AB7"), 15: plain("MA12345678"),
		16: plain("900112222"), 17: plain("PP-123456789", "AS-7654321"), 19: plain("SAMPLE,AL", "EXAMPLE,ALEX"),
		22: plain("20100412"), 26: plain("TAT L ARM"), 35: plain("Y"), 36: plain("Y"), 37: plain("FIREARMS LICENSE"),
		39: plain("TEST WORKS, 2 MILL RD"), 40: plain("WELDER"), 56: plain("ARMED"), 70: plain("Y"), 87: plain("Y"),
		84: {{"09", "XX"}}, 382: plain("TEST000000001"),
		47: {{"20261129", "LARCENY"}, {"", "TRESPASS"}, {"", "FORGERY"}, {"", "ARSON"}, {"", "PERJURY"}},
	} {
		text[number] = value
	}
	return text
}

func area(x0, x1, y0, y1 float64) cardlayout.Rect {
	return cardlayout.Rect{X: cardlayout.Span{x0, x1}, Y: cardlayout.Span{y0, y1}}
}

// The areas are those of the paper forms, and are not taken from the layouts.
func TestEveryValueIsInItsBlock(t *testing.T) {
	type block struct {
		page int
		area cardlayout.Rect
		want string
	}
	for layout, blocks := range map[string][]block{
		cardlayout.FD249: {
			{1, area(0, 3.18, 0, 0.9), ""}, {1, area(6.24, 8, 0, 0.9), ""}, {1, area(4.78, 8, 1.38, 2.63), ""},
			{1, area(4.2, 4.6, 0.4, 0.7), ""}, {1, area(5.15, 5.37, 0.42, 0.62), "X"},
			{1, area(5.8, 6.1, 0.4, 0.7), ""},
			{1, area(3.18, 8, 0.9, 1.38), "SAMPLE,ALEX J"}, {1, area(3.18, 4.78, 1.38, 1.86), "900112222"},
			{1, area(0, 4.78, 1.86, 2.63), "SAMPLE,AL EXAMPLE,ALEX"},
			{1, area(0, 1.58, 2.63, 2.99), "123456AB7"}, {1, area(1.58, 3.19, 2.63, 2.99), "MA12345678"},
			{1, area(3.88, 4.11, 2.63, 2.99), "04"}, {1, area(4.13, 4.35, 2.63, 2.99), "12"},
			{1, area(4.36, 4.78, 2.63, 2.99), "2010"}, {1, area(6.98, 7.49, 2.63, 2.99), "BRO"},
			{2, area(1.6, 1.8, 0.78, 0.98), "X"}, {2, area(1.6, 1.8, 1.15, 1.35), "X"},
			{2, area(4.35, 4.56, 1.25, 1.45), "X"}, {2, area(7.67, 7.86, 3.08, 3.57), "X X"},
			{2, area(1.96, 3.61, 0.59, 1.52), "11 30 2026"}, {2, area(1.96, 3.61, 1.52, 2.1), "11 29 2026"},
			{2, area(4.6, 8, 0.59, 1.52), "MA0000100 Anytown Police"}, {2, area(0, 1.96, 1.52, 2.1), "NH0000100"},
			{2, area(0, 1.96, 2.1, 3.08), "PP-123456789 AS-7654321"},
			{2, area(6.08, 7.24, 2.59, 3.08), "ANYTOWN"}, {2, area(7.24, 8, 2.59, 3.08), "MA"},
			{2, area(1.96, 6.08, 3.08, 3.67), "2026000417"}, {2, area(5.06, 8, 3.67, 4.25), "WELDER"},
			{2, area(0, 5.06, 4.25, 4.87), "11/29/2026 - LARCENY"}, {2, area(5.06, 8, 4.25, 4.87), ""},
			{2, area(0, 5.06, 4.87, 5.48), "TRESPASS"},
			{2, area(5.06, 8, 4.87, 5.48), "12/01/2026 - TRESPASS - FINE $100"},
			{2, area(0, 5.06, 6.1, 6.71), "4. ARSON 5. PERJURY"}, {2, area(5.06, 8, 6.71, 8), ""},
		},
		cardlayout.FD258: {
			{1, area(1.27, 2.99, 0, 0.59), ""}, {1, area(6.2, 8, 0, 0.9), ""}, {1, area(4.55, 8, 1.58, 2.9), ""},
			{1, area(2.99, 4.51, 2.09, 2.36), "AS-7654321"}, {1, area(2.99, 4.51, 2.64, 2.9), "PP-123456789"},
			{1, area(6.75, 8, 0.94, 1.27), "04 12 2010"},
		},
	} {
		t.Run(layout, func(t *testing.T) {
			card := draw(t, transaction("CART", everyBlock()), layout, overlay)
			for _, b := range blocks {
				if got := card.textOn(b.page, b.area); got != b.want {
					t.Errorf("page %d has %q at %v, not %q", b.page, got, b.area, b.want)
				}
			}
			if card.warns("text-continued", 0) {
				t.Error(card.findings)
			}
		})
	}
}

func TestAnAdultsBoxesAreNotTicked(t *testing.T) {
	text := arrest()
	text[22], text[70], text[41] = plain("20081130"), plain("N"), plain("1 MAIN ST, APT 2 NE")
	card := draw(t, transaction("CAR", text), cardlayout.FD249, overlay)
	if words := strings.Fields(card.text()); slices.Contains(words, "X") ||
		card.textOn(2, area(6.08, 8, 2.59, 3.08)) != "" {
		t.Error(words)
	}
}

func TestFurtherValuesGoToTheAdditionalBlockAndThenASheet(t *testing.T) {
	text := arrest()
	text[19], text[22] = nil, plain("19850412", "19860513")
	for i := range 18 {
		text[19] = append(text[19], []string{fmt.Sprintf("WWWWWWWWWWWWWWWW,NUMBER%02d", i)})
	}
	card := draw(t, transaction("CAR", text), cardlayout.FD249, overlay)
	wantAll(t, card.textOn(2, area(0, 5.06, 6.71, 8)), "NUMBER17", "05/13/1986")
	if all := card.text(); strings.Count(all, "NUMBER") != 18 || len(card.Pages) != 2 {
		t.Errorf("%d pages: %s", len(card.Pages), all)
	}
}

// picture is a scan of a blank form, and where a place on the card lies in it.
type picture struct {
	file, layout string
	page         int
	at           func(x, y float64) (float64, float64)
	inkBelow     uint8
	// handwriting, stamps and smudges are not part of the form.
	handwriting []cardlayout.Rect
}

func TestOverlaysAreClearOfTheRealFormsInk(t *testing.T) {
	scaled := func(ppi float64) func(x, y float64) (float64, float64) {
		return func(x, y float64) (float64, float64) { return x * ppi, y * ppi }
	}
	skewed := func(x, y float64) (float64, float64) {
		return 972.8 + 299.5*(x-3.22) - 2.98*(y-4.46), 1365.9 + 3.65*(x-3.22) + 301*(y-4.46)
	}
	full := everyBlock()
	for _, number := range []int{9, 18, 19, 37, 39, 40, 41, 56, 380} {
		full[number] = plain(strings.Repeat("ÉQ,gy W ", 9))
	}
	for i := range full[47] {
		full[47][i][1] = strings.Repeat("ÉQ,gy W ", 37)
	}
	for _, p := range []picture{
		{"fd249-front.jpg", cardlayout.FD249, 1, scaled(113.75), 215, nil},
		{"fd258-front.jpg", cardlayout.FD258, 1, skewed, 190, nil},
		{"fd249-back.jpg", cardlayout.FD249, 2, scaled(250), 150, []cardlayout.Rect{
			area(2.3, 3.5, 0.93, 1.25), area(4.65, 6.7, 0.65, 1.35), area(2.3, 3.4, 1.83, 2.08),
			area(2.6, 4.1, 3.3, 3.65), area(1.7, 3, 4.45, 4.83), area(1.3, 3.8, 6.9, 7.4),
			area(0.5, 2.4, 6.35, 6.68), area(1, 1.7, 4.95, 5.4), area(5.1, 5.3, 1.7, 1.8), area(2.2, 2.35, 5.9, 6),
		}},
	} {
		form, err := imagefile.Read(testkit.Shared(t, "corpus/blank-cards/"+p.file))
		if err != nil {
			t.Fatal(err)
		}
		for _, text := range []map[int]profile.Value{everyBlock(), full} {
			card := draw(t, transaction("CART", text), p.layout, overlay)
			page := strconv.Itoa(p.page)
			if touches := p.touches(form.Gray, card.render(200, "-f", page, "-l", page)); touches != nil {
				t.Errorf("%s: values touch the form at %v", p.file, touches[:min(8, len(touches))])
			}
		}
	}
}

// touches returns the places where an overlay at 200 ppi has ink on the form's. It leaves out the print boxes.
func (p picture) touches(form, overlay *image.Gray) (places []string) {
	for i, level := range overlay.Pix {
		x, y := (float64(i%overlay.Stride)+0.5)/200, (float64(i/overlay.Stride)+0.5)/200
		if level >= 128 || p.page == 1 && y > 2.96 || slices.ContainsFunc(p.handwriting, func(r cardlayout.Rect) bool {
			return r.X[0] < x && x < r.X[1] && r.Y[0] < y && y < r.Y[1]
		}) {
			continue
		}
		if u, v := p.at(x, y); form.GrayAt(int(u), int(v)).Y < p.inkBelow {
			places = append(places, fmt.Sprintf("%.2f,%.2f", x, y))
		}
	}
	return slices.Compact(places)
}

func TestFingertipsAreClearOfTheMarks(t *testing.T) {
	// The tip of the longest finger, which is half as wide as the rest, touches the image's top edge.
	hand := ridges(1500, 1000, image.Rect(200, 0, 1300, 900))
	for y := range 50 {
		copy(hand.Pix[y*1500+750:(y+1)*1500], slices.Repeat([]uint8{255}, 750))
	}
	card := draw(t, transaction("CAR", nil, rawPrint(finger.LeftFour, hand, 500)), cardlayout.FD249, overlay)
	page := card.render(200)
	// Left of the label, the ink begins below it; on the right, a tenth of an inch further down.
	tip, others := darkArea(page, image.Rect(110, 1198, 180, 1600)), darkArea(page, image.Rect(480, 1198, 530, 1600))
	if tip.Min.Y < 1220 || others.Min.Y-tip.Min.Y < 19 || card.warns("print-larger-than-box", finger.LeftFour) {
		t.Errorf("the tip covers %v and the others %v: %v", tip, others, card.findings)
	}
}

func TestAnyCharacterThatTheFontLacksIsReported(t *testing.T) {
	text := arrest()
	text[67] = profile.Value{{"MAKER", "李", "1"}}
	if card := draw(t, transaction("CAR", text), cardlayout.FD258, overlay); !card.warns("character-spelled", 0) {
		t.Error(card.findings)
	}
	if cardprint.CheckText("Zoë\tИванова\r\n\f") != nil || cardprint.CheckText("Zoë\n李") == nil {
		t.Error("plain text is judged wrongly")
	}
}

// The file is the FD-249 of release 1.0.0, as an agency would have copied it.
func TestALayoutOfTheFirstReleaseStillPrints(t *testing.T) {
	const path = "testdata/first-release.toml"
	card := draw(t, transaction("CART", arrest()), path, cardprint.Media{})
	wantAll(t, card.textOn(1, area(1.27, 2.99, 0, 0.59)), "TEST - NOT A REAL RECORD", "Page 1 of 2")
	wantAll(t, card.textOn(1, area(6.75, 8, 0.94, 1.27)), "12 Apr 1985")
	wantAll(t, card.textOn(2, area(0, 8, 0, 3.3)), "SAMPLE,ALEX J", "1. 29 Nov 2026 - LARCENY OVER $1200 2. TRESPASS")
}
