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
		notice: noDestination,
	})
}

func noDestination(shell *kit.Shell) (kit.Tone, string) {
	st := shell.Station
	if st.Training || st.Delivery().DestinationFor(st.Settings.Agency.DAI) != "" {
		return kit.Warning, ""
	}
	return kit.Warning, kit.T("No destination is set, so bookings wait in the outbox and nothing is sent. " +
		"An administrator adds one under Settings, Sending.")
}
