package form

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/ui/internal/kit"
)

// caption is the small line above an entry: its label, and at the right a note such as the code that will be sent.
type caption struct {
	widget.BaseWidget
	label, note string
	// alert, if set, colors the caption and stands in for the note.
	alert alert
}

// alert says in a word what is wrong, so that color is not the only sign.
type alert struct {
	word string
	tone kit.Tone
}

func newCaption() *caption {
	c := &caption{}
	c.ExtendBaseWidget(c)
	return c
}

func (c *caption) setLabel(label string) { set(c, &c.label, label) }
func (c *caption) setNote(note string)   { set(c, &c.note, note) }
func (c *caption) setAlert(a alert)      { set(c, &c.alert, a) }

func set[V comparable](c *caption, part *V, value V) {
	if *part != value {
		*part = value
		c.Refresh()
	}
}

func (c *caption) CreateRenderer() fyne.WidgetRenderer {
	r := &captionRenderer{caption: c, label: &canvas.Text{}, note: &canvas.Text{Alignment: fyne.TextAlignTrailing}}
	r.Refresh()
	return r
}

type captionRenderer struct {
	caption     *caption
	label, note *canvas.Text
}

func (r *captionRenderer) Destroy() {}

func (r *captionRenderer) Objects() []fyne.CanvasObject { return []fyne.CanvasObject{r.label, r.note} }

func (r *captionRenderer) MinSize() fyne.Size {
	return fyne.NewSize(0, fyne.MeasureText("M", theme.CaptionTextSize()+1, fyne.TextStyle{}).Height)
}

func (r *captionRenderer) Layout(size fyne.Size) {
	r.label.Resize(size)
	r.note.Resize(size)
	kit.FitText(r.label, r.caption.label, theme.CaptionTextSize()+1, size.Width)
	kit.FitText(r.note, cmp.Or(r.caption.alert.word, r.caption.note), theme.CaptionTextSize(),
		size.Width-r.label.MinSize().Width-gutter)
}

func (r *captionRenderer) Refresh() {
	r.label.Color, r.note.Color = theme.Color(theme.ColorNameForeground), theme.Color(kit.ColorMuted)
	if r.label.TextStyle.Bold = r.caption.alert.word != ""; r.label.TextStyle.Bold {
		color := theme.Color(r.caption.alert.tone.Color())
		r.label.Color, r.note.Color = color, color
	}
	r.Layout(r.caption.Size())
	r.label.Refresh()
	r.note.Refresh()
}
