package cardprint_test

import (
	"image"
	"testing"

	"livescan/capture/card"
	"livescan/capture/cardlayout"
	"livescan/internal/format/imagefile"
	"livescan/internal/task/cardprint"
	"livescan/internal/testkit/cardtest"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

func quarterTurn(img *image.Gray) *image.Gray {
	width, height := img.Rect.Dx(), img.Rect.Dy()
	out := image.NewGray(image.Rect(0, 0, height, width))
	for y := range height {
		for x := range width {
			out.Pix[x*height+height-1-y] = img.Pix[y*img.Stride+x]
		}
	}
	return out
}

func TestPrintedCardScansBackToTheSamePrints(t *testing.T) {
	printtest.Heavy(t)
	cases := []struct {
		layout string
		page   cardprint.Paper
		turns  int
		absent finger.Position
	}{
		{cardlayout.FD249, cardprint.CardStock, 1, 0},
		{cardlayout.FD258, cardprint.Letter, 2, finger.LeftRing},
	}
	if !printtest.Real(t) {
		cases = cases[1:] // a page takes seconds to render, and this one has the most to go wrong
	}
	for _, c := range cases {
		t.Run(c.layout, func(t *testing.T) {
			prints, text := cardtest.Tidy(t), arrest()
			if c.absent != 0 {
				delete(prints, c.absent)
				text[84] = profile.Value{{"09", "XX"}}
			}
			var records []*an2k.Record
			for p, img := range prints {
				records = append(records, rawPrint(p, img, 500))
			}
			scan := draw(t, transaction("CART", text, records...), c.layout, cardprint.Media{Page: c.page}).render(600)
			for range c.turns {
				scan = quarterTurn(scan)
			}

			found, findings := card.Find(imagefile.Image{Gray: scan, PPI: 600}, layoutNamed(t, cardlayout.FD258),
				layoutNamed(t, cardlayout.FD249))
			if found == nil {
				t.Fatal(findings)
			}
			cuts := found.Cut(found.Boxes)
			if len(cuts) != len(prints) {
				t.Fatalf("%d prints came back, of %d", len(cuts), len(prints))
			}
			worst := 1.0
			for _, cut := range cuts {
				// The print must be in the middle of its own box, ridge for ridge: no scaling or mirroring
				// survives this.
				want, box := prints[cut.Position], found.Boxes[cut.Position-1]
				corner := box.Ruled.Min.Add(box.Ruled.Size().Sub(want.Rect.Size()).Div(2)).Sub(box.Area.Min)
				likeness := cardtest.Likeness(cut.Image, want, corner, 3)
				if worst = min(worst, likeness); likeness < 0.85 {
					t.Errorf("the %s correlates only %.2f with what was printed", cut.Position.Name(), likeness)
				}
			}
			t.Logf("lowest correlation %.2f", worst)
		})
	}
}

func TestOnRealPrints(t *testing.T) {
	printtest.OnRealPrints(t, TestPrintedCardScansBackToTheSamePrints)
}
