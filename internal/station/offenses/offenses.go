// Package offenses reads an agency's offense list from a spreadsheet's CSV file.
package offenses

import (
	"errors"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"livescan/internal/station/settings"
	"livescan/internal/sys/lazy"
	"livescan/internal/sys/message"
	"livescan/internal/sys/textfile"
	"livescan/nistbuild/profile"
)

const maxBytes = 4 << 20

// Read returns the list in a file. Each offense must be one that the profile can send as a charge.
func Read(path string, rules *profile.Profile) (settings.Offenses, error) {
	charges := rules.FieldFor(profile.RoleCharges)
	if charges == nil {
		return nil, message.Errorf("The profile %s has no field for charges, so it has no use for an offense list.",
			rules.Name)
	}
	text, err := textfile.Read(path, maxBytes)
	if err != nil {
		return nil, textfile.Named(path, err)
	}
	list, err := parse(text, charges.Items[charges.Main()])
	if err != nil {
		return nil, message.Errorf("%s: %w", path, err)
	}
	return list, nil
}

var errNoColumns = errors.New(`No offenses were found. Save the list as CSV, with one column headed "Code" and ` +
	`one headed "Wording".`)

func parse(text string, charge *profile.Item) (settings.Offenses, error) {
	rows, at, err := findTable(text)
	if err != nil {
		return nil, err
	}
	var list settings.Offenses
	seen := map[settings.Offense]bool{}
	for _, r := range rows {
		offense, err := at.read(r.cells, charge)
		if err != nil {
			return nil, message.Errorf("Line %d: %w", r.line, err)
		}
		if !seen[offense] && offense != (settings.Offense{}) {
			list, seen[offense] = append(list, offense), true
		}
	}
	if len(list) == 0 {
		return nil, errNoColumns
	}
	return list, nil
}

type row struct {
	line  int
	cells []string
}

func readRows(sheet textfile.Sheet, headings []string) ([]row, error) {
	var rows []row
	for cells, err := range sheet.Rows(headings) {
		if err != nil {
			return nil, message.Errorf("The list cannot be read (%w). Save it again as CSV.", err)
		}
		if len(rows) > settings.MaxOffenses+textfile.MaxTitleRows {
			return nil, settings.ErrTooManyOffenses
		}
		rows = append(rows, row{sheet.Line(), cells})
	}
	return rows, nil
}

const month = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"

var (
	// asDate is a code such as 3-13 or 12/1 that a spreadsheet took for a date.
	asDate = lazy.Regexp(`(?i)^\d\d?-` + month + `(-\d+)?$|^` + month + `-\d\d$|` +
		`^\d\d?/\d\d?/(19|20)\d\d$|^(19|20)\d\d-\d\d-\d\d[ T]00:00`)
	// garbled is what UTF-8 becomes when a spreadsheet opens it as Windows-1252 and saves it again.
	garbled = lazy.Regexp("[ÂÃ][\u00a1-\u00bf]|â€")
)

func (at columns) read(cells []string, charge *profile.Item) (settings.Offense, error) {
	cell := func(i int) string {
		if i >= len(cells) {
			return ""
		}
		return strings.Join(strings.Fields(cells[i]), " ")
	}
	offense := settings.Offense{cell(at.code), cell(at.wording)}
	code, wording := offense[0], offense[1]
	switch {
	case len(cells) > at.count:
		return offense, errors.New("The row has more cells than the list has columns. " +
			"Put quotes around any text that holds a comma.")
	case code == "" && wording == "":
		return offense, nil
	case slices.ContainsFunc(cells, swallowsRows):
		return offense, errors.New("A quotation mark is not closed, so the rows below run into this one. Close it.")
	case wording == "":
		return offense, message.Errorf("%q has no wording. Add it, or remove the row.", code)
	case textfile.Spoiled(code) || asDate().MatchString(code) || textfile.Spoiled(wording):
		return offense, message.Errorf(
			"The spreadsheet has changed %q. Format the column as text and type the value again.", offense.Charge())
	case garbled().MatchString(offense.Charge()) || strings.ContainsRune(offense.Charge(), utf8.RuneError):
		return offense, message.Errorf("The letters of %q are garbled. Type them again.", offense.Charge())
	}
	if _, faults := charge.Normalize(offense.Charge(), time.Time{}); faults.HasErrors() {
		return offense, faults.Errors()[0].Err()
	}
	return offense, nil
}

// nextRow is a line break and then what looks like a code and a separator.
var nextRow = lazy.Regexp(`\n[^\s,;|]*\d[^\s,;|]*([,;|]\S|\t)`)

func swallowsRows(cell string) bool { return nextRow().MatchString(cell) }
