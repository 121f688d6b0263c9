package profile

import (
	"maps"
	"slices"
	"time"

	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// firstZone is where a date begins first. A file may come from any time zone, so only a
// date that has not begun there lies in the future.
var firstZone = time.FixedZone("UTC+14", 14*60*60)

// Validate checks a transaction, as an2k.Parse returned it, against the profile. It
// decodes no image.
func (p *Profile) Validate(tx *an2k.Transaction, now time.Time) finding.List {
	found := CheckStructure(tx)
	today := now.In(firstZone)
	code := tx.First(1).Text(4)
	t := p.Type(code)
	if code != "" && (t == nil || t.Code != "" && t.Code != code) {
		found = append(found, p.unknownType(code)...)
	}
	for i, record := range tx.Records {
		found = append(found, inRecord(i, p.checkRecord(t, record, today))...)
	}
	if t == nil || tx.Damage != nil {
		return found
	}
	form := p.FormOf(tx)
	found = t.waive(form, found)
	found = append(found, t.checkBetween(form, found)...)
	recordTypes := make([]int, len(tx.Records))
	for i, record := range tx.Records {
		recordTypes[i] = record.Type
	}
	found = append(found, t.CheckWithRecords(form, recordTypes)...)
	found = append(found, p.checkRidgeSizes(tx)...)
	if t.Records != nil {
		found = append(found, t.checkRecordCounts(tx.Records)...)
		found = append(found, t.checkInterpolImages(tx)...)
		found = append(found, t.checkPrintRecords(tx, form)...)
	}
	return found
}

// inRecord attaches findings to the record at an index.
func inRecord(index int, found finding.List) finding.List {
	for i := range found {
		found[i] = found[i].InRecord(index + 1)
	}
	return found
}

// FormOf returns the Type-1 and Type-2 fields of a transaction that the profile knows, as
// they stand.
func (p *Profile) FormOf(tx *an2k.Transaction) Form {
	form := Form{}
	for _, record := range tx.Records {
		if record.Type > 2 {
			continue
		}
		for _, field := range record.Fields() {
			f, value := p.FieldAt(record.Type, field.Number), Value(field.Subfields)
			if f == nil || !f.inForm() || value.IsEmpty() || form[f.Mnemonic] != nil {
				continue
			}
			value = value.clone()
			for i := range value {
				value[i] = f.align(value[i])
			}
			form[f.Mnemonic] = value
		}
	}
	return form
}

// valueIn stands a mark in for binary data, which is only ever present or absent.
func valueIn(record *an2k.Record, f *Field) Value {
	value := Value(record.Get(f.Number))
	if value == nil && f.Items[0].Kind == KindBinary && len(record.Data) > 0 {
		return Plain("data")
	}
	return value
}

// checkRecord checks each field of one record. The type is nil if it is unknown.
func (p *Profile) checkRecord(t *Type, record *an2k.Record, today time.Time) finding.List {
	if record.Broken() || record.Layout() == an2k.Opaque && record.Type != 7 {
		return nil // CheckStructure has said why its fields cannot be trusted.
	}
	var found finding.List
	for _, f := range p.byRecord[record.Type] {
		if t != nil && f.inForm() {
			if f = t.Field(f.Mnemonic); f == nil {
				continue
			}
		}
		if value := valueIn(record, f); !value.IsEmpty() {
			found = append(found, f.check(value, today)...)
		} else if f.Required {
			found = append(found, f.missing()...)
		}
	}
	switch {
	case t == nil:
	case record.Type > 2:
		found = append(found,
			t.checkRules(onRecord(record.Type), func(f *Field) Value { return valueIn(record, f) }, found)...)
	case record.Type == 2 && t.Code != "":
		found = append(found, t.checkIgnored(record)...)
	}
	if position, ok := printPosition(record); ok && found != nil {
		return found.At(position)
	}
	return found
}

// checkIgnored points out the fields that a receiver skips: MEFTS 1.5 says that they are
// no error.
func (t *Type) checkIgnored(record *an2k.Record) finding.List {
	const mostReported = 20
	var found finding.List
	for _, field := range record.Fields() {
		f := t.profile.FieldAt(2, field.Number)
		tag := an2k.Tag(2, field.Number)
		used := f != nil && (!f.inForm() || t.Field(f.Mnemonic) != nil) || t.userField(tag) != nil
		if !used && !Value(field.Subfields).IsEmpty() && len(found) < mostReported {
			found = append(found,
				finding.Warnf(codeUnused, "Field %s is not part of this %s transaction. The receiver ignores it.",
					tag, t.Code).InField(tag))
		}
	}
	return found
}

func (t *Type) checkRecordCounts(records []*an2k.Record) finding.List {
	counts := map[int]int{}
	for record := range t.Records {
		counts[record] = 0
	}
	for _, record := range records {
		counts[record.Type]++
	}
	var found finding.List
	for _, record := range slices.Sorted(maps.Keys(counts)) {
		switch n, allowed := counts[record], t.Records[record]; {
		case n > 0 && allowed.Max == 0:
			found = append(found,
				finding.Errorf(finding.CodeBadRecord, "This %s transaction cannot carry Type-%d records. "+
					"Remove them, or choose another type of transaction.", t.Code, record))
		case n > allowed.Max:
			found = append(found,
				finding.Errorf(finding.CodeBadRecord,
					"This %s transaction takes at most %d Type-%d records, and there are %d. Remove some.",
					t.Code, allowed.Max, record, n))
		case n < allowed.Min && record == 10:
			found = append(found,
				finding.Errorf(finding.CodeBadRecord, "This %s transaction needs a photo (Type-10). Attach one.",
					t.Code))
		case n < allowed.Min:
			found = append(found,
				finding.Errorf(finding.CodeBadRecord,
					"This %s transaction needs at least %d Type-%d records, and there are %d.",
					t.Code, allowed.Min, record, n))
		}
	}
	if t.anyRecord != nil && !slices.ContainsFunc(t.anyRecord, func(record int) bool { return counts[record] > 0 }) {
		found = append(found,
			finding.Errorf(finding.CodeBadRecord,
				"This %s transaction needs an image (record types %s). Add a print or attach an image.",
				t.Code, list(t.anyRecord)))
	}
	for i := range found {
		found[i].Field = "1.003"
	}
	return found
}

// printPosition returns the finger position of a record that holds a print taken from a
// person, as opposed to a latent.
func printPosition(record *an2k.Record) (finger.Position, bool) {
	const firstLatent, lastLatent = 4, 7
	if record.Type != 4 && record.Type != 14 {
		return 0, false
	}
	position, ok := record.Int(positionField[record.Type])
	impression, _ := record.Int(fieldImpression)
	return finger.Position(position), ok && (impression < firstLatent || impression > lastLatent)
}
