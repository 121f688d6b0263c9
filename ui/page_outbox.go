package ui

import (
	"context"
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/station/delivery"
	"livescan/ui/internal/kit"
	"livescan/ui/internal/outboxview"
)

func init() {
	// The home screen asks for its notices off the UI thread.
	var courier atomic.Pointer[delivery.Courier]
	register(feature{
		order: 30,
		tile: func(shell *kit.Shell) *kit.Button {
			return kit.NewButton(kit.T("Outbox"), theme.MailSendIcon(), shell.Links.Outbox).WithKey(fyne.KeyF4)
		},
		start: func(ctx context.Context, shell *kit.Shell) {
			running := outboxview.StartCourier(ctx, shell)
			courier.Store(running)
			shell.Links.Outbox = func() { shell.Open(outboxview.Page(shell, running)) }
		},
		notice: func(*kit.Shell) (kit.Tone, string) { return kit.Warning, outboxview.Problems(courier.Load()) },
	})
}
