package ui

import (
	"context"

	"livescan/ui/internal/kit"
	"livescan/ui/internal/printing"
)

func init() {
	register(feature{start: func(_ context.Context, shell *kit.Shell) {
		shell.Links.PrintCard = func(file []byte) { printing.OpenCard(shell, file) }
		shell.Links.PrintText = func(title, text string) { printing.OpenText(shell, title, text) }
	}})
}
