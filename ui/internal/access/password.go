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
	g.shell.Open(attempt{Guard: g, on: g.shell, claim: operators.Claim{ID: who.ID}, admitted: func() {
		g.shell.Home()
		g.shell.Notify(kit.Good, kit.T("Your password is changed."))
	}}.passwordPage())
}

// passwordPage changes an operator's own password. It asks for the old one unless that was just typed.
func (a attempt) passwordPage() *kit.Page {
	fields := kit.NewFields()
	page := &kit.Page{
		Title: kit.T("New password for %s", operators.CanonicalID(a.claim.ID)), BackLabel: kit.T("Cancel"),
	}
	present := kit.NewPassword()
	if present.Text = a.claim.Password; present.Text == "" {
		present = fields.Password(kit.T("Present password"), "")
		page.Focus = present
	}
	chosen := AddNewPassword(fields, kit.T("New password"), kit.Message(a.on.Station.Settings.Access.Passwords.Hint()))
	if page.Focus == nil {
		page.Focus = chosen.First
	}
	save := kit.NewButton(kit.T("Save"), theme.ConfirmIcon(), nil).GoesOn()
	save.OnTapped = func() {
		password, err := chosen.Text()
		chosen.Clear()
		if err != nil {
			a.on.Notify(kit.Bad, kit.ErrorText(err))
			a.on.Focus(page.Focus)
			return
		}
		a.claim.Password, a.claim.NewPassword = present.Text, &password
		a.offer(save, page.Focus)
	}
	chosen.again.OnSubmitted = func(string) { save.Tapped(nil) }
	page.Content, page.Actions = kit.Sheet(kit.Inset(8, fields.Box)), []*kit.Button{save}
	return page
}
