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
	if listed == nil || present == nil {
		return nil
	}
	claimed := map[string][]finger.Position{"T": finger.Rolls(), "F": finger.TenPrint()}[listed[0]]
	for _, number := range listed[1:] {
		if position := finger.Position(atoi(number)); position.InTenPrint() {
			claimed = append(claimed, position)
		}
	}
	for _, position := range claimed {
		if !slices.Contains(present, position) {
			f := p.byRole[RoleFingerList]
			return inField(f.Tag, finding.Errorf(finding.CodeInconsistent, "There is no print of the %s, "+
				"but %s says that there is. Take the print, or leave %[2]s empty to send only the prints at hand.",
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

// checkInterpolImages applies INT-I section 7 where the profile defines that record.
func (t *Type) checkInterpolImages(tx *an2k.Transaction) finding.List {
	const fieldCategory, fieldDescription = 3, 4
	const ridges, others, mostRidges, mostOthers, firstForm = 1, 2, 12, 6, 41
	if t.profile.FieldAt(7, fieldDescription) == nil {
		return nil
	}
	var found finding.List
	counts := map[int]int{}
	for _, record := range tx.All(7) {
		category, _ := record.Int(fieldCategory)
		description, _ := record.Int(fieldDescription)
		if counts[category]++; category == ridges && description >= firstForm {
			found = append(found,
				inField("7.003",
					finding.Errorf(finding.CodeInconsistent, "Image %d is marked as a palm or foot (type 1), "+
						"but its description %d is a form or another image.", record.IDC(), description))...)
		}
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
