package offenses

import (
	"slices"
	"strings"
	"unicode"

	"livescan/internal/sys/textfile"
)

// columns says where the code and the wording stand, and how many cells a row may have.
type columns struct{ code, wording, count int }

// The words by which headings are known, the surest first.
var (
	wordingWords = []string{"wording", "description", "literal", "libellé", "libelle", "text", "title", "name", "desc",
		"offense", "offence", "charge", "infraction", "crime"} //nolint:misspell // as Canada spells it
	codeWords = []string{"code", "statute", "section", "article", "citation", "number", "no", "numéro"}
)

func wordsOf(heading string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range heading {
		if unicode.IsUpper(r) && unicode.IsLower(previous) { // OffenseCode
			spaced.WriteByte(' ')
		}
		previous = r
		spaced.WriteRune(unicode.ToLower(r))
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) })
}

// headed returns the column whose heading best fits the words, or -1. It passes over the column taken.
func headed(headings, words []string, taken int) int {
	for _, word := range words {
		best := -1
		for i, heading := range headings {
			if own := wordsOf(heading); i != taken && len(own) <= 4 && slices.Contains(own, word) &&
				(best < 0 || len(own) < len(wordsOf(headings[best]))) {
				best = i
			}
		}
		if best >= 0 {
			return best
		}
	}
	return -1
}

func columnsOf(headings []string) (columns, bool) {
	at := columns{code: headed(headings, codeWords, -1), count: len(headings)}
	at.wording = headed(headings, wordingWords, at.code)
	// "Section 13" is a code and no heading.
	return at, at.code >= 0 && at.wording >= 0 && !hasDigit(headings[at.code])
}

func hasDigit(text string) bool { return strings.ContainsFunc(text, unicode.IsDigit) }

// findTable returns the rows that hold offenses, and their columns.
func findTable(text string) ([]row, columns, error) {
	sheet, headings := textfile.FindHeadings(text, func(cells []string) bool {
		_, ok := columnsOf(cells)
		return ok
	})
	if headings == nil {
		return findBareTable(text)
	}
	at, _ := columnsOf(headings)
	rows, err := readRows(sheet, headings)
	return rows, at, err
}

// findBareTable takes a list with no known headings, if it has two columns of which just one holds codes.
func findBareTable(text string) (best []row, at columns, err error) {
	mostCoded := 0
	for _, sheet := range textfile.Sheets(text) {
		rows, err := readRows(sheet, nil)
		if err != nil {
			return nil, at, err
		}
		for _, layout := range []columns{{0, 1, 2}, {1, 0, 2}} {
			coded := func(r row) bool { return layout.looksCoded(r.cells) }
			count := len(rows) - len(slices.DeleteFunc(slices.Clone(rows), coded))
			// What stands above the first code is a title or headings.
			if first := slices.IndexFunc(rows, coded); count > mostCoded && 2*count > len(rows)-first &&
				(first == 0 || len(rows[first-1].cells) == 1 || !hasDigit(rows[first-1].cells[layout.code])) &&
				!slices.ContainsFunc(rows[:max(0, first-1)], func(r row) bool { return len(r.cells) > 1 }) {
				best, at, mostCoded = rows[first:], layout, count
			}
		}
	}
	if best == nil {
		return nil, at, errNoColumns
	}
	return best, at, nil
}

// looksCoded reports whether a row has a number in the code's place, and more letters in the wording's.
func (at columns) looksCoded(cells []string) bool {
	letters := func(text string) int { return len(strings.Join(wordsOf(text), "")) }
	return len(cells) == 2 && hasDigit(cells[at.code]) && letters(cells[at.wording]) > letters(cells[at.code])
}
