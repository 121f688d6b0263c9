package profile

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"livescan/nistbuild/finding"
)

// numericDate is a date in figures with the year last, whose day and month only their order tells apart.
type numericDate struct {
	first, second int
	year          string
}

var (
	separatedDate = lazyPattern(`^(\d\d?)[ ,./-]+(\d\d?)[ ,./-]+(\d\d|\d{4})\.?$`)
	packedDate    = lazyPattern(`^(\d\d)(\d\d)((?:19|20)\d\d)$`)
)

func parseNumericDate(typed string) (numericDate, bool) {
	text := timeOfDay().ReplaceAllString(strings.ToUpper(tidy(transliterate(typed), false)), "")
	parts := separatedDate().FindStringSubmatch(text)
	if parts == nil {
		parts = packedDate().FindStringSubmatch(text)
	}
	if parts == nil {
		return numericDate{}, false
	}
	d := numericDate{atoi(parts[1]), atoi(parts[2]), parts[3]}
	return d, min(d.first, d.second) >= 1 && min(d.first, d.second) <= 12 && max(d.first, d.second) <= 31
}

// order returns the only order in which the date can be read, or "".
func (d numericDate) order() string {
	switch {
	case d.first > 12:
		return dayFirst
	case d.second > 12:
		return monthFirst
	}
	return ""
}

func (d numericDate) readsBothWays() bool { return d.order() == "" && d.first != d.second }

// named writes the date with its month as a word.
func (d numericDate) named(order string) string {
	day, month := d.first, d.second
	if order == monthFirst {
		day, month = month, day
	}
	return fmt.Sprintf("%d %s %s", day, englishMonths[month-1][:3], d.year)
}

// ReadDatesAlike gives the rows of one sheet one order of day and month, judged from all their dates. It
// rewrites the dates in place, and returns for each form what a person should be told: that the order is not
// the profile's, that no date shows it, or that the dates disagree.
func (p *Profile) ReadDatesAlike(forms []Form, now time.Time) []finding.List {
	examples := map[string]string{}
	for _, form := range forms {
		p.eachNumericDate(form, func(_ *Item, typed string, date numericDate) string {
			examples[date.order()] = cmp.Or(examples[date.order()], excerpt(typed))
			return typed
		})
	}
	found := make([]finding.List, len(forms))
	for i, form := range forms {
		p.eachNumericDate(form, func(it *Item, typed string, date numericDate) string {
			text, said := it.inSheetOrder(typed, date, examples, now)
			found[i] = append(found[i], said...)
			return text
		})
	}
	return found
}

// inSheetOrder is given a date of the sheet for each order that some date shows.
func (it *Item) inSheetOrder(typed string, date numericDate, examples map[string]string,
	now time.Time) (string, finding.List) {
	order := it.style.Dates
	switch day, month := examples[dayFirst], examples[monthFirst]; {
	case day != "" && month != "" && (date.readsBothWays() || date.order() != "" && date.order() != order):
		return typed, it.errorf(finding.CodeInvalid,
			`%s "%s" is in doubt: the sheet has both the day first ("%s") and the month first ("%s"). `+
				`Write all its dates in one order, or like 1985-12-25.`, it.Label, excerpt(typed), day, month)
	case day != "" && month != "":
		return typed, nil
	case day != "":
		order = dayFirst
	case month != "":
		order = monthFirst
	}
	text := date.named(order)
	value, problems := it.readDate(strings.ToUpper(text), now)
	switch {
	case problems.HasErrors() || date.first == date.second:
		return text, nil
	case examples[order] == "":
		return text, it.warnf(codeRewritten,
			`%s "%s" is read as %s. No date in the sheet shows whether the day or the month comes first.`,
			it.Label, excerpt(typed), it.style.quotedDate(value))
	case order != it.style.Dates:
		return text, it.warnf(codeRewritten, `%s "%s" is read as %s, in the order that "%s" shows for the whole sheet.`,
			it.Label, excerpt(typed), it.style.quotedDate(value), examples[order])
	}
	return text, nil
}

// eachNumericDate replaces each such date of a form, and each such end of a range, with what visit returns.
func (p *Profile) eachNumericDate(form Form, visit func(it *Item, typed string, date numericDate) string) {
	for _, f := range p.fields {
		for _, occurrence := range form[f.Mnemonic] {
			for i, it := range f.Items[:min(len(f.Items), len(occurrence))] {
				var ends []string
				switch it.Kind {
				case KindDate:
					ends = []string{occurrence[i]}
				case KindDateRange:
					ends = rangeSeparator().Split(strings.ToUpper(occurrence[i]), -1)
				default:
					continue
				}
				for n, end := range ends {
					if date, ok := parseNumericDate(end); ok {
						ends[n] = visit(it, end, date)
					}
				}
				occurrence[i] = strings.Join(ends, " .. ")
			}
		}
	}
}
