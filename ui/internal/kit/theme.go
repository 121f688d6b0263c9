package kit

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// Colors and sizes beyond Fyne's own.
const (
	ColorPanel       fyne.ThemeColorName = "panel"
	ColorMuted       fyne.ThemeColorName = "muted"
	ColorGoodTint    fyne.ThemeColorName = "goodTint"
	ColorWarningTint fyne.ThemeColorName = "warningTint"
	ColorErrorTint   fyne.ThemeColorName = "errorTint"
	ColorInfoTint    fyne.ThemeColorName = "infoTint"

	// SizeTarget is the least height of anything that a gloved finger presses.
	SizeTarget fyne.ThemeSizeName = "target"
)

// palette gives each color for the light and the dark theme. Text colors
// keep a contrast of 4.5 or more on the background, the panel and their tint.
var palette = map[fyne.ThemeColorName][2]uint32{
	theme.ColorNameBackground:          {0xf1f3f6, 0x15181d},
	theme.ColorNameForeground:          {0x161b22, 0xeef1f5},
	theme.ColorNameButton:              {0xdde2e9, 0x333a45},
	theme.ColorNameDisabledButton:      {0xe8ebef, 0x22272e},
	theme.ColorNameDisabled:            {0x7b8491, 0x7d8794},
	theme.ColorNameInputBackground:     {0xffffff, 0x0f1216},
	theme.ColorNameInputBorder:         {0x7f8997, 0x6a7482},
	theme.ColorNamePlaceHolder:         {0x6a7380, 0x8a94a2},
	theme.ColorNameSeparator:           {0xccd2db, 0x39414d},
	theme.ColorNameOverlayBackground:   {0xffffff, 0x20252d},
	theme.ColorNameMenuBackground:      {0xffffff, 0x20252d},
	theme.ColorNamePrimary:             {0x1553b5, 0x7db1ff},
	theme.ColorNameForegroundOnPrimary: {0xffffff, 0x0b1420},
	theme.ColorNameSuccess:             {0x146c35, 0x6fd694},
	theme.ColorNameForegroundOnSuccess: {0xffffff, 0x0b1420},
	theme.ColorNameWarning:             {0x875200, 0xf2bd5c},
	theme.ColorNameForegroundOnWarning: {0xffffff, 0x0b1420},
	theme.ColorNameError:               {0xb3201c, 0xff9a91},
	theme.ColorNameForegroundOnError:   {0xffffff, 0x0b1420},
	ColorPanel:                         {0xffffff, 0x20252d},
	ColorMuted:                         {0x515b69, 0xaab3c0},
	ColorGoodTint:                      {0xdcf3e3, 0x173323},
	ColorWarningTint:                   {0xfdeec9, 0x3b2f12},
	ColorErrorTint:                     {0xfde2df, 0x44201e},
	ColorInfoTint:                      {0xdfeafc, 0x192c47},
}

var sizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameText:           15,
	theme.SizeNameCaptionText:    13,
	theme.SizeNameSubHeadingText: 19,
	theme.SizeNameHeadingText:    26,
	theme.SizeNameInlineIcon:     22,
	SizeTarget:                   46,
}

// Theme is the workstation's look.
type Theme struct {
	// Variant is "light" or "dark"; anything else follows the system.
	Variant string
	// TextScale multiplies the size of text and icons. Zero means 1.
	TextScale float32
}

// Color implements fyne.Theme.
func (t Theme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	switch t.Variant {
	case "light":
		variant = theme.VariantLight
	case "dark":
		variant = theme.VariantDark
	}
	pair, ours := palette[name]
	if !ours {
		return theme.DefaultTheme().Color(name, variant)
	}
	rgb := pair[0]
	if variant == theme.VariantDark {
		rgb = pair[1]
	}
	return color.NRGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 0xff}
}

// Size implements fyne.Theme.
func (t Theme) Size(name fyne.ThemeSizeName) float32 {
	size, ours := sizes[name]
	if !ours {
		return theme.DefaultTheme().Size(name)
	}
	// A finger is no larger when the text is, and a button grows with its label anyway.
	if t.TextScale > 0 && name != SizeTarget {
		size *= t.TextScale
	}
	return size
}

// Font implements fyne.Theme.
func (Theme) Font(style fyne.TextStyle) fyne.Resource { return theme.DefaultTheme().Font(style) }

// Icon implements fyne.Theme.
func (Theme) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }
