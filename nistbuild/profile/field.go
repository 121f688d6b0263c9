package profile

import (
	"regexp"
	"strconv"
	"strings"
)

// Field describes one field of a record. A Field that comes from a Type has that type's
// Required, MaxOccurs and Rare.
type Field struct {
	Mnemonic string
	// Tag has a three-digit field number, such as "2.018". LayoutKey has no tag.
	Tag            string
	Record, Number int
	Label          string
	Role           Role
	// Required fields must have a value, typed or by default.
	Required bool
	// Rare fields can be folded away on a form.
	Rare bool
	// PerImage fields occur once for each image when the prints are listed one by one.
	PerImage  bool
	MaxOccurs int
	// Items are the parts of one occurrence. A plain field has exactly one.
	Items []*Item

	group     string
	moreItems bool
	padded    bool
}

// Item describes one value within a field.
type Item struct {
	Mnemonic string
	Label    string
	// Hint is an example of what to type.
	Hint string
	Kind Kind
	// Required items must have a value in every occurrence.
	Required bool
	// MaxLength counts the characters of the canonical value; zero is no limit.
	MaxLength int
	// Multiline items keep their line breaks.
	Multiline bool

	spec     itemSpec
	tag      string
	role     Role
	style    *style
	pattern  *regexp.Regexp
	numbers  [][2]int
	codes    *codeTable
	prefixes *codeTable
}

// Kind says how typed text is read and how a value is checked.
type Kind string

// The kinds of item.
const (
	KindText          Kind = "text"
	KindName          Kind = "name"
	KindCode          Kind = "code"
	KindNumber        Kind = "number"
	KindDate          Kind = "date"
	KindDateRange     Kind = "date-range"
	KindTime          Kind = "time"
	KindTimeRange     Kind = "time-range"
	KindHeight        Kind = "height"
	KindWeight        Kind = "weight"
	KindCountry       Kind = "country"        // a country code, then text after slashes
	KindControlNumber Kind = "control-number" // Interpol's TCN with its check letter
	KindBinary        Kind = "binary"         // named, never checked
)

// Main returns the index of the item that says the most, such as the offense of a charge.
// A lone text given for a grouped field goes there.
func (f *Field) Main() int {
	for i, item := range f.Items {
		if item.Required {
			return i
		}
	}
	return 0
}

// HasDefault reports whether the field gets a value when it is left empty.
func (f *Field) HasDefault() bool { return f.Items[0].spec.Default != "" }

// Subfields returns a canonical value as the file holds it: a padded field has all its
// occurrences, even the empty ones.
func (f *Field) Subfields(value Value) [][]string {
	subfields := value.clone()
	for f.padded && len(subfields) > 0 && len(subfields) < f.MaxOccurs {
		subfields = append(subfields, []string{""})
	}
	return subfields
}

// inForm reports whether a Form may hold the field. The builder works out the others.
func (f *Field) inForm() bool {
	switch f.Tag {
	case "1.001", "1.002", "1.003", "1.011", "1.012", "2.001", "2.002":
		return false
	}
	return f.Record <= 2
}

func formatTag(record, number int) string {
	digits := strconv.Itoa(number)
	return strconv.Itoa(record) + "." + "000"[min(len(digits), 3):] + digits
}

func parseTag(tag string) (record, number int, ok bool) {
	left, right, _ := strings.Cut(tag, ".")
	if !isDigits(left) || !isDigits(right) || len(left) > 2 || len(right) > 9 {
		return 0, 0, false
	}
	return atoi(left), atoi(right), true
}

func isDigits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return s != ""
}

// atoi reads digits that have been checked; an empty string is zero.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
