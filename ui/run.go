package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"livescan/assets"
	"livescan/internal/peripheral/scanners"
	"livescan/internal/station"
	"livescan/internal/sys/version"
	"livescan/ui/internal/display"
	_ "livescan/ui/internal/locale"    // before Fyne reads the locale
	_ "livescan/ui/internal/pagecache" // before Fyne reads its setting
)

const appID = "org.livescan.workstation"

// Launch is how the window was asked to start.
type Launch = station.Launch

// Run opens the window and returns when it is closed.
func Run(launch Launch) error {
	if err := display.Load(); err != nil {
		return err
	}
	// FyneApp.toml is read only from beside the binary, so an installed program would lose it.
	app.SetMetadata(fyne.AppMetadata{
		ID: appID, Name: "livescan", Version: version.Number, Migrations: map[string]bool{"fyneDo": true},
		Icon: fyne.NewStaticResource("livescan.png", assets.Icon),
	})
	program := app.NewWithID(appID)
	dropStopHook(program.Lifecycle())
	fyne.SetCurrentApp(stillApp{program})
	idle := &dozer{events: windowEvents(), toFyne: fyne.Do}
	thread := &uiThread{queue: idle.queue}
	idle.dozeAfter(awakeAfterInput, &thread.ending)
	defer thread.quitOnSignal(program.Driver().Quit)()
	window := program.NewWindow("livescan")
	w := &workstation{launch: launch, window: window, do: thread.do, scanners: scanners.New()}
	w.open(launch.Training)
	window.Resize(fyne.NewSize(1350, 700))
	window.SetMaster()
	window.SetCloseIntercept(func() {
		thread.ending.Store(true)
		w.close()
		window.Close()
	})
	window.ShowAndRun()
	thread.ending.Store(true)
	// A signal, as at logging out, ends the window without asking, and the station is still open.
	w.shell.Window = endedWindow{window}
	w.close()
	return nil
}
