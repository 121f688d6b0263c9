package cardprint

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"livescan/internal/format/pdf"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// Shares of a print's ink that its box cuts off.
const (
	// worthSaying is more than the specks at an image's edge.
	worthSaying = 0.02
	// worthASheet is more than the rim by which a plain thumb overhangs its narrow box.
	worthASheet = 0.15
)

var absenceWords = map[string]string{
	string(finger.Amputated): "AMPUTATED", string(finger.UnableToPrint): "UNABLE TO PRINT",
}

// drawPrints fills the boxes, each from below the depth that its mark takes.
func (d *drawing) drawPrints(page *pdf.Page, marks map[finger.Position]float64) {
	var trimmed, assumed, missing []string
	_, wholeThumbs := d.prints[finger.BothThumbs]
	for _, p := range finger.TenPrint() {
		box, label := rectOf(d.Layout.Box(p)), strconv.Itoa(int(p))
		im, present := d.prints[p]
		switch codes := d.absenceCodes(p); {
		case present:
			if d.drawPrint(page, p, box, marks[p]) {
				trimmed = append(trimmed, label)
			}
			if im.assumed {
				assumed = append(assumed, label)
			}
			// What is left of a finger may have been printed.
			page.TextRight(box.Right()-printerMargin, box.Bottom()-0.05, string(d.absences[p]),
				pdf.Font{Size: 10, Face: pdf.Bold})
		case codes != nil:
			code := strings.Join(codes, " ")
			drawInEmptyBox(page, box, code, absenceWords[code])
		case wholeThumbs && (p == finger.PlainLeftThumb || p == finger.PlainRightThumb):
			drawInEmptyBox(page, box, "", "SEE LATER PAGE")
		default:
			drawInEmptyBox(page, box, "", "NO PRINT")
			missing = append(missing, label)
		}
	}
	if wholeThumbs {
		d.loose = append(d.loose, finger.BothThumbs)
		d.warn(finding.Warnf(codeOtherPrint,
			"The card has no box for the image of both thumbs, so it has a page of its own.").At(finger.BothThumbs))
	}
	if trimmed != nil {
		d.notices = append(d.notices, "Wider or taller than box: "+strings.Join(trimmed, ", "))
	}
	if assumed != nil {
		d.notices = append(d.notices, "Scale unknown: "+strings.Join(assumed, ", "))
	}
	if missing != nil {
		d.warn(finding.Warnf(codeNoPrint,
			"The file has no print, and no reason for that, for these boxes: %s. They are marked NO PRINT.",
			strings.Join(missing, ", ")))
	}
}

// drawPrint puts a print in its box and reports whether the box cuts into it.
func (d *drawing) drawPrint(page *pdf.Page, p finger.Position, box pdf.Rect, mark float64) bool {
	im := d.prints[p]
	area, lost := place(im, box)
	if mark > 0 {
		area, lost = lowerBelowMark(im, area, box, mark)
		box.Y, box.Height = box.Y+mark, box.Height-mark
	}
	page.ClippedImage(im.pixels, area, box)
	switch percent := fmt.Sprintf("%.0f%%", 100*lost); {
	case lost >= worthASheet:
		d.loose = append(d.loose, p)
		d.warn(finding.Warnf(codeLargePrint, "The print of the %s is larger than its box, which cuts off about %s "+
			"of it. It is also on a page of its own.", p.Name(), percent).At(p))
	case lost >= worthSaying:
		d.warn(finding.Warnf(codeLargePrint, "The print of the %s is larger than its box, which cuts off about %s "+
			"at its edges. Prints are never shrunk to fit.", p.Name(), percent).At(p))
	}
	return lost >= worthSaying
}

func drawInEmptyBox(page *pdf.Page, box pdf.Rect, code, words string) {
	x, y := box.X+box.Width/2, box.Y+box.Height/2
	page.TextCentered(x, y+0.08, code, pdf.Font{Size: 20, Face: pdf.Bold})
	page.TextCentered(x, y+0.22, words, pdf.Font{Size: 6})
}

// drawLooseSheets shows whole, still life size, the prints that their boxes cannot.
func (d *drawing) drawLooseSheets() {
	const gap, labelHeight = 0.2, 0.2
	font, room := pdf.Font{Size: 8, Face: pdf.Bold}, d.sheetArea()
	var page *pdf.Page
	var x, y, nextRow float64
	for _, p := range slices.Sorted(slices.Values(d.loose)) {
		im, label := d.prints[p], fmt.Sprintf("%d. %s", int(p), strings.ToUpper(p.Name()))
		box := pdf.Rect{Width: min(im.width(), room.Width), Height: min(im.height(), room.Height-labelHeight)}
		area, lost := place(im, box)
		if lost >= worthSaying {
			label += " (LARGER THAN THE PAGE)"
			d.warn(finding.Warnf(codeLargePrint,
				"The image of the %s is larger than the page. Check the resolution that the file states.", p.Name()).
				At(p))
		}
		width := max(box.Width, font.Width(label))
		if x+width > room.Right() {
			x, y = room.X, nextRow
		}
		if page == nil || y+labelHeight+box.Height > room.Bottom() {
			page, x, y, nextRow = d.addSheet(), room.X, room.Y, room.Y
		}
		box.X, box.Y = x, y+labelHeight
		area.X, area.Y = area.X+box.X, area.Y+box.Y
		page.Text(x, y+labelHeight-0.05, label, font)
		page.ClippedImage(im.pixels, area, box)
		page.Frame(box, pdf.Pen{Width: 0.005})
		x, nextRow = x+width+gap, max(nextRow, box.Bottom()+gap)
	}
}
