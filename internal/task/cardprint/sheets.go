package cardprint

import (
	"fmt"
	"strings"

	"livescan/capture/cardlayout"
	"livescan/internal/format/pdf"
	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

const (
	testMark = "TEST - NOT A REAL RECORD"
	// headingHeight is kept free at the top of every page but the front.
	headingHeight = 0.5
	labelWidth    = 1.5
)

// addSheet adds a page that no form underlies.
func (d *drawing) addSheet() *pdf.Page {
	page := d.addPage(d.doc, d.Layout)
	page.Line(cardMargin, headingHeight, d.Layout.Width-cardMargin, headingHeight, pdf.Pen{Width: cardlayout.ThinRule})
	return page
}

func (d *drawing) sheetArea() pdf.Rect {
	const margin = printerMargin
	return pdf.Rect{
		X: margin, Y: headingHeight + 0.1, Width: d.Layout.Width - 2*margin,
		Height: d.Layout.Height - headingHeight - 0.1 - margin,
	}
}

// flow writes carried entries, each beside its label, until the area is full.
func (d *drawing) flow(page *pdf.Page, area pdf.Rect) {
	labelFont := pdf.Font{Size: 7, Face: pdf.Bold}
	indent := min(labelWidth, area.Width/3)
	room := linesIn(area, valueFont) - 1 // the last line is for saying that there is more
	for line := 0; len(d.carried) > 0; {
		e := &d.carried[0]
		label := labelFont.Wrap(e.label, indent-0.05)
		label = label[:min(len(label), max(1, room))]
		if line+len(label) > room {
			page.Text(area.X, baseline(area, valueFont, line), seeLater, valueFont)
			return
		}
		lines := e.wrap(area.Width - indent)
		shown := min(len(lines), room-line)
		for i, text := range label {
			page.Text(area.X, baseline(area, valueFont, line+i), text, labelFont)
		}
		for i, text := range lines[:shown] {
			page.Text(area.X+indent, baseline(area, valueFont, line+i), text, valueFont)
		}
		line += max(shown, len(label))
		if shown == len(lines) {
			d.carried = d.carried[1:]
			continue
		}
		e.label, e.lines = strings.TrimSuffix(e.label, " (continued)")+" (continued)", lines[shown:]
	}
}

// wrap returns the lines that are still to be written. It keeps them, so that a long text is not
// wrapped again for every page.
func (e *entry) wrap(width float64) []string {
	if e.lines == nil || width < e.wrappedTo-0.001 {
		if e.lines != nil {
			e.text = strings.Join(e.lines, "\n")
		}
		e.lines, e.wrappedTo = valueFont.Wrap(e.text, width), width
	}
	return e.lines
}

func (d *drawing) drawCarriedSheets() error {
	before := len(d.doc.Pages)
	for len(d.carried) > 0 {
		if len(d.doc.Pages) == maxPages {
			return message.Errorf(
				"The file's text would fill over %d pages, too many for a card. Read it in the viewer.",
				maxPages)
		}
		d.flow(d.addSheet(), d.sheetArea())
	}
	if len(d.doc.Pages) > before {
		d.warn(finding.Warnf(codeContinued,
			"The text does not fit on the card and continues from page %d. Keep the pages together.", before+1))
	}
	return nil
}

// drawHeading says whose page this is, in case it is parted from the front.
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
func (d *drawing) drawNotices(front *pdf.Page) {
	area := pdf.Rect{X: cardMargin, Y: cardMargin, Width: d.Layout.Width - 2*cardMargin, Height: 0.4}
	if block, ok := showing(d.Layout.Front, cardlayout.Notices); ok {
		area = entryArea(d.Layout, block)
	}
	if d.isTest() {
		font := pdf.Font{Size: 8, Face: pdf.Bold}
		drawLines(front, area, []string{testMark}, font)
		area.Y, area.Height = area.Y+font.Em()*leading, area.Height-font.Em()*leading
	}
	notices := d.notices
	if pages := len(d.doc.Pages); pages > 1 {
		notices = append([]string{fmt.Sprintf("Page 1 of %d", pages)}, notices...)
	}
	font := pdf.Font{Size: 5.5}
	drawLines(front, area, font.Wrap(strings.Join(notices, ". "), area.Width), font)
}
