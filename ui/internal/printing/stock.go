package printing

import (
	"cmp"
	"slices"

	"livescan/internal/peripheral/printer"
	"livescan/internal/task/cardprint"
	"livescan/ui/internal/kit"
)

// stock is one answer to "what is in the printer?".
type stock struct {
	label   string
	page    cardprint.Paper
	overlay bool
}

func stocks() []stock {
	return []stock{
		{kit.T("Blank 8 × 8 inch cards"), cardprint.CardStock, false},
		{kit.T("Pre-printed cards"), cardprint.CardStock, true},
		{kit.T("Letter paper, with cut marks"), cardprint.Letter, false},
		{kit.T("A4 paper, with cut marks"), cardprint.A4, false},
		{kit.T("Pre-printed cards, fed as letter paper"), cardprint.Letter, true},
		{kit.T("Pre-printed cards, fed as A4 paper"), cardprint.A4, true},
	}
}

func stockIndex(media cardprint.Media) int {
	return slices.IndexFunc(stocks(), func(s stock) bool {
		return s.page == cmp.Or(media.Page, cardprint.CardStock) && s.overlay == media.Overlay
	})
}

// newStockChoice returns a choice that writes to media and then calls changed.
func newStockChoice(media *cardprint.Media, changed func()) *kit.Choice {
	all := stocks()
	labels := make([]string, len(all))
	for i, s := range all {
		labels[i] = s.label
	}
	return kit.NewChoice(labels, stockIndex(*media), func(i int) {
		media.Page, media.Overlay = all[i].page, all[i].overlay
		changed()
	})
}

var textPapers = []cardprint.Paper{cardprint.Letter, cardprint.A4}

// newPaperChoice returns a choice of the paper for text.
func newPaperChoice(paper *cardprint.Paper, changed func()) *kit.Choice {
	return kit.NewChoice([]string{kit.T("Letter paper"), kit.T("A4 paper")}, max(0, slices.Index(textPapers, *paper)),
		func(i int) {
			*paper = textPapers[i]
			changed()
		})
}

// quietly changes a choice without its callback.
func quietly(choice *kit.Choice, change func()) {
	callback := choice.OnChanged
	choice.OnChanged = nil
	change()
	choice.OnChanged = callback
}

// outcome says what is known of a job, which is never that it was printed.
func outcome(receipt printer.Receipt) (kit.Tone, string) {
	switch {
	case receipt.InViewer:
		return kit.Info, kit.T("Opened in the PDF viewer. Print it from there at actual size.")
	case receipt.Paused:
		return kit.Warning, kit.T("Sent to the printer %s, which is paused. Nothing comes out until it is resumed.",
			receipt.Printer)
	}
	return kit.Good, kit.T("Sent to the printer %s.", receipt.Printer)
}
