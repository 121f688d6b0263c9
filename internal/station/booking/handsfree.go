package booking

import (
	"context"
	"errors"
	"time"

	"livescan/capture"
	"livescan/capture/live"
	"livescan/devices"
	"livescan/devices/virtual"
	"livescan/internal/station/scanner"
	"livescan/internal/task/examine"
	"livescan/nistbuild/finger"
)

const (
	// triesBeforeAsking is how often a failing print is retaken before the officer must decide.
	triesBeforeAsking = 3
	// scannerRetry is the wait between attempts to reach a scanner that is missing or failing.
	scannerRetry = 500 * time.Millisecond
)

// Watcher follows a hands-free capture. Its functions, which may be nil, are
// called on the capturing goroutine and should return quickly.
type Watcher struct {
	// TakeNow is the officer's key or pedal. Give it a buffer of one.
	TakeNow <-chan struct{}
	// Asking announces each attempt.
	Asking  func(p finger.Position, scanner devices.Info)
	Preview func(live.Preview)
	Verdict func(Verdict)
	// Trouble says why the scanner cannot go on. Capture resumes by itself once it can.
	Trouble func(error)
}

// Capture takes prints one after another with no key pressed, beginning at
// first, or with first zero at the first position that needs work. It returns
// zero when none does, or the position that keeps failing and needs a decision.
func (b *Booking) Capture(ctx context.Context, rig *scanner.Rig, first finger.Position,
	w Watcher) (stuck finger.Position, err error) {
	rig.Set.Virtual.SetSubject(virtual.Seed(b.View().subject))
	p, more := first, true
	if p == 0 || b.View().Prints.Absences.Explains(p) {
		p, more = b.View().Prints.Next(p)
	}
	// Counted for each position, since two prints can keep failing each other in turn.
	tries := map[finger.Position]int{}
	for more {
		if tries[p] == triesBeforeAsking {
			return p, nil
		}
		verdict, info, err := b.takeWhenAble(ctx, rig, p, w)
		if err != nil {
			return 0, err
		}
		tries[p]++
		if w.Verdict != nil {
			w.Verdict(verdict)
		}
		b.countGrays(info, p, verdict) // after the verdict, which must not wait for the disk
		if prints := b.View().Prints; prints.State(p).Settled() {
			p, more = prints.Next(p)
		}
	}
	return 0, nil
}

// countGrays adds a new print to its scanner's running figure. One that failed says more of the finger.
func (b *Booking) countGrays(info devices.Info, p finger.Position, verdict Verdict) {
	prints := b.View().Prints
	if taken, ok := prints.Print(p); ok && !verdict.KeptEarlier && verdict.State != capture.Failed {
		scanner.NewChecks(b.station).CountPrint(info, taken.DynamicRange)
	}
}

// takeWhenAble takes one print, waiting out any trouble with the scanner.
func (b *Booking) takeWhenAble(ctx context.Context, rig *scanner.Rig, p finger.Position,
	w Watcher) (Verdict, devices.Info, error) {
	for {
		var verdict Verdict
		var info devices.Info
		var notKept error
		err := rig.Use(ctx, func(scanner devices.Scanner) error {
			if err := rig.CanBook(scanner); err != nil {
				return err
			}
			asked := b.impressionFor(p, scanner)
			scan, err := b.acquire(ctx, scanner, asked, w)
			if err != nil {
				return err
			}
			info = scanner.Info()
			verdict, notKept = b.Add(asked, scan, Device{Make: info.Make, Model: info.Model, Serial: info.Serial})
			live.Cue(scanner, notKept == nil && verdict.State != capture.Failed)
			return nil
		})
		switch {
		case err == nil:
			return verdict, info, notKept
		case ctx.Err() != nil:
			return Verdict{}, info, ctx.Err()
		case w.Trouble == nil || errors.Is(err, devices.ErrStopped):
			return Verdict{}, info, err
		}
		w.Trouble(err)
		if err := devices.Sleep(ctx, scannerRetry); err != nil {
			return Verdict{}, info, err
		}
	}
}

// impressionFor takes both thumbs at once where it can: then neither can stand in for the other.
func (b *Booking) impressionFor(p finger.Position, scanner devices.Scanner) finger.Position {
	prints := b.View().Prints
	bothDue := !prints.State(finger.PlainRightThumb).Settled() && !prints.State(finger.PlainLeftThumb).Settled()
	if p == finger.PlainRightThumb && bothDue && scanner.Capabilities().TwoThumbs {
		return finger.BothThumbs
	}
	return p
}

func (b *Booking) acquire(ctx context.Context, scanner devices.Scanner, p finger.Position,
	w Watcher) (examine.Scan, error) {
	if w.Asking != nil {
		w.Asking(p, scanner.Info())
	}
	shot, err := live.Acquire(ctx, scanner, live.Request{
		Position: p, Absent: b.View().Prints.Absences, TakeNow: w.TakeNow, OnPreview: w.Preview,
	})
	scan := examine.Scan{Image: shot.Image, PPI: shot.PPI, Findings: shot.Findings, Source: capture.Live}
	if !scanner.Capabilities().Operational {
		scan.Source = capture.Simulated
	}
	return scan, err
}

// BookTrainingSubject takes an example subject through a whole booking with nobody at the desk, and queues it.
func (s Desk) BookTrainingSubject(ctx context.Context, rig *scanner.Rig, w Watcher) (Built, error) {
	if !s.station.Training {
		return Built{}, errors.New("An example subject can be booked only in training.")
	}
	b := s.NewBooking(nil)
	if err := b.SetForm(WithExamples(b.Profile, b.View().Form)); err != nil {
		return Built{}, err
	}
	for {
		stuck, err := b.Capture(ctx, rig, 0, w)
		if err != nil {
			return Built{}, err
		}
		if stuck == 0 {
			return b.Finish()
		}
		if err := b.Accept("UNATTENDED TRAINING RUN", stuck); err != nil {
			return Built{}, err
		}
	}
}
