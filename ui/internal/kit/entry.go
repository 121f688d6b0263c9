package kit

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Entry is a text field that scrolls into view, never traps Tab, and passes on
// Escape and the function keys. Enter calls OnSubmitted if it is set; otherwise
// it goes to the page or dialog, and if unused there moves to the next field.
type Entry struct {
	widget.Entry
	// OnFocus is called when the field is entered and when it is left.
	OnFocus func(focused bool)
	// OnKey sees each key first and returns true if it used it.
	OnKey func(key fyne.KeyName) bool

	note *note
	// spent is the key that brought the keyboard here. Its character comes after it, and is not text.
	spent fyne.KeyName
}

// NewEntry returns a one-line field.
func NewEntry(placeholder string) *Entry {
	e := &Entry{}
	e.PlaceHolder = placeholder
	e.Wrapping, e.Scroll = fyne.TextWrap(fyne.TextTruncateClip), container.ScrollHorizontalOnly
	e.ExtendBaseWidget(e)
	return e
}

// NewPassword returns a field that hides what is typed.
func NewPassword() *Entry {
	e := NewEntry("")
	e.Password = true
	return e
}

// MinSize implements fyne.CanvasObject. It is a little under a button's height, since Fyne does not center the text.
func (e *Entry) MinSize() fyne.Size {
	return e.Entry.MinSize().Max(fyne.NewSize(0, theme.Size(SizeTarget)-6))
}

// AcceptsTab implements fyne.Tabbable.
func (*Entry) AcceptsTab() bool { return false }

// FocusGained implements fyne.Focusable.
func (e *Entry) FocusGained() {
	e.Entry.FocusGained()
	Reveal(e)
	if e.OnFocus != nil {
		e.OnFocus(true)
	}
}

// FocusLost implements fyne.Focusable.
func (e *Entry) FocusLost() {
	e.Entry.FocusLost()
	if e.OnFocus != nil {
		e.OnFocus(false)
	}
}

// TypedRune implements fyne.Focusable. A fault goes as soon as its mending begins.
func (e *Entry) TypedRune(r rune) {
	spent := e.spent
	if e.spent = ""; strings.EqualFold(string(r), string(spent)) {
		return
	}
	e.note.clear()
	e.Entry.TypedRune(r)
}

func (e *Entry) spend(key fyne.KeyName) { e.spent = key }

// TypedKey implements fyne.Focusable.
func (e *Entry) TypedKey(key *fyne.KeyEvent) {
	e.spent = ""
	switch {
	case e.OnKey != nil && e.OnKey(key.Name):
	case isCommandKey(key.Name), isEnter(key.Name) && e.OnSubmitted == nil && !e.MultiLine:
		PassKey(e, key)
	default:
		e.Entry.TypedKey(key)
	}
}
