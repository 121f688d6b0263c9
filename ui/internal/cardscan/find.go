package cardscan

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"livescan/capture/card"
	"livescan/capture/cardlayout"
	"livescan/internal/format/imagefile"
	"livescan/nistbuild/finding"
	"livescan/ui/internal/kit"
)

const thumbnailSide = 1000

// find looks for the card on a page, or with page 0 in the whole file. Warnings are about how it was scanned.
func (s *source) find(doc *imagefile.Document, page int, warnings ...finding.Finding) {
	var found *card.Card
	var findings finding.List
	s.withLayouts(func(layouts []*cardlayout.Layout) (err error) {
		if found, findings, err = card.FindIn(doc, page, layouts...); page > 0 && !findings.HasErrors() &&
			found != nil {
			found.Back = card.FindBack(doc, found, layouts...)
		}
		return err
	}, func() {
		switch {
		case !card.ShowsSeveral(findings):
			s.open(card.Found{Card: found, Findings: findings}, warnings)
		case page > 0 || doc.Pages() == 1:
			s.askWhichCard(doc, max(page, 1), warnings)
		default:
			s.askWhichPage(doc, found, warnings)
		}
	})
}

func (s *source) withLayouts(job func([]*cardlayout.Layout) error, then func()) {
	s.work(kit.T("Finding the card…"), func() error {
		layouts, err := s.shell.Station.ScanLayouts("")
		if err != nil {
			return err
		}
		return job(layouts)
	}, then)
}

func (s *source) open(found card.Found, warnings finding.List) {
	if found.Findings.HasErrors() {
		s.setStatus(kit.Bad, kit.FindingMessage(found.Findings.Errors()[0]), false)
		return
	}
	found.Card.Findings = append(found.Card.Findings, warnings...)
	var pixels *image.RGBA
	s.work(kit.T("Finding the card…"), func() error {
		pixels = kit.ForDisplay(found.Card.Image(shownArea(found.Card)), displaySide)
		return nil
	}, func() { openBoxes(s.shell, found.Card, pixels) })
}

func (s *source) askWhichPage(doc *imagefile.Document, first *card.Card, warnings finding.List) {
	var pages []string
	for i := range doc.Pages() {
		pages = append(pages, kit.T("Page %d", i+1))
	}
	selected := 0
	if first != nil {
		selected = first.Page - 1
	}
	choose(s.shell, kit.T("The file holds several cards. Which page?"), pages, selected,
		func(i int) { s.find(doc, i+1, warnings...) })
}

// askWhichCard shows each card of a page upright, so that the operator can read whose it is.
func (s *source) askWhichCard(doc *imagefile.Document, page int, warnings finding.List) {
	var all []card.Found
	var pictures []*image.RGBA
	s.withLayouts(func(layouts []*cardlayout.Layout) (err error) {
		all, _, err = card.FindAll(doc, page, layouts...)
		pictures = make([]*image.RGBA, len(all))
		for i, found := range all {
			if c := found.Card; c != nil {
				pictures[i] = kit.ForDisplay(c.Image(c.Bounds), thumbnailSide)
			}
		}
		return err
	}, func() {
		const height, widthOfAll = 440, 1000
		d, row := s.shell.NewDialog(), container.NewGridWithColumns(len(all))
		for i, found := range all {
			pick := d.Button(kit.T("Card %d", i+1), kit.Digit(i), func() { s.open(found, warnings) })
			var content fyne.CanvasObject
			if found.Findings.HasErrors() {
				pick.SetEnabled(false)
				content = kit.Paragraph(kit.FindingMessage(found.Findings.Errors()[0]))
			} else {
				picture := kit.NewPicture()
				picture.Image, content = pictures[i], picture
			}
			row.Add(container.NewBorder(nil, pick, nil, nil, content))
		}
		d.Show(kit.T("The scan shows several cards. Which one?"), kit.AtLeast(widthOfAll, height, row), d.Cancel())
	})
}
