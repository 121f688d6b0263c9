package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"livescan/ui/internal/admin"
	"livescan/ui/internal/kit"
)

func init() {
	register(feature{
		order: 60,
		tile: func(shell *kit.Shell) *kit.Button {
			return kit.NewButton(kit.T("Settings"), theme.SettingsIcon(), func() { admin.Open(shell) }).
				WithKey(fyne.KeyF7)
		},
	})
}
