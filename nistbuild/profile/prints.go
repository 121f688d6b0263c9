package profile

import (
	"fmt"
	"maps"
	"slices"

	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// Absences returns the fingers that a form, typed or canonical, marks as not printed.
// Where the profile lets AMP name a whole plain image, its position is a key too.
func (p *Profile) Absences(form Form) finger.Absences {
	absences := finger.Absences{}
	for _, occurrence := range p.Value(form, RoleAbsences) {
		if position, why, ok := p.readAbsence(occurrence); ok {
			absences[position] = why
		}
	}
	return absences
}

func (p *Profile) readAbsence(occurrence []string) (finger.Position, finger.Absence, bool) {
	var codes [2]string
	for i, item := range p.byRole[RoleAbsences].Items {
		if codes[i] = itemAt(occurrence, i); item.codes != nil {
			codes[i], _ = item.codes.match(codes[i])
		}
	}
	position := finger.Position(atoi(codes[0]))
	return position, finger.Absence(codes[1]), position.Fingers() != nil && codes[1] != ""
}

// WithAbsences returns a copy of the form whose AMP also lists the given fingers. Where
// both name a finger, the given reason holds. A finger that the form lists twice stays so, for the
// checks to refuse.
func (p *Profile) WithAbsences(form Form, absences finger.Absences) Form {
	form = form.Clone()
	f := p.byRole[RoleAbsences]
	if f == nil || len(absences) == 0 {
		return form
	}
	listed := map[finger.Position]int{}
	for _, occurrence := range form[f.Mnemonic] {
		if position, _, ok := p.readAbsence(occurrence); ok {
			listed[position]++
		}
	}
	value := slices.DeleteFunc(form[f.Mnemonic], func(occurrence []string) bool {
		position, _, ok := p.readAbsence(occurrence)
		return ok && absences[position] != "" && listed[position] == 1
	})
	for _, position := range slices.Sorted(maps.Keys(absences)) {
		if why := absences[position]; why != "" && listed[position] < 2 {
			value = append(value, []string{fmt.Sprintf("%02d", int(position)), string(why)})
		}
	}
	form[f.Mnemonic] = value
	return form
}

func (p *Profile) checkAbsenceList(form Form) finding.List {
	seen := map[finger.Position]bool{}
	for _, occurrence := range p.Value(form, RoleAbsences) {
		position, _, ok := p.readAbsence(occurrence)
		if ok && seen[position] {
			return inField(p.byRole[RoleAbsences].Tag,
				finding.Errorf(finding.CodeDuplicateFinger, "The %s is marked as missing twice. Keep one entry.",
					position.Name())).At(position)
		}
		seen[position] = true
	}
	return nil
}

// CheckPrints checks that the images at the given positions make up the layout, and that
// each missing one is explained.
func (t *Type) CheckPrints(layout Layout, present []finger.Position, absences finger.Absences) finding.List {
	if len(present) == 0 && t.Prints != PrintsRequired || len(present) > 0 && t.Partial {
		return nil
	}
	amp := t.profile.byRole[RoleAbsences]
	if len(present) == 0 && (amp == nil || len(absences) == 0) {
		return finding.List{finding.Errorf(finding.CodeErroneousPrints,
			"This %s transaction needs fingerprints, and there are none. Take or add the prints.", t.Code)}
	}
	var found finding.List
	for _, position := range layout.Positions() {
		var problem finding.List
		switch has := slices.Contains(present, position); {
		case has && amp != nil:
			problem = t.checkMarkedImage(position, absences[position], amp.Tag)
		case has || absences[position] != "" || absences.Explains(position):
		case amp == nil:
			problem = finding.List{finding.Warnf(finding.CodeErroneousPrints,
				"There is no print of the %s. The file is sent without it.", position.Name())}
		case position == finger.BothThumbs:
			problem = inField(amp.Tag,
				finding.Errorf(finding.CodeErroneousPrints, "Flats need one image of both thumbs taken "+
					"together (15), and there is none. Take it, or send the set as a ten-print."))
		default:
			problem = inField(amp.Tag, finding.Errorf(finding.CodeErroneousPrints, "There is no print of the %s, "+
				"and no reason is given. Take the print, or mark the finger as amputated or unable to print (%s).",
				position.Name(), amp.Mnemonic))
		}
		found = append(found, problem.At(position)...)
	}
	return found
}

// checkMarkedImage judges an image whose finger is also marked as missing. The FBI wants a
// partly amputated finger printed and marked XX, and keeps UP for an image that is absent.
func (t *Type) checkMarkedImage(position finger.Position, why finger.Absence, tag string) finding.List {
	switch why {
	case "":
		return nil
	case finger.Amputated:
		return inField(tag,
			finding.Warnf(finding.CodeInconsistent,
				"The %s is marked as amputated and also has a print. That is right only if part of the finger remains.",
				position.Name()))
	}
	f := finding.Errorf(finding.CodeInconsistent,
		"The %s is marked as unable to print, but it has a print. Remove the mark or the print.", position.Name())
	if !t.profile.spec.Prints.RefuseUPImage {
		f.Severity = finding.Warning
	}
	return inField(tag, f)
}
