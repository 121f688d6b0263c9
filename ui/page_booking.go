package ui

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	usecase "livescan/internal/station/booking"
	"livescan/nistbuild/finger"
	"livescan/ui/internal/booking"
	"livescan/ui/internal/kit"
)

func init() {
	register(feature{
		order: 10,
		tile: func(shell *kit.Shell) *kit.Button {
			return kit.NewButton(kit.T("New booking"), theme.ContentAddIcon(), func() { booking.New(shell, nil) }).
				WithKey(fyne.KeyF2).Primary()
		},
		start: func(_ context.Context, shell *kit.Shell) {
			shell.Links.Continue = func(b *usecase.Booking) { booking.Continue(shell, b) }
			shell.Links.SameSubject = func(tcn string) { booking.SameSubject(shell, tcn) }
			shell.Links.Resubmit = func(tcn, field string, position finger.Position) {
				booking.Correct(shell, tcn, field, position)
			}
		},
	})
}
