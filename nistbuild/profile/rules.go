package profile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"livescan/nistbuild/finding"
)

// rule is a condition between fields, or one that holds only in some transaction types.
type rule struct {
	*ruleSpec
	// record is the record type whose fields it compares; zero is Type-1 and Type-2 together.
	record                 int
	subject                reference
	needs, excludes, oneOf []reference
	notBefore, notAfter    []reference
	unless, waives         []reference
	pattern, notPattern    *regexp.Regexp
	prefixes               *codeTable
	style                  *style
}

// reference is one item of a field: "DOB", "ASL.DOO" or "10.003".
type reference struct {
	field *Field
	item  int
}

type fieldValues func(*Field) Value

func (f Form) valueOf(field *Field) Value { return f[field.Mnemonic] }

func (r reference) texts(values fieldValues) []string {
	var texts []string
	for _, occurrence := range values(r.field) {
		if text := itemAt(occurrence, r.item); text != "" {
			texts = append(texts, text)
		}
	}
	return texts
}

func (r reference) given(values fieldValues) bool { return !values(r.field).IsEmpty() }

func (r reference) label() string { return r.field.Items[r.item].Label }

func (r *rule) holdsIn(t *Type) bool {
	return (r.Types == nil || slices.Contains(r.Types, t.operational)) && !slices.Contains(r.ExceptTypes, t.operational)
}

// Accepts reports whether the type has a field and no rule forbids it.
func (t *Type) Accepts(mnemonic string) bool {
	return t.Field(mnemonic) != nil && !slices.ContainsFunc(t.profile.rules, func(r *rule) bool {
		return r.Absent && r.Is == nil && r.unless == nil && onRecord(0)(r) && r.holdsIn(t) &&
			r.subject.field.Mnemonic == mnemonic
	})
}

func (r *rule) looksAtRecords() bool { return r.WithRecords != nil || r.WithoutRecords != nil }

// onRecord picks the rules that need only the fields of one record type.
func onRecord(record int) func(*rule) bool {
	return func(r *rule) bool { return r.record == record && !r.looksAtRecords() }
}

// CheckWithRecords applies the rules between a canonical form and the types of the records that go with it.
func (t *Type) CheckWithRecords(form Form, recordTypes []int) finding.List {
	present := func(record int) bool { return slices.Contains(recordTypes, record) }
	return t.checkRules(func(r *rule) bool {
		return r.looksAtRecords() && (r.WithRecords == nil || slices.ContainsFunc(r.WithRecords, present)) &&
			!slices.ContainsFunc(r.WithoutRecords, present)
	}, form.valueOf, nil)
}

// Waived returns the tags of the mandatory fields that a rule lets a canonical form leave empty.
func (t *Type) Waived(form Form) (tags []string) {
	for _, r := range t.profile.rules {
		if r.waives != nil && r.holdsIn(t) && r.isTriggered(form.valueOf) {
			for _, waived := range r.waives {
				tags = append(tags, waived.field.Tag)
			}
		}
	}
	return tags
}

// waive drops the findings that such fields are missing.
func (t *Type) waive(form Form, found finding.List) finding.List {
	waived := t.Waived(form)
	return found.Where(func(f finding.Finding) bool {
		return f.Code != finding.CodeMissing || !slices.Contains(waived, f.Field)
	})
}

// checkRules applies the chosen ones among the type's rules.
func (t *Type) checkRules(chosen func(*rule) bool, values fieldValues, faults finding.List) finding.List {
	var found finding.List
	for _, r := range t.profile.rules {
		if !chosen(r) || !r.holdsIn(t) || !r.isTriggered(values) {
			continue
		}
		for _, f := range r.check(t, values) {
			sameField := func(other finding.Finding) bool { return other.Field == f.Field && other.IsError() }
			if !slices.ContainsFunc(faults, sameField) && !slices.ContainsFunc(found, sameField) {
				found = append(found, r.restate(f))
			}
		}
	}
	return found
}

// restate gives a finding the rule's own severity, code and message.
func (r *rule) restate(f finding.Finding) finding.Finding {
	if r.Warning {
		f.Severity = finding.Warning
	}
	f.Code = cmp.Or(r.Code, f.Code)
	f.Message = cmp.Or(r.style.pick(r.Message, r.MessageFR), f.Message)
	return f
}

func (r *rule) isTriggered(values fieldValues) bool {
	texts := r.subject.texts(values)
	if r.Field != "" && (texts == nil || r.Is != nil && !slices.Contains(r.Is, texts[0])) {
		return false
	}
	return !slices.ContainsFunc(r.unless, func(ref reference) bool { return ref.given(values) })
}

// meets reports whether a needed field is given. Another item of the rule's own field must be in each entry.
func (r *rule) meets(needed reference, values fieldValues) bool {
	if needed.field != r.subject.field {
		return needed.given(values)
	}
	return !slices.ContainsFunc(values(needed.field), func(occurrence []string) bool {
		return itemAt(occurrence, r.subject.item) != "" && itemAt(occurrence, needed.item) == ""
	})
}

func (r *rule) nameOf(needed reference) string {
	if needed.field == r.subject.field {
		return needed.label()
	}
	return needed.field.Label
}

func (r *rule) check(t *Type, values fieldValues) finding.List {
	texts := r.subject.texts(values)
	found := r.checkPresence(values)
	if texts != nil {
		found = append(found, r.checkValue(t, texts, values)...)
	}
	return found
}

func (r *rule) checkPresence(values fieldValues) finding.List {
	var found finding.List
	subject := r.subject.field
	for _, needed := range r.needs {
		if !r.meets(needed, values) {
			found = append(found,
				inField(needed.field.Tag,
					finding.Errorf(finding.CodeInconsistent, `%s is required when "%s" is given. Fill it in.`,
						r.nameOf(needed), subject.Label))...)
		}
	}
	for _, excluded := range r.excludes {
		if excluded.given(values) {
			found = append(found,
				inField(excluded.field.Tag,
					finding.Errorf(finding.CodeInconsistent, `%s cannot be given together with "%s". Keep one of them.`,
						excluded.field.Label, subject.Label))...)
		}
	}
	if r.oneOf != nil && !slices.ContainsFunc(r.oneOf, func(ref reference) bool { return ref.given(values) }) {
		labels := make([]string, len(r.oneOf))
		for i, ref := range r.oneOf {
			labels[i] = ref.field.Label
		}
		found = append(found,
			inField(r.oneOf[0].field.Tag,
				finding.Errorf(finding.CodeMissing, "Fill in at least one of these: %s.", list(labels)))...)
	}
	return found
}

func (r *rule) checkValue(t *Type, texts []string, values fieldValues) finding.List {
	tag, label := r.subject.field.Tag, r.subject.label()
	switch {
	case r.Absent:
		return inField(tag,
			finding.Errorf(finding.CodeInconsistent, "%s is not allowed in this %s transaction. Remove it.",
				label, t.Code))
	case r.Entries != [2]int{} && (len(texts) < r.Entries[0] || len(texts) > r.Entries[1]):
		return inField(tag, finding.Errorf(finding.CodeInconsistent, ""))
	}
	for _, text := range r.checked(texts) {
		switch isText := func(v string) bool { return strings.EqualFold(v, text) }; {
		case r.Values != nil && !slices.ContainsFunc(r.Values, isText):
			return inField(tag,
				finding.Errorf(finding.CodeInconsistent, `%s cannot be "%s" in this %s transaction. Choose one of: %s.`,
					label, excerpt(text), t.Code, list(r.Values)))
		case r.pattern != nil && !r.pattern.MatchString(text), r.notPattern != nil && r.notPattern.MatchString(text),
			r.prefixes != nil && !r.prefixes.has(prefix(text)):
			return inField(tag, finding.Errorf(finding.CodeInvalid, ""))
		}
	}
	return r.checkDates(texts, values)
}

func (r *rule) checked(texts []string) []string {
	switch r.Checks {
	case everyEntry:
		return texts
	case laterEntries:
		return texts[1:]
	}
	return texts[:1]
}

// checkDates compares every occurrence with every one of the other field.
func (r *rule) checkDates(dates []string, values fieldValues) finding.List {
	tag, label := r.subject.field.Tag, r.subject.label()
	for _, earlier := range r.notBefore {
		if date, limit, found := r.firstInversion(dates, earlier.texts(values)); found {
			return inField(tag,
				finding.Errorf(finding.CodeInconsistent, `%s (%s) lies before "%s" (%s). Correct one of the two.`,
					label, r.style.quotedDate(date), earlier.label(), r.style.quotedDate(limit)))
		}
	}
	for _, later := range r.notAfter {
		if limit, date, found := r.firstInversion(later.texts(values), dates); found {
			return inField(tag,
				finding.Errorf(finding.CodeInconsistent, `%s (%s) lies after "%s" (%s). Correct one of the two.`,
					label, r.style.quotedDate(date), later.label(), r.style.quotedDate(limit)))
		}
	}
	return nil
}

// firstInversion returns the first date that lies before the latest of the limits, and that limit.
func (r *rule) firstInversion(dates, limits []string) (date, latest string, found bool) {
	for _, limit := range limits {
		if _, ok := parseDate(limit); ok {
			latest = max(latest, limit)
		}
	}
	for _, date := range dates {
		if r.isEarlier(date, latest) {
			return date, latest, true
		}
	}
	return "", "", false
}

func (r *rule) isEarlier(date, limit string) bool {
	a, aOK := parseDate(date)
	b, bOK := parseDate(limit)
	return aOK && bOK && a.AddDate(0, 0, r.GraceDays).Before(b)
}
