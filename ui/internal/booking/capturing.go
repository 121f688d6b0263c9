package booking

import (
	"context"
	"errors"
	"image"
	"strings"

	"livescan/capture"
	"livescan/capture/live"
	"livescan/devices"
	"livescan/devices/virtual"
	"livescan/internal/peripheral/sound"
	"livescan/internal/station/booking"
	"livescan/nistbuild/finger"
	"livescan/ui/internal/kit"
)

// run is one hands-free capture, from its start to the last print or a pause.
type run struct {
	cancel  context.CancelFunc
	takeNow chan struct{}
	// last is the latest verdict.
	last booking.Verdict
}

type frame struct {
	pixels *image.RGBA
	hint   string
}

// start captures from a position on, or from the first that needs work if it is zero.
func (s *printsScreen) start(first finger.Position) {
	s.stop()
	if !s.visible {
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	r := &run{cancel: cancel, takeNow: make(chan struct{}, 1)}
	s.run = r
	s.showing++
	kit.SetPicture(s.picture, nil)
	if s.prints().State(s.selected) == capture.Waiting {
		s.verdict.Set(kit.Info, "")
	}
	s.hint.Set(kit.Info, kit.T("Starting the scanner…"))
	s.showPosition(s.selected)
	watcher := s.watch(r)
	var stuck finger.Position
	s.work.Work(func() (err error) {
		stuck, err = s.booking.Capture(ctx, s.shell.Rig, first, watcher)
		return err
	}, func(err error) {
		if err != nil && !errors.Is(err, context.Canceled) {
			s.shell.Fail(err)
		}
		if s.run == r {
			s.stop()
			s.ended(r.last, stuck, err)
		} else if s.visible {
			s.showStored() // a print may have come in as the capture was stopped
		}
	})
}

func (s *printsScreen) stop() {
	if s.run != nil {
		s.run.cancel()
		s.run = nil
	}
}

func (s *printsScreen) ended(last booking.Verdict, stuck finger.Position, err error) {
	switch {
	case err != nil:
		s.showStored()
	case stuck != 0:
		s.selected = stuck
		s.showStored()
		s.hint.Set(kit.Warning, stuckHint(s.prints(), stuck))
	case last.KeptEarlier:
		// Going on to the review would let the officer believe that the retake counted.
		s.showStored()
		s.hint.Set(kit.Warning, strings.TrimSpace(keptEarlier(last.Position)+"\n"+advice(last.Findings)))
	default:
		s.play(sound.Done)
		s.toReview()
	}
}

func (s *printsScreen) play(cue sound.Cue) {
	if s.shell.Station.Settings.Display.Sounds {
		sound.Play(cue)
	}
}

// watch returns the watcher that shows run r for as long as it is the present one.
func (s *printsScreen) watch(r *run) booking.Watcher {
	whileCurrent := func(show func()) {
		s.shell.Do(func() {
			if s.run == r {
				show()
			}
		})
	}
	frames := kit.NewLatest(s.shell, func(f frame) {
		if s.run == r {
			kit.SetPicture(s.picture, f.pixels)
			s.hint.Set(kit.Info, kit.Message(f.hint))
		}
	})
	return booking.Watcher{
		TakeNow: r.takeNow,
		Asking:  func(p finger.Position, scanner devices.Info) { whileCurrent(func() { s.asking(p, scanner) }) },
		Preview: func(preview live.Preview) {
			if preview.Phase == live.Hold || preview.Phase == live.Rolling {
				s.shell.Touch()
			}
			if !frames.Waiting() {
				frames.Put(frame{kit.ForDisplay(preview.Image, previewSide), preview.Hint})
			}
		},
		Verdict: func(v booking.Verdict) { whileCurrent(func() { s.judged(v) }) },
		Trouble: func(err error) {
			whileCurrent(func() {
				kit.SetPicture(s.picture, nil)
				s.hint.Set(kit.Bad, kit.ErrorText(err))
			})
		},
	}
}

func (s *printsScreen) asking(p finger.Position, scanner devices.Info) {
	if s.selected = p; !s.prints().Wants(p) {
		s.selected = finger.PlainRightThumb // both thumbs, taken together
	}
	kit.SetVisible(s.buttons.faults, scanner.ID == virtual.ID)
	s.step.SetText(instruction(p))
	kit.SetPicture(s.picture, nil) // the last finger must not stand under the next one's name
	s.showPosition(p)
}

// stuckHint does not invite the officer to accept a roll that may be another finger.
func stuckHint(prints *capture.Booking, p finger.Position) string {
	if taken, _ := prints.Print(p); p.IsRolled() && len(taken.Suspect()) > 0 {
		return kit.T("This print keeps failing, and may be the wrong one. Check the hand and the finger, " +
			"then retake it.")
	}
	return kit.T("This print keeps failing. Retake it, accept it, or mark the finger as missing.")
}

func keptEarlier(p finger.Position) string {
	return kit.T("%s: the earlier attempt was better and stays", kit.FingerTitle(p))
}

func (s *printsScreen) judged(v booking.Verdict) {
	s.run.last = v
	lines := []string{verdictLine(v.Position, v.State, v.Score), advice(v.Findings)}
	if v.KeptEarlier {
		lines[0] = keptEarlier(v.Position)
	}
	s.verdict.Set(toneOf(v.State), strings.TrimSpace(strings.Join(lines, "\n")))
	if v.State == capture.Failed {
		s.play(sound.Bad)
	} else {
		s.play(sound.Good)
	}
	s.showing++
	showing := s.showing
	kit.SetPicture(s.judgedPrint, nil)
	if taken, ok := s.prints().Print(v.Position); ok {
		loadPicture(s.shell, taken, previewSide/2, func(pixels *image.RGBA) {
			if s.showing == showing {
				kit.SetPicture(s.judgedPrint, pixels)
			}
		})
	}
	s.showPosition(s.selected)
}

// take is Space and the pedal: it takes what is on the platen, or retakes the print on show.
func (s *printsScreen) take() {
	if s.run == nil {
		s.start(s.selected)
		return
	}
	select {
	case s.run.takeNow <- struct{}{}:
	default:
	}
}

// resume goes on with what is still needed, beginning at the selected position if that is.
func (s *printsScreen) resume() {
	prints := s.prints()
	next, more := prints.Next(s.selected)
	switch {
	case s.paper || !more:
		s.showStored()
	case prints.State(s.selected).Settled():
		s.selected = next
		fallthrough
	default:
		s.start(s.selected)
	}
}

// offerFaults lets a trainee make things go wrong on the virtual scanner.
func (s *printsScreen) offerFaults() {
	scanner := s.shell.Rig.Set.Virtual
	d := s.interrupt()
	var choices []*kit.Button
	for _, fault := range virtual.Faults() {
		choices = append(choices, d.Button(kit.Message(string(fault)), "", func() { scanner.Inject(fault) }))
	}
	choices = append(choices, d.Button(kit.T("Plug the cable in again"), "", scanner.Plug))
	d.Show(kit.T("What should go wrong next?"), buttonGrid(2, choices), d.Cancel())
	s.shell.Window.Canvas().Focus(choices[0])
}
