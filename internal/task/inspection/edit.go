package inspection

import (
	"slices"
	"time"

	"livescan/internal/format/recordimage"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

// codeLocked refuses an edit before any rule is applied.
const codeLocked = "locked-field"

// Change gives one field a value as it was typed. An empty value removes the field.
type Change struct {
	Record int // index in the transaction
	Field  int
	Value  profile.Value
}

// Editable reports whether a field is text that a person may change. The file's structure is
// not, nor is anything that says what an image is: that would relabel or distort evidence.
func Editable(r *an2k.Record, field int) bool {
	const firstImageField, lastImageField = 6, 12
	const fieldVER, fieldNSR, fieldNTR, fieldIMP = 2, 11, 12, 3
	switch {
	case r.Layout() != an2k.Tagged || r.Type == 9 || field <= an2k.FieldLEN:
		return false
	case r.Type == 1:
		return !slices.Contains([]int{fieldVER, an2k.FieldCNT, fieldNSR, fieldNTR, an2k.FieldDCS}, field)
	case field == an2k.FieldIDC || field == an2k.FieldData && r.Type != 2:
		return false
	case recordimage.FieldsOf(r).Width == 0:
		return true
	}
	describesImage := field >= firstImageField && field <= lastImageField
	namesBodyPart := field == recordimage.PositionField(r) || field == fieldIMP && r.Type != 10 && r.Type != 16
	return !describesImage && !namesBodyPart
}

// Edit returns the file with the changes made, and warnings about them. Everything else keeps
// its bytes. If a change breaks a rule that the file kept before, it returns errors and no file.
func Edit(t *an2k.Transaction, p *profile.Profile, changes []Change, now time.Time) ([]byte, finding.List) {
	if t.Damage != nil {
		return nil, finding.List{finding.Errorf(finding.CodeBadRecord, "%v", t.Damage).InRecord(t.Damage.Record)}
	}
	edited, names := t.Clone(), newNamer(t, p)
	var found finding.List
	for _, change := range changes {
		for _, f := range apply(edited, names, change, now) {
			found = append(found, f.InRecord(change.Record+1))
		}
	}
	if found = append(found, checkStillTest(t, edited, p)...); found.HasErrors() {
		return nil, found.Errors()
	}
	data, err := edited.Marshal()
	if err == nil {
		edited, err = an2k.Parse(data)
	}
	if err != nil {
		return nil, finding.List{finding.Errorf(finding.CodeUnparsable, "%v", err)}
	}
	if found = append(found,
		added(append(p.Validate(t, now), found...), p.Validate(edited, now))...); found.HasErrors() {
		return nil, found.Errors()
	}
	return data, found
}

func apply(t *an2k.Transaction, names namer, change Change, now time.Time) finding.List {
	r := t.Records[change.Record]
	tag := an2k.Tag(r.Type, change.Field)
	if !Editable(r, change.Field) {
		return finding.List{finding.Errorf(codeLocked, "Field %s describes the file's structure or an image, "+
			"so it cannot be edited. Build the transaction again instead.", tag).InField(tag)}
	}
	value := change.Value
	var found finding.List
	if f := definition(t, names, r, change.Field); f != nil {
		if value, found = f.Normalize(value, now); found.HasErrors() {
			return found
		}
	}
	switch {
	case value.IsEmpty():
		r.Delete(change.Field)
	case !slices.EqualFunc(r.Get(change.Field), value, slices.Equal):
		r.Set(change.Field, value)
	}
	return found
}

// Definition returns what a profile knows of a field, present or not, or nil.
func Definition(t *an2k.Transaction, p *profile.Profile, record, field int) *profile.Field {
	return definition(t, newNamer(t, p), t.Records[record], field)
}

// definition prefers the field as the type of transaction has it, with that type's limits.
func definition(t *an2k.Transaction, names namer, r *an2k.Record, field int) *profile.Field {
	f := names.field(r, field)
	if transactionType := names.profile.Type(t.Text(1, fieldTOT)); f != nil && r.Type <= 2 && transactionType != nil {
		if own := transactionType.Field(f.Mnemonic); own != nil {
			return own
		}
	}
	return f
}

// Addable returns the fields that a record may have and lacks, in the profile's order.
func Addable(t *an2k.Transaction, p *profile.Profile, record int) []*profile.Field {
	const lastStandardField = 199
	r, names := t.Records[record], newNamer(t, p)
	var candidates []*profile.Field
	if transactionType := names.text.Type(t.Text(1, fieldTOT)); r.Type == 2 && transactionType != nil {
		candidates = transactionType.Fields()
	} else {
		for number := range lastStandardField + 1 {
			candidates = append(candidates, names.field(r, number))
		}
	}
	return slices.DeleteFunc(candidates, func(f *profile.Field) bool {
		return f == nil || f.Record != r.Type || r.Has(f.Number) || !Editable(r, f.Number)
	})
}

// checkStillTest keeps a test transaction, whose prints may be synthetic, from becoming a real one.
func checkStillTest(before, after *an2k.Transaction, p *profile.Profile) finding.List {
	was, is := p.Type(before.Text(1, fieldTOT)), p.Type(after.Text(1, fieldTOT))
	if was == nil || is == nil || !was.Test || is.Test {
		return nil
	}
	return finding.List{finding.Errorf(codeLocked,
		"A test transaction cannot become a real one, because its prints may be synthetic. Book the person again.").
		InField(an2k.Tag(1, fieldTOT))}
}

// added returns the findings that were not there before. Messages are not compared: they hold byte offsets.
func added(before, after finding.List) finding.List {
	place := func(f finding.Finding) finding.Finding {
		f.Message, f.Wording = "", ""
		return f
	}
	known := map[finding.Finding]int{}
	for _, f := range before {
		known[place(f)]++
	}
	return after.Where(func(f finding.Finding) bool {
		known[place(f)]--
		return known[place(f)] < 0
	})
}
