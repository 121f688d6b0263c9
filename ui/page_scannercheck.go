package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"livescan/ui/internal/kit"
	"livescan/ui/internal/scannercheck"
)

func init() {
	register(feature{
		order: 50,
		tile: func(shell *kit.Shell) *kit.Button {
			return kit.NewButton(kit.T("Scanner check"), theme.VisibilityIcon(), func() {
				shell.Open(scannercheck.Page(shell))
			}).WithKey(fyne.KeyF6)
		},
		notice: scannercheck.Reminder,
	})
}
