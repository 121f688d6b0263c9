package booking

import (
	"image"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"livescan/capture"
	"livescan/internal/station/booking"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/ui/internal/kit"
)

var absenceOptions = []finger.Absence{"", finger.UnableToPrint, finger.Amputated}

// askAbsences asks which fingers cannot be printed, with the keyboard at the finger that at most likely lacks.
func (f *flow) askAbsences(d *kit.Dialog, at finger.Position, after func()) {
	marked := f.booking.View().Prints.Absences
	labels := []string{kit.T("Can be printed"), kit.T("Unable to print (bandaged, injured)"), kit.T("Amputated")}
	choices := map[finger.Position]*kit.Choice{}
	hand := func(fingers []finger.Position) fyne.CanvasObject {
		column := container.NewVBox()
		for _, p := range fingers {
			choices[p] = kit.NewChoice(labels, max(0, slices.Index(absenceOptions, marked[p])), nil)
			column.Add(container.NewHBox(layout.NewSpacer(), container.NewCenter(widget.NewLabel(kit.FingerTitle(p))),
				kit.AtLeast(280*kit.TextScale(), 0, choices[p])))
		}
		return column
	}
	hands := container.NewGridWithColumns(2, hand(finger.Rolls()[5:]), hand(finger.Rolls()[:5]))
	save := d.Button(kit.T("OK"), fyne.KeyReturn, func() {
		absent := finger.Absences{}
		for p, choice := range choices {
			if why := absenceOptions[choice.SelectedIndex()]; why != "" {
				absent[p] = why
			}
		}
		f.change(func() error { return f.booking.SetAbsences(absent) }, after)
	}).Primary()
	help := kit.Paragraph(kit.T("Tab goes from finger to finger. The left and right arrow keys change one."))
	d.Show(kit.T("Which fingers cannot be printed?"), container.NewVBox(hands, help), d.Cancel(), save)
	f.shell.Window.Canvas().Focus(choices[likeliestAbsent(f.booking.View().Prints, at)])
}

// likeliestAbsent returns the first finger that the slap at p should show and does not, or else the first finger of p.
func likeliestAbsent(prints *capture.Booking, p finger.Position) finger.Position {
	taken, _ := prints.Print(p)
	for _, f := range taken.Fingers {
		if !slices.ContainsFunc(taken.Segments, func(s capture.Segment) bool { return s.Finger == f }) {
			return f
		}
	}
	return p.Fingers()[0]
}

// askReason shows the failed checks of some prints and accepts them for a reason.
func (f *flow) askReason(d *kit.Dialog, positions []finger.Position, after func()) {
	view := f.booking.View()
	usual := []string{kit.T("Worn ridges"), kit.T("Scarred or injured"), kit.T("Subject will not cooperate")}
	if view.Paper {
		usual[2] = kit.T("Poor card, no other at hand")
	}
	prompt := kit.T("Or press Tab and type another reason")
	var errs finding.List
	for _, p := range positions {
		taken, _ := view.Prints.Print(p)
		if len(taken.Suspect()) > 0 {
			// No poor skin explains it, so it is not accepted with one key.
			usual, prompt = nil, kit.T("Type why you are sure that this print is right")
		}
		errs = append(errs, taken.Findings().Errors().Where(func(f finding.Finding) bool {
			return !slices.Contains(errs, f)
		})...)
	}
	f.askWhy(d, errs, usual, prompt, func(reason string) {
		f.change(func() error { return f.booking.Accept(reason, positions...) }, after)
	})
}

// acceptFailures asks for a reason for the failed prints or, once there are none, for images that were queued before.
func (s *reviewScreen) acceptFailures() {
	if failed := s.failed(); len(failed) > 0 {
		s.askReason(s.shell.NewDialog(), failed, s.check)
		return
	}
	s.askWhy(s.shell.NewDialog(), s.repeatedImages(), nil, kit.T("Type why the same images are sent again"),
		func(reason string) { s.change(func() error { return s.booking.AcceptRepeat(reason) }, s.check) })
}

func (s *reviewScreen) repeatedImages() finding.List {
	return s.findings.Errors().Where(booking.IsRepeat)
}

// askWhy shows errors, and takes one of the usual reasons for accepting them or a typed one.
func (f *flow) askWhy(d *kit.Dialog, errs finding.List, usual []string, prompt string, accept func(reason string)) {
	failures := container.NewVBox()
	for _, found := range errs {
		failures.Add(kit.NewBanner(kit.Bad, kit.FindingText(found)))
	}
	quick, other := container.NewGridWithRows(1), kit.NewEntry(prompt)
	kit.SetVisible(quick, len(usual) > 0)
	for i, reason := range usual {
		quick.Add(d.Button(reason, kit.Digit(i), func() { accept(reason) }))
	}
	confirm := d.Button(kit.T("Accept"), fyne.KeyReturn, func() { accept(strings.TrimSpace(other.Text)) }).Primary()
	other.OnChanged = func(text string) { confirm.SetEnabled(strings.TrimSpace(text) != "") }
	confirm.Disable()
	d.Show(kit.T("Why should this be sent as it is?"), container.NewVBox(
		kit.AtLeast(0, min(280, kit.TextScale()*(40+70*float32(len(errs)))), container.NewVScroll(failures)),
		kit.Paragraph(kit.T("The agency may reject it. Your reason is recorded with the booking, under your name.")),
		container.NewBorder(quick, nil, nil, nil, other), // Tab reaches the field first
	), d.Cancel(), confirm)
	if len(usual) == 0 {
		f.shell.Window.Canvas().Focus(other)
	}
}

// compare shows the attempts at the selected position side by side, the one in use first.
func (s *printsScreen) compare() {
	d, p := s.interrupt(), s.selected
	attempts := s.prints().Attempts[p]
	const sideBySide = 4
	attempts = attempts[:min(len(attempts), sideBySide)]
	row := container.NewGridWithRows(1)
	for i, attempt := range attempts {
		picture := kit.NewPicture()
		loadPicture(s.shell, attempt, previewSide/2, func(pixels *image.RGBA) { kit.SetPicture(picture, pixels) })
		use := d.Button(pick(i == 0, kit.T("Keep this one"), kit.T("Use this one")), kit.Digit(i), func() {
			s.change(func() error { return s.booking.Choose(p, attempt.ID) }, func() {})
		})
		verdict := kit.T("%s (score %d)", stateWord(attempt.State()), attempt.Score)
		said := kit.NewBanner(toneOf(attempt.State()), strings.TrimSpace(verdict+"\n"+advice(attempt.Findings())))
		row.Add(container.NewVBox(kit.AtLeast(min(290*kit.TextScale(), 1280/float32(len(attempts))), 280, picture),
			kit.AtLeast(0, 130*kit.TextScale(), container.NewVScroll(said)), use))
	}
	d.Show(kit.FingerTitle(p), row, d.Cancel())
}
