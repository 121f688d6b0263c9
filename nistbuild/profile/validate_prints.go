package profile

import (
	"slices"
	"strconv"

	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// positionField holds where each kind of fingerprint record has its finger position.
var positionField = map[int]int{4: 4, 14: 13}

// The fields that Type-4 and Type-14 number alike, then those of the tagged images alone.
const (
	fieldImpression, fieldWidth, fieldHeight  = 3, 6, 7
	fieldScaleUnits, fieldScaleX, fieldScaleY = 8, 9, 10
)

// printSet holds the finger positions that have an image, by record type.
type printSet map[int][]finger.Position

func (t *Type) checkPrintRecords(tx *an2k.Transaction, form Form) finding.List {
	if t.Prints == PrintsNone || !t.Compose {
		return nil
	}
	set := printSet{}
	var found finding.List
	for i, record := range tx.Records {
		if position, ok := printPosition(record); ok {
			found = append(found, inRecord(i, t.checkPrintRecord(record, position, set).At(position))...)
		} else if record.Type == 4 && !t.Takes(Latent) {
			found = append(found,
				finding.Errorf(finding.CodeInvalid, "This %s transaction cannot carry a latent print.", t.Code).
					InField("4.003").
					InRecord(i+1))
		} else if record.Type == 4 && position > finger.LeftLittle {
			found = append(found,
				finding.Warnf(finding.CodeOutOfRange, "The latent in record %d has position %d, and a latent's "+
					"finger is 1 to 10, or 0 if unknown. Have the sender correct it.", i+1, int(position)).
					InField("4.004").InRecord(i+1))
		}
	}
	if t.profile.spec.Prints.RefuseMix && set[4] != nil && set[14] != nil {
		found = append(found,
			finding.Errorf(finding.CodeBadRecord,
				"The receiver refuses a file with both Type-4 and Type-14 prints. Build it again with one kind.").
				InField("1.003"))
	}
	if set[4] != nil {
		found = append(found, checkType4Resolution(tx)...)
	}
	layout := t.layoutOf(set)
	if layout == Flats {
		found = append(found, t.checkFlats(tx)...)
	}
	present := slices.Concat(set[4], set[14])
	found = append(found, t.profile.checkFingerList(form, present)...)
	missing := t.CheckPrints(layout, present, t.profile.Absences(form))
	if t.profile.byRole[RoleAbsences] == nil {
		missing = missing.Errors() // The file has no place to explain a gap.
	}
	return append(found, missing...)
}

// checkType4Resolution allows from 1% under 500 ppi up to 520 ppi, as every agency's profile does.
func checkType4Resolution(tx *an2k.Transaction) finding.List {
	const fieldNTR, least, most = 12, 19.49, 20.47
	stated := tx.Text(1, fieldNTR)
	if perMillimeter, err := strconv.ParseFloat(stated, 64); err != nil ||
		perMillimeter >= least && perMillimeter <= most {
		return nil
	}
	f := finding.Errorf(finding.CodeOutOfRange, "The file states %s pixels per millimeter for its Type-4 prints. "+
		"The receiver takes only 500 ppi, which is 19.69.", excerpt(stated))
	return inField(an2k.Tag(1, fieldNTR), f.InRecord(1))
}

func (t *Type) layoutOf(set printSet) Layout {
	notFlat := func(p finger.Position) bool { return p < finger.RightFour }
	onlyFlats := set[4] == nil && set[14] != nil && !slices.ContainsFunc(set[14], notFlat)
	if onlyFlats && slices.Contains(t.Layouts, Flats) {
		return Flats
	}
	return TenPrintType4
}

func (t *Type) checkPrintRecord(record *an2k.Record, position finger.Position, set printSet) finding.List {
	positionTag := an2k.Tag(record.Type, positionField[record.Type])
	switch {
	case len(record.Data) == 0:
		return nil
	case position.Fingers() == nil && record.Type == 4 && t.profile.byRole[RoleAbsences] != nil:
		return inField(positionTag,
			finding.Errorf(finding.CodeOutOfRange, "A print has finger position %d, which is not part of a ten-print.",
				int(position)))
	case position.Fingers() == nil:
		return nil
	case slices.Contains(set[record.Type], position):
		return inField(positionTag,
			finding.Errorf(finding.CodeDuplicateFinger, "There are two prints of the %s. Keep one.", position.Name()))
	}
	set[record.Type] = append(set[record.Type], position)
	return append(checkImpression(record, position), t.profile.checkPrintSize(record, position)...)
}

// checkImpression knows that the odd codes of ANSI/NIST Table 11 are rolled.
func checkImpression(record *an2k.Record, position finger.Position) finding.List {
	code, _ := record.Int(fieldImpression)
	plainOrRolled := code <= 3 || code >= 20 && code <= 27
	if !plainOrRolled || code%2 == 1 == position.IsRolled() {
		return nil
	}
	tag := an2k.Tag(record.Type, fieldImpression)
	if position.IsRolled() {
		return inField(tag,
			finding.Warnf(finding.CodeInconsistent,
				"The %s is marked as a plain impression, but its place is for a rolled one.", position.Name()))
	}
	return inField(tag,
		finding.Errorf(finding.CodeInconsistent,
			"The %s is marked as a rolled impression, but its place is for a plain one.",
			position.Name()))
}

func (t *Type) checkFlats(tx *an2k.Transaction) finding.List {
	var found finding.List
	for _, record := range tx.All(14) {
		position, _ := printPosition(record)
		for _, tag := range t.profile.spec.Prints.FlatsNeed {
			if _, number, _ := parseTag(tag); len(record.Data) > 0 && Value(record.Get(number)).IsEmpty() {
				found = append(found,
					finding.Errorf(finding.CodeMissingGenerated,
						"The flat image of the %s lacks field %s, which the receiver needs for each finger.",
						position.Name(), tag).InField(tag).At(position))
			}
		}
	}
	return found
}
