package booking

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"time"

	"livescan/internal/station/audit"
	"livescan/internal/task/aamva"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

// recentBookings is how far back recent charges are looked for.
const recentBookings = 100

// RecentCharges returns the offenses of the latest bookings, the latest first. They
// come from the outbox itself, so that they are encrypted and purged with it.
func (s Forms) RecentCharges() ([]string, error) {
	rules := s.station.Profile()
	field := rules.FieldFor(profile.RoleCharges)
	if field == nil {
		return nil, nil
	}
	records, err := s.station.Store.RecentBookings(recentBookings)
	var charges []string
	for _, record := range records {
		var d struct{ Form profile.Form }
		_ = json.Unmarshal(record, &d) // one that cannot be read only offers nothing
		value, _ := field.Normalize(d.Form[field.Mnemonic], s.station.Now())
		for _, charge := range rules.Texts(profile.Form{field.Mnemonic: value}, profile.RoleCharges) {
			if !slices.Contains(charges, charge) {
				charges = append(charges, charge)
			}
		}
	}
	return charges, err
}

// personalGroups are the parts of a form that describe the subject and not the occasion.
var personalGroups = []string{"subject", "description"}

// SameSubject returns the start of a form for another arrest of a queued transaction's
// subject: who they are and what they look like, and never a print, photo or missing finger.
func (s Forms) SameSubject(tcn string) (profile.Form, error) {
	tx, err := s.queued(tcn)
	if err != nil {
		return nil, err
	}
	earlier, known := s.station.Profile().FormOf(tx), profile.Form{}
	for _, group := range s.station.Profile().TypeOf(s.startingForm(nil)).Groups() {
		for _, field := range group.Fields {
			if value := earlier[field.Mnemonic]; !value.IsEmpty() && slices.Contains(personalGroups, group.Name) {
				known[field.Mnemonic] = value
			}
		}
	}
	s.station.Audit(audit.View, tcn, "subject copied to a new booking")
	return spelled(s.station.Profile(), known), nil
}

const codeLicense = "license"

// Filling is a form with a driver's license's text put in.
type Filling struct {
	Form profile.Form
	// Replaced lists the fields that held something else.
	Replaced []*profile.Field
	// Warnings name what was left empty, and any doubt about the name.
	Warnings finding.List
}

// FillFromLicense puts what a license's barcode says into a copy of form.
func FillFromLicense(rules *profile.Profile, form profile.Form, barcode string, now time.Time) (Filling, error) {
	read, err := aamva.Parse(barcode)
	if err != nil {
		return Filling{}, err
	}
	filling := Filling{Form: form.Clone()}
	stated := maps.Clone(read.Unusable)
	maps.Copy(stated, read.Texts)
	for _, role := range slices.Sorted(maps.Keys(stated)) {
		field := rules.FieldFor(role)
		if field == nil {
			continue
		}
		texts := make([]string, len(field.Items))
		texts[field.Main()] = read.Texts[role]
		scanned, faults := field.Normalize(profile.Value{texts}, now)
		if read.Texts[role] == "" || faults.HasErrors() {
			filling.warn(field, finding.Warnf(codeLicense,
				`%s was not filled in, because the license's "%s" cannot be used. Type it yourself.`,
				field.Label, stated[role]))
			continue
		}
		if role == profile.RoleName && read.NameShortened {
			filling.warn(field, finding.Warnf(codeLicense, "The license has a shortened name. Ask for the whole name."))
		}
		if role == profile.RoleName && read.NameUndivided {
			filling.warn(field, finding.Warnf(codeLicense,
				"The license does not mark where the last name begins. Check the name against its front."))
		}
		if typed, _ := field.Normalize(form[field.Mnemonic], now); !typed.IsEmpty() &&
			!reflect.DeepEqual(typed, scanned) {
			filling.Replaced = append(filling.Replaced, field)
		}
		filling.Form[field.Mnemonic] = profile.Value{texts}
	}
	return filling, nil
}

func (f *Filling) warn(field *profile.Field, warning finding.Finding) {
	f.Warnings = append(f.Warnings, warning.InField(field.Tag))
}

func (s Forms) queued(tcn string) (*an2k.Transaction, error) {
	file, err := s.station.Store.File(tcn)
	if err != nil {
		return nil, err
	}
	return an2k.Parse(file)
}
