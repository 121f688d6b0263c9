package card

import (
	"image"

	"livescan/capture/cardlayout"
)

// Back is the back of a card, kept for typing from. Its pixels are counted on the upright side at 500 ppi.
type Back struct {
	// Layout is the name of the layout whose back it is.
	Layout string
	Bounds image.Rectangle

	view view
}

func (s search) backOf(found sighting) *Back {
	r := found.registration(s.factor)
	return &Back{
		Layout: found.Name, Bounds: image.Rect(0, 0, round(found.Width*PPI), round(found.Height*PPI)),
		view: view{s.scan.Gray, r.origin, r.step / PPI},
	}
}

// HalfSize returns the whole back at 250 ppi.
func (b *Back) HalfSize() *image.Gray { return b.view.renderHalf(b.Bounds) }

// ownBack returns the one back that came with a card, unless it is another form's.
func (c *Card) ownBack(backs []*Back) *Back {
	if len(backs) != 1 || c.KnownForm && backs[0].Layout != c.Layout {
		return nil
	}
	return backs[0]
}

// FindBack looks for the back of a card that was asked for by its page. In a file of many cards the back beside a
// front may be the next person's, so it is taken only where the file is made of pairs of pages from its start.
func FindBack(doc *Document, c *Card, layouts ...*cardlayout.Layout) *Back {
	if c.Back != nil || c.Page < 1 || c.neighbors > 0 || doc.Pages()%2 != 0 {
		return c.Back
	}
	read := func(number int) page {
		p, _ := readPage(doc, number, layouts) // an unreadable page is neither a front nor a back
		return p
	}
	other := read(((c.Page - 1) ^ 1) + 1)
	if len(other.cards) > 0 || len(other.backs) == 0 {
		return nil
	}
	if c.Page > 2 {
		if a, b := read(1), read(2); len(a.cards)+len(b.cards) != 1 || len(a.backs)+len(b.backs) != 1 {
			return nil
		}
	}
	return c.ownBack(other.backs)
}
