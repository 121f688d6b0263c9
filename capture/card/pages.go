package card

import (
	"slices"

	"livescan/capture/cardlayout"
	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
)

// CodeSeveralCards is the code of the finding that a file holds more cards than the one that was taken.
const CodeSeveralCards = "several-cards"

// FindIn looks for a card on one page of a document, counted from 1. With page 0
// it takes the first card, passing over backs and cover sheets, and warns if there is a second.
func FindIn(doc *Document, page int, layouts ...*cardlayout.Layout) (*Card, finding.List, error) {
	if page < 0 || page > doc.Pages() {
		return nil, nil, message.Errorf("There is no page %d: the file has %d. Choose one of those.", page, doc.Pages())
	}
	if page > 0 {
		return findOnPage(doc, page, layouts)
	}
	var first *Card
	for page = 1; page <= doc.Pages(); page++ {
		c, findings, err := findOnPage(doc, page, layouts)
		switch {
		case err != nil && first == nil:
			return nil, nil, err
		case err != nil || ShowsNoCard(findings):
		case first != nil:
			first.Findings = append(first.Findings, finding.Warnf(CodeSeveralCards,
				"The file holds more than one card, on pages %d and %d. Say which page is meant.", first.Page, page))
			return first, first.Findings, nil
		case c == nil: // a card that is refused must not give way to another person's
			return nil, findings, nil
		default:
			first = c
		}
	}
	if first == nil {
		return nil, notACard(), nil
	}
	return first, first.Findings, nil
}

func findOnPage(doc *Document, page int, layouts []*cardlayout.Layout) (*Card, finding.List, error) {
	scan, err := doc.Page(page)
	if err != nil {
		return nil, nil, err
	}
	c, findings := Find(scan, layouts...)
	if c != nil {
		c.Page = page
	}
	return c, findings, nil
}

// ShowsNoCard reports whether a search found nothing, as against a card that cannot be used.
func ShowsNoCard(findings finding.List) bool { return hasCode(findings, CodeNotACard) }

// ShowsSeveral reports whether a search met a second card.
func ShowsSeveral(findings finding.List) bool { return hasCode(findings, CodeSeveralCards) }

func hasCode(findings finding.List, code string) bool {
	return slices.ContainsFunc(findings, func(f finding.Finding) bool { return f.Code == code })
}
