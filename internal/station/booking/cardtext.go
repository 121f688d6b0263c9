package booking

import (
	"image"
	"image/draw"
	"math"
	"slices"

	"livescan/capture/card"
	"livescan/capture/cardlayout"
	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
	"livescan/nistbuild/profile"
)

// cardTextPPI shows the smallest handwriting.
const cardTextPPI = card.PPI / 2

// CardText says where things are in the picture of a paper card's text, in its pixels.
type CardText struct {
	// Front is the text above the prints. Back is empty if the back was not scanned.
	Front image.Rectangle `json:"front"`
	Back  image.Rectangle `json:"back,omitzero"`
	// Blocks are known only on a form whose text blocks are its layout's.
	Blocks []CardBlock `json:"blocks,omitempty"`
}

// CardBlock is the place of some fields on a card. Fields and Number are as in the layout.
type CardBlock struct {
	Fields []string        `json:"fields"`
	Number int             `json:"number,omitempty"`
	Area   image.Rectangle `json:"area"`
}

// Find returns where one item of a field's value is written, or an empty area. Rows count from 1.
func (t CardText) Find(field *profile.Field, item *profile.Item, row int) image.Rectangle {
	if item.Mnemonic == "DOO" { // some profiles keep the date of offense inside each charge
		if area := t.find(row, string(profile.RoleOffenseDate)); !area.Empty() {
			return area
		}
	}
	return t.find(row, string(field.Role), field.Mnemonic, field.Tag)
}

func (t CardText) find(row int, keys ...string) (area image.Rectangle) {
	for _, block := range t.Blocks {
		switch {
		case !slices.ContainsFunc(block.Fields, func(key string) bool { return slices.Contains(keys, key) }):
		case block.Number == row:
			return block.Area
		case block.Number == 0 && (area.Empty() || t.Side(area) == t.Side(block.Area)):
			area = area.Union(block.Area)
		}
	}
	return area
}

// Side returns the side of the card that an area is on.
func (t CardText) Side(area image.Rectangle) image.Rectangle {
	if area.Overlaps(t.Back) {
		return t.Back
	}
	return t.Front
}

// cardText returns a PNG of the card's header with its back below that, or nil if it has no text.
func cardText(c *card.Card, layouts []*cardlayout.Layout) ([]byte, CardText) {
	var text CardText
	named := func(name string) (layout cardlayout.Layout) {
		if i := slices.IndexFunc(layouts, func(l *cardlayout.Layout) bool { return l.Name == name }); i >= 0 {
			layout = *layouts[i]
		}
		return layout
	}
	header := c.Header
	if !header.Empty() {
		header.Max.Y += card.PPI / 8 // writing runs over the last rule
	}
	front := gray.Shrink(c.Image(header), card.PPI/cardTextPPI)
	text.Front = front.Rect
	if layout := named(c.Layout); c.KnownForm {
		text.addBlocks(layout.Front.Blocks, text.Front, layout.Width)
	}
	var back *image.Gray
	if c.Back != nil {
		back = c.Back.HalfSize()
		text.Back = back.Rect.Add(image.Pt(0, text.Front.Max.Y))
		layout := named(c.Back.Layout)
		text.addBlocks(layout.Back.Blocks, text.Back, layout.Width)
	}
	whole := text.Front.Union(text.Back)
	if whole.Empty() {
		return nil, text
	}
	picture := gray.Filled(whole.Max.X, whole.Max.Y, 255)
	draw.Draw(picture, text.Front, front, image.Point{}, draw.Src)
	if back != nil {
		draw.Draw(picture, text.Back, back, image.Point{}, draw.Src)
	}
	return imagefile.EncodePNG(picture, cardTextPPI), text
}

// addBlocks places a layout's blocks on a side of the card, which is so many inches wide.
func (t *CardText) addBlocks(blocks []cardlayout.Block, side image.Rectangle, width float64) {
	pixels := func(inches float64) int { return int(math.Round(inches * float64(side.Dx()) / width)) }
	for _, block := range blocks {
		fields := block.Fields
		if block.Shows == cardlayout.Agency {
			fields = []string{string(profile.RoleControllingAgency), "ORI"}
		}
		area := image.Rect(pixels(block.X[0]), pixels(block.Y[0]), pixels(block.X[1]), pixels(block.Y[1]))
		if area = area.Add(side.Min).Intersect(side); fields != nil && !area.Empty() {
			t.Blocks = append(t.Blocks, CardBlock{fields, block.Number, area})
		}
	}
}
