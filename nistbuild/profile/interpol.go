package profile

import (
	"fmt"
	"strings"
	"time"

	"livescan/nistbuild/finding"
)

// This file holds the kinds of value that Interpol's INT-I defines.

// A range is two dates or times with the digit 4 between them.
const (
	rangeQualifier  = '4'
	dateRangeLength = 17
	timeRangeLength = 9
)

var (
	rangeSeparator = lazyPattern(` ?\.\. ?| (TO|AU|A|-) `)
	clockTime      = lazyPattern(`^(\d{1,2}) ?[:.H]? ?(\d\d)(?::\d\d)? ?([AP]M)?$`)
	wildDate       = lazyPattern(`^[\d*]{4}[01*][\d*][0-3*][\d*]$`)
)

// InterpolControlNumber returns the TCN for a year and a serial below 10^8, with the check
// letter of INT-I Appendix 2.
func InterpolControlNumber(year int, serial uint64) string {
	const letters = "ZABCDEFGHJKLMNPQRTUVWXY"
	number := uint64(year%100)*1e8 + serial%1e8
	return fmt.Sprintf("%010d%c", number, letters[number%uint64(len(letters))])
}

func (it *Item) checkControlNumber(value string) finding.List {
	if len(value) != 11 || !isDigits(value[:10]) {
		return it.errorf(finding.CodeInvalid, `%s must be ten digits and a check letter, not "%s".`,
			it.Label, excerpt(value))
	}
	if want := InterpolControlNumber(atoi(value[:2]), uint64(atoi(value[2:10]))); value != want {
		return it.errorf(finding.CodeInvalid,
			`%s "%s" has the wrong check letter: these digits give %s. Check each digit.`,
			it.Label, excerpt(value), want[10:])
	}
	return nil
}

// readCountry takes the country before the first slash as a code or in words.
func (it *Item) readCountry(text string) string {
	parts := strings.Split(text, "/")
	for i := range parts {
		parts[i] = strings.TrimSpace(parts[i])
	}
	if it.prefixes != nil {
		if code, ok := it.prefixes.match(parts[0]); ok {
			parts[0] = code
		}
	}
	return strings.Join(parts, "/")
}

func (it *Item) readDateRange(text string, now time.Time) (string, finding.List) {
	ends := rangeSeparator().Split(text, 3)
	if len(ends) != 2 {
		return text, nil
	}
	var warnings finding.List
	for i, end := range ends {
		switch date, found := it.readDate(end, now); {
		case !found.HasErrors():
			ends[i], warnings = date, append(warnings, found...)
		case end == "" || len(end) == 4 && isDigits(end):
			ends[i] = (end + "********")[:8]
		case !wildDate().MatchString(end):
			return text, nil
		}
	}
	return ends[0] + string(rangeQualifier) + ends[1], warnings
}

func (it *Item) checkDateRange(value string) finding.List {
	if len(value) != dateRangeLength || value[8] != rangeQualifier {
		return it.misshapen(value)
	}
	from, to := value[:8], value[9:]
	for _, end := range []string{from, to} {
		if _, ok := parseDate(end); !ok && (isDigits(end) || !wildDate().MatchString(end)) {
			return it.misshapen(value)
		}
	}
	if strings.ReplaceAll(from, "*", "0") > strings.ReplaceAll(to, "*", "9") {
		return it.errorf(finding.CodeOutOfRange, "%s ends before it begins. Put the earlier date first.", it.Label)
	}
	return nil
}

// readTime writes midnight as INT-I 2.020 asks: 0001 or 2359.
func readTime(text string) string {
	match := clockTime().FindStringSubmatch(text)
	if match == nil || match[3] != "" && atoi(match[1]) > 12 {
		return text
	}
	hour := atoi(match[1])
	switch match[3] {
	case "AM":
		hour %= 12
	case "PM":
		hour = hour%12 + 12
	}
	switch value := fmt.Sprintf("%02d%s", hour, match[2]); value {
	case "0000":
		return "0001"
	case "2400":
		return "2359"
	default:
		return value
	}
}

func isTime(value string) bool {
	return len(value) == 4 && isDigits(value) && value[:2] < "24" && value[2:] < "60" && value != "0000"
}

func (it *Item) checkTime(value string) finding.List {
	if !isTime(value) {
		return it.errorf(finding.CodeInvalid, `%s is not a time of day: "%s". Type it like 17:52, from 00:01 to 23:59.`,
			it.Label, excerpt(value))
	}
	return nil
}

func displayTime(value string) string {
	if !isTime(value) {
		return value
	}
	return value[:2] + ":" + value[2:]
}

func readTimeRange(text string) string {
	ends := rangeSeparator().Split(text, 3)
	if len(ends) == 1 {
		ends = strings.Split(text, "-")
	}
	if len(ends) != 2 || !isTime(readTime(ends[0])) || !isTime(readTime(ends[1])) {
		return text
	}
	return readTime(ends[0]) + string(rangeQualifier) + readTime(ends[1])
}

func (it *Item) checkTimeRange(value string) finding.List {
	if len(value) != timeRangeLength || value[4] != rangeQualifier || !isTime(value[:4]) || !isTime(value[5:]) {
		return it.misshapen(value)
	}
	return nil
}
