package form

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/ui/internal/kit"
)

// sideButton adds or removes an occurrence. It is no Tab stop: from the
// keyboard a key adds one, and an emptied one is not sent.
type sideButton struct {
	widget.BaseWidget
	icon   *widget.Icon
	tapped func()
}

func newSideButton() *sideButton {
	b := &sideButton{icon: widget.NewIcon(nil)}
	b.ExtendBaseWidget(b)
	b.Hide()
	return b
}

func (b *sideButton) offer(icon fyne.Resource, tapped func()) {
	b.tapped = tapped
	b.icon.SetResource(icon)
	b.Show()
}

func (b *sideButton) Tapped(*fyne.PointEvent) { b.tapped() }

func (b *sideButton) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(container.NewStack(kit.NewBackdrop(theme.ColorNameButton, ""),
		kit.Inset(7, b.icon)))
}
