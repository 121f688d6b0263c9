package card

import (
	"cmp"
	"image"
	"slices"

	"livescan/capture/cardlayout"
	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
)

// CodeSeveralCards is the code of the finding that a file holds more cards than the one that was taken.
const CodeSeveralCards = "several-cards"

// Found is one of the cards on a page.
type Found struct {
	// Card is nil if it cannot be used, and then the findings say why.
	Card     *Card
	Findings finding.List
	// Place is where it lies, in pixels of the scan. It is empty for a card of an unknown form.
	Place image.Rectangle
}

// page is all that one scan shows.
type page struct {
	// cards are the ten-print fronts, in reading order.
	cards []Found
	backs []*Back
	// nothing says why there is no card.
	nothing finding.List
}

func examine(scan Image, layouts []*cardlayout.Layout) (p page) {
	s, sightings := locate(scan, layouts)
	for _, found := range sightings {
		if ShowsNoCard(found.findings) {
			if p.nothing = found.findings; found.Layout != nil && found.face == tenPrintBack {
				p.backs = append(p.backs, s.backOf(found))
			}
			continue
		}
		var one Found
		if one.Card, one.Findings = s.cut(found); found.Layout != nil {
			place := found.outline().bounds()
			one.Place = image.Rectangle{place.Min.Mul(s.factor), place.Max.Mul(s.factor)}.Intersect(scan.Gray.Rect)
		}
		p.cards = append(p.cards, one)
	}
	slices.SortStableFunc(p.cards, func(a, b Found) int { return readingOrder(a.Place, b.Place) })
	for _, found := range p.cards {
		if c := found.Card; c != nil {
			if c.neighbors = len(p.cards) - 1; c.neighbors == 0 {
				c.Back = c.ownBack(p.backs)
			}
		}
	}
	return p
}

func readingOrder(a, b image.Rectangle) int {
	if a.Empty() || b.Empty() {
		return cmp.Compare(b.Dx(), a.Dx())
	}
	if apart := a.Min.Y - b.Min.Y; 2*max(apart, -apart) > a.Dy() {
		return apart
	}
	return a.Min.X - b.Min.X
}

// only returns the page's one card. Of several it returns the first, with an error: nothing says whose is meant.
func (p page) only() (*Card, finding.List) {
	switch len(p.cards) {
	case 0:
		return nil, p.nothing
	case 1:
		return p.cards[0].Card, p.cards[0].Findings
	}
	findings := finding.List{finding.Errorf(CodeSeveralCards,
		"The scan shows %d cards on one page. Scan one card at a time, or pick one in the window or with --pick.",
		len(p.cards))}
	c := p.cards[0].Card
	if c != nil {
		findings = append(findings, c.Findings...)
		c.Findings = findings
	}
	return c, findings
}

func readPage(doc *Document, number int, layouts []*cardlayout.Layout) (page, error) {
	if number < 1 || number > doc.Pages() {
		return page{}, message.Errorf("There is no page %d: the file has %d. Choose one of those.", number, doc.Pages())
	}
	scan, err := doc.Page(number)
	if err != nil {
		return page{}, err
	}
	p := examine(scan, layouts)
	for _, found := range p.cards {
		if found.Card != nil {
			found.Card.Page = number
		}
	}
	return p, nil
}

// FindAll returns every ten-print card on one page of a document, from left to right and then from top to bottom.
// If there is none, the findings say what the page shows.
func FindAll(doc *Document, page int, layouts ...*cardlayout.Layout) ([]Found, finding.List, error) {
	p, err := readPage(doc, page, layouts)
	if len(p.cards) > 0 {
		return p.cards, nil, nil
	}
	return nil, p.nothing, err
}

// FindIn looks for a card on one page of a document, counted from 1. With page 0 it takes the first card, passing
// over cover sheets and palm cards, and warns if there is a second. A file's only back goes with its only card.
func FindIn(doc *Document, page int, layouts ...*cardlayout.Layout) (*Card, finding.List, error) {
	if page != 0 {
		p, err := readPage(doc, page, layouts)
		c, findings := p.only()
		return c, findings, err
	}
	var first *Card
	var backs []*Back
	var nothing finding.List
	for page = 1; page <= doc.Pages(); page++ {
		p, err := readPage(doc, page, layouts)
		c, findings := p.only()
		backs = append(backs, p.backs...)
		backs = backs[:min(len(backs), 2)] // each keeps its page in memory
		switch {
		case err != nil && first == nil:
			return nil, nil, err
		case len(p.cards) == 0:
			if nothing == nil || ShowsBack(nothing) { // what else the file holds says more
				nothing = findings
			}
		case first != nil:
			first.Findings = append(first.Findings, finding.Warnf(CodeSeveralCards,
				"The file holds more than one card, on pages %d and %d. Say which page is meant.", first.Page, page))
			return first, first.Findings, nil
		case c == nil || len(p.cards) > 1: // a card that is refused must not give way to another person's
			return c, findings, nil
		default:
			first = c
		}
	}
	if first == nil {
		return nil, nothing, nil
	}
	first.Back = first.ownBack(backs)
	return first, first.Findings, nil
}

// ShowsNoCard reports whether a search found nothing, as against a card that cannot be used.
func ShowsNoCard(findings finding.List) bool { return hasCode(findings, CodeNotACard) }

// ShowsBack reports whether a search found a card's back: one that a layout describes, or any card without prints.
func ShowsBack(findings finding.List) bool {
	return slices.Equal(findings, backFound()) || slices.Equal(findings, noPrintsFound())
}

// ShowsSeveral reports whether a search met a second card.
func ShowsSeveral(findings finding.List) bool { return hasCode(findings, CodeSeveralCards) }

func hasCode(findings finding.List, code string) bool {
	return slices.ContainsFunc(findings, func(f finding.Finding) bool { return f.Code == code })
}
