package ui

import (
	"testing"

	"fyne.io/fyne/v2/test"
)

func TestNoCallRunsOnceTheWindowIsEnding(t *testing.T) {
	var queued []func()
	thread := &uiThread{queue: func(call func()) { queued = append(queued, call) }}
	ran := 0
	thread.do(func() { ran++ })
	thread.do(func() { ran++ })
	queued[0]()
	thread.ending.Store(true)
	queued[1]()
	thread.do(func() { ran++ })
	if ran != 1 || len(queued) != 2 {
		t.Errorf("%d calls were queued and %d ran, want 2 and 1", len(queued), ran)
	}
}

// The hook is not in Fyne's public interface, so a new release could move it unnoticed.
func TestFyneIsLeftNoHookToRunAsItStops(t *testing.T) {
	lifecycle := test.NewTempApp(t).Lifecycle()
	hooks, ok := lifecycle.(interface {
		SetOnStoppedHookExecuted(func())
		OnStopped() func()
	})
	if !ok {
		t.Fatal("Fyne's lifecycle has changed: see whether dropStopHook is still needed")
	}
	hooks.SetOnStoppedHookExecuted(func() {})
	dropStopHook(lifecycle)
	if hooks.OnStopped() != nil {
		t.Error("Fyne still has a hook to run")
	}
}
