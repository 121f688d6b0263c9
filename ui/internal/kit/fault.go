package kit

import (
	"errors"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// note is the line under a field of Fields: its help, or in place of that its fault.
type note struct {
	form    *fyne.Container
	label   *widget.Label
	row     [2]*fyne.Container
	hint    string
	faulted bool
}

func newNote(form *fyne.Container, hint string) *note {
	n := &note{form: form, label: Paragraph(""), hint: hint}
	n.label.SizeName = theme.SizeNameCaptionText
	n.row = [2]*fyne.Container{{}, container.New(layout.NewCustomPaddedLayout(-theme.InnerPadding(), 0, 0, 0), n.label)}
	n.say(Info, hint)
	return n
}

func (n *note) say(tone Tone, text string) {
	n.faulted = tone == Bad
	n.label.Importance, n.label.TextStyle.Bold = tone.Importance(), n.faulted
	n.label.SetText(text)
	n.setVisible(true)
}

func (n *note) setVisible(visible bool) {
	for _, part := range n.row {
		SetVisible(part, visible && n.label.Text != "")
	}
}

func (n *note) clear() {
	if n != nil && n.faulted {
		n.say(Info, n.hint)
		n.form.Refresh()
	}
}

// attach makes n the note of every entry and choice within object.
func (n *note) attach(object fyne.CanvasObject) {
	switch o := object.(type) {
	case *fyne.Container:
		for _, child := range o.Objects {
			n.attach(child)
		}
	case Field:
		*o.noteOf() = n
	}
}

// Field is an Entry or a Choice.
type Field interface {
	fyne.Focusable
	noteOf() **note
}

func (e *Entry) noteOf() **note  { return &e.note }
func (c *Choice) noteOf() **note { return &c.note }

type fieldError struct {
	error
	field Field
}

func (e fieldError) Unwrap() error { return e.error }

// AtField marks err as the fault of a field, for ShowFault. Either may be nil.
func AtField(field Field, err error) error {
	if err == nil || field == nil {
		return err
	}
	return fieldError{err, field}
}

// ShowFault takes away the fault shown before. If err is that of a field of Fields, it shows err under
// the field, gives that the keyboard and returns true.
func ShowFault(s *Shell, err error) bool {
	s.fault.clear()
	at, ok := errors.AsType[fieldError](err)
	if !ok || *at.field.noteOf() == nil {
		return false
	}
	s.Focus(at.field)
	s.fault = *at.field.noteOf()
	s.fault.say(Bad, ErrorText(err))
	s.Redraw()
	RevealFocus(s.Window.Canvas())
	return true
}
