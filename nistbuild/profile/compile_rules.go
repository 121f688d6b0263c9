package profile

import (
	"cmp"
	"slices"
	"strings"
)

func (p *Profile) compileRules() error {
	for _, e := range p.spec.rules {
		r, err := p.compileRule(e)
		// A profile of one's own may have reshaped the fields that a built-in rule is about.
		if inherited := e.place.source.dir == "" && p.spec.source.dir != ""; err != nil && !inherited {
			return err
		}
		if err == nil && r != nil {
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
	r.notAfter, r.unless = resolve("not_after", s.NotAfter), resolve("unless", s.Unless...)
	r.waives = resolve("waives", s.Waives...)
	subjects := append(resolve("field", s.Field), r.oneOf...)
	switch {
	case err != nil || obsolete:
		return nil, err
	case len(subjects) == 0:
		return nil, e.place.faultf("A rule needs \"field\" or \"one_of\".")
	case s.Pattern+s.NotPattern+s.PrefixCodes != "" && s.Message == "":
		return nil, e.place.faultf("A rule with a pattern needs a message that tells the operator what to type.")
	case s.Entries != [2]int{} && (s.Message == "" || s.Entries[0] > s.Entries[1]):
		return nil, e.place.at("entries").faultf("Give the least and greatest number of entries, and a message.")
	case r.looksAtRecords() && subjects[0].field.Record > 2:
		return nil, e.place.faultf("Only a rule about Type-1 or Type-2 fields can depend on the other records.")
	}
	if r.subject = subjects[0]; r.subject.field.Record > 2 {
		r.record = r.subject.field.Record
	}
	if r.pattern, err = compilePattern(e.place.at("pattern"), s.Pattern); err != nil {
		return nil, err
	}
	if r.notPattern, err = compilePattern(e.place.at("not_pattern"), s.NotPattern); err != nil {
		return nil, err
	}
	r.prefixes, err = p.table(e.place.at("prefix_codes"), s.PrefixCodes)
	return r, cmp.Or(err, oneOf(e.place.at("checks"), s.Checks, "", firstEntry, laterEntries, everyEntry),
		p.checkTypesNamed(e.place, "types", s.Types),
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
