package profile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
)

// DateLayout is the time layout of a canonical date.
const DateLayout = "20060102"

var (
	englishMonths = [12]string{"January", "February", "March", "April", "May", "June", "July",
		"August", "September", "October", "November", "December"}
	frenchMonths = [12]string{"janvier", "février", "mars", "avril", "mai", "juin", "juillet",
		"août", "septembre", "octobre", "novembre", "décembre"}

	timeOfDay = lazyPattern(`[T ]\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([AP]M|Z|[+-]\d\d:?\d\d)?$`)
	ordinal   = lazyPattern(`(\d)(ST|ND|RD|TH|ER)\b`)
	datePart  = lazyPattern(`\d+|[^\d ,./-]+`)
)

// lazyPattern keeps the compiling of an expression out of the program's start.
func lazyPattern(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}

func (it *Item) readDate(text string, now time.Time) (string, finding.List) {
	switch text {
	case "TODAY", "AUJOURD'HUI":
		return now.Format(DateLayout), nil
	case "YESTERDAY", "HIER":
		return now.AddDate(0, 0, -1).Format(DateLayout), nil
	}
	bare := ordinal().ReplaceAllString(timeOfDay().ReplaceAllString(text, ""), "$1")
	if len(bare) == 8 && isDigits(bare) {
		return it.readEightDigits(bare)
	}
	parts := datePart().FindAllString(bare, 4)
	if len(parts) != 3 {
		return "", it.notADate(text)
	}
	year, month, day := it.orderDate(parts)
	if named := monthNumber(month); named > 0 {
		month = fmt.Sprint(named)
	}
	if !isDigits(year) || !isDigits(month) || !isDigits(day) || len(month) > 2 || len(day) > 2 {
		return "", it.notADate(text)
	}
	monthAndDay := fmt.Sprintf("%02d%02d", atoi(month), atoi(day))
	date := it.century(year, monthAndDay, now) + year + monthAndDay
	if len(date) != len(DateLayout) {
		return "", it.errorf(finding.CodeInvalid, `%s needs all four digits of the year. Correct "%s".`,
			it.Label, excerpt(text))
	}
	if _, ok := parseDate(date); !ok {
		return "", it.notADate(text)
	}
	// Those who write dates with dots mostly put the day first.
	numeric, ok := parseNumericDate(bare)
	if len(year) == 2 || ok && numeric.readsBothWays() && strings.Contains(bare, ".") && it.style.Dates == monthFirst {
		return date, it.readAs(text, date)
	}
	return date, nil
}

// The most years ago that anyone booked today was born, and that anything else in a record happened.
const oldestBirth, oldestEvent = 110, 95

// century returns the first two digits of a two-digit year, or "" unless just one century is possible.
func (it *Item) century(year, monthAndDay string, now time.Time) string {
	oldest := oldestEvent
	if it.role == RoleBirthDate {
		oldest = oldestBirth
	}
	switch {
	case len(year) != 2:
		return ""
	case "19"+year+monthAndDay < now.AddDate(-oldest, 0, 0).Format(DateLayout):
		return "20"
	case "20"+year+monthAndDay > now.Format(DateLayout) && !it.spec.Future:
		return "19"
	}
	return ""
}

func (it *Item) readAs(typed, date string) finding.List {
	return it.warnf(codeRewritten, `%s "%s" is read as %s.`, it.Label, excerpt(typed), it.style.quotedDate(date))
}

// readEightDigits also takes the year last. The two readings never clash, because no
// month is 19 or 20.
func (it *Item) readEightDigits(digits string) (string, finding.List) {
	if century := digits[4:6]; century == "19" || century == "20" {
		year, month, day := it.orderDate([]string{digits[:2], digits[2:4], digits[4:]})
		if _, ok := parseDate(year + month + day); ok {
			return year + month + day, it.readAs(digits, year+month+day)
		}
	}
	return digits, nil
}

func (it *Item) orderDate(parts []string) (year, month, day string) {
	switch {
	case len(parts[0]) == 4 && isDigits(parts[0]):
		return parts[0], parts[1], parts[2]
	case !isDigits(parts[0]), isDigits(parts[1]) && it.style.Dates == monthFirst:
		return parts[2], parts[0], parts[1]
	}
	return parts[2], parts[1], parts[0]
}

// monthNumber returns the one month whose English or French name begins with word, or 0.
func monthNumber(word string) int {
	var matches []int
	for i := range englishMonths {
		begins := func(name string) bool { return strings.HasPrefix(nameKey(name), nameKey(word)) }
		if len(word) >= 3 && slices.ContainsFunc([]string{englishMonths[i], frenchMonths[i]}, begins) {
			matches = append(matches, i+1)
		}
	}
	if len(matches) != 1 {
		return 0
	}
	return matches[0]
}

func (it *Item) notADate(text string) finding.List {
	if it.style.Dates == dayFirst {
		return it.errorf(finding.CodeInvalid,
			`%s is not a real date: "%s". Type day/month/year, like 25/12/1985 or 25 Dec 1985.`,
			it.Label, excerpt(text))
	}
	return it.errorf(finding.CodeInvalid,
		`%s is not a real date: "%s". Type month/day/year, like 12/25/1985 or 25 Dec 1985.`,
		it.Label, excerpt(text))
}

func parseDate(value string) (time.Time, bool) {
	date, err := time.Parse(DateLayout, value)
	return date, err == nil && isDigits(value)
}

func (it *Item) checkDate(value string, today time.Time) finding.List {
	date, ok := parseDate(value)
	switch {
	case !ok:
		return it.notADate(value)
	case date.Year() < 1900 || date.Year() > 2099:
		return it.errorf(finding.CodeOutOfRange, "%s has the year %d. Give a year from 1900 to 2099.",
			it.Label, date.Year())
	case !it.spec.Future && value > today.Format(DateLayout):
		return it.errorf(finding.CodeOutOfRange,
			"%s is %s, which is in the future. Correct it, or check this computer's clock.", it.Label,
			it.style.quotedDate(value))
	}
	return nil
}

// quotedDate is displayDate for a message, in the format that Translations gives for its month.
func (s *style) quotedDate(value string) message.Text {
	var text message.Text
	if date, ok := parseDate(value); ok {
		text = message.Sprintf("%d "+englishMonths[date.Month()-1][:3]+" %d", date.Day(), date.Year())
	}
	text.English = s.displayDate(value)
	return text
}

// displayDate names the month, so that nobody takes it for the day.
func (s *style) displayDate(value string) string {
	date, ok := parseDate(value)
	if !ok {
		return value
	}
	month := date.Month() - 1
	return fmt.Sprintf("%d %s %04d", date.Day(), s.pick(englishMonths[month][:3], frenchMonths[month]), date.Year())
}
