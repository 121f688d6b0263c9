package cardprint

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"livescan/capture/cardlayout"
	"livescan/internal/format/pdf"
	"livescan/internal/sys/message"
)

const mmPerInch = 25.4

// MaxOffset is the furthest, in millimeters, that a card's print can be moved.
const MaxOffset = 15

// Paper is the size of the page.
type Paper string

// The papers. The zero value is CardStock.
const (
	CardStock Paper = "card"
	Letter    Paper = "letter"
	A4        Paper = "a4"
)

// UnmarshalText implements encoding.TextUnmarshaler.
func (p *Paper) UnmarshalText(text []byte) error {
	switch name := Paper(strings.ToLower(strings.TrimSpace(string(text)))); name {
	case "", CardStock, Letter, A4:
		*p = name
	case "8x8":
		*p = CardStock
	default:
		return message.Errorf("There is no page size %q. Use card, letter or a4.", text)
	}
	return nil
}

func (p Paper) isOffice() bool { return p == Letter || p == A4 }

func (p Paper) officeSize() pdf.Size {
	if p == A4 {
		return pdf.A4
	}
	return pdf.Letter
}

// Media is what a card is printed on.
type Media struct {
	Page Paper `toml:"page" json:"page"`
	// Overlay leaves out the form, for pre-printed cards.
	Overlay bool `toml:"overlay" json:"overlay"`
	// Right and Down move an overlay, in millimeters, to meet the pre-printed form.
	Right float64 `toml:"right_mm" json:"right_mm"`
	Down  float64 `toml:"down_mm" json:"down_mm"`
}

// Check reports whether the offsets are within MaxOffset.
func (m Media) Check() error {
	if !(math.Abs(m.Right) <= MaxOffset && math.Abs(m.Down) <= MaxOffset) {
		return message.Errorf("A printer's offset must be from -%d to %d mm. Print the alignment page to find it.",
			MaxOffset, MaxOffset)
	}
	return nil
}

// ParseOffset reads one offset as people type it: "1.5", "-1,5" or "2 mm". Empty is zero.
func ParseOffset(text string) (float64, error) {
	digits := strings.NewReplacer(",", ".", "−", "-", "mm", "", " ", "").Replace(strings.ToLower(text))
	if digits == "" {
		return 0, nil
	}
	mm, err := strconv.ParseFloat(digits, 64)
	if err != nil {
		return 0, message.Errorf("%q is not an offset. Give millimeters, such as 1.5 or -2.", text)
	}
	return mm, Media{Right: mm}.Check()
}

// fits reports whether the page holds the card unscaled.
func (m Media) fits(layout *cardlayout.Layout) error {
	if size := m.Page.officeSize(); m.Page.isOffice() && (layout.Width > size.Width || layout.Height > size.Height) {
		return message.Errorf(
			"The form %s is larger than the paper, and a card is never scaled. Print it on card stock.",
			layout.Name)
	}
	return m.Check()
}

// addPage starts one side of a card, with the page's origin at the card's corner.
func (m Media) addPage(doc *pdf.Document, layout *cardlayout.Layout) *pdf.Page {
	size := pdf.Size{Width: layout.Width, Height: layout.Height}
	if m.Page.isOffice() {
		size = m.Page.officeSize()
	}
	page := doc.AddPage(size)
	page.Origin.X = (size.Width - layout.Width) / 2
	switch {
	case m.Overlay:
		// A card fed as a larger page enters by its top edge, between centered guides.
		page.Origin.X += m.Right / mmPerInch
		page.Origin.Y = m.Down / mmPerInch
	case m.Page.isOffice():
		// Centered, so that the back lies behind the front.
		page.Origin.Y = (size.Height - layout.Height) / 2
		drawCutMarks(page, layout)
	}
	return page
}

func drawCutMarks(page *pdf.Page, layout *cardlayout.Layout) {
	const gap, length, dash = 0.04, 0.35, 0.05
	mark, guide := pdf.Pen{Width: 0.007}, pdf.Pen{Width: 0.004, Color: pdf.Gray(150)}
	for _, y := range []float64{0, layout.Height} {
		outY := math.Copysign(1, y-1)
		for _, x := range []float64{0, layout.Width} {
			outX := math.Copysign(1, x-1)
			page.Line(x, y+outY*gap, x, y+outY*length, mark)
			page.Line(x+outX*gap, y, x+outX*length, y, mark)
		}
		// The level marks lie in a margin that many printers cannot reach.
		for x := 5 * dash; x < layout.Width; x += 10 * dash {
			page.Line(x-dash, y, x+dash, y, guide)
		}
	}
	if page.Origin.Y >= 1 {
		drawRuler(page, layout.Width/2, layout.Height+0.5)
	}
}

// drawRuler draws a ruler in inches and centimeters, centered on x, by which to see that nothing was scaled.
func drawRuler(page *pdf.Page, middle, y float64) {
	const inches, centimeters = 6, 15
	left, pen, font := middle-inches/2.0, pdf.Pen{Width: 0.005}, pdf.Font{Size: 6}
	page.Line(left, y, left+inches, y, pen)
	for i := range inches + 1 {
		x := left + float64(i)
		page.Line(x, y, x, y-0.09, pen)
		page.TextCentered(x, y-0.12, fmt.Sprintf("%d in", i), font)
	}
	for i := range centimeters + 1 {
		x := left + float64(i)*10/mmPerInch
		page.Line(x, y, x, y+0.07, pen)
		page.TextCentered(x, y+0.16, fmt.Sprintf("%d cm", i), font)
	}
	page.TextCentered(middle, y+0.34,
		"Check this line with a ruler. If it is not 6 inches long, print again at actual size (100%).",
		pdf.Font{Size: 8})
}
