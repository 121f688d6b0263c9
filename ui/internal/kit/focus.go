package kit

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

// PassKey hands a key that a focused widget does not use to the page or dialog.
func PassKey(from fyne.CanvasObject, key *fyne.KeyEvent) {
	if canvas := canvasOf(from); canvas != nil && canvas.OnTypedKey() != nil {
		canvas.OnTypedKey()(key)
	}
}

// isCommandKey reports whether a key belongs to the page even while text is typed.
func isCommandKey(name fyne.KeyName) bool {
	return name == fyne.KeyEscape || name == fyne.KeyInsert ||
		len(name) >= 2 && name[0] == 'F' && name[1] >= '1' && name[1] <= '9'
}

func isEnter(name fyne.KeyName) bool { return name == fyne.KeyReturn || name == fyne.KeyEnter }

func canvasOf(object fyne.CanvasObject) fyne.Canvas {
	return fyne.CurrentApp().Driver().CanvasForObject(object)
}

// Reveal scrolls object into view, which Fyne does not do when focus moves.
// It finds scrollers that are reached through plain containers.
func Reveal(object fyne.CanvasObject) {
	canvas := canvasOf(object)
	if canvas == nil {
		return
	}
	reveal(canvas.Content(), object)
	if dialog, ok := canvas.Overlays().Top().(*widget.PopUp); ok {
		reveal(dialog.Content, object)
	}
}

// revealMargin also shows a field's label above it and its error below.
const revealMargin = 48

func reveal(node, target fyne.CanvasObject) bool {
	switch parent := node.(type) {
	case *container.Scroll:
		found := reveal(parent.Content, target)
		if found {
			scrollTo(parent, target)
		}
		return found
	case *container.Split:
		return reveal(parent.Leading, target) || reveal(parent.Trailing, target)
	case *fyne.Container:
		return slices.ContainsFunc(parent.Objects, func(child fyne.CanvasObject) bool { return reveal(child, target) })
	}
	return node == target
}

func scrollTo(scroll *container.Scroll, target fyne.CanvasObject) {
	driver := fyne.CurrentApp().Driver()
	at := driver.AbsolutePositionForObject(target).Subtract(driver.AbsolutePositionForObject(scroll))
	size, view, whole := target.Size(), scroll.Size(), scroll.Content.Size()
	offset := fyne.NewPos(
		max(0, min(scroll.Offset.X+shortfall(at.X, size.Width, view.Width), whole.Width-view.Width)),
		max(0, scroll.Offset.Y+shortfall(at.Y-revealMargin, size.Height+2*revealMargin, view.Height)))
	if offset != scroll.Offset && (scroll.Direction != container.ScrollBoth || whole != view) {
		scroll.ScrollToOffset(offset)
	}
}

// shortfall returns how far to scroll along one axis so that a stretch lies in the view.
func shortfall(start, length, view float32) float32 {
	return min(start, max(0, start+length-view))
}

// RevealFocus scrolls the focused widget into view again, after something has moved it.
func RevealFocus(canvas fyne.Canvas) {
	if focused, ok := canvas.Focused().(fyne.CanvasObject); ok {
		Reveal(focused)
	}
}
