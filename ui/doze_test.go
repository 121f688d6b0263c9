package ui

import (
	"testing"
	"time"
)

func TestACallEndsADozeAndAnAwakeWindowBeginsNone(t *testing.T) {
	waiting, interrupted := make(chan bool), make(chan bool, 1)
	d := &dozer{toFyne: func(func()) {}, events: events{
		wait:      func(time.Duration) { waiting <- true; <-interrupted },
		interrupt: func() { interrupted <- true },
	}}
	go func() {
		<-waiting
		d.queue(func() {})
	}()
	d.doze() // returns only if interrupted
	d.wait = func(time.Duration) { t.Error("it dozed while it was to stay awake") }
	d.stayAwake(time.Hour)
	d.queue(func() {})
	if left := d.doze(); left < time.Hour/2 || len(interrupted) > 0 {
		t.Errorf("awake for %v, after %d needless interruptions", left, len(interrupted))
	}
}
