package profile

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"livescan/nistbuild/finding"
)

// The codes of findings for which MEFTS Appendix H has none.
const (
	codeRewritten  = "rewritten"
	codeUnused     = "unused-field"
	codeUnknownKey = "unknown-field"
)

// headerCodes are the codes that the same faults have in the Type-1 record.
var headerCodes = map[string]string{
	finding.CodeMissing: finding.CodeHeaderMissing, finding.CodeMissingGenerated: finding.CodeHeaderMissing,
	finding.CodeInvalid: finding.CodeHeaderInvalid, finding.CodeOutOfRange: finding.CodeHeaderOutOfRange,
}

// inField attaches a finding to a tag.
func inField(tag string, f finding.Finding) finding.List {
	if code := headerCodes[f.Code]; code != "" && strings.HasPrefix(tag, "1.") {
		f.Code = code
	}
	return finding.List{f.InField(tag)}
}

func (it *Item) errorf(code, format string, args ...any) finding.List {
	return inField(it.tag, finding.Errorf(code, format, args...))
}

func (it *Item) warnf(code, format string, args ...any) finding.List {
	return inField(it.tag, finding.Warnf(code, format, args...))
}

// check applies the item's rules to a value as it stands in a file, and stops at the
// first that it breaks. Dates may not lie after today.
func (it *Item) check(value string, today time.Time) finding.List {
	if it.Kind == KindBinary || value == it.spec.Unknown {
		return nil
	}
	found := it.checkKind(value, today)
	if found.HasErrors() {
		return found
	}
	for _, check := range [...]func(*Item, string) finding.List{(*Item).checkCharacters, (*Item).checkLength,
		(*Item).checkShape} {
		if broken := check(it, value); broken != nil {
			return append(found, broken...)
		}
	}
	return found
}

func (it *Item) checkKind(value string, today time.Time) finding.List {
	switch it.Kind {
	case KindName:
		return it.checkName(value)
	case KindCode:
		return it.checkCode(value)
	case KindNumber:
		return it.checkNumber(value)
	case KindDate:
		return it.checkDate(value, today)
	case KindDateRange:
		return it.checkDateRange(value)
	case KindTime:
		return it.checkTime(value)
	case KindTimeRange:
		return it.checkTimeRange(value)
	case KindHeight:
		return it.checkHeight(value)
	case KindWeight:
		return it.checkWeight(value)
	case KindControlNumber:
		return it.checkControlNumber(value)
	}
	return nil
}

func (it *Item) checkCode(value string) finding.List {
	if value == it.spec.Omit {
		return it.warnf(finding.CodeInvalid, "%s should be left out when it is %s.", it.Label, value)
	}
	// A table of numbers does not mind leading zeros; the item's length may.
	if it.codes.has(value) || isDigits(value) && it.codes.has(strconv.Itoa(atoi(value))) {
		return nil
	}
	if choices := it.choices(value); choices != "" {
		return it.errorf(finding.CodeInvalid, `%s cannot be "%s". Choose one of: %s.`, it.Label,
			excerpt(value), choices)
	}
	if it.listsPlaces() {
		return it.errorf(finding.CodeInvalid,
			`%s cannot be "%s". Type the name of the state or country, or YY for a place that is not in the list.`,
			it.Label, excerpt(value))
	}
	return it.errorf(finding.CodeInvalid, `%s cannot be "%s". Type the name in words, or choose a code from the list.`,
		it.Label, excerpt(value))
}

func (it *Item) checkNumber(value string) finding.List {
	if !isDigits(strings.TrimPrefix(value, "-")) || value[0] == '-' && it.numbers == nil {
		return it.errorf(finding.CodeInvalid, `%s must be a whole number, not "%s".`, it.Label, excerpt(value))
	}
	n, err := strconv.Atoi(value)
	if it.numbers == nil ||
		err == nil && slices.ContainsFunc(it.numbers, func(r [2]int) bool { return n >= r[0] && n <= r[1] }) {
		return nil
	}
	return it.errorf(finding.CodeOutOfRange, "%s cannot be %s. The allowed values are %s.", it.Label, excerpt(value),
		it.spec.Numbers)
}

func (it *Item) checkCharacters(value string) finding.List {
	r, bad := it.firstBadCharacter(value)
	switch {
	case !bad:
		return nil
	case isSeparator(r):
		return it.errorf(finding.CodeUnparsable,
			"%s holds a hidden separator character (code %d), which would break the "+
				"file. Type the text again instead of pasting it.", it.Label, r)
	case r == utf8.RuneError || unicode.IsControl(r):
		return it.errorf(finding.CodeInvalid,
			"%s holds a hidden or damaged character (code %d). Type the text again instead of pasting it.", it.Label, r)
	case r > unicode.MaxASCII && unicode.IsLetter(r) && scriptOf(r) != "Latin":
		return it.errorf(finding.CodeInvalid,
			`%s is written in %s script ("%c"), which the receiver cannot take. `+
				`Type it in the letters A to Z, as a passport spells it.`, it.Label, scriptOf(r), r)
	case r == ' ':
		return it.errorf(finding.CodeInvalid, `%s cannot hold blanks. Remove them from "%s".`, it.Label, excerpt(value))
	case r >= '0' && r <= '9':
		return it.errorf(finding.CodeInvalid, `%s cannot hold digits. Remove them from "%s".`, it.Label, excerpt(value))
	case it.spec.Chars == "N":
		return it.errorf(finding.CodeInvalid, `%s takes digits only. Correct "%s".`, it.Label, excerpt(value))
	}
	return it.errorf(finding.CodeInvalid, `%s cannot hold the character "%c". Remove or replace it in "%s".`,
		it.Label, r, excerpt(value))
}

func (it *Item) firstBadCharacter(value string) (rune, bool) {
	for _, r := range value {
		if !it.allows(r) {
			return r, true
		}
	}
	return 0, false
}

func (it *Item) allows(r rune) bool {
	chars := it.spec.Chars
	switch {
	case r > unicode.MaxASCII && (it.asciiOnly() || r == utf8.RuneError), strings.ContainsRune(it.spec.Forbid, r):
		return false
	case unicode.IsControl(r):
		// MEFTS counts these as printable in free text. Typed ones have become blanks by now.
		freeText := chars == "" && it.Kind == KindText && strings.HasPrefix(it.tag, "2.")
		return it.Multiline && r >= '\a' && r <= '\r' || freeText && r >= '\t' && r <= '\r'
	case chars == "":
		return true
	case r >= '0' && r <= '9':
		return strings.Contains(chars, "N")
	case unicode.IsLetter(r):
		return chars[0] == 'A'
	case it.spec.Specials != "":
		return strings.ContainsRune(it.spec.Specials, r)
	}
	return strings.HasSuffix(chars, "S")
}

// asciiOnly is true of every Type-1 item, whatever character set the other records use.
func (it *Item) asciiOnly() bool {
	return it.style.Text == upperASCII || strings.HasPrefix(it.tag, "1.")
}

func (it *Item) checkLength(value string) finding.List {
	least, most := it.spec.Min, it.spec.Max
	switch n := utf8.RuneCountInString(value); {
	case n >= least && (n <= most || most == 0):
		return nil
	case least == most:
		return it.errorf(finding.CodeInvalid, `%s must have exactly %d characters, and "%s" has %d.`, it.Label,
			most, excerpt(value), n)
	case n < least:
		return it.errorf(finding.CodeInvalid, `%s needs at least %d characters, and "%s" has %d.`, it.Label,
			least, excerpt(value), n)
	default:
		return it.errorf(finding.CodeInvalid, `%s can have at most %d characters. Shorten "%s" by %d.`,
			it.Label, most, excerpt(value), n-most)
	}
}

func (it *Item) checkShape(value string) finding.List {
	switch {
	case it.pattern != nil && !it.pattern.MatchString(value):
		return it.misshapen(value)
	case value[0] == ' ' && !it.Multiline && it.style.Text == upperASCII:
		return it.errorf(finding.CodeInvalid, "%s must not begin with a blank.", it.Label)
	case it.prefixes == nil || it.prefixes.has(prefix(value)):
		return nil
	case it.Kind == KindCountry:
		return it.warnf(finding.CodeInvalid, `%s begins with "%s", which is not an ISO country code. Check it.`,
			it.Label, excerpt(prefix(value)))
	}
	return it.errorf(finding.CodeInvalid,
		`%s cannot begin with "%s". Its first two letters must be a known code, as in %s.`,
		it.Label, excerpt(prefix(value)), it.Hint)
}

func prefix(value string) string { return value[:min(len(value), 2)] }

func (it *Item) misshapen(value string) finding.List {
	if it.Hint == "" {
		return it.errorf(finding.CodeInvalid, `%s is not in the right form: "%s".`, it.Label, excerpt(value))
	}
	return it.errorf(finding.CodeInvalid, `%s is not in the right form: "%s". Write it like this: %s`,
		it.Label, excerpt(value), it.Hint)
}

// check applies the field's rules to its value as it stands in a file.
func (f *Field) check(value Value, today time.Time) finding.List {
	found := f.checkCount(len(value))
	for n, occurrence := range value[:min(len(value), f.MaxOccurs)] {
		if f.padded && n > 0 && isBlank(occurrence) {
			continue
		}
		occurrence = f.align(occurrence)
		found = append(found, f.checkItemCount(occurrence)...)
		for i, item := range f.Items {
			if text := itemAt(occurrence, i); text != "" {
				found = append(found, item.check(text, today)...)
			}
		}
	}
	return found
}

func (f *Field) checkCount(occurrences int) finding.List {
	switch {
	case occurrences <= f.MaxOccurs:
		return nil
	case f.Role == RoleAbsences:
		return inField(f.Tag, finding.Errorf(finding.CodeTooMany, "The receiver takes at most %d missing fingers, "+
			"and %d are marked. Print any finger that can be printed; if none can, ask the identification bureau "+
			"how to send this person.", f.MaxOccurs, occurrences))
	case f.MaxOccurs == 1:
		return inField(f.Tag,
			finding.Errorf(finding.CodeTooMany, "%s takes one entry, and there are %d. Keep one.",
				f.Label, occurrences))
	}
	return inField(f.Tag,
		finding.Errorf(finding.CodeTooMany,
			"%s takes at most %d entries, and there are %d. Remove the least important.",
			f.Label, f.MaxOccurs, occurrences))
}

func (f *Field) checkItemCount(occurrence []string) finding.List {
	if len(occurrence) > len(f.Items) && !f.moreItems && !isBlank(occurrence[len(f.Items):]) {
		return inField(f.Tag,
			finding.Errorf(finding.CodeUnparsable, "%s has %d parts where %d are expected. Check its separators.",
				f.Label, len(occurrence), len(f.Items)))
	}
	for i, item := range f.Items {
		if item.Required && itemAt(occurrence, i) == "" {
			if len(f.Items) == 1 {
				return item.errorf(finding.CodeUnparsable, "%s has an empty entry. Fill it in or remove it.", f.Label)
			}
			return item.errorf(finding.CodeUnparsable, `An entry of %s lacks "%s". Fill it in or remove the entry.`,
				f.Label, item.Label)
		}
	}
	return nil
}

// align puts back the empty place of a leading optional date, which some writers leave out.
func (f *Field) align(occurrence []string) []string {
	first := f.Items[0]
	if first.Kind != KindDate || first.Required || len(occurrence) >= len(f.Items) || itemAt(occurrence, 0) == "" ||
		isDigits(occurrence[0]) {
		return occurrence
	}
	return append([]string{""}, occurrence...)
}

func (f *Field) missing() finding.List {
	code := finding.CodeMissing
	if !f.inForm() {
		code = finding.CodeMissingGenerated
	}
	if f.Mnemonic == "ORI" || f.Mnemonic == "DAI" {
		return inField(f.Tag,
			finding.Errorf(code, "%s (%s) is required. Enter it in the station's settings, or in the form.",
				f.Label, f.Mnemonic))
	}
	if hint := f.Items[f.Main()].Hint; hint != "" && f.inForm() {
		return inField(f.Tag,
			finding.Errorf(code, "%s (%s) is required. Fill it in, for example: %s", f.Label, f.Mnemonic, hint))
	}
	return inField(f.Tag, finding.Errorf(code, "%s (%s) is required and is missing.", f.Label, f.Mnemonic))
}
