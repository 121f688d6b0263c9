package kit

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/sys/message"
)

const dialogWidth, dialogMargin = 620, 16

// Dialog is a question over the page. Unlike Fyne's own, it works from the keyboard.
type Dialog struct {
	// OnClose is called once, however the dialog ends.
	OnClose func()

	shell   *Shell
	popUp   *widget.PopUp
	content *container.Scroll
	row     *fyne.Container
	buttons []*Button
}

// NewDialog returns a dialog that is not yet shown.
func (s *Shell) NewDialog() *Dialog { return &Dialog{shell: s} }

// Button returns a button that closes the dialog and then does action, which may be nil.
func (d *Dialog) Button(label string, key fyne.KeyName, action func()) *Button {
	b := NewButton(label, nil, func() {
		d.Close()
		call(action)
	}).WithKey(key)
	d.buttons = append(d.buttons, b)
	return b
}

// Cancel returns the button that Escape presses.
func (d *Dialog) Cancel() *Button { return d.Button(T("Cancel"), fyne.KeyEscape, nil) }

// Show puts the dialog over the page, with the buttons in a row at its foot.
func (d *Dialog) Show(title string, content fyne.CanvasObject, buttons ...*Button) {
	row := Flow(layout.NewSpacer())
	for _, b := range buttons {
		row.Add(b)
	}
	d.buttons = append(d.buttons, buttons...)
	heading := Heading(title)
	heading.Wrapping = fyne.TextWrapWord
	d.row, d.content = row, container.NewScroll(content)
	body := Inset(10, container.NewBorder(heading, Inset(4, row), nil, nil, d.content))
	d.popUp = widget.NewModalPopUp(body, d.shell.Window.Canvas())
	if d.shell.covered {
		d.shell.waiting = append(d.shell.waiting, d)
		return
	}
	d.popUpNow()
}

func (d *Dialog) popUpNow() {
	d.shell.dialogs = append(d.shell.dialogs, d)
	d.popUp.Show()
	d.Fit()
}

// Fit gives the dialog the room that its content needs, as far as the window has it. The rest scrolls.
func (d *Dialog) Fit() {
	room := d.shell.Window.Canvas().Size().SubtractWidthHeight(dialogMargin, dialogMargin)
	inOneLine := layout.NewHBoxLayout().MinSize(d.row.Objects).Width + 3*dialogMargin
	width := max(dialogWidth*TextScale(), inOneLine)
	// Wrapped text knows its height only once it has its width.
	for range 3 {
		content, frame := d.content.Content.MinSize(), d.popUp.MinSize().Height-d.content.MinSize().Height
		d.popUp.Resize(fyne.NewSize(max(width, content.Width+2*dialogMargin), content.Height+frame).Min(room))
		d.popUp.Content.Refresh()
	}
}

// Close removes the dialog.
func (d *Dialog) Close() {
	if i := slices.Index(d.shell.dialogs, d); i >= 0 {
		d.shell.dialogs = slices.Delete(d.shell.dialogs, i, i+1)
		d.popUp.Hide()
		call(d.OnClose)
	} else if i := slices.Index(d.shell.waiting, d); i >= 0 {
		d.shell.waiting = slices.Delete(d.shell.waiting, i, i+1)
		call(d.OnClose)
	}
}

// Tell shows a message until it is acknowledged.
func (s *Shell) Tell(tone Tone, title, text string) {
	d := s.NewDialog()
	d.Button("", fyne.KeyEscape, nil)
	d.Show(title, NewBanner(tone, text), d.Button(T("OK"), fyne.KeyReturn, nil).Primary())
}

// Fail shows an error until it is acknowledged.
func (s *Shell) Fail(err error) { s.Tell(Bad, T("That did not work"), ErrorText(err)) }

// ErrorText returns an error as a sentence in the window's language.
func ErrorText(err error) string { return Capitalize(Say(message.Of(err))) }

// Confirm asks before doing something; label names the deed.
func (s *Shell) Confirm(title, text, label string, confirmed func()) {
	d := s.NewDialog()
	d.Show(title, Paragraph(text), d.Cancel(), d.Button(label, fyne.KeyReturn, confirmed).Primary())
}
