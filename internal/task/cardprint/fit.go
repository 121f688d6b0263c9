package cardprint

import (
	"cmp"
	"slices"
	"strings"

	"livescan/capture/cardlayout"
	"livescan/internal/format/pdf"
)

// Type sizes of entries, in points.
const (
	smallestEntry     = cardlayout.SmallestEntry
	smallestExplained = 7.5
	leading           = 1.12
)

// valueFont is the font of running text.
var valueFont = pdf.Font{Size: 8.5}

const seeLater = "(continued on a later page)"

func linesIn(area pdf.Rect, font pdf.Font) int { return int(area.Height / (font.Em() * leading)) }

// baseline returns the y of a line, counted from 0.
func baseline(area pdf.Rect, font pdf.Font, line int) float64 {
	return area.Y + font.Em()*(0.85+leading*float64(line))
}

func drawLines(page *pdf.Page, area pdf.Rect, lines []string, font pdf.Font) {
	for i, line := range lines {
		page.Text(area.X, baseline(area, font, i), line, font)
	}
}

// drawIfFits draws text in the largest type, down to smallest, in which all of
// it fits without breaking a word that would fit in smaller type.
func drawIfFits(page *pdf.Page, area slot, text string, smallest float64) bool {
	const neverFits = 20_000 // bytes; saves wrapping a whole rap sheet at every size
	if len(text) > neverFits {
		return false
	}
	words := strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || r == '\n' || r == ',' })
	for font := (pdf.Font{Size: area.size}); font.Size >= smallest; font.Size -= 0.5 {
		if font.Size > smallestEntry && slices.ContainsFunc(words, func(word string) bool {
			return font.Width(word) > area.Width
		}) {
			continue
		}
		if lines := font.Wrap(text, area.Width); len(lines) <= linesIn(area.Rect, font) {
			drawLines(page, area.Rect, lines, font)
			return true
		}
	}
	return false
}

// fill writes entries in a block. What does not fit is carried to a later page, and the block says so.
func (d *drawing) fill(page *pdf.Page, area slot, entries ...entry) {
	var plain, explained []string
	for _, e := range entries {
		plain, explained = append(plain, e.text), append(explained, cmp.Or(e.explained, e.text))
	}
	text := strings.Join(plain, "\n")
	if len(entries) == 1 && entries[0].list {
		d.fillList(page, area, entries[0])
		return
	}
	runOn := strings.ReplaceAll(text, "\n", "; ")
	if text == "" || drawIfFits(page, area, strings.Join(explained, "\n"), smallestExplained) ||
		drawIfFits(page, area, text, smallestExplained) || drawIfFits(page, area, runOn, smallestEntry) {
		return
	}
	font := pdf.Font{Size: smallestEntry}
	drawLines(page, area.Rect, beginning(runOn, area.Rect, font), font)
	// The whole value is repeated, so that no name or number has to be pieced together.
	d.carried = append(d.carried, entries...)
}

// beginning returns the lines of text that fit, ending in a sign that there is more.
func beginning(text string, area pdf.Rect, font pdf.Font) []string {
	sign := "… (cont.)"
	if font.Width(sign) > area.Width {
		sign = "cont."
	}
	lines := font.Wrap(text, area.Width)
	lines = lines[:max(1, min(len(lines), linesIn(area, font)))]
	last := []rune(lines[len(lines)-1])
	for len(last) > 0 && font.Width(string(last)+sign) > area.Width {
		last = last[:len(last)-1]
	}
	lines[len(lines)-1] = string(last) + sign
	return lines
}

// fillList writes as many whole items as fit, and carries the others.
func (d *drawing) fillList(page *pdf.Page, area slot, e entry) {
	if drawIfFits(page, area, e.text, valueFont.Size) {
		return
	}
	items := strings.Split(e.text, "\n")
	var lines []string
	for len(items) > 1 {
		next := valueFont.Wrap(items[0], area.Width)
		if len(lines)+len(next) >= linesIn(area.Rect, valueFont) {
			break
		}
		lines, items = append(lines, next...), items[1:]
	}
	drawLines(page, area.Rect, append(lines, seeLater), valueFont)
	d.carried = append(d.carried, entry{label: e.label + " (continued)", text: strings.Join(items, "\n"), list: true})
}
