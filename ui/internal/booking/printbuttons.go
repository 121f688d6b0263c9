package booking

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"livescan/capture"
	"livescan/nistbuild/finger"
	"livescan/ui/internal/kit"
)

// printButtons are the keys of the prints page. Those in the column act on
// the selected print and show only when they can.
type printButtons struct {
	move, accept, compare, badAreas        *kit.Button
	faults, missing, take, pause, toReview *kit.Button
}

func (s *printsScreen) newButtons() printButtons {
	b := printButtons{
		move:     kit.NewButton("", nil, s.move).WithKey(kit.KeyMove),
		accept:   kit.NewButton(kit.T("Accept with a reason"), nil, s.accept).WithKey(kit.KeyAccept),
		compare:  kit.NewButton(kit.T("Compare attempts"), nil, s.compare).WithKey(kit.KeyCompare),
		badAreas: kit.NewButton("", nil, s.toggleBadAreas).WithKey(fyne.KeyB),
		faults:   kit.NewButton(kit.T("Play a fault"), nil, s.offerFaults).WithKey(fyne.KeyT),
		missing:  kit.NewButton(kit.T("Missing finger"), nil, s.markMissing).WithKey(kit.KeyMissing),
		take:     kit.NewButton("", nil, s.take).WithKey(fyne.KeySpace),
		pause:    kit.NewButton("", nil, s.togglePause).WithKey(fyne.KeyP),
		toReview: kit.NewButton(kit.T("Review"), theme.NavigateNextIcon(), func() {
			s.stop()
			s.toReview()
		}).GoesOn(),
	}
	kit.SetVisible(b.faults, s.shell.Station.Training && !s.paper)
	if s.paper {
		b.take.OnTapped = s.replaceFromFile
	}
	return b
}

func (b printButtons) keyed() []*kit.Button {
	return []*kit.Button{b.move, b.accept, b.compare, b.badAreas}
}

func (b printButtons) column() fyne.CanvasObject {
	return container.NewVBox(b.move, b.accept, b.compare, b.badAreas)
}

func (b printButtons) actions() []*kit.Button {
	return []*kit.Button{b.faults, b.missing, b.take, b.pause, b.toReview}
}

func buttonGrid(columns int, buttons []*kit.Button) *fyne.Container {
	grid := kit.Columns(columns, min(columns, 2))
	for _, b := range buttons {
		grid.Add(b)
	}
	return grid
}

func (s *printsScreen) updateButtons(prints *capture.Booking) {
	b, state := s.buttons, prints.State(s.selected)
	taken, hasPrint := prints.Print(s.selected)
	kit.SetVisible(b.accept, state == capture.Failed)
	kit.SetVisible(b.compare, hasPrint && len(prints.Attempts[s.selected]) > 1)
	kit.SetVisible(b.badAreas, hasPrint)
	kit.SetVisible(b.move, hasPrint && taken.LooksLike != 0)
	if b.move.Visible() {
		b.move.SetLabel(kit.T("Move to %s", kit.FingerName(taken.LooksLike)))
	}
	b.badAreas.SetLabel(pick(s.badAreas && s.run == nil, kit.T("Hide bad areas"), kit.T("Show bad areas")))
	b.pause.SetLabel(pick(s.run != nil, kit.T("Pause"), kit.T("Continue")))
	kit.SetVisible(b.pause, !s.paper && (s.run != nil || len(prints.Unsettled()) > 0))
	b.take.SetEnabled(state != capture.Absent)
	switch {
	case s.paper:
		b.take.SetLabel(kit.T("Replace from a file"))
	case s.run == nil && hasPrint:
		b.take.SetLabel(kit.T("Retake"))
	default:
		b.take.SetLabel(kit.T("Take now"))
	}
}

func pick(first bool, either, or string) string {
	if first {
		return either
	}
	return or
}

func (s *printsScreen) togglePause() {
	if s.run != nil {
		s.pause()
	} else {
		s.resume()
	}
}

func (s *printsScreen) toggleBadAreas() {
	s.badAreas = !s.badAreas || s.run != nil
	s.pause()
}

// interrupt returns a dialog that holds the capture while it is open.
func (s *printsScreen) interrupt() *kit.Dialog {
	after := s.showStored
	if s.run != nil || !s.prints().State(s.selected).Settled() {
		after = s.resume
	}
	s.pause()
	d := s.shell.NewDialog()
	// Through Do, so that the change that the dialog's button asks for comes first.
	d.OnClose = func() { s.shell.Do(func() { s.whenSettled(after) }) }
	return d
}

func (s *printsScreen) markMissing() {
	s.askAbsences(s.interrupt(), s.selected, func() {})
}

func (s *printsScreen) accept() {
	s.askReason(s.interrupt(), []finger.Position{s.selected}, func() {})
}

func (s *printsScreen) move() {
	from := s.selected
	taken, _ := s.prints().Print(from)
	s.stop()
	// By its ID: another attempt may come in before the capture stops.
	s.change(func() error {
		if err := s.booking.Choose(from, taken.ID); err != nil {
			return err
		}
		return s.booking.Move(from, taken.LooksLike)
	}, s.resume)
}

func (s *printsScreen) replaceFromFile() {
	p := s.selected
	s.shell.PickFile(kit.T("Image of the %s", kit.FingerName(p)), func(path string) {
		s.change(func() error { return s.booking.AddFile(p, path) }, s.showStored)
	})
}
