package profile

import (
	"maps"
	"slices"
	"strings"
	"time"

	"livescan/nistbuild/finding"
)

// Form is the text of a transaction, Type-1 and Type-2 alike, keyed by field mnemonic.
type Form map[string]Value

// Value is a field's occurrences, each with its items in the profile's order.
type Value [][]string

// Plain returns a value with one occurrence for each text.
func Plain(texts ...string) Value {
	value := make(Value, len(texts))
	for i, text := range texts {
		value[i] = []string{text}
	}
	return value
}

// First returns the first item of the first occurrence, or "".
func (v Value) First() string {
	if len(v) == 0 {
		return ""
	}
	return itemAt(v[0], 0)
}

// IsEmpty reports whether the value holds nothing but blanks.
func (v Value) IsEmpty() bool {
	return !slices.ContainsFunc(v, func(occurrence []string) bool { return !isBlank(occurrence) })
}

func (v Value) clone() Value {
	copied := slices.Clone(v)
	for i := range copied {
		copied[i] = slices.Clone(copied[i])
	}
	return copied
}

func isBlank(items []string) bool {
	return !slices.ContainsFunc(items, func(text string) bool { return strings.TrimSpace(text) != "" })
}

func itemAt(items []string, i int) string {
	if i < len(items) {
		return items[i]
	}
	return ""
}

// Get returns the first text of a field, or "".
func (f Form) Get(mnemonic string) string { return f[mnemonic].First() }

// Set gives a field one text. An empty text removes the field.
func (f Form) Set(mnemonic, text string) {
	if text == "" {
		delete(f, mnemonic)
		return
	}
	f[mnemonic] = Plain(text)
}

// Clone returns a copy that shares nothing with f and is never nil.
func (f Form) Clone() Form {
	copied := make(Form, len(f))
	for mnemonic, value := range f {
		copied[mnemonic] = value.clone()
	}
	return copied
}

// Prefill returns a copy of the form for an operator to start from: TOT is this type, and
// empty fields hold what the profile suggests, such as today as the date of arrest.
// Normalize never assumes these.
func (t *Type) Prefill(form Form, now time.Time) Form {
	form = form.Clone()
	if t.Code != "" {
		form.Set("TOT", t.Code)
	}
	for _, f := range t.fields {
		suggested := fill(f, form, now, func(it *Item) string { return it.spec.Suggest })
		if text, ok := t.suggestions[f.Mnemonic]; ok {
			suggested = Plain(resolve(text, form, now))
		}
		if form[f.Mnemonic].IsEmpty() && !suggested.IsEmpty() {
			form[f.Mnemonic] = suggested
		}
	}
	return form
}

// fill makes one occurrence from each item's default or suggestion.
func fill(f *Field, form Form, now time.Time, source func(*Item) string) Value {
	occurrence := make([]string, len(f.Items))
	for i, item := range f.Items {
		occurrence[i] = resolve(source(item), form, now)
	}
	return Value{occurrence}
}

// resolve reads "today", "=ORI" for another field's text, or a text that stands for itself.
func resolve(text string, form Form, now time.Time) string {
	if other, ok := strings.CutPrefix(text, "="); ok {
		return form.Get(other)
	}
	if text == "today" {
		return now.Format(DateLayout)
	}
	return text
}

// Normalize turns a form as typed into canonical values, fills in defaults, and checks
// every field and the rules between fields. Fields that the form's type does not use are
// left out, with a warning. A missing TCN is no fault: the builder supplies it.
func (p *Profile) Normalize(typed Form, now time.Time) (Form, finding.List) {
	t := p.TypeOf(typed)
	if t == nil {
		return typed.Clone(), p.unknownType(typed.Get("TOT"))
	}
	typed = typed.Clone()
	if typed["TOT"].IsEmpty() {
		typed.Set("TOT", t.Code)
	}
	if typed["DAT"].IsEmpty() {
		typed.Set("DAT", now.Format(DateLayout))
	}
	form := Form{}
	var found, faults finding.List
	for _, f := range t.FieldsFor(typed) {
		value := typed[f.Mnemonic]
		if value.IsEmpty() {
			if source := t.copiedFrom(f); source != nil {
				// A copy of a faulty field needs no finding of its own.
				if _, problems := source.Normalize(typed[source.Mnemonic], now); problems.HasErrors() {
					faults = append(faults, f.missing()...)
					continue
				}
			}
			value = fill(f, typed, now, func(it *Item) string { return it.spec.Default })
		}
		value, problems := f.Normalize(value, now)
		found = append(found, problems...)
		if value != nil {
			form[f.Mnemonic] = value
		}
	}
	found = append(t.waive(form, found), t.checkUnused(typed)...)
	return form, append(found, t.checkBetween(form, append(faults, found...))...)
}

// copiedFrom returns the field that is f's default, or nil.
func (t *Type) copiedFrom(f *Field) *Field {
	if mnemonic, ok := strings.CutPrefix(f.Items[0].spec.Default, "="); ok {
		return t.Field(mnemonic)
	}
	return nil
}

func (p *Profile) unknownType(code string) finding.List {
	codes := make([]string, len(p.types))
	for i, t := range p.types {
		codes[i] = t.Code
	}
	return inField("1.004",
		finding.Errorf(finding.CodeInvalid, `The profile %s has no transaction type "%s". Choose one of: %s.`,
			p.Name, excerpt(code), list(codes)))
}

func (t *Type) checkUnused(form Form) finding.List {
	var found finding.List
	for _, key := range slices.Sorted(maps.Keys(form)) {
		switch f := t.profile.byMnemonic[key]; {
		case t.Field(key) != nil || t.userField(key) != nil || form[key].IsEmpty() || key == LayoutKey:
		case f == nil:
			found = append(found, t.profile.unknownKey(key))
		default:
			found = append(found,
				finding.Warnf(codeUnused, "%s is not part of this %s transaction and is left out.", f.Label, t.Code).
					InField(f.Tag))
		}
	}
	return found
}

// checkBetween applies the rules between Type-1 and Type-2 fields, sparing the fields
// that are already at fault.
func (t *Type) checkBetween(form Form, faults finding.List) finding.List {
	found := t.checkRules(onRecord(0), form.valueOf, faults)
	return slices.Concat(found, t.profile.checkAbsenceList(form), t.checkPerImage(form))
}
