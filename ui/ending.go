package ui

import (
	"context"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"

	"fyne.io/fyne/v2"
)

// uiThread carries calls to Fyne's thread until the window begins to end. Later ones are dropped, because
// a stopped driver would run each on its caller's goroutine, while the pages are being closed on another.
type uiThread struct {
	queue  func(func())
	ending atomic.Bool
}

func (u *uiThread) do(call func()) {
	if u.ending.Load() {
		return
	}
	u.queue(func() {
		if !u.ending.Load() {
			call()
		}
	})
}

// quitOnSignal calls quit on Fyne's thread when the program is told to stop.
// Fyne listens too, but only once its window is showing, and would miss an earlier signal.
func (u *uiThread) quitOnSignal(quit func()) (stopListening func()) {
	told, release := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	cancel := context.AfterFunc(told, func() {
		u.ending.Store(true)
		u.queue(quit)
	})
	return func() {
		cancel()
		release()
	}
}

// dropStopHook keeps Fyne 2.7 from hanging as it stops. Its driver hands this hook to a goroutine, which
// queues it for the driver's thread. If that happens just after the driver has emptied its queue for the last
// time, each waits for the other forever. The hook only saves preferences that changed in the last tenth
// of a second, and we keep none.
func dropStopHook(lifecycle fyne.Lifecycle) {
	if hooks, ok := lifecycle.(interface{ SetOnStoppedHookExecuted(func()) }); ok {
		hooks.SetOnStoppedHookExecuted(nil)
	}
}

// endedWindow is a window whose driver has stopped, when setting the title would panic.
type endedWindow struct{ fyne.Window }

func (endedWindow) SetTitle(string) {}
