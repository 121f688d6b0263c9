package admin

import (
	"maps"

	"livescan/internal/station"
	"livescan/internal/station/settings"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit"
)

func newBookings(d desk, stored settings.Settings) section {
	top := kit.NewFields()
	intake, choose := d.folderField(top, kit.T("Intake folder"), stored.IntakeFolder,
		kit.T("Optional. A form file that a records system drops here starts a booking."))

	rules, err := profile.Load(stored.Agency.Profile)
	if err != nil {
		rules = d.shell.Station.Profile() // the Agency section reports a profile that has gone
	}
	fields, entries := kit.NewFields(), map[string]*kit.Entry{}
	for _, field := range station.FieldsForDefaults(rules.In(kit.Language())) {
		entries[field.Mnemonic] = fields.Entry(field.Label+" ("+field.Mnemonic+")", stored.Defaults[field.Mnemonic], "")
	}
	return section{Page: &kit.Page{
		Title: kit.T("New bookings"), Focus: intake, Keyed: []*kit.Button{choose},
		Content: kit.Sheet(kit.Inset(8, top.Box), kit.Heading(kit.T("Form defaults")),
			kit.Paragraph(kit.T("Each new form starts with these, and the officer can change them. "+
				"Fill in only what is nearly always the same.")),
			kit.Inset(8, fields.Box)),
	}, save: func() func() error {
		folder, defaults := intake.Text, map[string]string{}
		maps.Copy(defaults, stored.Defaults)
		fields := byKey{"intake_folder": intake}
		for mnemonic, entry := range entries {
			defaults[mnemonic], fields["defaults."+mnemonic] = entry.Text, entry
		}
		return fields.blame(d.set(func(s *settings.Settings) { s.IntakeFolder, s.Defaults = folder, defaults }))
	}}
}
