package cardprint

import (
	"livescan/capture/cardlayout"
	"livescan/internal/format/pdf"
)

// Spacing within a block, in inches.
const (
	cardMargin    = 0.10
	printerMargin = 0.17 // what many laser printers cannot reach
	blockMargin   = 0.035
	captionHeight = 0.115
)

func rectOf(r cardlayout.Rect) pdf.Rect {
	return pdf.Rect{X: r.X[0], Y: r.Y[0], Width: r.X.Length(), Height: r.Y.Length()}
}

// inside returns a block less its margins, which are wider at the card's edges.
func inside(layout *cardlayout.Layout, block cardlayout.Block) pdf.Rect {
	const narrow = 0.75 // such a block cannot spare the printer's margin
	edge := printerMargin
	if block.X.Length() < narrow {
		edge = cardMargin
	}
	return rectOf(cardlayout.Rect{
		X: cardlayout.Span{max(block.X[0]+blockMargin, edge), min(block.X[1]-blockMargin, layout.Width-edge)},
		Y: cardlayout.Span{max(block.Y[0], cardMargin), min(block.Y[1]-0.01, layout.Height-printerMargin)},
	})
}

// slot is room for text, in type of at most the given size.
type slot struct {
	pdf.Rect
	size float64
}

// entryArea returns where a block's value is written.
func entryArea(layout *cardlayout.Layout, block cardlayout.Block) pdf.Rect {
	if block.Entry != (cardlayout.Rect{}) {
		return rectOf(block.Entry)
	}
	area := inside(layout, block)
	if block.Caption != "" {
		area.Y, area.Height = area.Y+captionHeight, area.Height-captionHeight
	}
	return area
}

func drawRules(page *pdf.Page, rules []cardlayout.Rule, ink pdf.Color) {
	for _, rule := range rules {
		page.Line(rule.X[0], rule.Y[0], rule.X[1], rule.Y[1], pdf.Pen{Width: rule.Width, Color: ink})
	}
}

// drawForm draws what a pre-printed card has on one side already.
func drawForm(page *pdf.Page, layout *cardlayout.Layout, side cardlayout.Side) {
	ink := pdf.Color(layout.Ink)
	drawRules(page, side.Rules, ink)
	for _, caption := range side.Captions {
		font := pdf.Font{Size: caption.Size, Color: ink}
		if caption.Bold {
			font.Face = pdf.Bold
		}
		switch caption.Align {
		case cardlayout.Center:
			page.TextCentered(caption.X, caption.Y, caption.Text, font)
		case cardlayout.Right:
			page.TextRight(caption.X, caption.Y, caption.Text, font)
		default:
			page.Text(caption.X, caption.Y, caption.Text, font)
		}
	}
	for _, block := range side.Blocks {
		area := inside(layout, block)
		page.Text(area.X, area.Y+0.09, block.Caption, pdf.Font{Size: cardlayout.CaptionSize, Color: ink})
		if block.Tick {
			page.Frame(rectOf(block.Entry), pdf.Pen{Width: cardlayout.ThinRule, Color: ink})
		}
	}
}
