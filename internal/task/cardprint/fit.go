package cardprint

import (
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

// fill writes entries in a block. What does not fit is carried to a later place, and the block says so.
func (d *drawing) fill(page *pdf.Page, area slot, entries ...entry) {
	var plain, explained []string
	for _, e := range entries {
		plain, explained = append(plain, e.lines(false)...), append(explained, e.lines(true)...)
	}
	if len(plain) == 0 || drawIfFits(page, area, strings.Join(explained, "\n"), smallestExplained) ||
		drawIfFits(page, area, runOn(explained), smallestExplained) ||
		drawIfFits(page, area, strings.Join(plain, "\n"), smallestExplained) ||
		drawIfFits(page, area, runOn(plain), smallestEntry) {
		return
	}
	// Values are carried whole, so that no name or number has to be pieced together.
	font := pdf.Font{Size: smallestEntry}
	wrapped := func(count int) []string { return font.Wrap(runOn(plain[:count])+"; (cont.)", area.Width) }
	whole := 0
	for whole < len(entries[0].values) && len(wrapped(whole+1)) <= linesIn(area.Rect, font) {
		whole++
	}
	if whole == 0 {
		drawLines(page, area.Rect, beginning(runOn(plain), area.Rect, font), font)
		d.carry(entries...)
		return
	}
	drawLines(page, area.Rect, wrapped(whole), font)
	d.carry(entries[0].with(entries[0].values[whole:]).continued())
	d.carry(entries[1:]...)
}

func runOn(lines []string) string { return strings.ReplaceAll(strings.Join(lines, "; "), "\n", "; ") }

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
