package kit

import (
	"image/color"
	"math"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"
)

// contrast is the ratio that WCAG 2 defines.
func contrast(a, b color.Color) float64 {
	luminance := func(c color.Color) float64 {
		linear := func(v uint32) float64 {
			s := float64(v) / 0xffff
			if s <= 0.04045 {
				return s / 12.92
			}
			return math.Pow((s+0.055)/1.055, 2.4)
		}
		red, green, blue, _ := c.RGBA()
		return 0.2126*linear(red) + 0.7152*linear(green) + 0.0722*linear(blue) + 0.05
	}
	return max(luminance(a), luminance(b)) / min(luminance(a), luminance(b))
}

func TestContrast(t *testing.T) {
	type names = []fyne.ThemeColorName
	const text, outline = 4.5, 3
	for _, variant := range []string{"light", "dark"} {
		look := Theme{Variant: variant}
		check := func(least float64, front fyne.ThemeColorName, behind ...fyne.ThemeColorName) {
			for _, back := range behind {
				if ratio := contrast(look.Color(front, 0), look.Color(back, 0)); ratio < least {
					t.Errorf("%s: %s on %s has a contrast of %.2f, under %g", variant, front, back, ratio, least)
				}
			}
		}
		grounds := names{theme.ColorNameBackground, ColorPanel, theme.ColorNameOverlayBackground,
			theme.ColorNameInputBackground}
		check(text, theme.ColorNameForeground, append(grounds, theme.ColorNameButton, theme.ColorNameMenuBackground)...)
		check(text, ColorMuted, grounds...)
		check(text, theme.ColorNamePlaceHolder, theme.ColorNameInputBackground)
		check(outline, theme.ColorNameInputBorder, grounds...)
		onStrong := names{theme.ColorNameForegroundOnPrimary, theme.ColorNameForegroundOnSuccess,
			theme.ColorNameForegroundOnWarning, theme.ColorNameForegroundOnError}
		for tone := Info; tone <= Bad; tone++ {
			check(text, tone.Color(), append(grounds, tone.Tint())...)
			check(text, theme.ColorNameForeground, tone.Tint())
			check(text, ColorMuted, tone.Tint())
			check(text, onStrong[tone], tone.Color())
		}
	}
}

func TestEachToneHasItsOwnShape(t *testing.T) {
	test.NewTempApp(t)
	shapes := map[string]Tone{}
	for tone := Info; tone <= Bad; tone++ {
		shapes[string(theme.NewThemedResource(tone.Icon()).Content())] = tone
	}
	if len(shapes) != 4 {
		t.Errorf("four tones have %d icons", len(shapes))
	}
}

func TestTargetsTakeAGloveAtTheSmallestText(t *testing.T) {
	test.NewTempApp(t).Settings().SetTheme(Theme{TextScale: 0.8})
	tick := NewCheck("Tick", false, nil)
	for _, target := range []fyne.CanvasObject{NewButton("", nil, nil), NewChoice(nil, -1, nil), tick} {
		if size := target.MinSize(); min(size.Width, size.Height) < 46 {
			t.Errorf("%T is only %v", target, size)
		}
	}
	if height := NewEntry("").MinSize().Height; height < 40 {
		t.Errorf("an entry is only %g high", height)
	}
	tick.Resize(tick.MinSize())
	if test.TapAt(tick, fyne.NewPos(5, 1)); !tick.Checked {
		t.Error("a check box ignores a tap at its edge")
	}
}
