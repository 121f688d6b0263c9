package profile

import (
	"slices"

	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// This file holds the rules of Interpol's INT-I that span several fields or records.

// checkFingerList compares FNU with the prints that are there.
func (p *Profile) checkFingerList(form Form, present []finger.Position) finding.List {
	listed := p.Texts(form, RoleFingerList)
	if listed == nil || present == nil || !slices.Contains([]string{"T", "F", "I"}, listed[0]) {
		return nil
	}
	f := p.byRole[RoleFingerList]
	claimed := map[string][]finger.Position{"T": finger.Rolls(), "F": finger.TenPrint()}[listed[0]]
	for _, number := range listed[1:] {
		if position := finger.Position(atoi(number)); position.InTenPrint() {
			claimed = append(claimed, position)
		}
	}
	for _, position := range claimed {
		if !slices.Contains(present, position) {
			return inField(f.Tag, finding.Errorf(finding.CodeInconsistent, "There is no print of the %s, "+
				"but %s says that there is. Take the print, or leave %[2]s empty to send only the prints at hand.",
				position.Name(), f.Mnemonic)).At(position)
		}
	}
	for _, position := range present {
		if !slices.Contains(claimed, position) {
			return inField(f.Tag, finding.Errorf(finding.CodeInconsistent, "There is a print of the %s, "+
				"but %s does not list it. Leave %[2]s empty, and it is worked out from the prints.",
				position.Name(), f.Mnemonic)).At(position)
		}
	}
	return nil
}

// checkPerImage counts the entries that describe the images which FNU lists one by one.
func (t *Type) checkPerImage(form Form) finding.List {
	var found finding.List
	listed := t.profile.Texts(form, RoleFingerList)
	images := max(len(listed)-1, 1)
	for _, f := range t.fields {
		if n := len(form[f.Mnemonic]); f.PerImage && listed != nil && n > 0 && n != images {
			found = append(found,
				inField(f.Tag, finding.Errorf(finding.CodeInconsistent, "%s has %d entries where %d are "+
					"expected. Give one entry, or one for each print that is listed by itself.",
					f.Label, n, images))...)
		}
	}
	return found
}

// The fields of Interpol's Type-7, its two categories, and where its descriptions change in kind.
const (
	fieldCategory, fieldDescription, fieldCaptureResolution = 3, 4, 6
	ridges, others                                          = 1, 2
	unknownRidges, firstForm, otherImage                    = 20, 41, 50
)

// checkInterpolImages applies INT-I section 7 where the profile defines that record.
func (t *Type) checkInterpolImages(tx *an2k.Transaction) finding.List {
	const mostRidges, mostOthers = 12, 6
	if t.profile.FieldAt(7, fieldDescription) == nil {
		return nil
	}
	var found finding.List
	counts := map[int]int{}
	for _, record := range tx.All(7) {
		category, _ := record.Int(fieldCategory)
		counts[category]++
		found = append(found, checkInterpolImage(record)...)
	}
	if t.Compose && (counts[ridges] > mostRidges || counts[others] > mostOthers) {
		found = append(found,
			inField("1.003",
				finding.Errorf(finding.CodeBadRecord,
					"The receiver takes at most %d images of palms and feet and %d other images. Remove some.",
					mostRidges, mostOthers))...)
	}
	return found
}

func checkInterpolImage(record *an2k.Record) finding.List {
	category, _ := record.Int(fieldCategory)
	description, _ := record.Int(fieldDescription)
	resolution, _ := record.Int(fieldCaptureResolution)
	switch {
	case category == ridges && description >= firstForm:
		return inField("7.003",
			finding.Errorf(finding.CodeInconsistent, "Image %d is marked as a palm or foot (type 1), "+
				"but its description %d is a form or another image.", record.IDC(), description))
	case category == others && description > unknownRidges && description < firstForm:
		return inField("7.003",
			finding.Warnf(finding.CodeInconsistent, "Image %d shows a palm or foot, but is not marked as one "+
				"(type 1). Have the sender correct it.", record.IDC()))
	case category == ridges && resolution != 0:
		return inField("7.006",
			finding.Warnf(finding.CodeInconsistent, "Image %d states a resolution, though a palm or foot is "+
				"always at 500 ppi and states none. Have the sender correct it.", record.IDC()))
	case category == others && resolution == 0 && description >= firstForm && description < otherImage:
		return inField("7.006",
			finding.Warnf(finding.CodeMissingGenerated, "Image %d is of a ten-print form and states no "+
				"resolution, so its prints cannot be measured. Have the sender add it.", record.IDC()))
	}
	return nil
}
