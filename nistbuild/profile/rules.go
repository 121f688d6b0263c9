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
	pattern                *regexp.Regexp
	prefixes               *codeTable
	style                  *style
}

// reference is one item of a field: "DOB", "ASL.DOO" or "10.003".
type reference struct {
	field *Field
	item  int
}

type fieldValues func(*Field) Value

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

func (p *Profile) compileRules() error {
	for _, e := range p.spec.rules {
		r, err := p.compileRule(e)
		if err != nil {
			return err
		}
		if r != nil {
			p.rules = append(p.rules, r)
		}
	}
	return nil
}

// compileRule returns nil for a rule about a field that was removed.
func (p *Profile) compileRule(e *entry[ruleSpec]) (*rule, error) {
	s := &e.value
	r := &rule{ruleSpec: s, style: p.style}
	var err error
	obsolete := false
	resolve := func(key string, names ...string) []reference {
		var references []reference
		for _, name := range names {
			if ref, ok := p.reference(name); ok {
				references = append(references, ref)
			} else if p.removed(name) || p.removed(parentOf(name)) {
				obsolete = obsolete || key == "field"
			} else if name != "" {
				err = cmp.Or(err, e.place.at(key).faultf("There is no field %q.", name))
			}
		}
		return references
	}
	r.needs, r.excludes = resolve("needs", s.Needs...), resolve("excludes", s.Excludes...)
	r.oneOf, r.notBefore = resolve("one_of", s.OneOf...), resolve("not_before", s.NotBefore)
	r.notAfter = resolve("not_after", s.NotAfter)
	subjects := append(resolve("field", s.Field), r.oneOf...)
	switch {
	case err != nil || obsolete:
		return nil, err
	case len(subjects) == 0:
		return nil, e.place.faultf("A rule needs \"field\" or \"one_of\".")
	case s.Pattern+s.PrefixCodes != "" && s.Message == "":
		return nil, e.place.faultf("A rule with a pattern needs a message that tells the operator what to type.")
	}
	if r.subject = subjects[0]; r.subject.field.Record > 2 {
		r.record = r.subject.field.Record
	}
	if r.pattern, err = compilePattern(e.place.at("pattern"), s.Pattern); err != nil {
		return nil, err
	}
	r.prefixes, err = p.table(e.place.at("prefix_codes"), s.PrefixCodes)
	return r, cmp.Or(err, p.checkTypesNamed(e.place, "types", s.Types),
		p.checkTypesNamed(e.place, "except_types", s.ExceptTypes))
}

func (p *Profile) reference(name string) (reference, bool) {
	if f := p.Field(name); f != nil {
		return reference{f, f.Main()}, true
	}
	f := p.Field(parentOf(name))
	if f == nil {
		return reference{}, false
	}
	item := slices.IndexFunc(f.Items, func(it *Item) bool { return it.Mnemonic == name[len(parentOf(name))+1:] })
	return reference{f, item}, item >= 0
}

// parentOf returns the field of a reference to an item, or "".
func parentOf(name string) string { return name[:max(strings.LastIndex(name, "."), 0)] }

func (r *rule) holdsIn(t *Type) bool {
	return (r.Types == nil || slices.Contains(r.Types, t.operational)) && !slices.Contains(r.ExceptTypes, t.operational)
}

// Accepts reports whether the type has a field and no rule forbids it.
func (t *Type) Accepts(mnemonic string) bool {
	return t.Field(mnemonic) != nil && !slices.ContainsFunc(t.profile.rules, func(r *rule) bool {
		return r.Absent && r.Is == nil && r.record == 0 && r.holdsIn(t) && r.subject.field.Mnemonic == mnemonic
	})
}

// checkRules applies the type's rules for one record type.
func (t *Type) checkRules(record int, values fieldValues, faults finding.List) finding.List {
	var found finding.List
	for _, r := range t.profile.rules {
		if r.record != record || !r.holdsIn(t) {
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

func (r *rule) check(t *Type, values fieldValues) finding.List {
	texts := r.subject.texts(values)
	if r.Field != "" && (texts == nil || r.Is != nil && !slices.Contains(r.Is, texts[0])) {
		return nil
	}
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
		if !needed.given(values) {
			found = append(found,
				inField(needed.field.Tag,
					finding.Errorf(finding.CodeInconsistent, `%s is required when "%s" is given. Fill it in.`,
						needed.field.Label, subject.Label))...)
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
	tag, label, first := r.subject.field.Tag, r.subject.label(), texts[0]
	switch {
	case r.Absent:
		return inField(tag,
			finding.Errorf(finding.CodeInconsistent, "%s is not allowed in this %s transaction. Remove it.",
				label, t.Code))
	case r.Values != nil && !slices.ContainsFunc(r.Values, func(v string) bool { return strings.EqualFold(v, first) }):
		return inField(tag,
			finding.Errorf(finding.CodeInconsistent, `%s cannot be "%s" in this %s transaction. Choose one of: %s.`,
				label, excerpt(first), t.Code, list(r.Values)))
	case r.pattern != nil && !r.pattern.MatchString(first), r.prefixes != nil && !r.prefixes.has(prefix(first)):
		return inField(tag, finding.Errorf(finding.CodeInvalid, ""))
	}
	for _, earlier := range r.notBefore {
		limit := itemAt(earlier.texts(values), 0)
		for _, date := range texts {
			if r.isEarlier(date, limit) {
				return inField(tag,
					finding.Errorf(finding.CodeInconsistent, `%s (%s) lies before "%s" (%s). Correct one of the two.`,
						label, r.style.quotedDate(date), earlier.label(), r.style.quotedDate(limit)))
			}
		}
	}
	for _, later := range r.notAfter {
		limit := itemAt(later.texts(values), 0)
		for _, date := range texts {
			if r.isEarlier(limit, date) {
				return inField(tag,
					finding.Errorf(finding.CodeInconsistent, `%s (%s) lies after "%s" (%s). Correct one of the two.`,
						label, r.style.quotedDate(date), later.label(), r.style.quotedDate(limit)))
			}
		}
	}
	return nil
}

func (r *rule) isEarlier(date, limit string) bool {
	a, aOK := parseDate(date)
	b, bOK := parseDate(limit)
	return aOK && bOK && a.AddDate(0, 0, r.GraceDays).Before(b)
}
