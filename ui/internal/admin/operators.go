package admin

import (
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/station/operators"
	"livescan/internal/station/settings"
	"livescan/ui/internal/access"
	"livescan/ui/internal/kit"
)

// maxOperatorRows keeps the page quick; a search finds the others.
const maxOperatorRows = 25

type roster struct {
	desk
	passwordHint string
	all          []operators.Operator
	search       *kit.Entry
	rows         *fyne.Container
}

func operatorList(d desk, stored settings.Settings) section {
	r := &roster{
		desk: d, passwordHint: kit.Message(stored.Access.Passwords.Hint()),
		search: kit.NewEntry(kit.T("Search by name or user ID")), rows: container.NewVBox(),
	}
	r.search.OnChanged = func(string) { r.show(r.all) }
	add := kit.NewButton(kit.T("Add an operator"), theme.ContentAddIcon(), r.add).WithKey(fyne.KeyF2).Primary()
	return section{Page: &kit.Page{
		Title:   kit.T("Operators"),
		Content: kit.Inset(6, container.NewBorder(r.search, nil, nil, nil, container.NewVScroll(r.rows))),
		Focus:   r.search, Actions: []*kit.Button{add}, OnShow: r.reload,
	}}
}

func (r *roster) reload() { kit.Load(r.shell, r.admin.Operators, r.show) }

func (r *roster) show(all []operators.Operator) {
	r.all, r.rows.Objects = all, nil
	wanted := strings.ToLower(strings.TrimSpace(r.search.Text))
	found := slices.DeleteFunc(slices.Clone(all), func(o operators.Operator) bool {
		return !strings.Contains(strings.ToLower(o.Name+" "+o.ID), wanted)
	})
	for _, o := range found[:min(len(found), maxOperatorRows)] {
		r.rows.Objects = append(r.rows.Objects, r.row(o))
	}
	if more := len(found) - maxOperatorRows; more > 0 {
		r.rows.Objects = append(r.rows.Objects, kit.Paragraph(kit.T("Not shown: %d. Search to find them.", more)))
	} else if len(found) == 0 {
		r.rows.Objects = append(r.rows.Objects, kit.Paragraph(kit.T("No operator matches.")))
	}
	r.rows.Refresh()
}

func roleOptions() []option {
	return []option{{string(operators.Officer), kit.T("Officer")},
		{string(operators.Administrator), kit.T("Administrator")}}
}

func (r *roster) row(o operators.Operator) fyne.CanvasObject {
	title := kit.Line(o.Name + " (" + o.ID + ")")
	title.TextStyle.Bold = true
	role := kit.T("Officer")
	if o.Role == operators.Administrator {
		role = kit.T("Administrator")
	}
	state := kit.Line(kit.T("%s, last signed in %s", role, o.LastSignIn.Local().Format("2006-01-02 15:04")))
	buttons := container.NewHBox()
	switch {
	case o.Locked(time.Now()):
		state.Text, state.Importance = kit.T("%s, LOCKED after too many wrong passwords or codes", role),
			kit.Bad.Importance()
		buttons.Add(kit.NewButton(kit.T("Unlock"), theme.LoginIcon(), func() {
			r.try(func() error { return r.admin.Unlock(o.ID) }, r.reload)
		}))
	case o.Temporary:
		state.Text = kit.T("%s, chooses a new password at the next sign-in", role)
	case o.LastSignIn.IsZero():
		state.Text = kit.T("%s, never signed in", role)
	}
	if o.Enrolled() {
		buttons.Add(kit.NewButton(kit.T("Reset second factor"), nil, func() { r.resetFactor(o) }))
	}
	buttons.Add(kit.NewButton(kit.T("Change"), theme.DocumentCreateIcon(), func() { r.change(o) }))
	buttons.Add(kit.NewButton(kit.T("New password"), nil, func() { r.reset(o) }))
	buttons.Add(kit.NewButton(kit.T("Remove"), theme.DeleteIcon(), func() {
		r.shell.Confirm(kit.T("Remove this operator?"),
			kit.T("%s will no longer be able to sign in. The audit log keeps what they did.", o.Name),
			kit.T("Remove"), func() {
				r.try(func() error { return r.admin.RemoveOperator(o.ID) }, r.reload)
			})
	}))
	return kit.Panel(container.NewBorder(nil, nil, nil, container.NewCenter(buttons), kit.Tight(title, state)))
}

func (r *roster) resetFactor(o operators.Operator) {
	r.shell.Confirm(kit.T("Reset second factor"), kit.T("Make sure that it is %s who asks. The app and the "+
		"recovery codes (%d left) stop working, and new ones are set up at the next sign-in.", o.Name, o.RecoveryCodes),
		kit.T("Reset second factor"), func() {
			r.try(func() error { return r.admin.ResetSecondFactor(o.ID) }, r.reload)
		})
}

func nameField(fields kit.Fields, name string) *kit.Entry {
	return fields.Entry(kit.T("Name"), name, kit.T("It goes on each booking as the official taking the prints."))
}

func idField(fields kit.Fields) *kit.Entry {
	return fields.Entry(kit.T("User ID"), "", kit.T("Typed at sign-in: a badge number, or a short name such as jdoe."))
}

func roleField(fields kit.Fields, role operators.Role) *choice {
	c := newChoice(string(role), roleOptions()...)
	fields.Add(kit.T("Role"), c.Choice,
		kit.T("An administrator can also change settings and accounts, and read the audit log."))
	return c
}

// withPassword returns the job that gives store the password now in chosen, unless its fields differ.
func withPassword(chosen access.NewPassword, store func(password string) error) func() error {
	password, err := chosen.Text()
	return func() error {
		if err != nil {
			return err
		}
		return store(password)
	}
}

func temporaryNote() fyne.CanvasObject {
	return kit.Paragraph(kit.T("This password is temporary: the operator chooses their own at the next sign-in."))
}

func (r *roster) add() {
	fields := kit.NewFields()
	name, id, role := nameField(fields, ""), idField(fields), roleField(fields, operators.Officer)
	chosen := access.AddNewPassword(fields, kit.T("Password"), r.passwordHint)
	page := &kit.Page{
		Title: kit.T("New operator"), Content: kit.Sheet(kit.Inset(8, fields.Box), temporaryNote()), Focus: name,
	}
	r.edit(section{Page: page, save: func() func() error {
		o := operators.Operator{ID: id.Text, Name: name.Text, Role: operators.Role(role.value()), Temporary: true}
		return withPassword(chosen, func(password string) error { return r.admin.AddOperator(o, password) })
	}})
}

func (r *roster) change(o operators.Operator) {
	fields := kit.NewFields()
	name, role := nameField(fields, o.Name), roleField(fields, o.Role)
	page := &kit.Page{Title: kit.T("Operator %s", o.ID), Content: kit.Sheet(kit.Inset(8, fields.Box)), Focus: name}
	r.edit(section{Page: page, save: func() func() error {
		name, role := name.Text, operators.Role(role.value())
		return func() error { return r.admin.ChangeOperator(o.ID, name, role) }
	}})
}

func (r *roster) reset(o operators.Operator) {
	fields := kit.NewFields()
	chosen := access.AddNewPassword(fields, kit.T("New password"), r.passwordHint)
	page := &kit.Page{
		Title: kit.T("New password for %s", o.ID), Content: kit.Sheet(kit.Inset(8, fields.Box), temporaryNote()),
		Focus: chosen.First,
	}
	r.edit(section{Page: page, save: func() func() error {
		return withPassword(chosen, func(password string) error { return r.admin.SetPassword(o.ID, password, true) })
	}})
}
