// Package ui is the workstation's window. It holds no rule, format or storage
// code: every action is a call into internal/station.
package ui

import (
	"cmp"
	"context"
	"slices"

	"fyne.io/fyne/v2"

	"livescan/devices/virtual"
	"livescan/internal/cli"
	"livescan/internal/scanners"
	"livescan/internal/station"
	"livescan/ui/internal/home"
	"livescan/ui/internal/kit"
)

// feature joins a screen to the window. Each page_*.go file registers one.
type feature struct {
	// order places the tile on the home screen; the lowest comes first.
	order int
	// tile, if set, returns the feature's button on the home screen.
	tile func(*kit.Shell) *kit.Button
	// start, if set, runs each time the station is opened, before the home screen
	// shows. It sets the shell's links and starts background work, which ends with ctx.
	start func(ctx context.Context, shell *kit.Shell)
	// notice, if set, gives a banner on the home screen.
	notice home.Notice
}

var features []feature

func register(f feature) {
	features = append(features, f)
	slices.SortStableFunc(features, func(a, b feature) int { return cmp.Compare(a.order, b.order) })
}

// workstation is the window's life: one open station at a time.
type workstation struct {
	launch   cli.Launch
	window   fyne.Window
	do       func(func())
	scanners *scanners.Set

	shell *kit.Shell
	stop  context.CancelFunc
}

// open shows the station in training or for real work, in place of whatever was showing.
func (w *workstation) open(training bool) {
	w.close()
	st, err := w.openStation(training)
	if err != nil {
		fyne.CurrentApp().Settings().SetTheme(kit.Theme{})
		w.shell = kit.NewShell(w.window, nil, nil, w.do)
		w.shell.Open(home.Broken(err, func() { w.open(training) }))
		return
	}
	display := st.Settings.Display
	fyne.CurrentApp().Settings().SetTheme(kit.Theme{Variant: display.Theme, TextScale: float32(display.TextScale)})

	ctx, stop := context.WithCancel(context.Background())
	shell := kit.NewShell(w.window, st, st.NewRig(w.scanners), w.do)
	shell.Links.Restart = w.open
	w.shell, w.stop = shell, stop
	var tiles []*kit.Button
	var notices []home.Notice
	for _, f := range features {
		if f.start != nil {
			f.start(ctx, shell)
		}
		if f.tile != nil {
			tiles = append(tiles, f.tile(shell))
		}
		if f.notice != nil {
			notices = append(notices, f.notice)
		}
	}
	shell.Open(home.Page(shell, tiles, notices...))
	if w.launch.File != "" {
		shell.Links.ViewFile(w.launch.File)
		w.launch.File = ""
	}
}

func (w *workstation) openStation(training bool) (*station.Station, error) {
	st, err := station.Open(w.launch.Home, training)
	if err != nil || !training || !w.launch.Training {
		return st, err
	}
	st.Settings.Scanner = virtual.ID
	if w.launch.Prints != "" {
		err = w.scanners.PlayFolder(w.launch.Prints)
	}
	return st, err
}

// close ends all work on the open station, saving what is being typed.
func (w *workstation) close() {
	if w.stop != nil {
		w.stop()
		w.shell.Close()
		w.shell.Rig.Close()
		w.stop = nil
	}
}
