package ui

import (
	"sync"
	"sync/atomic"
	"time"

	"fyne.io/fyne/v2"
)

const (
	// longestDoze is how late Fyne's own timers and animations can come.
	longestDoze = 250 * time.Millisecond
	// The window stays awake so long after input, and after a call from the background, to draw what they changed.
	awakeAfterInput, awakeAfterCall = 2 * time.Second, 100 * time.Millisecond
	// betweenDozes lets Fyne draw the frame that is due.
	betweenDozes = time.Millisecond
)

// events is the window system's queue.
type events struct {
	// wait handles the next events on Fyne's thread, or returns when the time is up. Any goroutine may interrupt it.
	wait      func(time.Duration)
	interrupt func()
}

// dozer makes an idle window wait for events. Fyne by itself looks for them 60 times a second,
// which takes nearly 2% of a core all day.
type dozer struct {
	events
	// toFyne queues a call for Fyne's thread.
	toFyne func(func())

	mutex      sync.Mutex
	dozing     bool
	awakeUntil time.Time
}

// queue wakes Fyne's thread and queues a call for it.
func (d *dozer) queue(call func()) {
	d.stayAwake(awakeAfterCall)
	d.toFyne(func() {
		call()
		d.stayAwake(awakeAfterCall)
	})
}

func (d *dozer) stayAwake(span time.Duration) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if until := time.Now().Add(span); until.After(d.awakeUntil) {
		d.awakeUntil = until
	}
	if d.dozing {
		d.dozing = false
		d.interrupt()
	}
}

// dozeAfter begins to doze, whenever there is nothing to do, until the window is ending.
func (d *dozer) dozeAfter(pause time.Duration, ending *atomic.Bool) {
	time.AfterFunc(pause, func() {
		d.toFyne(func() {
			if !ending.Load() {
				d.dozeAfter(max(d.doze(), betweenDozes), ending)
			}
		})
	})
}

// doze waits for events unless the window is to stay awake, and returns for how long it is to.
func (d *dozer) doze() time.Duration {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	start := time.Now()
	if start.After(d.awakeUntil) {
		d.dozing = true
		d.mutex.Unlock()
		d.wait(longestDoze)
		d.mutex.Lock()
		if d.dozing && time.Since(start) < longestDoze {
			d.awakeUntil = time.Now().Add(awakeAfterInput)
		}
		d.dozing = false
	}
	return time.Until(d.awakeUntil)
}

// stillApp is an app without Fyne's ornamental animations. A blinking cursor repaints the whole window
// many times a second, which takes a fifth of a core where there is no graphics card.
type stillApp struct{ fyne.App }

func (a stillApp) Settings() fyne.Settings { return stillSettings{a.App.Settings()} }

type stillSettings struct{ fyne.Settings }

func (stillSettings) ShowAnimations() bool { return false }
