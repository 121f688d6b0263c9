package booking

import (
	"livescan/nistbuild/profile"
)

// withOffenses gives each charge that is just a code of the agency's list its wording, in place.
func (s Forms) withOffenses(form profile.Form) profile.Form {
	if field := s.station.Profile().FieldFor(profile.RoleCharges); field != nil {
		for _, charge := range form[field.Mnemonic] {
			if main := min(field.Main(), len(charge)-1); main >= 0 {
				charge[main] = s.station.Settings.Offenses.ChargeFor(charge[main])
			}
		}
	}
	return form
}

// ListedCharges returns the charges of the agency's offense list, as they would be sent.
func (s Forms) ListedCharges() []string {
	field := s.station.Profile().FieldFor(profile.RoleCharges)
	if field == nil {
		return nil
	}
	charges := make([]string, len(s.station.Settings.Offenses))
	for i, offense := range s.station.Settings.Offenses {
		charges[i], _ = field.Items[field.Main()].Normalize(offense.Charge(), s.station.Now())
	}
	return charges
}

// spelled returns the canonical form of a transaction as text that is read back without a question.
func spelled(rules *profile.Profile, form profile.Form) profile.Form {
	for mnemonic, value := range form {
		if field := rules.Field(mnemonic); field != nil {
			for _, occurrence := range value {
				for i := range min(len(occurrence), len(field.Items)) {
					occurrence[i] = field.Items[i].Spell(occurrence[i])
				}
			}
		}
	}
	return form
}
