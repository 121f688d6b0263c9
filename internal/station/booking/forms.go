package booking

import (
	"maps"
	"slices"

	"livescan/internal/sys/message"
	"livescan/internal/sys/textfile"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

// ReadForm reads a form file under the station's profile.
func (s Forms) ReadForm(path string) (profile.Form, finding.List, error) {
	text, err := textfile.Read(path, profile.MaxFormBytes)
	if err != nil {
		return nil, nil, textfile.Named(path, err)
	}
	form, findings, err := s.station.Profile().ParseForm([]byte(text))
	if err != nil {
		return nil, nil, message.Errorf("%s: %w", path, err)
	}
	return form, findings, nil
}

// Types returns the transaction types that an operator may choose under rules.
// In training these are the test types, where the profile has them.
func (s Forms) Types(rules *profile.Profile) []*profile.Type {
	return slices.DeleteFunc(slices.Clone(rules.Types()), func(kind *profile.Type) bool {
		return !kind.Compose || s.station.Training && !kind.Test && kind.Twin != ""
	})
}

// startingForm returns known with the station's defaults and the profile's suggestions added.
func (s Forms) startingForm(known profile.Form) profile.Form {
	form := profile.Form{}
	for key, text := range s.station.Settings.Defaults {
		if field := s.station.Profile().Field(key); field != nil {
			form.Set(field.Mnemonic, text)
		}
	}
	maps.Copy(form, known)
	form = s.withAgency(form)
	kind := s.station.Profile().TypeOf(form)
	if kind == nil {
		kind = s.station.Profile().DefaultType()
	}
	if s.station.Training {
		if !kind.Test && kind.Twin != "" {
			kind = s.station.Profile().Type(kind.Twin)
		}
		fillExamples(form, kind.Field("ORI"), kind.Field("DAI"))
	}
	return kind.Prefill(form, s.station.Now())
}

// AsType returns a copy of form as a transaction of another type, with that type's suggestions.
func (b *Booking) AsType(kind *profile.Type, form profile.Form) profile.Form {
	changed := kind.Prefill(form, b.station.Now())
	if b.View().Paper {
		dropSuggestedDates(b.Profile, changed, form)
	}
	return changed
}

// dropSuggestedDates leaves in form only the dates that were given. A card's dates are on the card, and seldom today.
func dropSuggestedDates(rules *profile.Profile, form, given profile.Form) {
	for _, role := range []profile.Role{profile.RoleDatePrinted, profile.RoleArrestDate} {
		if field := rules.FieldFor(role); field != nil && given[field.Mnemonic].IsEmpty() {
			delete(form, field.Mnemonic)
		}
	}
}

// WithExamples returns form with an example in each required field that is empty, for training.
func WithExamples(rules *profile.Profile, form profile.Form) profile.Form {
	form = form.Clone()
	if kind := rules.TypeOf(form); kind != nil {
		for _, group := range kind.Groups() {
			fillExamples(form, slices.DeleteFunc(slices.Clone(group.Fields), func(field *profile.Field) bool {
				return (!field.Required || field.HasDefault()) && field.Role != profile.RoleName
			})...)
		}
	}
	return form
}

func fillExamples(form profile.Form, fields ...*profile.Field) {
	for _, field := range fields {
		if field == nil || !form[field.Mnemonic].IsEmpty() {
			continue
		}
		row := make([]string, len(field.Items))
		for i, item := range field.Items {
			if item.Required || i == field.Main() {
				row[i] = example(item)
			}
		}
		form[field.Mnemonic] = profile.Value{row}
	}
}

func example(item *profile.Item) string {
	if codes := item.Codes(); item.Hint == "" && len(codes) > 0 {
		return codes[0].Code
	}
	return item.Hint
}

// NeedsPrints reports whether a form's transaction needs at least one image that its AMP does not explain.
func (s Forms) NeedsPrints(form profile.Form) bool {
	kind := s.station.Profile().TypeOf(form)
	if kind == nil || kind.Prints != profile.PrintsRequired {
		return false
	}
	return kind.CheckPrints(kind.LayoutOf(form), nil, s.station.Profile().Absences(form)).HasErrors()
}

// ReadKnown reads a form file that starts a booking. Missing and wrong values are left for
// the officer, but a key or type that the profile lacks is refused: its text would be lost.
func (s Forms) ReadKnown(path string) (profile.Form, error) {
	form, findings, err := s.ReadForm(path)
	switch {
	case err != nil:
		return nil, err
	case findings.HasErrors():
		return nil, message.Errorf("%s: %w", path, findings.Errors()[0].Err())
	case s.station.Profile().TypeOf(form) == nil || !s.station.Profile().TypeOf(form).Compose:
		return nil, message.Errorf("%s: No booking can be of the type %q. Correct TOT.", path, form.Get("TOT"))
	}
	// The officer never sees this field as text, so a fault in it would be lost.
	if absences := s.station.Profile().FieldFor(profile.RoleAbsences); absences != nil {
		_, findings = s.station.Profile().Normalize(form, s.station.Now())
		for _, fault := range findings.Errors() {
			if fault.Field == absences.Tag {
				return nil, message.Errorf("%s: %w", path, fault.Err())
			}
		}
	}
	return form, nil
}
