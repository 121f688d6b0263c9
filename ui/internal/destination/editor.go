// Package destination edits where transactions go and where responses come from.
package destination

import (
	"context"
	"errors"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/station/settings"
	"livescan/outbox/transport"
	"livescan/ui/internal/kit"
)

// Editor is the form for one destination or source, with its Test connection button.
type Editor struct {
	// Content scrolls by itself, and shows its own errors.
	Content fyne.CanvasObject
	// About is a hidden line above the boxes, which a page may fill and show.
	About *widget.Label
	// Test belongs in the page's Actions.
	Test *kit.Button
	// Focus is the first thing to fill in.
	Focus fyne.Focusable

	shell  *kit.Shell
	role   settings.Role
	saved  string // the name under which the place is saved, if it is
	form   *form
	result *kit.Banner
	// cancel ends the test that is running.
	cancel context.CancelFunc
}

// New returns an editor for a saved place, or for a new one if place is empty.
func New(shell *kit.Shell, role settings.Role, place settings.Place) *Editor {
	e := &Editor{shell: shell, role: role, saved: place.Name, result: kit.NewBanner(kit.Info, ""), cancel: func() {}}
	e.form = newForm(role, place, func() {
		e.Stop()
		kit.ShowFault(shell, nil)
		e.show(kit.Info, "")
	})
	e.Test = kit.NewButton(kit.T("Test connection"), theme.MediaPlayIcon(), e.test).WithKey(fyne.KeyF5)
	e.About = kit.Paragraph("")
	e.About.Hide()
	e.Content = container.NewBorder(nil, e.result, nil, nil, kit.Sheet(e.About, kit.Inset(8, e.form.fields.Box)))
	e.Focus = e.form.way
	showIfSaved := func(field *kit.Entry, has func(settings.Role, settings.Place) bool) {
		kit.Load(shell, func() (bool, error) { return has(role, place), nil }, func(stored bool) {
			if stored {
				field.SetPlaceHolder(kit.T("Saved. Leave empty to keep it."))
			}
		})
	}
	if place.OAuthTokenURL == "" {
		showIfSaved(e.form.password, shell.Destinations.HasPassword)
	} else {
		showIfSaved(e.form.clientSecret, shell.Destinations.HasPassword)
	}
	showIfSaved(e.form.certificatePassword, shell.Destinations.HasCertificatePassword)
	return e
}

// Empty reports whether no server or folder has been entered.
func (e *Editor) Empty() bool { return e.form.empty() }

// Stop ends a test that is running. Call it when the page goes out of view.
func (e *Editor) Stop() { e.cancel() }

// Save stores the place and its password, then calls done. A fault is shown instead.
func (e *Editor) Save(done func()) {
	place, ok := e.place()
	if !ok {
		return
	}
	old := e.saved
	e.shell.Work(func() error { return e.shell.Destinations.Save(e.role, old, place) }, func(err error) {
		if err != nil {
			e.show(kit.Bad, kit.ErrorText(err))
			return
		}
		e.saved = place.Name
		done()
	})
}

// place returns what was typed, or shows why it will not do.
func (e *Editor) place() (settings.Place, bool) {
	place, err := e.form.checkedPlace(e.role)
	if !kit.ShowFault(e.shell, err) && err != nil {
		e.show(kit.Bad, kit.ErrorText(err))
	}
	return place, err == nil
}

func (e *Editor) show(tone kit.Tone, text string) {
	if text != e.result.Label.Text {
		e.result.Set(tone, text)
		e.Content.Refresh()
	}
}

func (e *Editor) test() {
	e.Stop()
	place, ok := e.place()
	if !ok {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	e.cancel = cancel
	e.show(kit.Info, kit.T("Connecting…"))
	var warnings []error
	e.shell.Work(func() (err error) {
		warnings, err = e.shell.Destinations.Test(ctx, e.role, place)
		return err
	}, func(err error) {
		if ctx.Err() == nil {
			e.tested(warnings, err)
		}
	})
}

func (e *Editor) tested(warnings []error, err error) {
	tone, text := kit.Good, kit.T("The connection works. No transaction was sent.")
	switch {
	case err != nil:
		tone, text = kit.Bad, kit.ErrorText(err)
	case e.role == settings.Source:
		text = kit.T("The connection works. Nothing was collected.")
	}
	for _, warning := range warnings {
		if text += "\n" + kit.ErrorText(warning); err == nil {
			tone = kit.Warning
		}
	}
	e.show(tone, text)
	if errors.Is(err, transport.ErrNeedsDirectUpload) {
		e.shell.Confirm(kit.T("Turn on direct upload?"),
			kit.T("This server takes files only under their final names. If an upload is cut off, the agency "+
				"may then see part of a file until livescan has sent it again."),
			kit.T("Turn it on"), func() {
				e.form.direct.SetChecked(true)
				e.test()
			})
	}
	if unknown, ok := errors.AsType[transport.UnknownHostError](err); ok {
		d := e.shell.NewDialog()
		// No key confirms this: it has to be read.
		trust := d.Button(kit.T("It is the same: trust this server"), "", func() {
			e.form.hostKey.SetText(unknown.Fingerprint)
			e.test()
		})
		text := kit.T("Ask the agency for its server's key, and compare it with this one:\n\n%s", unknown.Fingerprint)
		d.Show(kit.T("Is this the agency's server?"), kit.Paragraph(text), d.Cancel(), trust)
	}
}

// Page returns an editor as a page of its own, which goes back once it has saved.
func Page(shell *kit.Shell, role settings.Role, place settings.Place) *kit.Page {
	e := New(shell, role, place)
	page := &kit.Page{
		Title: title(role), Content: e.Content, Focus: e.Focus, BackLabel: kit.T("Cancel"), OnHide: e.Stop,
	}
	save := kit.NewButton(kit.T("Save"), theme.DocumentSaveIcon(), func() {
		e.Save(func() {
			if shell.Page() == page {
				shell.Back()
			}
		})
	})
	page.Actions = []*kit.Button{e.Test, save.GoesOn()}
	return page
}

func title(role settings.Role) string {
	if role == settings.Source {
		return kit.T("Where responses come from")
	}
	return kit.T("Where transactions go")
}
