package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Fields is a short form: labels at the left, and beside each its field.
type Fields struct {
	Box  *fyne.Container
	rows map[fyne.CanvasObject]fieldRow
}

type fieldRow struct {
	label *widget.Label
	note  *note
}

// NewFields returns an empty form.
func NewFields() Fields {
	return Fields{container.New(layout.NewFormLayout()), map[fyne.CanvasObject]fieldRow{}}
}

// Add adds a field, with a line of help under it unless hint is empty. Its fault shows in that place.
func (f Fields) Add(label string, field fyne.CanvasObject, hint string) {
	row := fieldRow{widget.NewLabelWithStyle(label, fyne.TextAlignTrailing, fyne.TextStyle{Bold: true}),
		newNote(f.Box, hint)}
	row.note.attach(field)
	f.rows[field] = row
	f.Box.Objects = append(f.Box.Objects, row.label, field, row.note.row[0], row.note.row[1])
}

// SetVisible shows or hides a field with its label and help.
func (f Fields) SetVisible(field fyne.CanvasObject, visible bool) {
	SetVisible(field, visible)
	SetVisible(f.rows[field].label, visible)
	f.rows[field].note.setVisible(visible)
}

// Entry adds a one-line field that holds text, and returns it.
func (f Fields) Entry(label, text, hint string) *Entry {
	entry := NewEntry("")
	entry.SetText(text)
	entry.CursorColumn = len([]rune(text))
	f.Add(label, entry, hint)
	return entry
}

// Password adds a field that hides what is typed, and returns it.
func (f Fields) Password(label, hint string) *Entry {
	entry := NewPassword()
	// Fyne's own eye button would take a stop in the Tab order, and show the password to the room.
	entry.ActionItem = &fyne.Container{}
	f.Add(label, entry, hint)
	return entry
}

// LargeText reports whether text is so large that what usually stands side by side should be stacked.
func LargeText() bool { return TextScale() > 1.3 }

// TextScale returns the size of text as a multiple of the usual, for the widths that must follow it.
func TextScale() float32 { return theme.Size(theme.SizeNameText) / sizes[theme.SizeNameText] }

// LargestScale returns the largest text scale at which every page can be used in a window of that size.
func LargestScale(window fyne.Size) float64 {
	const onSmallScreen = 1.5 // in 1366x700
	return onSmallScreen * float64(max(1, min(window.Width/1366, window.Height/700)))
}

// Columns sets objects in a grid with the usual number of columns, or with fewer for large text.
func Columns(usual, fewer int, objects ...fyne.CanvasObject) *fyne.Container {
	if LargeText() {
		return container.NewGridWithColumns(fewer, objects...)
	}
	return container.NewGridWithColumns(usual, objects...)
}

// sheetWidth, in units of the text's size, keeps lines short enough to read on a wide screen.
const sheetWidth = 61

// Sheet stacks parts on a panel in the middle of the page, which scrolls if it must.
func Sheet(parts ...fyne.CanvasObject) fyne.CanvasObject {
	return container.NewVScroll(container.New(&sheetLayout{}, Panel(container.NewVBox(parts...))))
}

type sheetLayout struct{}

const sheetMargin = 8

func (*sheetLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return objects[0].MinSize().AddWidthHeight(0, 2*sheetMargin)
}

func (*sheetLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	panel := objects[0]
	width := min(size.Width, max(sheetWidth*theme.Size(theme.SizeNameText), panel.MinSize().Width))
	// Wrapped text knows its height only once it has its width.
	for range 2 {
		panel.Resize(fyne.NewSize(width, panel.MinSize().Height))
	}
	panel.Move(fyne.NewPos((size.Width-width)/2, sheetMargin))
}
