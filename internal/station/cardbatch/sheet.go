package cardbatch

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"livescan/internal/sys/textfile"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

// Limits of the CSV file.
const (
	maxSheetBytes = 64 << 20
	maxRows       = 100_000
	maxColumns    = 500
	// maxTitleRows may stand above the headings, not counting blank ones.
	maxTitleRows = 20
)

// row is the text of one card.
type row struct {
	line     int
	file     string
	page     int
	form     profile.Form
	findings finding.List
}

func readSheet(path string, rules *profile.Profile) ([]row, error) {
	text, err := textfile.Read(path, maxSheetBytes)
	if err != nil {
		return nil, textfile.Named(path, err)
	}
	rows, err := parseSheet(text, rules)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return rows, nil
}

func parseSheet(text string, rules *profile.Profile) ([]row, error) {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	records, headings := findHeadings(text)
	if records == nil {
		return nil,
			errors.New(`No row of headings was found. Save the sheet as CSV, with a column headed "file" ` +
				`for the scan's name and one for each field, such as NAM and DOB.`)
	}
	columns, err := readHeadings(headings, rules)
	if err != nil {
		return nil, err
	}
	var rows []row
	for {
		cells, err := nextRecord(records)
		switch {
		case errors.Is(err, io.EOF):
			return rows, nil
		case err != nil:
			return nil, fmt.Errorf("The sheet cannot be read (%w). Save it again as CSV.", err)
		case len(rows) == maxRows:
			return nil, fmt.Errorf("The sheet has more than the limit of %d cards. Split the batch.", maxRows)
		case !slices.Equal(cells, headings): // sheets that were joined repeat them
			r := columns.read(cells)
			r.line, _ = records.FieldPos(0)
			rows = append(rows, r)
		}
	}
}

// findHeadings returns the row that names the file column, split by whichever
// separator makes the most of it, and a reader of the rows below.
func findHeadings(text string) (best *csv.Reader, headings []string) {
	for _, separator := range ",;\t|" {
		records := csv.NewReader(strings.NewReader(text))
		// A height such as 5'10" is typed with a bare quote.
		records.Comma, records.FieldsPerRecord, records.LazyQuotes, records.TrimLeadingSpace = separator,
			-1, true, separator != '\t'
		for range maxTitleRows + 1 {
			cells, err := nextRecord(records)
			if err != nil {
				break
			}
			if len(cells) > 1 && slices.ContainsFunc(cells, isFileHeading) {
				if len(cells) > len(headings) {
					best, headings = records, cells
				}
				break
			}
		}
	}
	return best, headings
}

// keptAsText is how exports stop a spreadsheet from dropping leading zeros.
var keptAsText = regexp.MustCompile(`^="([^"]*)"$`)

// nextRecord returns the next row that is not blank, trimmed and without empty cells at its end.
func nextRecord(records *csv.Reader) ([]string, error) {
	for {
		cells, err := records.Read()
		if err != nil {
			return nil, err
		}
		used := 0
		for i, cell := range cells {
			if cells[i] = keptAsText.ReplaceAllString(strings.TrimSpace(strings.Trim(cell, "\ufeff\u200b\x1a")),
				"$1"); cells[i] != "" {
				used = i + 1
			}
		}
		if used > 0 {
			return cells[:used], nil
		}
	}
}
