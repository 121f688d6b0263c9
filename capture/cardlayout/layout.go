// Package cardlayout describes paper ten-print forms. One layout file serves
// both scanning and printing. Lengths are inches from the card's top-left
// corner, x to the right and y down; type sizes are points.
package cardlayout

import "livescan/nistbuild/finger"

// Layout is one form.
type Layout struct {
	Version int     `toml:"version"`
	Name    string  `toml:"name"`
	Title   string  `toml:"title"`
	Width   float64 `toml:"width"`
	Height  float64 `toml:"height"`
	// Ink is the color of the rules and captions.
	Ink Color `toml:"ink"`
	// MonthFirst prints dates as 04/12/1985, not as 12 Apr 1985.
	MonthFirst bool `toml:"month_first"`
	// Boxes are the 14 print boxes, on the front.
	Boxes []Box `toml:"boxes"`
	// Grid is the rules around the print boxes, by which a scanned card is found.
	Grid  []Rule `toml:"grid"`
	Front Side   `toml:"front"`
	Back  Side   `toml:"back"`
}

// Side is what a face of the card carries besides prints and their grid.
type Side struct {
	Rules    []Rule    `toml:"rules"`
	Captions []Caption `toml:"captions"`
	Blocks   []Block   `toml:"blocks"`
}

// Span is a stretch of one axis, written [from, to].
type Span [2]float64

// Length returns the distance between the ends.
func (s Span) Length() float64 { return s[1] - s[0] }

// Middle returns the point halfway between the ends.
func (s Span) Middle() float64 { return (s[0] + s[1]) / 2 }

// Rect is an upright rectangle.
type Rect struct {
	X Span `toml:"x"`
	Y Span `toml:"y"`
}

// Box is where one print goes, from rule center to rule center.
type Box struct {
	Position finger.Position `toml:"position"`
	Rect
}

// Rule is the center line of a level or upright rule: one of its spans has no length.
type Rule struct {
	Rect
	// Width defaults to ThinRule.
	Width float64 `toml:"width"`
}

// ThinRule is the width of an FD-258's ordinary rules.
const ThinRule = 0.013

// IsLevel reports whether r runs from left to right.
func (r Rule) IsLevel() bool { return r.Y.Length() == 0 }

// Align says which part of a caption stands at its x.
type Align string

// The alignments. The default is Left.
const (
	Left   Align = "left"
	Center Align = "center"
	Right  Align = "right"
)

// Caption is fixed text of the form, on the baseline Y.
type Caption struct {
	Text  string  `toml:"text"`
	X     float64 `toml:"x"`
	Y     float64 `toml:"y"`
	Align Align   `toml:"align"`
	// Size defaults to CaptionSize.
	Size float64 `toml:"size"`
	Bold bool    `toml:"bold"`
}

// CaptionSize is the type size of an ordinary caption.
const CaptionSize = 5.5

// Block is an area for text, with its caption along the top.
type Block struct {
	Caption string `toml:"caption"`
	// Fields are the fields shown here, each by its role (which holds under every
	// profile), mnemonic or tag; none for a signature or a blank.
	Fields []string `toml:"fields"`
	// Shows is what the block holds in place of fields.
	Shows Content `toml:"shows"`
	// Size is the largest type for its text. It defaults to EntrySize.
	Size float64 `toml:"size"`
	// Rect is the whole block, as the form rules it.
	Rect
	// Entry is where the value is written. If it is empty, that is all of the block below its caption.
	Entry Rect `toml:"entry"`
	// Number, counted from 1, and Prefixes choose some of a field's values. A
	// block with neither shows those that no other block chooses.
	Number   int      `toml:"number"`
	Prefixes []string `toml:"prefixes"`
	// Part shows one part of an address, besides the block that has all of it.
	Part Part `toml:"part"`
	// Columns are the x of the middles of the captions over a date's three parts.
	Columns []float64 `toml:"columns"`
	// Tick makes Entry a box that is crossed for yes.
	Tick bool `toml:"tick"`
	// Overlay, if false, leaves the block empty on a pre-printed card.
	Overlay *bool `toml:"overlay"`
}

// Part is a part of a US address.
type Part string

// The parts of an address.
const (
	City  Part = "city"
	State Part = "state"
)

// The usual and the smallest type size of a block's text.
const (
	EntrySize     = 10.0
	SmallestEntry = 6.0
)

// Content is something on a printed card that is not one field's value.
type Content string

// The contents of a block.
const (
	Agency  Content = "agency"  // the contributor's ORI and name
	Barcode Content = "barcode" // the TCN, in bars and in text
	Notices Content = "notices" // the test mark, and remarks on the prints
	Rest    Content = "rest"    // what overflows other blocks, and the fields that have none
	Test    Content = "test"    // the test mark alone
)

// The contents of a tick box.
const (
	Juvenile   Content = "juvenile"   // the subject was under 18 when arrested
	Amputation Content = "amputation" // a finger is amputated
	Scar       Content = "scar"       // a finger is scarred
)

// Box returns the area of the print at p, which is empty unless p is 1 to 14.
func (l *Layout) Box(p finger.Position) Rect {
	for _, box := range l.Boxes {
		if box.Position == p {
			return box.Rect
		}
	}
	return Rect{}
}

// PrintArea returns the smallest rectangle that holds every print box.
func (l *Layout) PrintArea() Rect {
	area := l.Boxes[0].Rect
	for _, box := range l.Boxes[1:] {
		area.X = Span{min(area.X[0], box.X[0]), max(area.X[1], box.X[1])}
		area.Y = Span{min(area.Y[0], box.Y[0]), max(area.Y[1], box.Y[1])}
	}
	return area
}
