package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"livescan/assets"
	"livescan/internal/peripheral/scanners"
	"livescan/internal/station"
	"livescan/internal/sys/version"
	_ "livescan/ui/internal/locale" // before Fyne reads the locale
)

const appID = "org.livescan.workstation"

// Launch is how the window was asked to start.
type Launch = station.Launch

// Run opens the window and returns when it is closed.
func Run(launch Launch) error {
	// FyneApp.toml is read only from beside the binary, so an installed program would lose it.
	app.SetMetadata(fyne.AppMetadata{
		ID: appID, Name: "livescan", Version: version.Number, Migrations: map[string]bool{"fyneDo": true},
		Icon: fyne.NewStaticResource("livescan.png", assets.Icon),
	})
	window := app.NewWithID(appID).NewWindow("livescan")
	w := &workstation{launch: launch, window: window, do: fyne.Do, scanners: scanners.New()}
	w.open(launch.Training)
	window.Resize(fyne.NewSize(1350, 700))
	window.SetMaster()
	window.SetCloseIntercept(func() {
		w.close()
		window.Close()
	})
	window.ShowAndRun()
	// A signal, as at logging out, ends the window without asking, and the station is still open.
	w.shell.Window = endedWindow{window}
	w.close()
	return nil
}

// endedWindow is a window whose driver has stopped, when setting the title would panic.
type endedWindow struct{ fyne.Window }

func (endedWindow) SetTitle(string) {}
