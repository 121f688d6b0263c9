package access

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/station/operators"
	"livescan/ui/internal/kit"
)

var nobody operators.Operator

// Notice returns the use notice of a station that has set none of its own.
func Notice() string {
	return kit.T("This is a restricted criminal justice information system. Its use may be monitored, " +
		"recorded and audited. Use without authority is forbidden, and may bring criminal or civil penalties. " +
		"By signing in you consent to monitoring and recording.")
}

type signIn struct {
	*Guard
	cover *kit.Shell
	// locker locked the screen, or is nobody.
	locker       operators.Operator
	id, password *kit.Entry
	enter        *kit.Button
}

func (g *Guard) signInPage(cover *kit.Shell, locker operators.Operator) *kit.Page {
	s := &signIn{Guard: g, cover: cover, locker: locker}
	fields := kit.NewFields()
	s.id = fields.Entry(kit.T("User ID"), locker.ID, "")
	s.password = fields.Password(kit.T("Password"), kit.T("Forgotten? An administrator can set a new one."))
	s.enter = kit.NewButton(kit.T("Accept the notice and sign in"), theme.LoginIcon(), s.submit).GoesOn().OrEnter()
	training := kit.NewButton(kit.T("Practice in training mode"), theme.HelpIcon(),
		func() { g.shell.Links.Restart(true) }).WithKey(fyne.KeyF9)
	other := kit.NewButton(kit.T("Someone else"), theme.AccountIcon(), s.someoneElse).WithKey(fyne.KeyF2)

	settings := g.shell.Station.Settings
	page := &kit.Page{
		Title: kit.T("Sign in"), Focus: s.id, Keyed: []*kit.Button{s.enter, other}, Actions: []*kit.Button{training},
	}
	state := kit.NewBanner(kit.Info, "")
	if locker.ID != "" {
		page.Title, page.Focus = kit.T("Locked"), s.password
		state.Set(kit.Info,
			kit.T("%s is signed in. Anyone with an account may sign in; an unfinished booking is kept.", locker.Name))
	} else {
		other.Hide()
	}
	if settings.Agency.Name != "" {
		page.Title = kit.T("%s: %s", page.Title, settings.Agency.Name)
	}
	page.Content = kit.Sheet(
		state, kit.Heading(kit.T("Notice")), kit.Paragraph(cmp.Or(settings.Access.Notice, Notice())),
		widget.NewSeparator(),
		kit.Inset(8, fields.Box), container.NewCenter(container.NewHBox(s.enter, other)),
	)
	return page
}

func (s *signIn) someoneElse() {
	s.id.SetText("")
	s.password.SetText("")
	s.cover.Focus(s.id)
}

func (s *signIn) submit() {
	id, password := s.id.Text, s.password.Text
	for _, entry := range []*kit.Entry{s.id, s.password} {
		if entry.Text == "" { // not an attempt, so not one of the five
			s.cover.Focus(entry)
			return
		}
	}
	s.password.SetText("")
	claim := operators.Claim{ID: id, Password: password}
	attempt{Guard: s.Guard, on: s.cover, claim: claim, admitted: s.admitted}.offer(s.enter, s.password)
}

func (s *signIn) admitted() { s.admit(s.cover, s.locker.ID) }
