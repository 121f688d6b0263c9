package kit

import "fyne.io/fyne/v2"

// Page is one screen. The shell draws its title above the content, and below
// it a Back button and the actions.
type Page struct {
	Title string
	// Name goes in the window's own title. The desktop shows that even under the screen lock, so it
	// never names a subject.
	Name    string
	Content fyne.CanvasObject
	// Actions stand at the foot of the page, the usual way on last.
	Actions []*Button
	// Keyed lists the buttons within Content that have a key.
	Keyed []*Button
	// Hints tell F1 of the keys that no button shows.
	Hints []Hint
	// Final says that going on cannot be undone, so KeyOn counts only once the page could have been read.
	Final bool
	// Focus gets the keyboard when the page is shown.
	Focus fyne.Focusable
	// BackLabel replaces "Back" on the button that Escape presses.
	BackLabel string
	// NoBack leaves that button out.
	NoBack bool

	// OnBack replaces the return to the page before.
	OnBack func()
	// OnShow and OnHide are called each time the page comes into and goes out of view.
	OnShow, OnHide func()
	// OnClose is called once, after OnHide, when the page is gone for good.
	OnClose func()
	// OnKey gets the keys that no button answers to.
	OnKey func(key fyne.KeyName)
	// OnDrop gets the files dropped on the window.
	OnDrop func(paths []string)
	// OnOutbox is called when something in the outbox has changed.
	OnOutbox func()
}

func call(hook func()) {
	if hook != nil {
		hook()
	}
}
