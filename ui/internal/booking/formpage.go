package booking

import (
	"context"
	"reflect"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/station/booking"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/form"
	"livescan/ui/internal/kit"
)

// formScreen is the first page: the text of the booking, saved as it is typed.
type formScreen struct {
	*flow
	page            *kit.Page
	editor          *form.Editor
	next, skip      *kit.Button
	saved           profile.Form
	saving, failing bool
}

// formPage returns the form, with the keyboard at the field of a tag, or with none at the first.
func (f *flow) formPage(tag string) *kit.Page {
	view := f.booking.View()
	s := &formScreen{flow: f, editor: form.New(f.shell.Window.Canvas(), f.rules, view.Form, f.shell.Station.Now)}
	s.saved, s.editor.OnChange = s.editor.Values(), s.autosave
	s.next = kit.NewButton("", theme.NavigateNextIcon(), s.goOn).GoesOn()
	s.skip = kit.NewButton(kit.T("Prints first"), nil, func() {
		s.leave(func() { s.toPrints(0) })
	}).WithKey(kit.KeyPrints)
	s.page = &kit.Page{
		Title: kit.T("Booking"), Name: kit.T("Booking"), BackLabel: kit.T("Finish later"),
		Actions: append(s.tools(), s.skip, s.next),
		Content: container.NewBorder(s.typeChoice(), nil, nil, nil, withCardText(f.shell, view, s.editor)),
		OnShow: func() {
			if f.shell.Window.Canvas().Focused() == nil { // after the screen lock it is where it was
				s.editor.FocusField(tag)
			}
			s.warnOfScanner()
		},
		Hints: []kit.Hint{
			{Keys: kit.T("Enter"), Does: kit.T("Next field")},
			{Keys: kit.T("Arrow keys"), Does: kit.T("Choose from a list")},
		},
		OnHide: s.save, OnBack: func() { s.leave(s.backWhenSaved) },
	}
	s.labelButtons()
	s.editor.OnBarcode, s.editor.ChargeFor = s.scanLicense, f.shell.Station.Settings.Offenses.ChargeFor
	var recent []string
	f.shell.Work(func() (err error) {
		recent, err = f.recentCharges()
		recent = slices.Concat(recent, f.shell.Forms.ListedCharges())
		return err
	}, func(error) { s.editor.Suggest(profile.RoleCharges, recent) }) // the form does without them
	return s.page
}

func (s *formScreen) tools() []*kit.Button {
	var rare *kit.Button
	rare = kit.NewButton(kit.T("More fields"), nil, func() {
		if s.editor.ToggleRare() {
			rare.SetLabel(kit.T("Fewer fields"))
		} else {
			rare.SetLabel(kit.T("More fields"))
		}
	}).WithKey(kit.KeyMoreFields)
	another := kit.NewButton(kit.T("Add a row"), nil, func() {
		if !s.editor.AddRow() {
			s.shell.Notify(kit.Info,
				kit.T("Go to a field that can be repeated, such as a charge or an alias, and press Ins there."))
		}
	}).WithKey(fyne.KeyInsert)
	license := kit.NewButton(kit.T("License"), nil, s.scanLicense).WithKey(kit.KeyLicense)
	if !s.shell.Station.Training {
		return []*kit.Button{rare, another, license}
	}
	example := kit.NewButton(kit.T("Example"), nil, func() {
		s.editor.SetValues(booking.WithExamples(s.booking.Profile, s.editor.Values()))
		s.editor.FocusField("")
	}).WithKey(kit.KeyExample)
	return []*kit.Button{example, rare, another, license}
}

func (s *formScreen) typeChoice() fyne.CanvasObject {
	types := s.shell.Forms.Types(s.rules)
	if !slices.Contains(types, s.editor.Type()) {
		types = append(types, s.editor.Type())
	}
	labels := make([]string, len(types))
	for i, kind := range types {
		labels[i] = kit.T("%s (%s)", kind.Label, kind.Code)
	}
	choice := kit.NewChoice(labels, slices.Index(types, s.editor.Type()), func(i int) {
		s.editor.SetValues(s.booking.AsType(types[i], s.editor.Everything()))
		s.labelButtons()
	})
	chooser := container.NewCenter(container.NewHBox(container.NewCenter(widget.NewLabel(kit.T("Transaction"))),
		kit.AtLeast(25*theme.TextSize(), 0, choice)))
	legend := container.NewHBox(layout.NewSpacer(), container.NewCenter(widget.NewLabel(kit.T("* must be filled in"))))
	if kit.LargeText() {
		return container.NewVBox(container.NewBorder(nil, nil, chooser, nil, legend), s.editor.Messages)
	}
	return container.NewBorder(nil, nil, chooser, nil, legend, s.editor.Messages)
}

// rollsNext reports whether prints are still to be taken from the scanner.
func (s *formScreen) rollsNext() bool {
	view := s.booking.View()
	return s.editor.Type().Prints != profile.PrintsNone && !view.Paper && len(view.Prints.Unsettled()) > 0
}

func (s *formScreen) labelButtons() {
	kit.SetVisible(s.skip, s.rollsNext())
	if s.rollsNext() {
		s.next.SetLabel(kit.T("Take prints"))
	} else {
		s.next.SetLabel(kit.T("Review"))
	}
}

// warnOfScanner says before the typing, not after it, that the scanner cannot do the job.
func (s *formScreen) warnOfScanner() {
	if !s.rollsNext() {
		return
	}
	s.shell.Work(func() error {
		_, err := s.shell.Rig.Ready(context.Background())
		return err
	}, func(err error) {
		if err != nil && s.shell.Page() == s.page {
			s.shell.Notify(kit.Warning, kit.ErrorText(err))
		}
	})
}

// autosave has one save under way at a time; the next takes all that was typed meanwhile.
func (s *formScreen) autosave() {
	if !s.saving {
		s.save()
	}
}

// save stores the text if it has changed, so an untouched form leaves no draft.
func (s *formScreen) save() {
	values := s.editor.Values()
	if reflect.DeepEqual(values, s.saved) && !s.failing {
		return
	}
	s.saved, s.saving = values, true
	s.work.Work(func() error { return s.booking.SetForm(values) }, func(err error) {
		wasFailing := s.failing
		s.saving, s.failing = false, err != nil
		switch {
		case s.shell.Page() != s.page:
		case err != nil:
			s.shell.Notify(kit.Bad, kit.T("This booking is not being saved. %s", kit.ErrorText(err)))
		case wasFailing:
			s.shell.Notify(kit.Good, "")
			fallthrough
		default:
			s.labelButtons()
			s.save()
		}
	})
}

// leave finishes the field being typed and saves, before going somewhere.
func (s *formScreen) leave(to func()) {
	s.shell.Window.Canvas().Unfocus()
	s.save()
	to()
}

// backWhenSaved lets the home screen list this draft, and asks first if it cannot be saved.
func (s *formScreen) backWhenSaved() {
	s.work.Work(s.booking.Flush, func(err error) {
		switch {
		case s.shell.Page() != s.page:
		case err == nil:
			s.shell.Back()
		default:
			d := s.shell.NewDialog()
			d.Show(kit.T("This booking cannot be saved"), kit.NewBanner(kit.Bad, kit.ErrorText(err)),
				d.Button(kit.T("Leave and lose the changes"), "", s.shell.Back),
				d.Button(kit.T("Stay"), fyne.KeyEscape, nil).Primary())
		}
	})
}

func (s *formScreen) goOn() {
	if !s.editor.Check() {
		kit.RevealFocus(s.shell.Window.Canvas())
		return
	}
	if s.rollsNext() {
		s.leave(func() { s.toPrints(0) })
	} else {
		s.leave(s.toReview)
	}
}
