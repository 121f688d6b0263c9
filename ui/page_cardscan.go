package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"livescan/ui/internal/cardscan"
	"livescan/ui/internal/kit"
)

func init() {
	register(feature{
		order: 20,
		tile: func(shell *kit.Shell) *kit.Button {
			return kit.NewButton(kit.T("Scan a card"), theme.FileImageIcon(), cardscan.Opener(shell)).
				WithKey(fyne.KeyF3)
		},
	})
}
