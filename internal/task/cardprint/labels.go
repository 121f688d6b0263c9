package cardprint

import (
	"fmt"
	"strings"

	"livescan/capture/cardlayout"
	"livescan/internal/format/pdf"
	"livescan/nistbuild/profile"
)

const testMark = "TEST - NOT A REAL RECORD"

// labelPages says on each page whose it is and which, in case they are parted.
func (d *drawing) labelPages() {
	for i, page := range d.doc.Pages {
		number := fmt.Sprintf("Page %d of %d", i+1, len(d.doc.Pages))
		backArea, backHasBlock := d.areaShowing(d.Layout.Back, cardlayout.Notices)
		switch {
		case len(d.doc.Pages) == 1:
			d.drawNotices(page, d.notices)
		case i == 0:
			d.drawNotices(page, append([]string{number}, d.notices...))
		case i == 1 && backHasBlock:
			parts := []string{number, "TCN " + d.TCN, d.value(profile.RoleName).First()}
			if d.isTest() {
				parts = append([]string{testMark}, parts...)
			}
			drawRemarks(page, backArea, parts)
		default:
			d.drawHeading(page, number)
		}
	}
}

func (d *drawing) drawHeading(page *pdf.Page, pageNumber string) {
	const margin = printerMargin
	bold, small := pdf.Font{Size: 10, Face: pdf.Bold}, pdf.Font{Size: 8}
	right := d.Layout.Width - margin
	width := right - margin - bold.Width(testMark) - 0.1
	firstLine := func(text string, font pdf.Font) string {
		if font.Width(text) <= width {
			return text
		}
		return font.Wrap(text, width-font.Em())[0] + "…"
	}
	page.Text(margin, 0.28, firstLine(d.value(profile.RoleName).First(), bold), bold)
	page.Text(margin, 0.43, firstLine("TCN "+d.TCN, small), small)
	page.TextRight(right, 0.43, pageNumber, small)
	if d.isTest() {
		page.TextRight(right, 0.28, testMark, bold)
	}
}

// drawNotices writes the test mark and the remarks. A form with no block for them gets them along its top.
func (d *drawing) drawNotices(front *pdf.Page, remarks []string) {
	area, ok := d.areaShowing(d.Layout.Front, cardlayout.Notices)
	if !ok {
		area = pdf.Rect{X: cardMargin, Y: cardMargin, Width: d.Layout.Width - 2*cardMargin, Height: 0.4}
	}
	if own, ok := d.areaShowing(d.Layout.Front, cardlayout.Test); ok && d.isTest() {
		drawLines(front, own, []string{testMark}, pdf.Font{Size: cardlayout.EntrySize, Face: pdf.Bold})
	} else if d.isTest() {
		font := pdf.Font{Size: 8, Face: pdf.Bold}
		drawLines(front, area, []string{testMark}, font)
		area.Y, area.Height = area.Y+font.Em()*leading, area.Height-font.Em()*leading
	}
	drawRemarks(front, area, remarks)
}

// drawRemarks writes in small type what is also said elsewhere, as far as there is room.
func drawRemarks(page *pdf.Page, area pdf.Rect, remarks []string) {
	const largest, smallest = 5.5, 4.5
	if text := strings.Join(remarks, ". "); text != "" && !drawIfFits(page, slot{area, largest}, text, smallest) {
		font := pdf.Font{Size: smallest}
		drawLines(page, area, beginning(text, area, font), font)
	}
}
