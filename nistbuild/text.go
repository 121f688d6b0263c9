package nistbuild

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

// The Type-1 fields that no form holds.
const fieldVersion, fieldScanResolution, fieldSendResolution = 2, 11, 12

// completeForm adds what the capture knows to the form, and makes it canonical.
func (b *builder) completeForm() {
	given := b.Absences
	b.Form = b.Profile.WithAbsences(b.Form, given)
	b.Absences = b.Profile.Absences(b.Form)
	for position, why := range given {
		b.Absences[position] = why
	}
	if f := b.emptyField(profile.RoleEquipment); f != nil && b.Device != (Device{}) {
		b.Form[f.Mnemonic] = b.equipment(f)
	}
	for kind, role := range map[profile.AttachmentKind]profile.Role{
		profile.Face: profile.RolePhotoAvailable, profile.Palm: profile.RolePalmsAvailable,
	} {
		if f := b.emptyField(role); f != nil &&
			slices.ContainsFunc(b.Attachments, func(a Attachment) bool { return a.Kind == kind }) {
			b.Form.Set(f.Mnemonic, "Y")
		}
	}
	if f := b.emptyField(profile.RoleFingerList); f != nil && len(b.Prints) > 0 {
		b.Form[f.Mnemonic] = b.fingerList()
	}
	b.repeatForEachImage()
	if f := b.Profile.FieldFor(profile.RoleDatePrinted); f != nil {
		// Image records need this date even where the type's Type-2 record has no place for it.
		if date, found := f.Items[0].Normalize(b.Form.Get(f.Mnemonic), b.Now); !found.HasErrors() {
			b.printed = date
		}
	}
	if b.Form["TCN"].IsEmpty() {
		tcn, err := NewTCN(b.Profile, b.Now, 0, nil)
		if err != nil {
			b.report(finding.Errorf(finding.CodeGeneralError, "%v", err))
		}
		b.Form.Set("TCN", tcn)
	}
	form, found := b.Profile.Normalize(b.Form, b.Now)
	b.Form = form
	b.report(found...)
}

// emptyField returns the field with a role if the type has it and the form leaves it empty.
func (b *builder) emptyField(role profile.Role) *profile.Field {
	if f := b.Profile.FieldFor(role); f != nil && b.Form[f.Mnemonic].IsEmpty() {
		return b.kind.Field(f.Mnemonic)
	}
	return nil
}

// equipment never fails: nobody can correct what a scanner calls itself.
func (b *builder) equipment(f *profile.Field) profile.Value {
	names := []string{b.Device.Make, b.Device.Model, b.Device.Serial}
	for i, item := range f.Items {
		if plain, found := item.Normalize(names[i], b.Now); !found.HasErrors() {
			names[i] = plain
		}
		name := strings.TrimSpace(strings.Map(func(r rune) rune {
			if r > unicode.MaxASCII || unicode.IsControl(r) {
				return ' '
			}
			return r
		}, names[i]))
		if item.MaxLength > 0 {
			name = name[:min(len(name), item.MaxLength)]
		}
		if names[i] = name; name == "" {
			names[i] = "UNKNOWN"
		}
	}
	return profile.Value{names}
}

// fingerList returns Interpol's FNU: F for all 14 prints, T for the ten rolled ones, else I
// with each position and the description of each Type-7 image.
func (b *builder) fingerList() profile.Value {
	positions := b.positions()
	switch {
	case slices.Equal(positions, finger.TenPrint()):
		return profile.Plain("F")
	case slices.Equal(positions, finger.Rolls()):
		return profile.Plain("T")
	}
	list := []string{"I"}
	for _, position := range positions {
		list = append(list, strconv.Itoa(int(position)))
	}
	for _, a := range b.Attachments {
		if b.recordTypeOf(a) == 7 {
			list = append(list, strconv.Itoa(a.interpolDescription()))
		}
	}
	return profile.Plain(list...)
}

// repeatForEachImage gives every print that FNU lists one by one the same date, reason
// and so on, where the form has one for all.
func (b *builder) repeatForEachImage() {
	listed := len(b.Profile.Texts(b.Form, profile.RoleFingerList)) - 1
	for _, f := range b.kind.Fields() {
		if value := b.Form[f.Mnemonic]; f.PerImage && len(value) == 1 && listed > 1 {
			b.Form[f.Mnemonic] = slices.Repeat(value, listed)
		}
	}
}

// textRecords returns the Type-1 and Type-2 records.
func (b *builder) textRecords() []*an2k.Record {
	encoding := b.Profile.Encoding
	records := []*an2k.Record{an2k.NewTagged(1, 0, encoding.HeaderTagDigits), an2k.NewTagged(2, 0, 3)}
	header := records[0]
	resolution := encoding.UnusedResolution
	if slices.ContainsFunc(b.records, func(r *an2k.Record) bool { return r.Layout() != an2k.Tagged }) {
		resolution = encoding.Resolution
	}
	header.SetText(fieldVersion, b.version())
	header.SetText(fieldScanResolution, resolution)
	header.SetText(fieldSendResolution, resolution)
	for _, f := range b.kind.FieldsFor(b.Form) {
		if value := b.Form[f.Mnemonic]; value != nil && f.Tag != "" {
			records[f.Record-1].Set(f.Number, f.Subfields(value))
		}
	}
	return records
}

// version raises the 1993 edition, which has no Type-10, to its addendum of 1997 in a file with a photo.
func (b *builder) version() string {
	const edition1993, addendum1997 = "0200", "0201"
	if b.Profile.Encoding.Version == edition1993 && slices.Contains(b.recordTypes(), 10) {
		return addendum1997
	}
	return b.Profile.Encoding.Version
}
