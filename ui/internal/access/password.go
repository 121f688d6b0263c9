package access

import (
	"errors"

	"fyne.io/fyne/v2/theme"

	"livescan/internal/station/operators"
	"livescan/ui/internal/kit"
)

// NewPassword is the pair of fields in which a password is chosen.
type NewPassword struct{ First, again *kit.Entry }

// AddNewPassword adds the pair to fields.
func AddNewPassword(fields kit.Fields, label, hint string) NewPassword {
	return NewPassword{fields.Password(label, hint), fields.Password(kit.T("The same again"), "")}
}

// Text returns the password, if both fields hold the same.
func (p NewPassword) Text() (string, error) {
	if p.First.Text != p.again.Text {
		return "", errors.New(kit.T("The two passwords differ. Type both again."))
	}
	return p.First.Text, nil
}

// Clear empties both fields.
func (p NewPassword) Clear() {
	p.First.SetText("")
	p.again.SetText("")
}

func (g *Guard) changeOwnPassword() {
	who, _ := g.shell.Station.SignedIn()
	g.shell.Open(g.passwordPage(g.shell, who.ID, "", func() {
		g.shell.Home()
		g.shell.Notify(kit.Good, kit.T("Your password is changed."))
	}))
}

// passwordPage changes an operator's own password. It asks for the old one unless that was just typed.
func (g *Guard) passwordPage(shell *kit.Shell, id, old string, changed func()) *kit.Page {
	fields := kit.NewFields()
	page := &kit.Page{Title: kit.T("New password for %s", operators.CanonicalID(id)), BackLabel: kit.T("Cancel")}
	present := kit.NewPassword()
	if present.Text = old; old == "" {
		present = fields.Password(kit.T("Present password"), "")
		page.Focus = present
	}
	chosen := AddNewPassword(fields, kit.T("New password"), kit.Message(shell.Station.Settings.Access.Passwords.Hint()))
	if page.Focus == nil {
		page.Focus = chosen.First
	}
	save := kit.NewButton(kit.T("Save"), theme.ConfirmIcon(), nil).GoesOn()
	done := func(err error) {
		save.Enable()
		if err != nil {
			chosen.Clear()
			shell.Notify(kit.Bad, kit.ErrorText(err))
			shell.Focus(page.Focus)
		} else if g.ctx.Err() == nil {
			changed()
		}
	}
	save.OnTapped = func() {
		old := present.Text
		password, err := chosen.Text()
		if err != nil {
			done(err)
			return
		}
		save.Disable()
		g.jobs.Work(func() error { return shell.Station.ChangePassword(id, old, password) }, done)
	}
	chosen.again.OnSubmitted = func(string) { save.Tapped(nil) }
	page.Content, page.Actions = kit.Sheet(kit.Inset(8, fields.Box)), []*kit.Button{save}
	return page
}
