package cardprint

import (
	"fmt"

	"livescan/capture/cardlayout"
	"livescan/internal/format/pdf"
	"livescan/nistbuild/finger"
)

const alignmentHelp = `ALIGNMENT PAGE. Print it on a spare pre-printed card.
1. On each scale, read where the card's own line crosses it.
2. Enter the two readings as this printer's offsets.
3. Print this page again: the crosses should lie on the corners of the boxes.`

// Alignment returns the page from which a printer's offsets are read, and by
// which its scale and grays are checked. Unless the media is an overlay, the
// page draws the card's grid itself.
func Alignment(layout *cardlayout.Layout, media Media) (*pdf.Document, error) {
	if err := media.fits(layout); err != nil {
		return nil, err
	}
	doc := &pdf.Document{Title: "Alignment page"}
	page := media.addPage(doc, layout)
	box := func(p finger.Position) pdf.Rect { return rectOf(layout.Box(p)) }
	drawGrayBands(page, box(finger.PlainLeftThumb))
	drawFineBars(page, box(finger.PlainRightThumb))
	plain := box(finger.LeftFour)
	drawRuler(page, layout.Width/2, plain.Y+plain.Height/2)
	help := pdf.Rect{X: 0.25, Y: layout.PrintArea().Y[0] + 0.15, Width: layout.Width * 0.75, Height: 1.2}
	if !media.Overlay {
		drawRules(page, layout.Grid, pdf.Color(layout.Ink))
		help.Y = 0.4
		drawIfFits(page, slot{help, cardlayout.EntrySize}, "TEST PAGE. Check the ruler's length, "+
			"that the gray bands show 16 steps, and that the fine bars beside them stay apart.", smallestEntry)
		return doc, nil
	}
	drawIfFits(page, slot{help, cardlayout.EntrySize},
		fmt.Sprintf("%s\nOffsets now: right %g mm, down %g mm.", alignmentHelp, media.Right, media.Down), smallestEntry)
	pen := pdf.Pen{Width: 0.008}
	for _, p := range []finger.Position{finger.LeftIndex, finger.LeftMiddle, finger.LeftRing, finger.LeftLittle} {
		for _, y := range []float64{box(p).Y, box(p).Bottom()} {
			const arm = 0.12
			page.Line(box(p).X-arm, y, box(p).X+arm, y, pen)
			page.Line(box(p).X, y-arm, box(p).X, y+arm, pen)
		}
	}
	// The scales ignore the present offsets, so that a reading is the value to enter.
	page.Origin.X -= media.Right / mmPerInch
	page.Origin.Y -= media.Down / mmPerInch
	across, down := box(finger.LeftRing), box(finger.LeftLittle)
	drawScale(page, pdf.Point{X: across.X, Y: across.Y + across.Height/2}, pdf.Point{X: 1}, "RIGHT (mm)")
	drawScale(page, pdf.Point{X: down.X + down.Width/3, Y: down.Y}, pdf.Point{Y: 1}, "DOWN (mm)")
	return doc, nil
}

// drawScale draws millimeter ticks on both sides of zero, along a level or upright direction.
func drawScale(page *pdf.Page, zero, along pdf.Point, name string) {
	font := pdf.Font{Size: 6.5}
	for mm := -MaxOffset; mm <= MaxOffset; mm++ {
		distance, length := float64(mm)/mmPerInch, 0.08
		x, y := zero.X+along.X*distance, zero.Y+along.Y*distance
		if mm%5 == 0 {
			length = 0.15
			page.TextCentered(x+along.Y*0.26, y+along.X*0.22+0.03, fmt.Sprint(mm), font)
		}
		page.Line(x, y, x+along.Y*length, y+along.X*length, pdf.Pen{Width: 0.006})
	}
	const reach = MaxOffset / mmPerInch
	page.Text(zero.X-along.X*reach, zero.Y-along.Y*reach-0.07, name, pdf.Font{Size: 7, Face: pdf.Bold})
}
