// Package printing previews cards and text, prints them or saves them as PDF
// files, and edits the printer settings.
package printing

import (
	"path/filepath"
	"slices"
	"strings"

	"livescan/capture/cardlayout"
	"livescan/internal/station/printing"
	"livescan/internal/task/cardprint"
	"livescan/ui/internal/kit"
)

// OpenCard previews the card of a transaction file.
func OpenCard(shell *kit.Shell, file []byte) {
	p := newPreview(shell, kit.T("Print the card"))
	var card *cardprint.Card
	var layouts []string
	shell.Work(func() (err error) {
		layouts = shell.Station.LayoutNames()
		card, err = shell.Printing.ReadCard(file)
		return err
	}, func(err error) {
		if err != nil {
			p.fail(err)
			return
		}
		labels := make([]string, len(layouts))
		for i, name := range layouts {
			labels[i] = layoutLabel(name)
		}
		p.choices.layout = card.UsualLayout()
		p.addChoice(kit.T("Form"), kit.NewChoice(labels, slices.Index(layouts, p.choices.layout), func(i int) {
			p.choices.layout = layouts[i]
			p.redraw()
		}))
		stock := newStockChoice(&p.choices.setup.Media, p.redraw)
		p.addChoice(kit.T("Print on"), stock)
		p.showChoices = func() { quietly(stock, func() { stock.SetSelectedIndex(stockIndex(p.choices.setup.Media)) }) }
		p.draw = func(c choices) (*printing.Printout, error) {
			return shell.Printing.DrawCard(card, c.layout, c.printer, c.setup)
		}
		p.loadSettings()
	})
}

func layoutLabel(name string) string {
	switch name {
	case cardlayout.FD249:
		return kit.T("Criminal card (FD-249)")
	case cardlayout.FD258:
		return kit.T("Applicant card (FD-258)")
	case cardlayout.European:
		return kit.T("European form (A4)")
	}
	return strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
}

// OpenText previews plain text, such as a rap sheet.
func OpenText(shell *kit.Shell, title, text string) {
	p := newPreview(shell, kit.T("Print: %s", title))
	paper := newPaperChoice(&p.choices.paper, p.redraw)
	p.addChoice(kit.T("Print on"), paper)
	p.showChoices = func() {
		quietly(paper, func() { paper.SetSelectedIndex(max(0, slices.Index(textPapers, p.choices.paper))) })
	}
	p.draw = func(c choices) (*printing.Printout, error) {
		return shell.Printing.DrawText(title, text, c.paper, c.setup.TwoSided)
	}
	p.loadSettings()
}
