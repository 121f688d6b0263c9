package viewer

import (
	"strings"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/ui/internal/kit"
)

// row is one line of a list: an icon, which may be nil, and a text for each column.
type row struct {
	icon  fyne.Resource
	texts []string
}

// rows is a list whose selection follows the arrow keys. It draws only what is in view.
type rows struct {
	widget.List
	// view is the list within a frame that shows when it has the keyboard.
	view *fyne.Container
	// onChoose is called when the user selects a row, and onEnter when they press Enter on it.
	onChoose, onEnter func(index int)
	onRune            func(rune)

	frame    *kit.Backdrop
	count    int
	selected int
	rowAt    func(index int) row
	quiet    bool
}

// newRows returns an empty list whose columns take the given shares of its width.
func newRows(shares ...float32) *rows {
	r := &rows{frame: kit.NewBackdrop(kit.ColorPanel, theme.ColorNameSeparator), selected: -1}
	r.Length = func() int { return r.count }
	r.CreateItem = func() fyne.CanvasObject {
		cells := container.New(columns(shares), widget.NewIcon(nil))
		for range shares {
			cells.Add(kit.Line(""))
		}
		return cells
	}
	r.UpdateItem = func(index int, item fyne.CanvasObject) {
		cells, content := item.(*fyne.Container).Objects, r.rowAt(index)
		cells[0].(*widget.Icon).SetResource(content.icon)
		for i, text := range content.texts {
			cells[i+1].(*widget.Label).SetText(oneLine(text))
		}
	}
	r.OnSelected = func(index int) {
		if r.selected = index; !r.quiet {
			takeFocus(r) // Fyne does so on a click only for a list that is not extended
			r.choose(index)
		}
	}
	r.ExtendBaseWidget(r)
	r.view = container.NewStack(r.frame, kit.Inset(3, r))
	return r
}

// newNumberedRows returns a list of two columns whose first grows with the text, since it must be read whole.
func newNumberedRows(share float32) *rows {
	share = min(0.5, share*kit.TextScale())
	return newRows(share, 1-share)
}

// fill replaces the rows and selects none.
func (r *rows) fill(count int, rowAt func(index int) row) {
	r.count, r.rowAt, r.selected = count, rowAt, -1
	r.UnselectAll()
	r.ScrollTo(0)
	r.Refresh()
}

// mark selects a row without calling onChoose. An index of -1 selects none.
func (r *rows) mark(index int) {
	r.quiet, r.selected = true, -1
	r.UnselectAll()
	r.Select(index)
	r.quiet = false
}

// choose selects a row as the user would.
func (r *rows) choose(index int) {
	if r.mark(index); r.onChoose != nil {
		r.onChoose(index)
	}
}

func takeFocus(object interface {
	fyne.CanvasObject
	fyne.Focusable
}) {
	if screen := fyne.CurrentApp().Driver().CanvasForObject(object); screen != nil {
		screen.Focus(object)
	}
}

// FocusGained implements fyne.Focusable.
func (r *rows) FocusGained() { showFocus(r.frame, true) }

// FocusLost implements fyne.Focusable.
func (r *rows) FocusLost() { showFocus(r.frame, false) }

func showFocus(frame *kit.Backdrop, focused bool) {
	if focused {
		frame.Set(kit.ColorPanel, theme.ColorNamePrimary, 3)
	} else {
		frame.Set(kit.ColorPanel, theme.ColorNameSeparator, 1)
	}
}

// TypedKey implements fyne.Focusable.
func (r *rows) TypedKey(key *fyne.KeyEvent) {
	const page = 10
	steps := map[fyne.KeyName]int{
		fyne.KeyDown: 1, fyne.KeyUp: -1, fyne.KeyPageDown: page, fyne.KeyPageUp: -page, fyne.KeyEnd: r.count,
		fyne.KeyHome: -r.count,
	}
	step, moves := steps[key.Name]
	switch {
	case moves:
		r.Select(max(0, min(r.selected+step, r.count-1)))
	case (key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter) && r.onEnter != nil && r.selected >= 0:
		r.onEnter(r.selected)
	default:
		kit.PassKey(r, key)
	}
}

// TypedRune implements fyne.Focusable.
func (r *rows) TypedRune(typed rune) {
	if r.onRune != nil {
		r.onRune(typed)
	}
}

// oneLine makes any text from a file safe and quick to draw in a row.
func oneLine(text string) string {
	const longest = 400 // bytes; more than the widest row shows
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "")
	}
	return printable(text)
}

func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// columns lays out an icon and then cells that share the rest of the width.
type columns []float32

func (columns) MinSize(cells []fyne.CanvasObject) fyne.Size { return cells[1].MinSize() }

func (c columns) Layout(cells []fyne.CanvasObject, size fyne.Size) {
	side := theme.Size(theme.SizeNameInlineIcon)
	cells[0].Resize(fyne.NewSquareSize(side))
	cells[0].Move(fyne.NewPos(theme.Padding(), (size.Height-side)/2))
	x, width := side, size.Width-side
	for i, cell := range cells[1:] {
		cell.Resize(fyne.NewSize(width*c[i], size.Height))
		cell.Move(fyne.NewPos(x, 0))
		x += width * c[i]
	}
}
