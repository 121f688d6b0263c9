package textfile

import (
	"encoding/csv"
	"errors"
	"io"
	"iter"
	"slices"
	"strings"

	"livescan/internal/sys/lazy"
)

// MaxTitleRows may stand above a sheet's headings, not counting blank ones.
const MaxTitleRows = 20

// Sheet reads the rows of a CSV file as spreadsheets save them.
type Sheet struct{ records *csv.Reader }

// Sheets returns a reader of text for each separator that it may have.
func Sheets(text string) []Sheet {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	var sheets []Sheet
	for _, separator := range ",;\t|" {
		records := csv.NewReader(strings.NewReader(text))
		records.Comma, records.FieldsPerRecord, records.TrimLeadingSpace = separator, -1, separator != '\t'
		records.LazyQuotes = true // a height such as 5'10" is typed with a bare quote
		sheets = append(sheets, Sheet{records})
	}
	return sheets
}

// FindHeadings returns the first row that areHeadings accepts, split by whichever separator makes the most of
// it, and a reader of the rows below. The headings are nil if there are none.
func FindHeadings(text string, areHeadings func(cells []string) bool) (below Sheet, headings []string) {
	for _, sheet := range Sheets(text) {
		for range MaxTitleRows + 1 {
			cells, err := sheet.Next()
			if err != nil {
				break
			}
			if len(cells) > 1 && areHeadings(cells) {
				if len(cells) > len(headings) {
					below, headings = sheet, cells
				}
				break
			}
		}
	}
	return below, headings
}

var (
	// keptAsText is how exports stop a spreadsheet from dropping leading zeros.
	keptAsText = lazy.Regexp(`^="([^"]*)"$`)
	// reformatted is a long number as a spreadsheet rounds or groups it.
	reformatted = lazy.Regexp(`^(\d([.,]\d+)?[Ee]\+\d+|\d{1,3}(,\d{3}){2,})$`)
	sheetFault  = lazy.Regexp(`^#(N/A|REF!|VALUE!|NAME\?|DIV/0!|#+)$`)
)

// Next returns the next row that is not blank, trimmed and without empty cells at its end, or io.EOF.
func (s Sheet) Next() ([]string, error) {
	for {
		cells, err := s.records.Read()
		if err != nil {
			return nil, err
		}
		used := 0
		for i, cell := range cells {
			cell = strings.TrimSpace(strings.Trim(cell, "\ufeff\u200b\x1a"))
			if cells[i] = keptAsText().ReplaceAllString(cell, "$1"); cells[i] != "" {
				used = i + 1
			}
		}
		if used > 0 {
			return cells[:used], nil
		}
	}
}

// Rows yields what Next returns until the end or an error. It leaves out the headings, which sheets that
// were joined repeat.
func (s Sheet) Rows(headings []string) iter.Seq2[[]string, error] {
	return func(yield func([]string, error) bool) {
		for {
			cells, err := s.Next()
			if err == nil && slices.Equal(cells, headings) {
				continue
			}
			if errors.Is(err, io.EOF) || !yield(cells, err) || err != nil {
				return
			}
		}
	}
}

// Line returns the line on which the row that Next last returned begins.
func (s Sheet) Line() int {
	line, _ := s.records.FieldPos(0)
	return line
}

// Spoiled reports whether a spreadsheet has put a rounded number or an error in a cell's place.
func Spoiled(cell string) bool {
	return reformatted().MatchString(cell) || sheetFault().MatchString(cell)
}
