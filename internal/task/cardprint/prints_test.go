package cardprint_test

import (
	"bytes"
	"image"
	"strings"
	"testing"

	"livescan/capture/cardlayout"
	"livescan/internal/task/cardprint"
	"livescan/internal/task/inspection"
	"livescan/internal/testkit"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

var overlay = cardprint.Media{Overlay: true}

func TestPrintsAreLifeSizeAndUnchanged(t *testing.T) {
	// Each has half an inch of ink, a tenth of an inch from its top-left corner, in an image an inch square.
	at := func(ppi int) *image.Gray { return ridges(ppi, ppi, image.Rect(ppi/10, ppi/10, ppi*6/10, ppi*6/10)) }
	card := draw(t, transaction("CAR", nil, rawPrint(1, at(500), 500), rawPrint(2, at(1000), 1000),
		rawPrint(3, at(500), 0)), cardlayout.FD258, overlay)
	page := card.render(200)
	for p := finger.RightThumb; p <= finger.RightMiddle; p++ {
		box := layoutNamed(t, cardlayout.FD258).Box(p)
		middle := image.Pt(int(box.X.Middle()*200), int(box.Y.Middle()*200))
		if got, want := darkArea(page, image.Rect(-140, -140, 140, 140).Add(middle)),
			image.Rect(-80, -80, 20, 20).Add(middle); !near(got, want, 2) {
			t.Errorf("the ink of the %s covers %v, not %v", p.Name(), got, want)
		}
	}
	card.poppler("pdfimages", "-png", card.path, card.path)
	if !bytes.Equal(testkit.PNG(t, card.path+"-001.png").Pix, at(1000).Pix) {
		t.Error("the 1000 ppi print's pixels changed")
	}
	if !card.warns("resolution-unknown", 3) || card.warns("resolution-unknown", 2) {
		t.Error(card.findings)
	}
	wantAll(t, card.text(), "Scale unknown: 3")
}

func TestPrintLargerThanItsBox(t *testing.T) {
	card := draw(t, transaction("CAR", nil,
		// only its margin is too large
		rawPrint(finger.LeftMiddle, ridges(1200, 1200, image.Rect(0, 0, 600, 600)), 500),
		rawPrint(finger.PlainRightThumb, ridges(500, 900, image.Rect(30, 200, 470, 800)), 500),
		rawPrint(finger.RightIndex, ridges(1000, 1000, image.Rect(0, 0, 1000, 1000)), 500),
	), cardlayout.FD258, overlay)
	const code = "print-larger-than-box"
	if card.warns(code, finger.LeftMiddle) || !card.warns(code, finger.PlainRightThumb) ||
		!card.warns(code, finger.RightIndex) {
		t.Error(card.findings)
	}
	wantAll(t, card.text("-l", "1"), "Wider or taller than box: 2, 11")
	if sheet := card.text("-f", "2"); !strings.Contains(sheet, "2. RIGHT INDEX") || strings.Contains(sheet, "THUMB") {
		t.Errorf("the further page has %q", sheet)
	}
	page := card.render(100)
	if got := darkArea(page, image.Rect(130, 291, 350, 440)); !near(got, image.Rect(161, 296, 322, 440), 2) {
		t.Errorf("the right index covers %v, beyond its box", got)
	}
	if got := darkArea(page, image.Rect(322, 448, 482, 594)); got.Dx() < 119 || got.Dy() < 117 {
		t.Errorf("only %v of the left middle finger shows", got)
	}
}

func TestMissingFingers(t *testing.T) {
	stump := ridges(300, 300, image.Rect(0, 0, 300, 300))
	text := map[int]profile.Value{84: {{"01", "XX"}, {"03", "XX"}, {"07", "UP"}, {"08", "XX"},
		{"09", "UP"}, {"10", "UP"}}}
	card := draw(t, transaction("CAR", text, rawPrint(3, stump, 500)), cardlayout.FD249, overlay)
	for p, want := range map[finger.Position]string{
		1: "XX AMPUTATED", 11: "XX AMPUTATED", 7: "UP UNABLE TO PRINT", 3: "XX", 2: "NO PRINT",
		14: "SCANNER NOT STATED UP XX",
	} {
		if got := card.textIn(layoutNamed(t, cardlayout.FD249).Box(p)); got != want {
			t.Errorf("box %d says %q, not %q", p, got, want)
		}
	}
	wantAll(t, card.findings[0].Message, "2, 4, 5, 6, 12, 13.")
}

func TestThumbsOfFlatsAreNeverGuessed(t *testing.T) {
	// The right thumb is the short one, and lies on the left.
	both := ridges(1000, 700, image.Rect(600, 100, 900, 600))
	for y := 100; y < 300; y++ {
		clear(both.Pix[y*1000+100:][:300])
	}
	record := rawPrint(finger.BothThumbs, both, 500)
	t.Run("whole", func(t *testing.T) {
		card := draw(t, transaction("CAR", nil, record), cardlayout.FD258, overlay)
		if !card.warns("print-without-box", finger.BothThumbs) || len(card.Pages) != 2 {
			t.Error(card.findings)
		}
	})
	t.Run("segmented", func(t *testing.T) {
		record.Set(21, [][]string{{"1", "100", "399", "100", "299"}, {"6", "600", "899", "100", "599"}})
		card := draw(t, transaction("CAR", nil, record), cardlayout.FD258, overlay)
		page := card.render(100)
		left, right := darkArea(page, image.Rect(322, 620, 402, 800)), darkArea(page, image.Rect(402, 620, 482, 800))
		if left.Dy() < 98 || right.Dy() > 42 || right.Empty() || len(card.Pages) != 1 {
			t.Errorf("the left thumb covers %v and the right %v, on %d pages", left, right, len(card.Pages))
		}
	})
}

func TestCalibrationMarks(t *testing.T) {
	text := map[int]profile.Value{67: {{"MAKER", "MODEL 1", "SN7"}}}
	card, layout := draw(t, transaction("CAR", text), cardlayout.FD258, overlay), layoutNamed(t, cardlayout.FD258)
	wantAll(t, card.textIn(layout.Box(finger.LeftFour)), "MAKER MODEL 1 SN7")
	wantAll(t, card.textIn(layout.Box(finger.RightFour)), "Acme Laser 9 SN42 livescan", "2026-12-19 15:04")

	strip := card.render(2000, "-x", "6440", "-y", "11920", "-W", "3200", "-H", "250") // the top of both thumb boxes
	for i := range 16 {
		x := 160 + 80*i + 40
		if upper, lower := strip.GrayAt(x, 90).Y, strip.GrayAt(x, 190).Y; int(upper) != 17*i || upper != 255-lower {
			t.Errorf("gray step %d is %d over %d", i, upper, lower)
		}
	}
	var across, down []uint8
	for i := range 800 {
		across, down = append(across, strip.GrayAt(1600+i, 120).Y), append(down, strip.GrayAt(2550, i%250).Y)
	}
	for _, line := range [][]uint8{across, down[:250]} {
		if widths := barWidths(line); len(widths) != 23 || widths[0] < 3 || widths[0] > 5 {
			t.Errorf("bars and gaps of %v pixels are not 12 bars of 0.002 inch", widths)
		}
	}
}

// barWidths returns the lengths of the dark and light runs from the first dark pixel to the last.
func barWidths(line []uint8) []int {
	var widths []int
	dark := false
	for _, level := range line {
		if level < 128 != dark {
			dark, widths = !dark, append(widths, 0)
		}
		if widths != nil {
			widths[len(widths)-1]++
		}
	}
	return widths[:max(0, len(widths)-1)]
}

func TestPrintThatDoesNotDecodeGivesNoCard(t *testing.T) {
	record := rawPrint(finger.LeftRing, ridges(300, 300, image.Rectangle{}), 500)
	record.SetText(11, "WSQ20")
	record.Data = []byte{0xff, 0xa0, 0xff, 0xa2, 0}
	tx := transaction("CAR", nil, record)
	if _, err := cardprint.Read(tx, inspection.Fitting(tx, nil, now)); err == nil ||
		!strings.Contains(err.Error(), "left ring finger cannot be used") {
		t.Error(err)
	}
}
