package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/nistbuild/finding"
)

// Tone is the mood of a message. Each has its own icon, so that color is never the only sign.
type Tone int

// The tones.
const (
	Info Tone = iota
	Good
	Warning
	Bad
)

// ToneOf returns the tone of a finding.
func ToneOf(f finding.Finding) Tone {
	if f.IsError() {
		return Bad
	}
	return Warning
}

// Color returns the tone's strong color, for text, icons and borders.
func (t Tone) Color() fyne.ThemeColorName {
	return [...]fyne.ThemeColorName{theme.ColorNamePrimary, theme.ColorNameSuccess, theme.ColorNameWarning,
		theme.ColorNameError}[t]
}

// Tint returns the tone's pale color, for backgrounds.
func (t Tone) Tint() fyne.ThemeColorName {
	return [...]fyne.ThemeColorName{ColorInfoTint, ColorGoodTint, ColorWarningTint, ColorErrorTint}[t]
}

// Icon returns the tone's icon in its color.
func (t Tone) Icon() fyne.Resource {
	icons := [...]func() fyne.Resource{theme.InfoIcon, theme.ConfirmIcon, theme.WarningIcon, theme.CancelIcon}
	return theme.NewColoredResource(icons[t](), t.Color())
}

// Importance returns the label importance that shows text in the tone's color.
func (t Tone) Importance() widget.Importance {
	return [...]widget.Importance{widget.MediumImportance, widget.SuccessImportance, widget.WarningImportance,
		widget.DangerImportance}[t]
}
