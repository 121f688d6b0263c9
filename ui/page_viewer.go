package ui

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"livescan/ui/internal/kit"
	"livescan/ui/internal/viewer"
)

func init() {
	register(feature{
		order: 40,
		tile: func(shell *kit.Shell) *kit.Button {
			return kit.NewButton(kit.T("Open a file"), theme.FolderOpenIcon(), func() {
				shell.PickFile(kit.T("Open a transaction file"), shell.Links.ViewFile)
			}).WithKey(fyne.KeyF5)
		},
		start: func(_ context.Context, shell *kit.Shell) {
			shell.Links.ViewFile = func(path string) { viewer.OpenFile(shell, path) }
			shell.Links.ViewTransaction = func(name string, file []byte) { viewer.Open(shell, name, file) }
		},
	})
}
