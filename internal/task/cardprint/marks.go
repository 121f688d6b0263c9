package cardprint

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/boombuler/barcode/code128"

	"livescan/capture/cardlayout"
	"livescan/internal/format/pdf"
	"livescan/internal/sys/version"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

// The marks of EBTS Appendix F, section 4, in inches.
const (
	markInset                        = 0.02
	markTextHeight                   = 0.069
	graySteps, stepWidth, stepHeight = 16, 0.04, 0.05
	barCount, barWidth               = 12, 0.002
	barPitch, barLength              = 0.008, 0.09
)

var markFont = pdf.Font{Size: markTextHeight / pdf.CapHeight * 72}

// drawMarks draws the four marks along the top inside edge of the plain boxes,
// and returns how far down each box they reach.
func (d *drawing) drawMarks(page *pdf.Page) map[finger.Position]float64 {
	box := func(p finger.Position) pdf.Rect { return rectOf(d.Layout.Box(p)) }
	scanner := strings.TrimSpace(strings.Join(slices.Concat(d.value(profile.RoleEquipment)...), " "))
	// Halftoning is the printer's: livescan hands over the gray levels as they are.
	printer := cmp.Or(d.Printer, "PDF") + " livescan " + version.Number + " gray " + d.Now.Format("2006-01-02 15:04")
	drawGrayBands(page, box(finger.PlainLeftThumb))
	drawFineBars(page, box(finger.PlainRightThumb))
	return map[finger.Position]float64{
		finger.LeftFour: d.drawMarkText(page, box(finger.LeftFour), "Scanner",
			cmp.Or(scanner, "SCANNER NOT STATED")),
		finger.PlainLeftThumb:  markInset + 2*stepHeight,
		finger.PlainRightThumb: markInset + barLength,
		finger.RightFour:       d.drawMarkText(page, box(finger.RightFour), "Printer", printer),
	}
}

func (d *drawing) drawMarkText(page *pdf.Page, box pdf.Rect, label, text string) (depth float64) {
	const mostLines = 2 // more would leave too little for the fingers
	d.checkFont(text, "")
	lines := markFont.Wrap(text, box.Width-2*printerMargin)
	if len(lines) > mostLines {
		lines = []string{lines[0], seeLater}
		d.carry(textEntry(label, text))
	}
	for i, line := range lines {
		page.TextCentered(box.X+box.Width/2, box.Y+markInset+markTextHeight+float64(i)*markFont.Em(), line, markFont)
	}
	return markInset + float64(len(lines))*markFont.Em()
}

func drawGrayBands(page *pdf.Page, box pdf.Rect) {
	left := box.X + (box.Width-graySteps*stepWidth)/2
	for i := range graySteps {
		level := uint8(i * 255 / (graySteps - 1))
		step := pdf.Rect{X: left + float64(i)*stepWidth, Y: box.Y + markInset, Width: stepWidth, Height: stepHeight}
		page.Fill(step, pdf.Gray(level))
		step.Y += stepHeight
		page.Fill(step, pdf.Gray(255-level))
	}
}

func drawFineBars(page *pdf.Page, box pdf.Rect) {
	middle, top := box.X+box.Width/2, box.Y+markInset
	for i := range barCount {
		along := float64(i) * barPitch
		page.Fill(pdf.Rect{X: middle - 0.03 - along, Y: top, Width: barWidth, Height: barLength}, pdf.Color{})
		page.Fill(pdf.Rect{X: middle + 0.03, Y: top + along, Width: barLength, Height: barWidth}, pdf.Color{})
	}
}

// drawBarcode draws the TCN in Code 128, with its text below.
func (d *drawing) drawBarcode(page *pdf.Page, area pdf.Rect) {
	// A module is a whole number of a 600 dpi printer's dots, so that bars of one width print alike.
	const dot, fewestDots, mostDots, quietModules, textHeight = 1.0 / 600, 3, 8, 10, 0.14
	below := pdf.Rect{X: area.X, Y: area.Bottom() - textHeight, Width: area.Width, Height: textHeight}
	d.fill(page, slot{below, cardlayout.EntrySize}, textEntry("Transaction control number", d.TCN))
	d.checkFont(d.TCN, "1.009")
	code, err := code128.Encode(d.TCN)
	var modules, dots int
	if err == nil && strings.IndexFunc(d.TCN, func(r rune) bool { return r < ' ' || r > '~' }) < 0 {
		modules = code.Bounds().Dx()
		dots = min(mostDots, int(area.Width/dot)/(modules+2*quietModules))
	}
	if dots < fewestDots || area.Height < 2*textHeight {
		d.warn(finding.Warnf(codeBarcode,
			"The card has no barcode: the transaction control number is missing, too long or not plain ASCII.").
			InField("1.009"))
		return
	}
	module := float64(dots) * dot
	left := math.Round((page.Origin.X+area.X)/dot)*dot - page.Origin.X + quietModules*module
	dark := func(x int) bool { r, _, _, _ := code.At(x, 0).RGBA(); return r == 0 }
	for x := 0; x < modules; x++ {
		start := x
		for x < modules && dark(x) {
			x++
		}
		if x > start {
			page.Fill(pdf.Rect{
				X: left + float64(start)*module, Y: area.Y + 0.02, Width: float64(x-start) * module,
				Height: area.Height - textHeight - 0.03,
			}, pdf.Color{})
		}
	}
}
