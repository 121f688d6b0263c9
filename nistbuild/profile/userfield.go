package profile

import (
	"maps"
	"slices"
)

// maxUserOccurrences bounds a field whose own limits only its two parties know.
const maxUserOccurrences = 999

func (p *Profile) compileUserFields() (err error) {
	numbers := p.spec.UserFields
	if numbers == "" && len(p.spec.types) == 0 {
		numbers = "3..9999" // ANSI/NIST 10.1 leaves them all open, and no agency has narrowed that
	}
	p.userFields, err = compileNumbers(p.spec.source.at("user_fields"), numbers)
	return err
}

// userField describes a Type-2 field that the profile leaves to the sender and the receiver, or
// returns nil. Its tag stands in for a mnemonic.
func (p *Profile) userField(key string) *Field {
	record, number, ok := parseTag(key)
	within := func(r [2]int) bool { return number >= r[0] && number <= r[1] }
	if !ok || record != 2 || p.FieldAt(record, number) != nil || !slices.ContainsFunc(p.userFields, within) {
		return nil
	}
	tag := formatTag(record, number)
	return &Field{
		Mnemonic: tag, Tag: tag, Record: record, Number: number, Label: tag, MaxOccurs: maxUserOccurrences,
		moreItems: true, Items: []*Item{{
			Mnemonic: tag, Label: tag, Kind: KindText, spec: itemSpec{KeepCase: true}, tag: tag, style: p.style,
		}},
	}
}

// FieldsFor returns Fields, and then the user-defined fields that a form gives by tag.
func (t *Type) FieldsFor(form Form) []*Field {
	fields := t.Fields()
	for _, key := range slices.Sorted(maps.Keys(form)) {
		if f := t.userField(key); f != nil {
			fields = append(fields, f)
		}
	}
	return fields
}

// userField takes only a key as FormField spells it.
func (t *Type) userField(key string) *Field {
	if f := t.profile.userField(key); f != nil && f.Mnemonic == key {
		return f
	}
	return nil
}
