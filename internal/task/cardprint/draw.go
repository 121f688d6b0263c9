package cardprint

import (
	"fmt"
	"slices"
	"time"

	"livescan/capture/cardlayout"
	"livescan/internal/format/pdf"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// Options says how a card is drawn.
type Options struct {
	Layout *cardlayout.Layout
	Media
	// AgencyName is printed under the ORI if that is AgencyORI.
	AgencyName, AgencyORI string
	// Printer is the printer's maker, model and serial number, for its mark.
	Printer string
	// Training marks the card as a test whatever its type of transaction.
	Training bool
	Now      time.Time
}

// drawing is one card on its way to paper.
type drawing struct {
	*Card
	Options
	doc    *pdf.Document
	report finding.List
	// placed holds the indexes of the fields that have a block.
	placed map[int]bool
	// notices are short remarks for the front.
	notices []string
	// carried is text that has yet to find room.
	carried []entry
	// loose are the prints that get a sheet of their own.
	loose []finger.Position
}

// Draw lays the card out: its front, its back if the form has one, and as many
// further sheets as its text and prints need. The findings are warnings.
func (c *Card) Draw(options Options) (*pdf.Document, finding.List, error) {
	if err := options.fits(options.Layout); err != nil {
		return nil, nil, err
	}
	d := &drawing{
		Card: c, Options: options, placed: map[int]bool{}, report: slices.Clone(c.findings),
		doc: &pdf.Document{Title: "Fingerprint card " + c.TCN},
	}
	d.markPlaced()
	front := d.addPage(d.doc, d.Layout)
	d.drawPrints(front)
	if !d.Overlay {
		drawRules(front, d.Layout.Grid, pdf.Color(d.Layout.Ink))
	}
	d.drawMarks(front)
	d.drawSide(front, d.Layout.Front)
	if back := d.Layout.Back; len(back.Blocks)+len(back.Captions)+len(back.Rules) > 0 {
		d.drawSide(d.addPage(d.doc, d.Layout), back)
	}
	d.reportUnplaced()
	if err := d.drawCarriedSheets(); err != nil {
		return nil, nil, err
	}
	d.drawLooseSheets()
	d.drawNotices(front)
	for i, page := range d.doc.Pages[1:] {
		d.drawHeading(page, fmt.Sprintf("Page %d of %d", i+2, len(d.doc.Pages)))
	}
	return d.doc, d.report, nil
}

func (d *drawing) warn(f finding.Finding) { d.report = append(d.report, f) }

func (d *drawing) isTest() bool { return d.test || d.Training }

func (d *drawing) drawSide(page *pdf.Page, side cardlayout.Side) {
	if !d.Overlay {
		drawForm(page, d.Layout, side)
	}
	for _, block := range side.Blocks {
		switch area := entryArea(d.Layout, block); block.Shows {
		case cardlayout.Barcode:
			d.drawBarcode(page, area)
		case cardlayout.Agency:
			d.fill(page, slot{area, block.Size}, d.agency())
		case "":
			d.fill(page, slot{area, block.Size}, d.entries(block.Fields)...)
		}
	}
	// Last, since it takes what the others could not hold.
	if block, ok := showing(side, cardlayout.Rest); ok {
		d.carried = append(d.carried, d.unplaced()...)
		d.flow(page, entryArea(d.Layout, block))
	}
}

func showing(side cardlayout.Side, content cardlayout.Content) (cardlayout.Block, bool) {
	for _, block := range side.Blocks {
		if block.Shows == content {
			return block, true
		}
	}
	return cardlayout.Block{}, false
}
