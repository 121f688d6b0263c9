// Package access keeps the window behind a sign-in, and locks it when nobody is at work.
package access

import (
	"context"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/station/audit"
	"livescan/ui/internal/kit"
)

// watchEvery is how late the lock can come.
const watchEvery = time.Second

// halfwayPatience is how long a sign-in may stay unfinished. It is enough to install an app.
const halfwayPatience = 10 * time.Minute

// Guard stands between a shell's pages and whoever is at the desk.
type Guard struct {
	ctx   context.Context
	shell *kit.Shell
	// entered is called when an operator has signed in who was not signed in before.
	entered func()
	// jobs keeps a sign-out from overtaking the next sign-in.
	jobs     *kit.Sequence
	name     *widget.Label
	lock     *kit.Button
	lastWork time.Time
	// halfway is the shell whose pages have held a right password since halfwaySince, if any.
	halfway      *kit.Shell
	halfwaySince time.Time
}

// NewGuard guards shell until ctx ends. It covers nothing until SignOut, Lock or idleness.
func NewGuard(ctx context.Context, shell *kit.Shell, entered func()) *Guard {
	g := &Guard{
		ctx: ctx, shell: shell, entered: entered, jobs: shell.NewSequence(), name: widget.NewLabel(""),
		lastWork: time.Now(),
	}
	g.lock = kit.NewButton(kit.T("Lock"), theme.VisibilityOffIcon(), func() { g.Lock("by the operator") }).
		WithKey(kit.KeyLock)
	shell.AddBadge(container.NewCenter(g.name))
	shell.AddButton(g.lock)
	g.showOperator()
	go g.watch(kit.NewLatest(shell, g.Tick))
	return g
}

func (g *Guard) watch(ticks *kit.Latest[time.Time]) {
	ticker := time.NewTicker(watchEvery)
	defer ticker.Stop()
	for {
		select {
		case now := <-ticker.C:
			ticks.Put(now)
		case <-g.ctx.Done():
			return
		}
	}
}

// Tick locks the screen if nobody has been at work for the time that the settings allow.
func (g *Guard) Tick(now time.Time) {
	g.showOperator()
	if g.halfway != nil && now.Round(0).Sub(g.halfwaySince) >= halfwayPatience {
		g.halfway.Home()
	}
	// The wall clock counts the time that the computer slept; the other cannot be set back.
	idle := max(now.Sub(g.lastWork), now.Round(0).Sub(g.lastWork.Round(0)))
	if _, signedIn := g.shell.Station.SignedIn(); !signedIn || g.shell.Covered() {
		g.lastWork = now
	} else if g.shell.WasTouched() && idle < g.patience()+time.Minute {
		g.lastWork = now // unless it is the key that woke the computer
	} else if idle >= g.patience() {
		g.Lock("idle")
	}
}

func (g *Guard) patience() time.Duration {
	return time.Duration(g.shell.Station.Settings.Access.IdleMinutes) * time.Minute
}

func (g *Guard) showOperator() {
	who, signedIn := g.shell.Station.SignedIn()
	if who.Name != g.name.Text || signedIn != g.lock.Visible() {
		g.name.SetText(who.Name)
		kit.SetVisible(g.lock, signedIn)
		g.shell.Redraw()
	}
}

// Lock hides the pages until someone signs in; why is for the log. The same operator finds them as they were.
func (g *Guard) Lock(why string) {
	who, signedIn := g.shell.Station.SignedIn()
	if !signedIn || g.shell.Covered() {
		return
	}
	cover := g.shell.Cover()
	cover.Open(g.signInPage(cover, who))
	g.jobs.Work(func() error {
		g.shell.Station.Audit(audit.ScreenLock, who.ID, why)
		return nil
	}, nil)
}

// SignOut closes the pages, which keeps their drafts, and asks who is next.
func (g *Guard) SignOut() {
	cover := g.shell.Cover()
	g.shell.Home()
	cover.Open(g.signInPage(cover, nobody))
	g.jobs.Work(func() error {
		g.shell.Station.SignOut("by the operator")
		return nil
	}, nil)
}

// admit gives the window back after a sign-in. Another operator starts from the first page.
func (g *Guard) admit(cover *kit.Shell, before string) {
	who, _ := g.shell.Station.SignedIn()
	if who.ID != before {
		g.shell.Home()
	}
	g.lastWork = time.Now()
	g.showOperator()
	g.shell.Uncover(cover)
	if who.ID != before {
		g.entered()
	}
}

// Buttons returns the home screen's buttons for the operator's own account.
func (g *Guard) Buttons() []*kit.Button {
	return []*kit.Button{
		kit.NewButton(kit.T("Sign out"), theme.LogoutIcon(), g.SignOut).WithKey(fyne.KeyF8),
		kit.NewButton(kit.T("My password"), nil, g.changeOwnPassword).WithKey(fyne.KeyF11),
	}
}
