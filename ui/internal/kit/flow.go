package kit

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
)

// Flow sets objects side by side, on as many lines as they need. Whatever follows a spacer stands at the right.
func Flow(objects ...fyne.CanvasObject) *fyne.Container { return container.New(&flow{}, objects...) }

type flow struct {
	// first, if set, is placed first although it comes last in the Tab order.
	first fyne.CanvasObject
	// width is that of the last layout: like wrapped text, a flow knows its height only once it has one.
	width float32
}

type flowLine struct {
	objects []fyne.CanvasObject
	size    fyne.Size
}

func (f *flow) lines(objects []fyne.CanvasObject) []flowLine {
	if f.first != nil {
		objects = slices.Concat([]fyne.CanvasObject{f.first}, objects[:len(objects)-1])
	}
	gap := theme.Padding()
	lines := []flowLine{{size: fyne.NewSize(-gap, 0)}}
	for _, object := range objects {
		if !object.Visible() {
			continue
		}
		need, last := object.MinSize(), lines[len(lines)-1]
		if f.width > 0 && last.size.Height > 0 && last.size.Width+gap+need.Width > f.width {
			lines = append(lines, flowLine{size: fyne.NewSize(-gap, 0)})
		}
		line := &lines[len(lines)-1]
		line.objects = append(line.objects, object)
		if !isSpacer(object) {
			line.size = fyne.NewSize(line.size.Width+gap+need.Width, max(line.size.Height, need.Height))
		}
	}
	return lines
}

func isSpacer(object fyne.CanvasObject) bool {
	_, is := object.(layout.SpacerObject)
	return is
}

func (f *flow) MinSize(objects []fyne.CanvasObject) fyne.Size {
	size := fyne.NewSize(0, -theme.Padding())
	for _, line := range f.lines(objects) {
		size.Height += line.size.Height + theme.Padding()
		for _, object := range line.objects {
			size.Width = max(size.Width, object.MinSize().Width)
		}
	}
	return size
}

func (f *flow) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	f.width = size.Width
	var y float32
	atRight := false
	for _, line := range f.lines(objects) {
		var x float32
		slack := size.Width - line.size.Width
		for _, object := range line.objects {
			if isSpacer(object) {
				atRight = true
				continue
			}
			if atRight {
				x, slack = x+slack, 0
			}
			object.Resize(fyne.NewSize(object.MinSize().Width, line.size.Height))
			object.Move(fyne.NewPos(x, y))
			x += object.Size().Width + theme.Padding()
		}
		y += line.size.Height + theme.Padding()
	}
}
