package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// PassKey hands a key that a focused widget does not use to the page or dialog.
func PassKey(from fyne.CanvasObject, key *fyne.KeyEvent) {
	if canvas := canvasOf(from); canvas != nil && canvas.OnTypedKey() != nil {
		canvas.OnTypedKey()(key)
	}
}

// isCommandKey reports whether a key belongs to the page even while text is typed.
func isCommandKey(name fyne.KeyName) bool {
	return name == fyne.KeyEscape || len(name) >= 2 && name[0] == 'F' && name[1] >= '1' && name[1] <= '9'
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
	reveal(canvas.Content(), object, nil)
}

// revealMargin also shows a field's label above it and its error below.
const revealMargin = 48

func reveal(node, target fyne.CanvasObject, scroll *container.Scroll) bool {
	if node == target {
		if scroll != nil {
			scrollTo(scroll, target)
		}
		return true
	}
	switch parent := node.(type) {
	case *container.Scroll:
		return reveal(parent.Content, target, parent)
	case *container.Split:
		return reveal(parent.Leading, target, scroll) || reveal(parent.Trailing, target, scroll)
	case *fyne.Container:
		for _, child := range parent.Objects {
			if reveal(child, target, scroll) {
				return true
			}
		}
	}
	return false
}

func scrollTo(scroll *container.Scroll, target fyne.CanvasObject) {
	driver := fyne.CurrentApp().Driver()
	top := driver.AbsolutePositionForObject(target).Y - driver.AbsolutePositionForObject(scroll).Y
	above := top - revealMargin
	below := top + target.Size().Height + revealMargin - scroll.Size().Height
	switch {
	case above < 0:
		scroll.ScrollToOffset(fyne.NewPos(scroll.Offset.X, max(0, scroll.Offset.Y+above)))
	case below > 0:
		scroll.ScrollToOffset(scroll.Offset.AddXY(0, below))
	}
}

// RevealFocus scrolls the focused widget into view again, after something has moved it.
func RevealFocus(canvas fyne.Canvas) {
	if focused, ok := canvas.Focused().(fyne.CanvasObject); ok {
		Reveal(focused)
	}
}
