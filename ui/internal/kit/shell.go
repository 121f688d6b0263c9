package kit

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/station"
	"livescan/internal/station/booking"
	"livescan/internal/station/scanner"
	"livescan/nistbuild/finger"
)

// Links open one screen from another, so that screens need not import each
// other. Each is set by the screen's file in package ui.
type Links struct {
	// ViewTransaction shows a transaction file in the viewer.
	ViewTransaction func(name string, file []byte)
	// ViewFile shows the transaction file at a path.
	ViewFile func(path string)
	// PrintCard previews and prints the card of a transaction.
	PrintCard func(file []byte)
	// PrintText previews and prints plain text, such as a rap sheet.
	PrintText func(title, text string)
	// Resubmit reopens a queued booking at a field (by tag) or a finger; either may be zero.
	Resubmit func(tcn, field string, position finger.Position)
	// Continue opens the form of a booking, such as one begun from a paper card.
	Continue func(*booking.Booking)
	// SameSubject begins another booking for the subject of a queued transaction.
	SameSubject func(tcn string)
	// Outbox shows the outbox.
	Outbox func()
	// Restart closes every page and opens the station again, in training or not, after settings changed.
	Restart func(training bool)
}

// Shell shows one page at a time in a window and keeps the trail of pages behind it.
// Apart from Do, its methods belong to the UI thread.
type Shell struct {
	Station *station.Station
	Rig     *scanner.Rig
	Services
	Window fyne.Window
	Links  Links
	// Do runs a function on the UI thread, from any goroutine. Never save data
	// through it: calls still waiting at exit are dropped.
	Do func(func())

	pages   []*Page
	dialogs []*Dialog
	jobs    sync.WaitGroup
	// keyed are the buttons of the title bar.
	keyed []*Button
	on    onGuard
	// fault is the note under the field that was last refused.
	fault *note

	// While covered, no page is on show and dialogs are waiting.
	covered         bool
	waiting         []*Dialog
	focusUnderCover fyne.Focusable

	title          *widget.Label
	badges         *fyne.Container
	notice         *Banner
	back           *Button
	body           *fyne.Container
	overflow       *container.Scroll
	footer, screen *fyne.Container
}

// NewShell fills window with an empty shell.
func NewShell(window fyne.Window, st *station.Station, rig *scanner.Rig, do func(func())) *Shell {
	s := &Shell{Station: st, Rig: rig, Services: servicesOf(st), Window: window, Do: do}
	s.title = Heading("")
	s.title.Truncation = fyne.TextTruncateEllipsis
	s.badges = container.NewHBox()
	s.notice = NewBanner(Info, "")
	s.back = NewButton("", theme.NavigateBackIcon(), s.goBack).WithKey(fyne.KeyEscape)
	s.body = container.NewStack()
	// A page that is too large, as with large text, scrolls rather than push the window off the screen.
	s.overflow = container.NewScroll(s.body)

	bar := NewBackdrop(ColorPanel, theme.ColorNameSeparator)
	if st != nil && st.Training {
		bar = NewBackdrop(ColorWarningTint, theme.ColorNameWarning)
		badge := Heading(T("TRAINING: nothing is sent to a real agency"))
		badge.Importance = widget.WarningImportance
		s.AddBadge(badge)
	}
	s.AddButton(NewButton(T("Keys"), nil, func() { listKeys(s) }).WithKey(KeyHelp))
	header := container.NewStack(bar, container.NewBorder(nil, nil, nil, s.badges, s.title))
	// Actions come before Back in the Tab order, since going on is the usual case.
	s.footer = container.New(&flow{first: s.back}, s.back)
	s.screen = container.NewBorder(container.NewVBox(header, s.notice), s.footer, nil, nil, s.overflow)
	// The title bar's buttons come last in the Tab order, so that Enter never runs on into them.
	s.screen.Objects[1], s.screen.Objects[2] = s.screen.Objects[2], s.screen.Objects[1]
	s.takeWindow()
	return s
}

func (s *Shell) takeWindow() {
	s.Window.SetContent(container.NewStack(newPointerWatch(), s.screen))
	s.Window.Canvas().SetOnTypedKey(s.typedKey)
	s.Window.SetOnDropped(func(_ fyne.Position, items []fyne.URI) { s.dropped(items) })
}

// AddButton puts a button in the title bar. Its key works on every page, and in every dialog.
func (s *Shell) AddButton(b *Button) {
	s.keyed = append(s.keyed, b)
	s.AddBadge(b)
}

// Focus gives the keyboard to something on the present page, unless that is covered.
func (s *Shell) Focus(target fyne.Focusable) {
	if !s.covered {
		s.Window.Canvas().Focus(target)
	}
}

// AddBadge puts something at the right of the title bar of every page.
func (s *Shell) AddBadge(badge fyne.CanvasObject) { s.badges.Add(badge) }

// Page returns the page on show.
func (s *Shell) Page() *Page {
	if len(s.pages) == 0 {
		return &Page{}
	}
	return s.pages[len(s.pages)-1]
}

// Open shows page; Back returns to the present one.
func (s *Shell) Open(page *Page) { s.change(len(s.pages), page) }

// Replace shows page in place of the present one.
func (s *Shell) Replace(page *Page) { s.change(len(s.pages)-1, page) }

// Back closes the present page.
func (s *Shell) Back() { s.change(max(1, len(s.pages)-1), nil) }

// Home closes every page but the first.
func (s *Shell) Home() { s.change(1, nil) }

// Close closes every page and waits for background work, so that nothing typed is lost at exit.
func (s *Shell) Close() {
	s.change(0, nil)
	s.covered = true // a late result must not show over whatever has the window next
	s.jobs.Wait()
}

// change keeps the first few pages of the trail and adds next, if any.
func (s *Shell) change(keep int, next *Page) {
	s.closeDialogs()
	s.hidePage()
	for len(s.pages) > max(0, keep) {
		call(s.Page().OnClose)
		s.pages = slices.Delete(s.pages, len(s.pages)-1, len(s.pages))
	}
	if next != nil {
		s.pages = append(s.pages, next)
	}
	s.notice.Set(Info, "")
	s.focusUnderCover, s.overflow.Offset = nil, fyne.Position{}
	s.showPage(nil)
}

func (s *Shell) closeDialogs() {
	for len(s.dialogs) > 0 {
		s.dialogs[len(s.dialogs)-1].Close()
	}
	for len(s.waiting) > 0 {
		s.waiting[0].Close()
	}
}

func (s *Shell) hidePage() {
	if !s.covered {
		s.Window.Canvas().Unfocus()
		call(s.Page().OnHide)
	}
}

// showPage gives the keyboard to focus, or if that is nil to the page's own choice.
func (s *Shell) showPage(focus fyne.Focusable) {
	if s.covered {
		return
	}
	s.on.shown = time.Now()
	s.Redraw()
	if focus = cmp.Or(focus, s.Page().Focus); focus != nil {
		s.Focus(focus)
	}
	call(s.Page().OnShow)
}

// Redraw shows the present page's title, content and actions again after they changed.
func (s *Shell) Redraw() {
	page := s.Page()
	s.title.SetText(page.Title)
	s.Window.SetTitle(strings.TrimSuffix("livescan - "+page.Name, " - "))
	s.body.Objects, s.footer.Objects = nil, []fyne.CanvasObject{layout.NewSpacer()}
	if page.Content != nil {
		s.body.Objects = []fyne.CanvasObject{page.Content}
	}
	for _, action := range page.Actions {
		s.footer.Objects = append(s.footer.Objects, action)
	}
	s.footer.Objects = append(s.footer.Objects, s.back)
	if page.BackLabel != "" {
		s.back.SetLabel(page.BackLabel)
	} else {
		s.back.SetLabel(T("Back"))
	}
	SetVisible(s.back, !page.NoBack && (len(s.pages) > 1 || page.OnBack != nil))
	SetVisible(s.footer, s.back.Visible() || len(page.Actions) > 0)
	s.screen.Refresh()
}

// Notify shows a line under the title until the page changes. Empty text removes it.
func (s *Shell) Notify(tone Tone, text string) {
	s.notice.Set(tone, text)
	s.screen.Layout.Layout(s.screen.Objects, s.screen.Size())
}

// OutboxChanged tells the present page to read the outbox again.
func (s *Shell) OutboxChanged() {
	if !s.covered {
		call(s.Page().OnOutbox)
	}
}

func (s *Shell) goBack() {
	if hook := s.Page().OnBack; hook != nil {
		hook()
		return
	}
	s.Back()
}

func (s *Shell) typedKey(key *fyne.KeyEvent) {
	touched.Store(true)
	canvas := s.Window.Canvas()
	if overlay := canvas.Overlays().Top(); overlay != nil &&
		(len(s.dialogs) == 0 || overlay != s.dialogs[len(s.dialogs)-1].popUp) {
		return // one of Fyne's own dialogs or menus has the keyboard
	}
	page := s.Page()
	switch {
	case key.Name == KeyOn && s.on.tooSoon(time.Now()) && page.Final:
	case press(keyedButtons(s), key.Name), press(s.keyed, key.Name):
	case isEnter(key.Name) && canvas.Focused() != nil:
		canvas.FocusNext()
	case len(s.dialogs) == 0 && page.OnKey != nil:
		page.OnKey(key.Name)
	}
	if entry, ok := canvas.Focused().(interface{ spend(fyne.KeyName) }); ok {
		entry.spend(key.Name)
	}
}

func (s *Shell) dropped(items []fyne.URI) {
	var paths []string
	for _, item := range items {
		paths = append(paths, item.Path())
	}
	if hook := s.Page().OnDrop; hook != nil && len(paths) > 0 && len(s.dialogs) == 0 {
		hook(paths)
	}
}
