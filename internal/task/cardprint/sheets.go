package cardprint

import (
	"slices"
	"strings"

	"livescan/capture/cardlayout"
	"livescan/internal/format/pdf"
	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
)

const (
	// headingHeight is kept free at the top of every page but the front.
	headingHeight = 0.5
	labelWidth    = 1.5
)

// passage is labeled text that has yet to find room.
type passage struct {
	label, text string
	// lines is text as wrapped to wrappedTo inches, once it has begun to flow over pages.
	lines     []string
	wrappedTo float64
}

func (d *drawing) carry(entries ...entry) {
	for _, e := range entries {
		text := strings.Join(e.lines(true), "\n")
		if !e.numbered {
			text = runOn(e.lines(true))
		}
		if text != "" {
			d.carried = append(d.carried, passage{label: e.label, text: text})
		}
	}
}

// fillRest writes the carried text in a block. If a table of it is too long, it runs on, to save a sheet.
func (d *drawing) fillRest(page *pdf.Page, area pdf.Rect) {
	whole := d.carried
	d.carried = slices.Clone(whole)
	d.flow(&pdf.Page{}, area)
	fitsAsTable := len(d.carried) == 0
	var sentences []string
	for _, p := range whole {
		sentences = append(sentences, p.label+": "+p.text)
	}
	if d.carried = nil; fitsAsTable || !drawIfFits(page, slot{area, valueFont.Size}, runOn(sentences), smallestEntry) {
		d.carried = whole
		d.flow(page, area)
	}
}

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
func (e *passage) wrap(width float64) []string {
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
