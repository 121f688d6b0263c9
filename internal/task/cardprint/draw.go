package cardprint

import (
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
	// blocks are those of both sides that this stock has.
	blocks []cardlayout.Block
	// placed holds the indexes of the fields that have a block.
	placed map[int]bool
	// notices are short remarks for the front.
	notices []string
	// carried is text that has yet to find room.
	carried []passage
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
	d.blocks = slices.Concat(d.blocksOf(d.Layout.Front), d.blocksOf(d.Layout.Back))
	d.markPlaced()
	d.carryUnchosen()
	front := d.addPage(d.doc, d.Layout)
	d.drawPrints(front, d.drawMarks(front))
	if !d.Overlay {
		drawRules(front, d.Layout.Grid, pdf.Color(d.Layout.Ink))
	}
	d.drawSide(front, d.Layout.Front)
	if back := d.Layout.Back; len(back.Blocks)+len(back.Captions)+len(back.Rules) > 0 {
		d.drawSide(d.addPage(d.doc, d.Layout), back)
	}
	d.reportUnplaced()
	if err := d.drawCarriedSheets(); err != nil {
		return nil, nil, err
	}
	d.drawLooseSheets()
	d.labelPages()
	return d.doc, d.report, nil
}

// warn reports a finding once, though several blocks may show its field.
func (d *drawing) warn(f finding.Finding) {
	if !slices.ContainsFunc(d.report, func(said finding.Finding) bool { return said.Message == f.Message }) {
		d.report = append(d.report, f)
	}
}

func (d *drawing) isTest() bool { return d.test || d.Training }

func (d *drawing) blocksOf(side cardlayout.Side) []cardlayout.Block {
	return slices.DeleteFunc(slices.Clone(side.Blocks), func(b cardlayout.Block) bool {
		return d.Overlay && b.Overlay != nil && !*b.Overlay
	})
}

func (d *drawing) drawSide(page *pdf.Page, side cardlayout.Side) {
	if !d.Overlay {
		drawForm(page, d.Layout, side)
		for _, caption := range side.Captions {
			d.checkFont(caption.Text, "")
		}
		for _, block := range side.Blocks {
			d.checkFont(block.Caption, "")
		}
	}
	for _, block := range d.blocksOf(side) {
		d.drawBlock(page, block)
	}
	// Last, since it takes what the others could not hold.
	if area, ok := d.areaShowing(side, cardlayout.Rest); ok {
		d.carry(d.unplaced()...)
		d.fillRest(page, area)
	}
}

func (d *drawing) areaShowing(side cardlayout.Side, content cardlayout.Content) (pdf.Rect, bool) {
	for _, block := range d.blocksOf(side) {
		if block.Shows == content {
			return entryArea(d.Layout, block), true
		}
	}
	return pdf.Rect{}, false
}
