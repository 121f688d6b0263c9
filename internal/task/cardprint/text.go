package cardprint

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"livescan/internal/format/pdf"
	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
)

// Text lays out plain text, such as a rap sheet, in fixed-width type on letter
// or A4 pages. Its columns are kept, and a line too long for small type wraps.
func Text(title, text string, paper Paper) (*pdf.Document, error) {
	const margin, top, largest, smallest = 0.6, 0.95, 10, 7
	tooLong := message.Errorf("The text is too long to print: over %d MB or %d pages. Save it as a file instead.",
		MaxText>>20, maxPages)
	if len(text) > MaxText {
		return nil, tooLong
	}
	if strings.TrimSpace(text) == "" {
		return nil, errors.New("The text is empty, so there is nothing to print.")
	}
	size := paper.officeSize()
	area := pdf.Rect{X: margin, Y: top, Width: size.Width - 2*margin, Height: size.Height - top - margin}
	text = expandTabs(strings.TrimRight(lineFeeds.Replace(text), " \n\f"))
	font := pdf.Font{Size: largest, Face: pdf.Mono}
	widest := 0.0
	for line := range strings.Lines(text) {
		widest = max(widest, font.Width(strings.TrimRight(line, " \n")))
	}
	if needed := largest * area.Width / widest; needed >= smallest {
		font.Size = min(largest, needed)
	}
	doc := &pdf.Document{Title: title}
	for part := range strings.SplitSeq(text, "\f") {
		for lines := range slices.Chunk(font.Wrap(part, area.Width), linesIn(area, font)) {
			if len(doc.Pages) == maxPages {
				return nil, tooLong
			}
			drawLines(doc.AddPage(size), area, lines, font)
		}
	}
	bold := pdf.Font{Size: 10, Face: pdf.Bold}
	heading := bold.Wrap(title, area.Width-1.3)
	if len(heading) > 1 {
		heading[0] += " …"
	}
	for i, page := range doc.Pages {
		page.Text(margin, top-0.25, heading[0], bold)
		page.TextRight(area.Right(), top-0.25, fmt.Sprintf("Page %d of %d", i+1, len(doc.Pages)), pdf.Font{Size: 9})
		page.Line(margin, top-0.16, area.Right(), top-0.16, pdf.Pen{Width: 0.008})
	}
	return doc, nil
}

// CheckText warns of the first line of a text that has a character which the font lacks.
func CheckText(text string) finding.List {
	for line := range strings.Lines(text) {
		if (pdf.Font{Face: pdf.Mono}).Lacks(line) {
			return finding.List{spelled(strings.TrimSpace(line))}
		}
	}
	return nil
}

func expandTabs(text string) string {
	const stop = 8
	var out strings.Builder
	for line := range strings.Lines(text) {
		column := 0
		for {
			before, after, found := strings.Cut(line, "\t")
			out.WriteString(before)
			if !found {
				break
			}
			column += utf8.RuneCountInString(before)
			out.WriteString(strings.Repeat(" ", stop-column%stop))
			column, line = 0, after
		}
	}
	return out.String()
}
