package profile

import (
	"slices"
	"strings"
	"time"
	"unicode"

	"livescan/nistbuild/finding"
)

// maxTypedBytes bounds the work spent on one value. A rap sheet has up to 200,000 characters.
const maxTypedBytes = 1 << 20

// Normalize turns typed text into the item's canonical value and checks it. Text with an
// error comes back as it was typed, so that the operator can correct it.
func (it *Item) Normalize(typed string, now time.Time) (string, finding.List) {
	if len(typed) > maxTypedBytes {
		return typed, it.errorf(finding.CodeInvalid, "%s is far too long. Check what was pasted into it.", it.Label)
	}
	text := it.tidy(typed)
	if text == "" {
		return "", nil
	}
	plain := text
	if it.asciiOnly() {
		plain = it.tidy(transliterate(text))
	}
	if unreadable := strings.IndexFunc(plain, it.unreadable); unreadable >= 0 {
		return typed, it.checkCharacters(plain[unreadable:])
	}
	value, found := it.read(plain, now)
	if found.HasErrors() {
		return typed, found
	}
	if value == "" || value == it.spec.Omit {
		return "", found
	}
	if found = append(found, it.check(value, now)...); found.HasErrors() {
		return typed, found.Errors()
	}
	if it.respelled(text, value) {
		found = append(found,
			it.warnf(codeRewritten, `%s is sent as "%s", because the receiver does not take every character of "%s".`,
				it.Label, excerpt(value), excerpt(text))...)
	}
	return value, found
}

// unreadable picks out what no reading of the text can mend.
func (it *Item) unreadable(r rune) bool {
	return (unicode.IsControl(r) || r > unicode.MaxASCII) && !it.allows(r)
}

// respelled reports whether the spelling changed enough that the operator should see it.
func (it *Item) respelled(text, value string) bool {
	if it.Kind != KindText && it.Kind != KindName {
		return false
	}
	lostLetter := isASCII(value) && strings.ContainsFunc(text, func(r rune) bool {
		return r > unicode.MaxASCII && unicode.In(r, unicode.L, unicode.M)
	})
	return lostLetter || it.Kind == KindName && strings.ContainsAny(text, "'’") && !strings.Contains(value, "'")
}

// read interprets tidy text. What it cannot interpret it refuses, or leaves for check.
func (it *Item) read(text string, now time.Time) (string, finding.List) {
	if it.spec.Unknown != "" && (text == it.spec.Unknown || meansUnknown(text)) {
		return it.spec.Unknown, nil
	}
	if it.codes != nil {
		if code, ok := it.codes.match(text); ok {
			return code, append(it.checkRival(text), it.checkElsewhere(text, code)...)
		}
	}
	if it.style.Text == upperASCII && !it.spec.KeepCase || it.Kind != KindText && it.Kind != KindName {
		text = strings.ToUpper(text)
	}
	bare := it.tidy(replaceEach(replaceEach(text, it.spec.Strip, ""), it.spec.Blank, " "))
	if bare == "" {
		return "", it.misshapen(text)
	}
	switch text = bare; it.Kind {
	case KindName:
		return it.readName(text)
	case KindDate:
		return it.readDate(text, now)
	case KindDateRange:
		return it.readDateRange(text, now)
	case KindTime:
		return readTime(text), nil
	case KindTimeRange:
		return readTimeRange(text), nil
	case KindHeight:
		return it.readHeight(text)
	case KindWeight:
		return it.readWeight(text)
	case KindCountry:
		return it.readCountry(text), nil
	}
	if it.spec.Blank != "" {
		text = strings.ReplaceAll(text, " ,", ",")
	}
	return text, nil
}

func meansUnknown(text string) bool {
	return slices.Contains([]string{"UNKNOWN", "UNK", "INCONNU", "INCONNUE", "0"}, strings.ToUpper(text))
}

// Display returns a canonical value as people read it. Normalize turns it back.
func (it *Item) Display(value string) string {
	switch {
	case value != "" && value == it.spec.Unknown:
		return it.style.pick("unknown", "inconnu")
	case it.Kind == KindDate:
		return it.style.displayDate(value)
	case it.Kind == KindDateRange && len(value) == dateRangeLength && value[8] == rangeQualifier:
		return it.style.displayDate(value[:8]) + " .. " + it.style.displayDate(value[9:])
	case it.Kind == KindTime:
		return displayTime(value)
	case it.Kind == KindTimeRange && len(value) == timeRangeLength && value[4] == rangeQualifier:
		return displayTime(value[:4]) + " .. " + displayTime(value[5:])
	case it.Kind == KindHeight:
		return it.displayHeight(value)
	case it.Kind == KindWeight && it.checkWeight(value) == nil:
		return displayWeight(value)
	}
	return value
}

// Normalize turns what was typed into the field's canonical value and checks it. Empty
// occurrences are dropped, and the others have one text for each item.
func (f *Field) Normalize(typed Value, now time.Time) (Value, finding.List) {
	typed = slices.DeleteFunc(slices.Clone(typed), isBlank)
	if found := f.checkCount(len(typed)); found != nil {
		return typed, found
	}
	var value Value
	var found finding.List
	for _, occurrence := range typed {
		canonical, problems := f.normalizeOccurrence(f.align(occurrence), now)
		found = append(found, problems...)
		if !isBlank(canonical) {
			value = append(value, canonical)
		}
	}
	if value == nil && f.Required && !f.HasDefault() && f.Mnemonic != "TCN" {
		found = append(found, f.missing()...)
	}
	return value, found
}

func (f *Field) normalizeOccurrence(typed []string, now time.Time) ([]string, finding.List) {
	canonical := make([]string, max(len(f.Items), len(typed)))
	var found finding.List
	for i := range canonical {
		item := f.Items[min(i, len(f.Items)-1)]
		if i >= len(f.Items) {
			item = &Item{Label: f.Label, Kind: KindText, tag: f.Tag, style: item.style}
		}
		var problems finding.List
		canonical[i], problems = item.Normalize(itemAt(typed, i), now)
		found = append(found, problems...)
	}
	if isBlank(canonical[len(f.Items):]) {
		canonical = canonical[:len(f.Items)]
	}
	if !isBlank(canonical) {
		found = append(found, f.checkItemCount(canonical)...)
	}
	return canonical, found
}

// Display returns a canonical value as people read it. Normalize turns it back.
func (f *Field) Display(value Value) Value {
	shown := value.clone()
	for _, occurrence := range shown {
		for i := range min(len(occurrence), len(f.Items)) {
			occurrence[i] = f.Items[i].Display(occurrence[i])
		}
	}
	return shown
}
