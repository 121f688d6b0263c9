// Package ui is the workstation's window. It holds no rule, format or storage
// code: every action is a call into internal/station.
package ui

import (
	"cmp"
	"context"
	"slices"

	"fyne.io/fyne/v2"

	"livescan/devices/virtual"
	"livescan/internal/peripheral/scanners"
	"livescan/internal/station"
	"livescan/internal/station/operators"
	"livescan/internal/station/scanner"
	"livescan/ui/internal/access"
	"livescan/ui/internal/admin"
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
	launch   Launch
	window   fyne.Window
	do       func(func())
	scanners *scanners.Set

	shell *kit.Shell
	stop  context.CancelFunc
}

// open shows the station in training or for real work, in place of whatever was showing.
// An operator who is at work stays signed in, unless the mode changes.
func (w *workstation) open(training bool) {
	var session *station.Trail
	if w.stop != nil && !training && !w.shell.Station.Training && !w.shell.Covered() {
		session = w.shell.Station.Trail
	}
	w.closeStation(session == nil)
	st, err := w.openStation(training, session)
	guarded := false
	if err == nil && !training {
		guarded, err = st.HasAdministrator()
	}
	if err != nil {
		w.showBroken(err, training, session)
		return
	}
	display := st.Settings.Display
	kit.SetLanguage(display.Language, st.Profile())
	fyne.CurrentApp().Settings().SetTheme(kit.Theme{Variant: display.Theme, TextScale: float32(display.TextScale)})

	ctx, stop := context.WithCancel(context.Background())
	shell := kit.NewShell(w.window, st, scanner.NewRig(st, w.scanners), w.do)
	shell.Links.Restart = w.open
	w.shell, w.stop = shell, stop
	alertOnAuditFailure(shell)
	tiles, notices := startFeatures(ctx, shell)
	if training {
		shell.Open(home.Page(shell, tiles, nil, notices...))
		w.viewLaunchFile()
		return
	}
	guard := access.NewGuard(ctx, shell, w.entered)
	if !guarded {
		shell.Open(admin.Welcome(shell))
		w.viewLaunchFile()
		return
	}
	shell.Open(home.Page(shell, tiles, guard.Buttons(), notices...))
	if _, signedIn := st.SignedIn(); !signedIn {
		guard.SignOut()
	}
}

func (w *workstation) showBroken(err error, training bool, session *station.Trail) {
	if session != nil {
		session.SignOut("the station could not be opened")
	}
	kit.SetLanguage(kit.Language(), nil)
	fyne.CurrentApp().Settings().SetTheme(kit.Theme{})
	w.shell = kit.NewShell(w.window, nil, nil, w.do)
	w.shell.Open(home.Broken(err, func() { w.open(training) }))
}

func startFeatures(ctx context.Context, shell *kit.Shell) (tiles []*kit.Button, notices []home.Notice) {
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
	return tiles, notices
}

// alertOnAuditFailure says once what is wrong, and leaves a mark in the title bar.
func alertOnAuditFailure(shell *kit.Shell) {
	mark := kit.Heading(kit.T("Audit log failed"))
	mark.Importance = kit.Bad.Importance()
	mark.Hide()
	shell.AddBadge(mark)
	shell.Station.OnAuditFailure(func(err error) {
		shell.Do(func() {
			if !mark.Visible() {
				mark.Show()
				shell.Redraw()
				shell.Notify(kit.Bad, kit.ErrorText(err))
			}
		})
	})
}

// entered follows the sign-in of an operator who was not signed in before.
func (w *workstation) entered() {
	if w.shell.Station.SettingsChanged() {
		w.open(false)
	}
	if w.stop == nil {
		return // the new settings cannot be opened
	}
	if who, _ := w.shell.Station.SignedIn(); who.Role == operators.Administrator && !w.shell.Station.Settings.SetUp {
		admin.ResumeSetUp(w.shell)
	}
	w.viewLaunchFile()
}

func (w *workstation) viewLaunchFile() {
	if w.launch.File != "" {
		w.shell.Links.ViewFile(w.launch.File)
		w.launch.File = ""
	}
}

// openStation opens the station, and carries session into it unless that is nil.
func (w *workstation) openStation(training bool, session *station.Trail) (*station.Station, error) {
	st, err := station.Open(w.launch.Home, training)
	if err != nil {
		return nil, err
	}
	st.Trail = cmp.Or(session, st.Trail)
	st.InWindow()
	if !training || !w.launch.Training {
		return st, nil
	}
	st.Settings.Scanner = virtual.ID
	if w.launch.Prints != "" {
		err = w.scanners.PlayFolder(w.launch.Prints)
	}
	return st, err
}

// close ends all work on the open station, saving what is being typed, and signs out.
func (w *workstation) close() { w.closeStation(true) }

func (w *workstation) closeStation(signOut bool) {
	if w.stop == nil {
		return
	}
	w.stop()
	w.shell.Close()
	w.shell.Rig.Close()
	w.stop = nil
	if signOut {
		w.shell.Station.SignOut("left the station")
	}
}
