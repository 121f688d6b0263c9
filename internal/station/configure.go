package station

import (
	"cmp"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"livescan/internal/station/audit"
	"livescan/internal/station/settings"
	"livescan/internal/sys/filelock"
	"livescan/internal/sys/message"
	"livescan/internal/sys/userdir"
	"livescan/nistbuild"
	"livescan/nistbuild/profile"
)

const settingsLockWait = 10 * time.Second

// ChangeSettings changes the settings file. The change holds from the next Open.
func (s *Station) ChangeSettings(change func(*settings.Settings)) error {
	return s.rewriteSettings(settings.Load, func(stored *settings.Settings) error {
		change(stored)
		return nil
	})
}

// SettingsChanged reports whether the settings file differs from what the station was opened with.
func (s *Station) SettingsChanged() bool {
	stored, err := settings.Load(s.Home)
	return err == nil && !slices.Equal(stored.Values(), s.Settings.Values())
}

// rewriteSettings saves and logs what change does to the settings that load gives, unless it fails.
func (t *Trail) rewriteSettings(load func(home string) (settings.Settings, error),
	change func(*settings.Settings) error) error {
	_ = os.MkdirAll(t.home, 0o700) // taking the lock reports a folder that cannot be made
	lock, err := filelock.Wait(filepath.Join(t.home, "settings.lock"), settingsLockWait)
	if err != nil {
		return message.Errorf(
			"The settings cannot be changed (%w). Run livescan as the user who owns the station's folder.", err)
	}
	defer filelock.Release(lock)
	stored, err := load(t.home)
	if err != nil {
		return err
	}
	before := stored.Values()
	if err = change(&stored); err == nil {
		err = stored.Save(t.home)
	}
	var events []audit.Event
	for _, v := range settings.Changed(before, stored.Values()) {
		events = append(events, audit.Event{Kind: audit.Settings, Failed: err != nil}.Detailf("%s", describeSetting(v)))
	}
	t.Record(events...)
	return err
}

// describeSetting leaves out free text and addresses, in which someone may have put a name or a password.
func describeSetting(v settings.Value) message.Text {
	if v.Text == "" {
		return message.Sprintf("%s cleared", v.Key)
	}
	if strings.HasPrefix(v.Key, "defaults.") || strings.HasSuffix(v.Key, ".url") || v.Key == "access.notice" {
		return message.Sprintf("%s changed", v.Key)
	}
	return message.Of(v.Key + " = " + v.Text)
}

// Settings returns the settings as they are stored now.
func (a Admin) Settings() (settings.Settings, error) { return settings.Load(a.trail.home) }

// Configure changes the settings, and refuses a change that would spoil bookings.
// It checks only what changed, so that one fault does not block the mending of another.
func (a Admin) Configure(change func(*settings.Settings) error) error {
	return a.trail.rewriteSettings(settings.Load, checked(change))
}

func checked(change func(*settings.Settings) error) func(*settings.Settings) error {
	return func(s *settings.Settings) (err error) {
		before := *s
		before.Defaults = maps.Clone(s.Defaults)
		if err := change(s); err != nil {
			return err
		}
		if s.Agency != before.Agency {
			if s.Agency, err = tidyAgency(s.Agency); err != nil {
				return err
			}
		}
		if s.Defaults, err = tidyDefaults(s.Agency.Profile, s.Defaults, before.Defaults); err != nil {
			return err
		}
		if s.IntakeFolder != before.IntakeFolder {
			s.IntakeFolder, err = existingFolder(s.IntakeFolder)
		}
		return settings.Faulty("intake_folder", err)
	}
}

// tidyAgency returns the agency as its profile writes it. The ORI and DAI may still be empty.
func tidyAgency(agency settings.Agency) (settings.Agency, error) {
	agency.Name, agency.Profile = strings.TrimSpace(agency.Name), cmp.Or(userdir.Typed(agency.Profile), profile.Default)
	rules, err := profile.Load(agency.Profile)
	if err != nil {
		return agency, settings.Faulty("agency.profile", err)
	}
	if name := strings.ToLower(agency.Profile); slices.Contains(profile.Names(), name) {
		agency.Profile = name
	} else if agency.Profile, err = filepath.Abs(agency.Profile); err != nil {
		return agency, err
	}
	if agency.ORI, err = tidyField(rules.Field("ORI"), agency.ORI); err != nil {
		return agency, settings.Faulty("agency.ori", err)
	}
	agency.DAI, err = tidyField(rules.Field("DAI"), agency.DAI)
	return agency, settings.Faulty("agency.dai", err)
}

func tidyField(field *profile.Field, text string) (string, error) {
	if text = strings.TrimSpace(text); text == "" || field == nil {
		return text, nil
	}
	value, faults := field.Normalize(profile.Plain(text), time.Now())
	if faults.HasErrors() {
		return text, faults.Errors()[0].Err()
	}
	// A doubtful default would be wrong on every booking.
	if field.Items[0].Readings(text) != nil && len(faults) > 0 {
		return text, faults[0].Err()
	}
	return field.Items[0].Spell(value.First()), nil
}

// ProfilesForBooking returns the built-in profiles under which a transaction can be made.
func ProfilesForBooking() []*profile.Profile {
	var usable []*profile.Profile
	for _, name := range profile.Names() {
		if rules, err := profile.Load(name); err == nil &&
			slices.ContainsFunc(rules.Types(), func(kind *profile.Type) bool {
				return kind.Compose && kind.Code != ""
			}) {
			usable = append(usable, rules)
		}
	}
	return usable
}

var errNoAgency = errors.New("Every transaction names the sending agency (ORI) and the receiving agency " +
	"(DAI). Fill in both; the receiving agency gives you them.")

// TryAgency checks that an agency is complete and fits its profile, and returns it
// as a transaction would carry it, with an example of its TCNs. It stores nothing.
func TryAgency(agency settings.Agency) (tidy settings.Agency, tcn string, err error) {
	if tidy, err = tidyAgency(agency); err != nil {
		return tidy, "", err
	}
	trial := settings.Default()
	trial.Agency = tidy
	if _, err := trial.Marshal(); err != nil {
		return tidy, "", err
	}
	switch "" {
	case tidy.ORI:
		return tidy, "", settings.Faulty("agency.ori", errNoAgency)
	case tidy.DAI:
		return tidy, "", settings.Faulty("agency.dai", errNoAgency)
	}
	rules, err := profile.Load(tidy.Profile)
	if err != nil {
		return tidy, "", err
	}
	tcn, err = nistbuild.NewTCN(rules, time.Now(), tidy.Station, func() (uint64, error) { return 1, nil })
	return tidy, tcn, err
}

// personal are the roles that tell one subject or arrest from another. A default would put them on the wrong record.
var personal = []profile.Role{
	profile.RoleName, profile.RoleAliases, profile.RoleBirthDate, profile.RoleSocialSecurity, profile.RoleOtherNumbers,
	profile.RoleStateID, profile.RoleFBINumber, profile.RoleTrackingNumber, profile.RoleAbsences, profile.RoleMarks,
	profile.RoleRace, profile.RoleHeight, profile.RoleWeight, profile.RoleEyes, profile.RoleHair,
	profile.RoleAddress, profile.RoleCaseNumber,
}

func mayHaveDefault(field *profile.Field) bool {
	return len(field.Items) == 1 && !slices.Contains(personal, field.Role) && field.Items[0].Kind != profile.KindDate &&
		!slices.Contains([]string{"TCN", "TCR", "ORI", "DAI"}, field.Mnemonic)
}

// FieldsForDefaults returns the fields of a profile's forms that a station may give a default.
func FieldsForDefaults(rules *profile.Profile) []*profile.Field {
	var fields []*profile.Field
	for _, kind := range rules.Types() {
		if !kind.Compose {
			continue
		}
		for _, group := range slices.Backward(kind.Groups()) { // the agency's fields first
			for _, field := range group.Fields {
				if mayHaveDefault(field) && !slices.ContainsFunc(fields, func(seen *profile.Field) bool {
					return seen.Mnemonic == field.Mnemonic
				}) {
					fields = append(fields, field)
				}
			}
		}
	}
	return fields
}

func tidyDefaults(profileName string, defaults, before map[string]string) (map[string]string, error) {
	tidy := map[string]string{}
	for _, key := range slices.Sorted(maps.Keys(defaults)) {
		if defaults[key] == before[key] {
			tidy[key] = defaults[key]
			continue
		}
		rules, err := profile.Load(profileName)
		if err != nil {
			return defaults, err
		}
		field := rules.Field(key)
		if field == nil {
			return defaults,
				message.Errorf("The profile %s has no field %s to give a default. Use a field's mnemonic, such as POB.",
					rules.Name, key)
		}
		if !mayHaveDefault(field) {
			return defaults, message.Errorf(
				"%s cannot have a default: it belongs to one booking, or to the agency's settings.", field.Label)
		}
		if tidy[field.Mnemonic], err = tidyField(field, defaults[key]); err != nil {
			return defaults, settings.Faulty("defaults."+field.Mnemonic, err)
		}
	}
	maps.DeleteFunc(tidy, func(_, text string) bool { return text == "" })
	return tidy, nil
}

func existingFolder(typed string) (string, error) {
	path := userdir.Typed(typed)
	if path == "" {
		return "", nil
	}
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return path, message.Errorf("There is no folder %s. Make it or connect its share first.", path)
	}
	return filepath.Abs(path)
}

// ExportSettings saves a settings file for the agency's next station. It holds no password and no account.
func (a Admin) ExportSettings(save Save) (err error) {
	defer func() { a.trail.AuditOutcome(audit.Settings, "", "exported", err) }()
	stored, err := a.Settings()
	if err != nil {
		return err
	}
	file, err := withOwn(stored, settings.Default()).Marshal()
	if err != nil {
		return err
	}
	return save(file)
}

// ImportSettings takes over a file from ExportSettings, even in place of settings that cannot be read.
func (a Admin) ImportSettings(path string) error {
	imported, err := settings.ReadFile(path)
	if err != nil {
		return err
	}
	if imported.Agency == settings.Default().Agency {
		return message.Errorf("%s names no agency. Export the settings of a station that is set up.", path)
	}
	orDefault := func(home string) (settings.Settings, error) {
		if stored, err := settings.Load(home); err == nil {
			return stored, nil
		}
		return settings.Default(), nil
	}
	err = a.trail.rewriteSettings(orDefault, checked(func(s *settings.Settings) error {
		*s = withOwn(imported, *s)
		return nil
	}))
	a.trail.AuditOutcome(audit.Settings, "", "imported", err)
	return err
}

// withOwn returns shared with what holds for one workstation only taken from own.
func withOwn(shared, own settings.Settings) settings.Settings {
	shared.SetUp, shared.Agency.Station, shared.Scanner = own.SetUp, own.Agency.Station, own.Scanner
	shared.Flatbed, shared.Camera = own.Flatbed, own.Camera
	shared.Printing.Printer, shared.Printing.Printers = own.Printing.Printer, own.Printing.Printers
	return shared
}

// Delivery returns the delivery settings as they are on disk now, so that a change needs no restart.
func (s *Station) Delivery() settings.Delivery {
	if stored, err := settings.Load(s.Home); err == nil {
		return stored.Delivery
	}
	return s.Settings.Delivery
}
