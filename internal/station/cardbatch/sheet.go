package cardbatch

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"livescan/internal/sys/textfile"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

// Limits of the CSV file.
const (
	maxSheetBytes = 64 << 20
	maxRows       = 100_000
	maxColumns    = 500
)

// row is the text of one card.
type row struct {
	line     int
	file     string
	page     int
	form     profile.Form
	findings finding.List
}

func readSheet(path string, rules *profile.Profile, now time.Time) ([]row, error) {
	text, err := textfile.Read(path, maxSheetBytes)
	if err != nil {
		return nil, textfile.Named(path, err)
	}
	rows, err := parseSheet(text, rules)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	readDatesAlike(rows, rules, now)
	return rows, nil
}

func parseSheet(text string, rules *profile.Profile) ([]row, error) {
	sheet, headings := textfile.FindHeadings(text, func(cells []string) bool {
		return slices.ContainsFunc(cells, isFileHeading)
	})
	if headings == nil {
		return nil,
			errors.New(`No row of headings was found. Save the sheet as CSV, with a column headed "file" ` +
				`for the scan's name and one for each field, such as NAM and DOB.`)
	}
	columns, err := readHeadings(headings, rules)
	if err != nil {
		return nil, err
	}
	var rows []row
	for cells, err := range sheet.Rows(headings) {
		if err != nil {
			return nil, fmt.Errorf("The sheet cannot be read (%w). Save it again as CSV.", err)
		}
		if len(rows) == maxRows {
			return nil, fmt.Errorf("The sheet has more than the limit of %d cards. Split the batch.", maxRows)
		}
		r := columns.read(cells)
		r.line = sheet.Line()
		rows = append(rows, r)
	}
	return rows, nil
}

// readDatesAlike gives all the rows one order of day and month.
func readDatesAlike(rows []row, rules *profile.Profile, now time.Time) {
	forms := make([]profile.Form, len(rows))
	for i, r := range rows {
		forms[i] = r.form
	}
	for i, found := range rules.ReadDatesAlike(forms, now) {
		rows[i].findings = append(rows[i].findings, found...)
	}
}
