package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Banner says one thing in words, icon and color. With no text it is hidden.
type Banner struct {
	widget.BaseWidget
	// Label may be restyled, for example made larger.
	Label    *widget.Label
	icon     *widget.Icon
	backdrop *Backdrop
}

// NewBanner returns a banner.
func NewBanner(tone Tone, text string) *Banner {
	b := &Banner{Label: Paragraph(""), icon: widget.NewIcon(nil), backdrop: NewBackdrop("", "")}
	b.ExtendBaseWidget(b)
	b.Set(tone, text)
	return b
}

// Set changes what the banner says.
func (b *Banner) Set(tone Tone, text string) {
	if b.backdrop.Fill != tone.Tint() {
		b.backdrop.Set(tone.Tint(), tone.Color(), 1)
		b.icon.SetResource(tone.Icon())
	}
	if text != b.Label.Text {
		b.Label.SetText(text)
	}
	SetVisible(b, text != "")
}

// CreateRenderer implements fyne.Widget.
func (b *Banner) CreateRenderer() fyne.WidgetRenderer {
	side := theme.Size(theme.SizeNameInlineIcon) * 1.4
	icon := container.NewCenter(Inset(4, AtLeast(side, side, b.icon)))
	return widget.NewSimpleRenderer(container.NewStack(b.backdrop,
		Inset(2, container.NewBorder(nil, nil, icon, nil, b.Label))))
}
