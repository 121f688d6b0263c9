package profile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

func (p *Profile) compileTypes() error {
	for _, e := range p.spec.types {
		t, err := p.compileType(e)
		if err != nil {
			return err
		}
		p.types = append(p.types, t)
		if t.Twin != "" {
			test := *t
			test.Code, test.Twin, test.Test = t.Twin, t.Code, true
			test.Label = fmt.Sprintf("%s (test)", t.Label)
			p.types = append(p.types, &test)
		}
	}
	if len(p.types) == 0 {
		open := typeSpec{
			labels: labels{"Any transaction", "Toute transaction"}, Prints: PrintsOptional, Latents: true,
			Layouts: []Layout{TenPrintType4, TenPrintType14, Flats},
		}
		t, err := p.compileType(&entry[typeSpec]{value: open, place: p.spec.source.at()})
		p.types = []*Type{t}
		return err
	}
	for _, e := range p.spec.fields {
		if err := cmp.Or(p.checkTypesNamed(e.place, "required_in", e.value.RequiredIn),
			p.checkTypesNamed(e.place, "optional_in", e.value.OptionalIn), p.checkUsed(e)); err != nil {
			return err
		}
	}
	if p.spec.DefaultType == "" {
		return nil
	}
	return p.checkTypesNamed(p.spec.source.at(), "default_type", []string{p.spec.DefaultType})
}

// removed reports whether a field was defined and a later file took it away.
func (p *Profile) removed(key string) bool { return p.spec.fieldsNamed[key] && p.Field(key) == nil }

// checkUsed catches a field that the last file defines and no type takes.
func (p *Profile) checkUsed(e *entry[fieldSpec]) error {
	f := p.byTag[e.key]
	if !f.inForm() || e.place.source != p.spec.source || slices.ContainsFunc(p.types, func(t *Type) bool {
		return t.Field(f.Mnemonic) != nil
	}) {
		return nil
	}
	return e.place.faultf("No transaction type uses %s. Add the line: optional_in = [%q]", f.Mnemonic, p.types[0].Code)
}

// checkTypesNamed catches misspelled types.
func (p *Profile) checkTypesNamed(at place, key string, codes []string) error {
	for _, code := range codes {
		if !p.spec.typesNamed[code] {
			return at.at(key).faultf("There is no transaction type %q. Add [type.%[1]s], or correct the name.", code)
		}
	}
	return nil
}

func (p *Profile) compileType(e *entry[typeSpec]) (*Type, error) {
	s := &e.value
	t := &Type{
		Code: e.key, Label: cmp.Or(p.style.pick(s.Label, s.LabelFR), e.key), Compose: s.Response == "", Twin: s.Test,
		Response: s.Response, Prints: cmp.Or(s.Prints, PrintsNone), Attachments: map[AttachmentKind]int{},
		Partial: s.Partial, profile: p, operational: e.key, anyRecord: s.AnyRecord, suggestions: s.Suggest,
	}
	if codes := e.key + s.Test; codes != strings.ToUpper(codes) {
		return nil, e.place.faultf("Write the code of a transaction type in capitals.")
	}
	err := cmp.Or(
		oneOf(e.place.at("response"), s.Response, "", ResultResponse, ErrorResponse, NoticeResponse),
		oneOf(e.place.at("prints"), t.Prints, PrintsRequired, PrintsOptional, PrintsNone),
		t.compileRecords(e),
		t.compileFields(e),
	)
	return t, err
}

func (t *Type) compileRecords(e *entry[typeSpec]) error {
	if t.Code != "" {
		t.Records = map[int]Count{1: {1, 1}, 2: {1, 1}}
	}
	for key, count := range e.value.Records {
		record := atoi(key)
		if record < 2 || record > 99 || count[0] < 0 || count[0] > count[1] {
			return e.place.at("records").
				faultf("Give each record type from 2 to 99 its least and greatest number: records = { 4 = [0, 14] }")
		}
		t.Records[record] = Count{count[0], count[1]}
	}
	for kind, record := range t.profile.spec.Attachments {
		if record != 0 && t.allows(record) && (AttachmentKind(kind) != Latent || e.value.Latents) {
			t.Attachments[AttachmentKind(kind)] = record
		}
	}
	if t.Prints == PrintsNone {
		return nil
	}
	if t.Layouts = e.value.Layouts; len(t.Layouts) == 0 {
		t.Layouts = []Layout{TenPrintType4}
	}
	for _, layout := range t.Layouts {
		if err := oneOf(e.place.at("layouts"), layout, TenPrintType4, TenPrintType14, Flats); err != nil {
			return err
		}
		if !t.allows(layout.Record()) {
			return e.place.at("records").
				faultf("The layout %s needs Type-%d records. Add them: records = { %[2]d = [0, 14] }",
					layout, layout.Record())
		}
	}
	return nil
}

func (t *Type) allows(record int) bool { return t.Records == nil || t.Records[record].Max > 0 }

func (t *Type) compileFields(e *entry[typeSpec]) error {
	p, s := t.profile, &e.value
	for key, mnemonics := range map[string][]string{
		"required": s.Required, "optional": s.Optional, "prominent": s.Prominent,
		"repeat": slices.Collect(maps.Keys(s.Repeat)), "suggest": slices.Collect(maps.Keys(s.Suggest)),
	} {
		for _, mnemonic := range mnemonics {
			if p.byMnemonic[mnemonic] == nil && !p.removed(mnemonic) {
				return e.place.at(key).faultf("No Type-1 or Type-2 field has the mnemonic %q.", mnemonic)
			}
		}
	}
	t.byMnemonic = make(map[string]*Field, len(p.fields))
	for _, declared := range p.spec.fields {
		if f := t.adopt(p.byTag[declared.key], &declared.value, s); f != nil {
			t.add(f)
		}
	}
	if len(t.Layouts) > 0 {
		t.add(p.layoutField(t.Layouts))
	}
	return nil
}

func (t *Type) add(f *Field) {
	t.fields = append(t.fields, f)
	t.byMnemonic[f.Mnemonic] = f
}

// adopt returns the type's own copy of a field, or nil if the type does not use it.
func (t *Type) adopt(shared *Field, declared *fieldSpec, s *typeSpec) *Field {
	if !shared.inForm() {
		return nil
	}
	f := *shared
	f.Required = f.Required || slices.Contains(s.Required, f.Mnemonic) || slices.Contains(declared.RequiredIn, t.Code)
	listed := slices.Contains(s.Optional, f.Mnemonic) || slices.Contains(declared.OptionalIn, t.Code)
	if !f.Required && !listed && f.Record == 2 && s.Optional != nil {
		return nil
	}
	if s.Prominent != nil {
		f.Rare = !slices.Contains(s.Prominent, f.Mnemonic)
	}
	if f.Required && f.Record == 2 && !f.HasDefault() {
		f.Rare = false
	}
	if n := s.Repeat[f.Mnemonic]; n > 0 {
		f.MaxOccurs = n
	}
	return &f
}

// layoutField lets a form choose among layouts as it chooses any code.
func (p *Profile) layoutField(layouts []Layout) *Field {
	rows := map[Layout][]string{
		TenPrintType4: {string(TenPrintType4), "Rolled and plain, Type-4", "Roulées et à plat, type 4",
			"4", "type4", "tenprint", "ten-print", "rolled"},
		TenPrintType14: {string(TenPrintType14), "Rolled and plain, Type-14", "Roulées et à plat, type 14",
			"14", "type14"},
		Flats: {string(Flats), "Flats only (4-4-2)", "À plat seulement (4-4-2)", "4-4-2", "442", "slaps"},
	}
	var chosen [][]string
	for _, layout := range layouts {
		chosen = append(chosen, rows[layout])
	}
	label := p.style.pick("Set of prints", "Jeu d'empreintes")
	f := &Field{Mnemonic: LayoutKey, Label: label, Rare: true, MaxOccurs: 1, Items: []*Item{{
		Mnemonic: LayoutKey, Label: label, Hint: string(layouts[0]), Kind: KindCode, Required: true,
		style: p.style, codes: listTable(chosen, p.style),
	}}}
	if len(layouts) > 1 {
		f.group = p.byMnemonic["ORI"].group
	}
	return f
}
