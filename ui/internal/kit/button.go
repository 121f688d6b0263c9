package kit

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Button is big enough for a glove, answers Enter as well as Space, and passes other keys on.
type Button struct {
	widget.Button
	// Key presses the button from anywhere on a page that lists it in Actions or Keyed.
	Key fyne.KeyName

	// label is the text without the key's name.
	label     string
	alsoEnter bool
}

// NewButton returns a button. The icon may be nil.
func NewButton(label string, icon fyne.Resource, tapped func()) *Button {
	b := &Button{}
	b.Text, b.Icon, b.OnTapped = label, icon, tapped
	b.ExtendBaseWidget(b)
	return b
}

// WithKey gives the button a key and shows it after the label.
func (b *Button) WithKey(key fyne.KeyName) *Button {
	b.Key = key
	b.SetLabel(b.Text)
	return b
}

// GoesOn makes the button the way on from its page.
func (b *Button) GoesOn() *Button { return b.WithKey(KeyOn).Primary() }

// OrEnter lets Enter press the button too. A foot pedal sends Enter, so it suits only a step that can be undone.
func (b *Button) OrEnter() *Button {
	b.alsoEnter = true
	return b
}

// Primary marks the button as the usual way on.
func (b *Button) Primary() *Button {
	b.Importance = widget.HighImportance
	return b
}

// SetLabel changes the label and keeps the key's name after it.
func (b *Button) SetLabel(label string) {
	if b.label = label; b.Key != "" {
		label += "  (" + keyLabel(b.Key) + ")"
	}
	if label != b.Text {
		b.SetText(label)
	}
}

func keyLabel(key fyne.KeyName) string {
	switch key {
	case fyne.KeyEscape:
		return T("Esc")
	case fyne.KeyReturn:
		return T("Enter")
	case fyne.KeySpace:
		return T("Space")
	case fyne.KeyDelete:
		return T("Del")
	case fyne.KeyInsert:
		return T("Ins")
	case fyne.KeyPageUp:
		return T("PgUp")
	case fyne.KeyPageDown:
		return T("PgDn")
	}
	return string(key)
}

// SetEnabled enables or disables the button.
func (b *Button) SetEnabled(enabled bool) {
	if enabled == !b.Disabled() {
		return
	}
	if enabled {
		b.Enable()
	} else {
		b.Disable()
	}
}

// MinSize implements fyne.CanvasObject.
func (b *Button) MinSize() fyne.Size { return gloveSized(b.Button.MinSize()) }

func gloveSized(size fyne.Size) fyne.Size {
	return size.Max(fyne.NewSquareSize(theme.Size(SizeTarget)))
}

// FocusGained implements fyne.Focusable.
func (b *Button) FocusGained() {
	b.Button.FocusGained()
	Reveal(b)
}

// TypedKey implements fyne.Focusable.
func (b *Button) TypedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeySpace || isEnter(key.Name) {
		b.Tapped(nil)
		return
	}
	PassKey(b, key)
}

// press taps the first of buttons that answers to key, and reports whether there was one.
func press(buttons []*Button, key fyne.KeyName) bool {
	for _, b := range buttons {
		if (b.Key == key || (b.alsoEnter || isEnter(b.Key)) && isEnter(key)) && b.Visible() && !b.Disabled() {
			b.Tapped(nil)
			return true
		}
	}
	return false
}

// Check is a check box that passes on the keys it does not use.
type Check struct{ widget.Check }

// NewCheck returns a check box.
func NewCheck(label string, checked bool, changed func(bool)) *Check {
	c := &Check{}
	c.Text, c.Checked, c.OnChanged = label, checked, changed
	c.ExtendBaseWidget(c)
	return c
}

// MinSize implements fyne.CanvasObject.
func (c *Check) MinSize() fyne.Size { return gloveSized(c.Check.MinSize()) }

// Tapped implements fyne.Tappable. Fyne by itself takes a tap only on the line of the label.
func (c *Check) Tapped(at *fyne.PointEvent) {
	c.Check.Tapped(&fyne.PointEvent{Position: fyne.NewPos(at.Position.X, c.Size().Height/2)})
}

// FocusGained implements fyne.Focusable.
func (c *Check) FocusGained() {
	c.Check.FocusGained()
	Reveal(c)
}

// TypedKey implements fyne.Focusable.
func (c *Check) TypedKey(key *fyne.KeyEvent) {
	if key.Name != fyne.KeySpace {
		PassKey(c, key)
	}
}

// Choice picks one of a few options. Left and Right step, Space opens the list.
type Choice struct {
	widget.Select
	note *note
}

// NewChoice returns a choice with the option at index selected picked.
func NewChoice(options []string, selected int, changed func(index int)) *Choice {
	c := &Choice{}
	c.Options, c.PlaceHolder = options, T("Choose")
	c.ExtendBaseWidget(c)
	c.SetSelectedIndex(selected)
	if changed != nil {
		c.OnChanged = func(string) { changed(c.SelectedIndex()) }
	}
	return c
}

// MinSize implements fyne.CanvasObject.
func (c *Choice) MinSize() fyne.Size { return gloveSized(c.Select.MinSize()) }

// CreateRenderer implements fyne.Widget. It adds the border that Fyne leaves out, without which a
// choice looks like plain text on a panel.
func (c *Choice) CreateRenderer() fyne.WidgetRenderer {
	return bordered{c.Select.CreateRenderer(), NewBackdrop("", theme.ColorNameInputBorder)}
}

type bordered struct {
	fyne.WidgetRenderer
	border *Backdrop
}

func (r bordered) Objects() []fyne.CanvasObject {
	return append(slices.Clip(r.WidgetRenderer.Objects()), r.border)
}

func (r bordered) Layout(size fyne.Size) {
	r.WidgetRenderer.Layout(size)
	r.border.Resize(size)
}

// FocusGained implements fyne.Focusable.
func (c *Choice) FocusGained() {
	c.Select.FocusGained()
	Reveal(c)
}

// TypedKey implements fyne.Focusable.
func (c *Choice) TypedKey(key *fyne.KeyEvent) {
	if isCommandKey(key.Name) || isEnter(key.Name) || key.Name == fyne.KeyPageUp || key.Name == fyne.KeyPageDown {
		PassKey(c, key)
		return
	}
	c.Select.TypedKey(key)
}
