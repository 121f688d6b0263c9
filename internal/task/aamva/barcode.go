package aamva

import (
	"maps"
	"slices"
	"strings"

	"livescan/internal/sys/lazy"
)

var (
	// The header names the issuer. Its list of subfiles is often malformed, so it is skipped up to the first element.
	header       = lazy.Regexp(`(?:ANSI|AAMVA) *(\d{6})`)
	firstElement = lazy.Regexp(`(?:DL|ID|EN|\d)(D[A-D][A-Z].*)$`)
	element      = lazy.Regexp(`^(?:DL|ID|EN)?(D[A-D][A-Z])(.*)$`)
	// spelledBreak is what a scanner or a records system may put in place of a line break.
	spelledBreak = lazy.Regexp(`\||\\[NR]|\^[JM]|[<\[](?:LF|CR)[>\]]`)
)

// elements holds a card's values by the three-letter IDs of the barcode.
type elements map[string]string

// issuerKey holds the issuer's number among the elements.
const issuerKey = "IIN"

// set keeps an element's first value, unless that only says that there is none.
func (e elements) set(id, value string) {
	value = strings.Join(strings.Fields(value), " ")
	placeholder := slices.Contains([]string{"NONE", "UNAVL", "UNAVAIL", "N/A"}, value) ||
		id == "DAD" && (value == "NMN" || value == "NMI") || (id == "DAY" || id == "DAZ") && value == "UNK"
	if e[id] == "" && value != "" && !placeholder {
		e[id] = value
	}
}

// readBarcodes takes one license, even if it was scanned twice.
func readBarcodes(typed string) (elements, error) {
	var first elements
	starts := header().FindAllStringSubmatchIndex(typed, -1)
	for i, at := range starts {
		end := len(typed)
		if i+1 < len(starts) {
			end = starts[i+1][0]
		}
		e, err := readBarcode(typed[at[1]:end])
		if err != nil {
			return nil, err
		}
		if e[issuerKey] = typed[at[2]:at[3]]; first != nil && !maps.Equal(first, e) {
			return nil, errSeveral
		}
		first = e
	}
	return first, nil
}

// readBarcode reads what follows the issuer's number. Offsets are not used: scanners drop and add control characters.
func readBarcode(body string) (elements, error) {
	const fewestLines, longestHeader = 3, 60
	lines := splitLines(body)
	if len(lines) < fewestLines {
		lines = splitLines(spelledBreak().ReplaceAllString(body, "\n"))
	}
	if len(lines) < fewestLines && len(body) > longestHeader {
		return nil, errRunTogether
	}
	e := elements{}
	for i, line := range lines {
		if match := firstElement().FindStringSubmatch(line); i == 0 && match != nil && !element().MatchString(line) {
			line = match[1]
		}
		if match := element().FindStringSubmatch(line); match != nil {
			e.set(match[1], match[2])
		}
	}
	return e, nil
}

// splitLines also trims the marks that undecodable bytes leave around a line break.
func splitLines(text string) []string {
	lines := strings.FieldsFunc(text, func(r rune) bool { return r < ' ' })
	for i := range lines {
		lines[i] = strings.Trim(lines[i], " \uFFFD")
	}
	return lines
}
