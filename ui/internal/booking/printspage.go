package booking

import (
	"image"
	"image/draw"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/capture"
	"livescan/internal/station/booking"
	"livescan/nistbuild/finger"
	"livescan/ui/internal/kit"
)

const (
	thumbnailSide = 160
	previewSide   = 800
	columnWidth   = 340
)

// printsScreen is the second page. It is either capturing, hands-free, or
// paused and showing the print at the selected position.
type printsScreen struct {
	*flow
	page     *kit.Page
	paper    bool
	visible  bool
	selected finger.Position
	// run is the capture under way, or nil while paused.
	run      *run
	badAreas bool
	// showing counts the pictures asked for, so that a slow one cannot replace a later one.
	showing int

	step, finger *widget.Label
	hands        *hands
	// picture is the live preview or the selected print; judgedPrint, while capturing, the print that
	// the verdict is about.
	picture, judgedPrint *canvas.Image
	hint, verdict        *kit.Banner
	tiles                []*tile
	buttons              printButtons
}

// printsPage returns the prints page, showing the print at a position or, with none, capturing what is still needed.
func (f *flow) printsPage(at finger.Position) *kit.Page {
	view := f.booking.View()
	s := &printsScreen{
		flow: f, paper: view.Paper, selected: at, step: kit.Heading(""), finger: kit.Paragraph(""), hands: newHands(),
		picture: kit.NewPicture(), judgedPrint: kit.NewThumbnail(), hint: kit.NewBanner(kit.Info, ""),
		verdict: kit.NewBanner(kit.Info, ""),
	}
	s.finger.TextStyle.Bold, s.finger.SizeName, s.finger.Alignment = true, theme.SizeNameHeadingText,
		fyne.TextAlignCenter
	s.step.Alignment, s.hint.Label.SizeName, s.hint.Label.TextStyle.Bold = fyne.TextAlignCenter,
		theme.SizeNameSubHeadingText, true
	if kit.LargeText() {
		s.hint.Label.SizeName = theme.SizeNameText // or a long hint would leave no room for the print
	}
	for _, p := range view.Prints.Order() {
		s.tiles = append(s.tiles, newTile(f.shell, p, shortName(p), thumbnailSide, s.choose))
	}
	if at == 0 {
		s.selected = append(view.Prints.Unsettled(), view.Prints.Order()...)[0]
	}
	s.buttons = s.newButtons()
	asked := kit.Panel(container.NewBorder(kit.Tight(s.step, s.finger), nil, nil, nil, s.hands))
	result := container.NewVScroll(container.NewBorder(container.NewVBox(s.verdict, s.buttons.column()),
		nil, nil, nil, s.judgedPrint))
	s.page = &kit.Page{
		Title: f.title(kit.T("Prints")), Name: kit.T("Prints"), BackLabel: kit.T("Form"),
		Content: container.NewBorder(nil, tileRow(s.tiles), kit.AtLeast(columnWidth, 0, asked),
			kit.AtLeast(columnWidth*max(1, kit.TextScale()*0.85), 0, result),
			container.NewBorder(nil, s.hint, nil, nil, kit.Panel(s.picture))),
		Actions: s.buttons.actions(), Keyed: s.buttons.keyed(), OnKey: s.typedKey,
		Hints: []kit.Hint{{Keys: kit.T("Arrow keys"), Does: kit.T("Go from print to print")}},
		OnShow: func() {
			s.visible = true
			s.choose(s.selected)
		},
		OnHide: func() {
			s.visible = false
			s.stop()
		},
		OnBack: func() {
			s.stop()
			s.toForm("")
		},
	}
	return s.page
}

func (s *printsScreen) prints() *capture.Booking { return s.booking.View().Prints }

// choose goes to a position: one with no print is captured, any other is shown.
func (s *printsScreen) choose(p finger.Position) {
	s.stop()
	s.selected = p
	if s.prints().State(p) == capture.Waiting && !s.paper {
		s.start(p)
		return
	}
	s.showStored()
}

func (s *printsScreen) typedKey(key fyne.KeyName) {
	order := s.prints().Order()
	at := max(0, slices.Index(order, s.selected))
	switch key {
	case fyne.KeyLeft:
		s.choose(order[(at+len(order)-1)%len(order)])
	case fyne.KeyRight:
		s.choose(order[(at+1)%len(order)])
	case fyne.KeyReturn, fyne.KeyEnter:
		// Foot pedals send Enter as often as Space.
		if take := s.buttons.take; !take.Disabled() && !s.paper {
			take.Tapped(nil)
		}
	}
}

// pause stops capturing and shows the selected print once the capture in hand has been kept.
func (s *printsScreen) pause() {
	s.stop()
	s.whenSettled(s.showStored)
}

// whenSettled calls then after the changes asked for so far, if this page is still on show.
func (s *printsScreen) whenSettled(then func()) {
	s.work.Then(func() {
		if s.visible {
			then()
		}
	})
}

// showStored shows the print in use at the selected position, and what the checks said of it.
func (s *printsScreen) showStored() {
	if s.run != nil {
		return
	}
	prints := s.prints()
	taken, ok := prints.Print(s.selected)
	tone, word := describe(prints, s.selected)
	lines := []string{kit.T("%s: %s", kit.FingerTitle(s.selected), word)}
	if ok {
		lines = []string{verdictLine(s.selected, taken.State(), taken.Score), advice(taken.Findings())}
	}
	if ok && taken.State() == capture.Overridden {
		lines = append(lines, kit.T("Reason: %s", taken.Override.Reason))
	}
	s.verdict.Set(tone, strings.TrimSpace(strings.Join(lines, "\n")))
	switch {
	case s.badAreas && ok:
		s.hint.Set(kit.Info, kit.T("Dots: too light. Crosses: too dark. Stripes: smeared or unclear."))
	case s.paper:
		s.hint.Set(kit.Info, kit.T("The arrow keys go from print to print"))
	default:
		s.hint.Set(kit.Info, kit.T("Paused: the scanner is not taking prints"))
	}
	s.step.SetText(" ")
	s.showPosition(s.selected)
	s.loadStored(taken)
}

func verdictLine(p finger.Position, state capture.State, score int) string {
	return kit.T("%s: %s (score %d)", kit.FingerTitle(p), stateWord(state), score)
}

func (s *printsScreen) loadStored(taken capture.Print) {
	s.showing++
	showing, position, badAreas := s.showing, s.selected, s.badAreas
	kit.SetPicture(s.picture, nil)
	kit.SetPicture(s.judgedPrint, nil)
	if taken.ID == "" {
		return
	}
	kit.Load(s.shell, func() (*image.RGBA, error) {
		img, err := booking.Pixels(taken)
		if err != nil {
			return nil, err
		}
		if !badAreas {
			return kit.ForDisplay(img, previewSide), nil
		}
		pixels := kit.ForDisplay(img, max(taken.Width, taken.Height))
		draw.Draw(pixels, pixels.Rect, booking.BadAreas(position, taken, img), image.Point{}, draw.Over)
		return pixels, nil
	}, func(pixels *image.RGBA) {
		if s.showing == showing {
			kit.SetPicture(s.picture, pixels)
		}
	})
}

// showPosition lights the fingers of p, and brings the thumbnails and buttons up to date.
func (s *printsScreen) showPosition(p finger.Position) {
	prints := s.prints()
	s.finger.SetText(kit.FingerTitle(p))
	s.hands.show(p, prints.Absences)
	for _, t := range s.tiles {
		selected := t.position == p || p == finger.BothThumbs &&
			(t.position == finger.PlainRightThumb || t.position == finger.PlainLeftThumb)
		waiting := ""
		if selected && s.run != nil {
			waiting = kit.T("Now")
		}
		t.show(prints, selected, waiting)
	}
	s.updateButtons(prints)
}
