// Package admin is the first run and the Settings screen. Both show the same sections.
package admin

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/station"
	"livescan/internal/station/settings"
	"livescan/ui/internal/kit"
)

// desk is what every section works with.
type desk struct {
	shell *kit.Shell
	admin station.Admin
}

// section is a page of settings, without the button that goes on.
type section struct {
	*kit.Page
	// first, if set, comes before save, and calls proceed unless the page must stay.
	first func(proceed func())
	// save reads the fields and returns the job that stores them. It is nil in a section that saves as it goes.
	save func() (job func() error)
}

// builder makes a section from the settings as they are stored.
type builder func(desk, settings.Settings) section

// enter calls then if an administrator is at the desk, and otherwise says that one is needed.
func enter(shell *kit.Shell, then func(desk)) {
	var admin station.Admin
	shell.Work(func() (err error) {
		admin, err = shell.Station.Admin()
		return err
	}, kit.OnPage(shell, func(err error) {
		if err != nil {
			shell.Tell(kit.Info, kit.T("Settings"), kit.ErrorText(err))
			return
		}
		then(desk{shell, admin})
	}))
}

// load gives show the stored settings, unless the page has changed meanwhile.
func (d desk) load(show func(settings.Settings)) { kit.LoadOnPage(d.shell, d.admin.Settings, show) }

// try runs job and then done. A refusal shows at its field, or else above them all.
func (d desk) try(job func() error, done func()) {
	d.shell.Work(job, kit.OnPage(d.shell, func(err error) {
		d.shell.Notify(kit.Bad, "")
		switch {
		case kit.ShowFault(d.shell, err):
		case err != nil:
			d.shell.Notify(kit.Bad, kit.ErrorText(err))
		default:
			done()
		}
	}))
}

// byKey gives the field of each setting.
type byKey map[string]kit.Field

// blame returns job, with its refusal of a setting marked as that field's.
func (fields byKey) blame(job func() error) func() error {
	return func() error {
		err := job()
		return kit.AtField(fields[settings.KeyAtFault(err)], err)
	}
}

// set returns the job that stores a change.
func (d desk) set(change func(*settings.Settings)) func() error {
	return func() error {
		return d.admin.Configure(func(s *settings.Settings) error {
			change(s)
			return nil
		})
	}
}

// wholeNumber reads an empty field as zero, and what is no number as -1, which every setting refuses with its range.
func wholeNumber(field *kit.Entry) int {
	number, err := strconv.Atoi(cmp.Or(strings.TrimSpace(field.Text), "0"))
	if err != nil {
		return -1
	}
	return number
}

// explained puts beside a large button what it does.
func explained(button *kit.Button, about string) fyne.CanvasObject {
	return kit.Inset(8, container.NewGridWithColumns(2, kit.AtLeast(0, 70, button), kit.Paragraph(about)))
}

// withButton returns the section's page with a button that saves it and then goes on.
func (d desk) withButton(s section, label string, next func()) *kit.Page {
	button := kit.NewButton(label, theme.ConfirmIcon(), nil).GoesOn()
	save := func() {
		if d.shell.Page() != s.Page {
			return
		}
		if s.save == nil {
			next()
			return
		}
		job := s.save()
		button.Disable()
		d.try(func() error {
			defer d.shell.Do(button.Enable)
			return job()
		}, next)
	}
	button.OnTapped = save
	if s.first != nil {
		button.OnTapped = func() { s.first(save) }
	}
	s.Actions = append(s.Actions, button)
	return s.Page
}

// edit opens a section with Save and Cancel.
func (d desk) edit(s section) {
	if s.save == nil {
		d.shell.Open(s.Page)
		return
	}
	s.BackLabel = kit.T("Cancel")
	d.shell.Open(d.withButton(s, kit.T("Save"), func() {
		d.shell.Back()
		d.shell.Notify(kit.Good, kit.T("Saved: %s", s.Title))
	}))
}

// option is one of a setting's few values.
type option struct{ value, label string }

// choice picks one of a setting's values.
type choice struct {
	*kit.Choice
	options []option
}

// newChoice offers options, and also the present value if that is not among them.
func newChoice(present string, options ...option) *choice {
	c := &choice{Choice: kit.NewChoice(nil, -1, nil)}
	c.offer(present, options)
	return c
}

func (c *choice) offer(present string, options []option) {
	selected := slices.IndexFunc(options, func(o option) bool { return o.value == present })
	if selected < 0 {
		selected, options = len(options), append(slices.Clip(options), option{present, present})
	}
	c.options, c.Options = options, nil
	for _, o := range options {
		c.Options = append(c.Options, o.label)
	}
	c.SetSelectedIndex(selected)
}

func (c *choice) value() string { return c.options[max(0, c.SelectedIndex())].value }
