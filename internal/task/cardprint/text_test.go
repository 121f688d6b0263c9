package cardprint_test

import (
	"fmt"
	"image"
	"strings"
	"testing"

	"github.com/boombuler/barcode/code128"

	"livescan/capture/cardlayout"
	"livescan/internal/format/pdf"
	"livescan/internal/pixel/gray"
	"livescan/internal/task/cardprint"
	"livescan/internal/task/inspection"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/profile"
)

var plain = profile.Plain

func arrest() map[int]profile.Value {
	return map[int]profile.Value{
		18: plain("SAMPLE,ALEX J"), 19: plain("SAMPLE,AL"), 20: plain("MA"), 21: plain("US"), 22: plain("19850412"),
		24: plain("M"), 25: plain("U"), 27: plain("510"), 29: plain("175"), 31: plain("BRO"), 32: plain("BLK"),
		38: plain("20261130"), 41: plain("1 TEST ST, ANYTOWN MA"), 45: plain("20261130"),
		380: plain("OFFICER SAMPLE,TEST PD"),
		47:  {{"20261129", "LARCENY OVER $1200"}, {"", "TRESPASS"}}, 51: {{"20261201", "TRESPASS", "FINE $100"}},
	}
}

func TestEveryStockAndForm(t *testing.T) {
	for name, size := range map[cardprint.Paper]pdf.Size{
		"": {Width: 8, Height: 8}, cardprint.Letter: pdf.Letter, cardprint.A4: pdf.A4,
	} {
		for layout, wants := range map[string][]string{
			cardlayout.FD249: {"04 12 1985", "11/29/2026 - LARCENY OVER $1200", "TRESPASS - FINE $100", "Page 2 of 2"},
			cardlayout.FD258: {"04 12 1985", "11/30/2026"},
		} {
			t.Run(layout+string(name), func(t *testing.T) {
				card := draw(t, transaction("CAR", arrest()), layout, cardprint.Media{Page: name})
				text := card.text()
				wantAll(t, text,
					append(wants, "SAMPLE,ALEX J", "MA0000100 Anytown Police", sampleTCN, "1. R. THUMB")...)
				if card.Pages[0].Size != size || strings.Contains(text, "NOT A REAL") ||
					strings.Contains(text, "6 inches") != (name != "") {
					t.Errorf("a page of %v says %q", card.Pages[0].Size, text)
				}
				if card.warns("no-place-on-form", 0) != (layout == cardlayout.FD258) {
					t.Error(card.findings)
				}
			})
		}
	}
}

func TestOverlayHasNoFormAndMoves(t *testing.T) {
	tx := transaction("CAR", arrest())
	still := draw(t, tx, cardlayout.FD258, overlay)
	if text := still.text(); strings.Contains(text, "THUMB") || !strings.Contains(text, "SAMPLE,ALEX J") {
		t.Error(text)
	}
	page := still.render(127)
	if rules := darkArea(page, image.Rect(0, 550, 1016, 590)); !rules.Empty() {
		t.Errorf("a rule is at %v", rules)
	}
	moved := draw(t, tx, cardlayout.FD258, cardprint.Media{Overlay: true, Right: 2, Down: -1}).render(127)
	if got, want := darkArea(moved, moved.Rect), darkArea(page, page.Rect).Add(image.Pt(10, -5)); !near(got, want, 1) {
		t.Errorf("the ink covers %v, not %v", got, want)
	}
}

func TestLongTextIsNeverCut(t *testing.T) {
	var words []string
	long := func(count int) string {
		for range count {
			words = append(words, fmt.Sprintf("W%04dŁ", len(words)))
		}
		return strings.Join(words[len(words)-count:], " ")
	}
	text := arrest()
	text[18], text[41], text[39], text[9] = plain("NGUYỄN-MÜLLER,ZOË ИВАНОВА 李"), plain(long(60)),
		plain(long(20)), plain(long(12))
	text[19], text[24], text[900] = plain(long(4), long(4), long(4), long(20)), plain(long(1)), plain(long(300))
	text[67] = profile.Value{{long(4), long(4), long(12)}}
	text[47], text[51] = nil, nil
	for i := range 40 {
		text[47] = append(text[47], []string{"20261129", long(1 + i)})
		text[51] = append(text[51], []string{"20261201", long(3), long(5)})
	}
	card := draw(t, transaction("CART", text), cardlayout.FD249, cardprint.Media{})
	wantAll(t, card.text(), append(words, "NGUYỄN-MÜLLER,ZOË ИВАНОВА [U+674E]", "(cont.)", "40. 11/29/2026")...)
	if !card.warns("text-continued", 0) || !card.warns("character-spelled", 0) {
		t.Error(card.findings)
	}
	if marks := strings.Count(card.text(), "TEST - NOT A REAL RECORD"); marks != len(card.Pages) {
		t.Errorf("%d of %d pages are marked as a test", marks, len(card.Pages))
	}
}

func TestInterpolFieldsGoByTheirMeaning(t *testing.T) {
	tx := transaction("CPS", map[int]profile.Value{
		3: plain("0300"), 30: plain("SAMPLE/ALEX"), 32: plain("1 RUE DU TEST"), 66: plain("BUREAU LYON"),
		41: plain("M178"), 54: plain("THEFT"),
	})
	tx.Records[0].SetText(13, "INT-I")
	card := draw(t, tx, cardlayout.FD249, overlay)
	if got := card.textOn(2, area(1.96, 6.08, 2.59, 3.08)); got != "1 RUE DU TEST" {
		t.Errorf("the residence is %q", got)
	}
	wantAll(t, card.text(), "SAMPLE/ALEX", "178 cm", "THEFT", "Address for the result BUREAU LYON")
}

func TestBarcodeHoldsTheTCN(t *testing.T) {
	for _, tcn := range []string{"2600000001K", strings.Repeat("aZ-9", 10)} {
		tx := transaction("CAR", nil)
		tx.Records[0].SetText(9, tcn)
		line := draw(t, tx, cardlayout.FD249, overlay).render(600, "-x", "0", "-y", "660", "-W", "1900", "-H", "20")
		got := barWidths(gray.Row(line, 0))
		code, _ := code128.Encode(tcn)
		modules := make([]uint8, code.Bounds().Dx()+1)
		for x := range modules {
			if modules[x] = 255; x < len(modules)-1 {
				level, _, _, _ := code.At(x, 0).RGBA()
				modules[x] = uint8(level)
			}
		}
		want := barWidths(modules)
		if len(got) != len(want) {
			t.Fatalf("%d bars and gaps, not %d", len(got), len(want))
		}
		dots := (got[0] + got[1] + got[2] + got[3] + got[4] + got[5] + 5) / 11 // a symbol has 11 modules
		for i := range want {
			if (got[i]+dots/2)/dots != want[i] {
				t.Fatalf("widths %v are not %d times %v", got, dots, want)
			}
		}
	}
	tx := transaction("CAR", nil)
	tx.Records[0].SetText(9, strings.Repeat("A", 90))
	if card := draw(t, tx, cardlayout.FD249, overlay); !card.warns("no-barcode", 0) {
		t.Error(card.findings)
	}
}

func TestAlignmentScalesStayWhereTheRulesAre(t *testing.T) {
	render := func(media cardprint.Media) *image.Gray {
		doc, err := cardprint.Alignment(layoutNamed(t, cardlayout.FD258), media)
		if err != nil {
			t.Fatal(err)
		}
		return save(t, doc).render(127)
	}
	// At 5 pixels a millimeter: the scale across the rule at x = 4.82, and the cross at 1.61, 5.96.
	still, moved := render(overlay), render(cardprint.Media{Overlay: true, Right: 3, Down: -2})
	ticks, cross := image.Rect(500, 664, 720, 670), image.Rect(160, 720, 260, 790)
	for _, page := range []*image.Gray{still, moved} {
		if got := darkArea(page, ticks); !near(got, image.Rect(612-75, 664, 612+75, 670), 1) {
			t.Errorf("the scale covers %v", got)
		}
	}
	if got, want := darkArea(moved, cross), darkArea(still, cross).Add(image.Pt(15, -10)); !near(got, want, 1) {
		t.Errorf("the cross is at %v, not %v", got, want)
	}
}

func TestParseOffset(t *testing.T) {
	for typed, want := range map[string]float64{"": 0, "1.5": 1.5, "−1,5 MM": -1.5, "+2mm": 2} {
		if got, err := cardprint.ParseOffset(typed); got != want || err != nil {
			t.Errorf("%q gave %v, %v", typed, got, err)
		}
	}
	for _, typed := range []string{"left", "16", "NaN", "1in"} {
		if _, err := cardprint.ParseOffset(typed); err == nil {
			t.Errorf("%q was taken", typed)
		}
	}
}

func TestPlainTextKeepsColumnsAndEveryLine(t *testing.T) {
	text := "  A\tB\r\n" + strings.Repeat("X", 300) + "\f"
	for i := range 150 {
		text += fmt.Sprintf("LINE %d Zoë\n", i)
	}
	doc, err := cardprint.Text("Rap sheet", text, cardprint.A4)
	if err != nil {
		t.Fatal(err)
	}
	pages := save(t, doc)
	wantAll(t, string(pages.poppler("pdftotext", "-l", "1", "-fixed", "6", pages.path, "-")), "A     B")
	if all := pages.text(); strings.Count(all, "X") != 300 || strings.Count(all, "Zoë") != 150 || len(doc.Pages) != 4 {
		t.Errorf("%d pages: %q", len(doc.Pages), all)
	}
	for _, unfit := range []string{" \r\n", strings.Repeat("a\f", 501)} {
		if _, err := cardprint.Text("", unfit, ""); err == nil {
			t.Errorf("%.20q was laid out", unfit)
		}
	}
}

// FuzzCard checks that whatever parses is drawn or refused, without a panic or a hang.
func FuzzCard(f *testing.F) {
	seed, err := transaction("CART", arrest(), rawPrint(15, ridges(20, 20, image.Rect(0, 0, 9, 9)), 100)).Marshal()
	if err != nil {
		f.Fatal(err)
	}
	f.Add(seed)
	layout := layoutNamed(f, cardlayout.FD249)
	f.Fuzz(func(t *testing.T, data []byte) {
		tx, _ := an2k.Parse(data)
		if tx == nil {
			return
		}
		card, err := cardprint.Read(tx, inspection.Fitting(tx, nil, now))
		if err != nil {
			return
		}
		if doc, _, err := card.Draw(cardprint.Options{Layout: layout}); err == nil {
			doc.Pages[0].Raster(10)
			if _, err := doc.Bytes(); err != nil {
				t.Error(err)
			}
		}
	})
}
