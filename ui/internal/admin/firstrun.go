package admin

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/station/operators"
	"livescan/internal/station/settings"
	"livescan/ui/internal/access"
	"livescan/ui/internal/kit"
)

// Welcome returns the first page of a station that has no administrator.
func Welcome(shell *kit.Shell) *kit.Page {
	page := &kit.Page{Title: kit.T("Welcome to livescan")}
	content := []fyne.CanvasObject{kit.Heading(kit.T("This station is not set up yet."))}
	offer := func(button *kit.Button, about string) {
		page.Keyed = append(page.Keyed, button)
		content = append(content, explained(button, about))
	}
	offer(kit.NewButton(kit.T("Set up this station"), theme.SettingsIcon(), func() { ResumeSetUp(shell) }).GoesOn().
		OrEnter(),
		kit.T("For the administrator. Have your agency's ORI at hand, and the receiving agency's instructions "+
			"for sending."))
	offer(kit.NewButton(kit.T("Copy another station"), theme.ContentCopyIcon(), func() {
		enter(shell, func(d desk) { d.importSettings(func() { d.step(0) }) })
	}).WithKey(fyne.KeyF2), kit.T("The same steps, filled in from a settings file that another station exported."))
	offer(kit.NewButton(kit.T("Practice in training mode"), theme.HelpIcon(), func() { shell.Links.Restart(true) }).
		WithKey(fyne.KeyF9),
		kit.T("Needs no account and no scanner. Nothing is sent to a real agency."))
	page.Content = kit.Sheet(content...)
	return page
}

// ResumeSetUp leads an administrator through the first run, with whatever is stored filled in.
func ResumeSetUp(shell *kit.Shell) { enter(shell, func(d desk) { d.step(0) }) }

func steps() []builder {
	return []builder{agency, firstAdministrator, scannerSection, firstDestination, firstSource, printer}
}

// step shows a step of the first run in place of the one before. Each is saved on leaving it, so an
// interrupted run loses nothing.
func (d desk) step(n int) {
	d.load(func(stored settings.Settings) {
		all := steps()
		s := all[n](d, stored)
		s.Title = kit.T("Set-up, step %d of %d: %s", n+1, len(all), s.Title)
		label, next := kit.T("Next"), func() { d.step(n + 1) }
		if n == len(all)-1 {
			label, next = kit.T("Finish"), d.finishSetUp
		}
		if n > 0 {
			s.OnBack = func() { d.step(n - 1) }
		}
		d.shell.Home()
		d.shell.Open(d.withButton(s, label, next))
	})
}

func (d desk) finishSetUp() {
	d.try(d.set(func(s *settings.Settings) { s.SetUp = true }), func() { d.shell.Links.Restart(false) })
}

func firstAdministrator(d desk, stored settings.Settings) section {
	page := &kit.Page{Title: kit.T("Administrator")}
	if who, signedIn := d.shell.Station.SignedIn(); signedIn {
		page.Content = kit.Sheet(kit.NewBanner(kit.Good,
			kit.T("%s is an administrator, with the user ID %s. Add the officers afterward, under Settings.",
				who.Name, who.ID)))
		return section{Page: page}
	}
	fields := kit.NewFields()
	name, id := nameField(fields, ""), idField(fields)
	chosen := access.AddNewPassword(fields, kit.T("Password"), kit.Message(stored.Access.Passwords.Hint()))
	second := secondFactorField(fields, stored)
	page.Focus = name
	page.Content = kit.Sheet(kit.Paragraph(kit.T(
		"This account changes settings, adds the officers and reads the audit log. It can also book.")),
		kit.Inset(8, fields.Box))
	return section{Page: page, save: func() func() error {
		who := operators.Operator{ID: id.Text, Name: name.Text, Role: operators.Administrator}
		add := withPassword(chosen, func(password string) error {
			return d.admin.AddFirstAdministrator(who.ID, who.Name, password)
		})
		wanted := second.Checked
		return func() error {
			if err := checkAccount(who, name, id); err != nil {
				return err
			}
			if err := d.set(func(s *settings.Settings) { s.Access.SecondFactor = wanted })(); err != nil {
				return err
			}
			return kit.AtField(chosen.First, add())
		}
	}}
}

// checkAccount tries the name before the ID, as they stand on the page.
func checkAccount(who operators.Operator, name, id *kit.Entry) error {
	if _, err := (operators.Operator{ID: "any", Name: who.Name, Role: who.Role}).Tidied(); err != nil {
		return kit.AtField(name, err)
	}
	_, err := who.Tidied()
	return kit.AtField(id, err)
}
