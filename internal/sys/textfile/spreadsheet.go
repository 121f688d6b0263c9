package textfile

import (
	"strconv"
	"strings"
	"unicode"
)

// SpreadsheetText returns a CSV cell that no spreadsheet runs as a formula or rounds as a number.
func SpreadsheetText(cell string) string {
	cell = strings.Map(func(r rune) rune {
		switch {
		case r == ';': // where that is the list separator, a new cell would begin here
			return ','
		case !unicode.IsGraphic(r):
			return ' '
		}
		return r
	}, cell)
	start := strings.TrimLeftFunc(cell, unicode.IsSpace)
	_, notNumber := strconv.ParseFloat(start, 64)
	if notNumber == nil || strings.IndexAny(start, "=+-@＝＋－＠") == 0 {
		return "'" + cell
	}
	return cell
}
