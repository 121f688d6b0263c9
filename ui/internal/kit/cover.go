package kit

import (
	"slices"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// touched is shared because Fyne gives keys only to the focused widget, which knows no shell.
var touched atomic.Bool

// Touch says that someone is at work though no key is pressed, as while a finger
// is on the scanner. It puts off the screen lock, and may be called from any goroutine.
func (*Shell) Touch() { touched.Store(true) }

// WasTouched reports whether anyone has been at work since it was last asked.
func (*Shell) WasTouched() bool { return touched.Swap(false) }

// KeyDown implements desktop.Keyable.
func (e *Entry) KeyDown(key *fyne.KeyEvent) {
	touched.Store(true)
	e.Entry.KeyDown(key)
}

// Tapped implements fyne.Tappable.
func (b *Button) Tapped(at *fyne.PointEvent) {
	touched.Store(true)
	b.Button.Tapped(at)
}

// pointerWatch lies behind every page and notices the mouse.
type pointerWatch struct{ widget.BaseWidget }

func newPointerWatch() *pointerWatch {
	w := &pointerWatch{}
	w.ExtendBaseWidget(w)
	return w
}

func (*pointerWatch) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(&fyne.Container{})
}
func (*pointerWatch) MouseIn(*desktop.MouseEvent)    {}
func (*pointerWatch) MouseMoved(*desktop.MouseEvent) { touched.Store(true) }
func (*pointerWatch) MouseOut()                      {}

// Cover takes the pages out of the window and returns an empty shell that has it until
// Uncover. The present page is hidden and its dialogs are closed. Work in the
// background goes on, and any page or dialog that it opens waits unseen.
func (s *Shell) Cover() *Shell {
	s.closeDialogs()
	canvas := s.Window.Canvas()
	s.focusUnderCover = canvas.Focused()
	s.hidePage()
	s.covered = true
	// Fyne's own menus and file browsers are overlays too.
	for _, overlay := range slices.Backward(slices.Clone(canvas.Overlays().List())) {
		overlay.Hide()
		canvas.Overlays().Remove(overlay)
	}
	return NewShell(s.Window, s.Station, s.Rig, s.Do)
}

// Covered reports whether the pages are out of the window.
func (s *Shell) Covered() bool { return s.covered }

// Uncover takes the window back from cover, the shell that Cover returned.
func (s *Shell) Uncover(cover *Shell) {
	cover.change(0, nil)
	cover.covered, s.covered = true, false
	s.takeWindow()
	s.showPage(s.focusUnderCover)
	s.focusUnderCover = nil
	s.OutboxChanged()
	waiting := s.waiting
	s.waiting = nil
	for _, d := range waiting {
		d.popUpNow()
	}
}
