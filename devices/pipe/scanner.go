package pipe

import (
	"context"
	"errors"
	"image"
	"time"

	"livescan/devices"
	"livescan/devices/internal/gate"
)

// scanner is a scanner that is open in one run of the program.
type scanner struct {
	driver  *Driver
	process *process
	// id is the program's own for it.
	id     string
	info   devices.Info
	can    devices.Capabilities
	button chan struct{}
	gate   gate.Gate
}

func newScanner(d *Driver, id string, about devices.Info, can abilities) *scanner {
	s := &scanner{driver: d, process: d.running, id: id, info: about, can: devices.Capabilities{
		PPI: can.PPI, Platen: image.Pt(can.Width, can.Height), Rolls: can.Rolls, Slaps: can.Slaps,
		TwoThumbs: can.TwoThumbs, Operational: can.Operational && can.PPI == 500, Finishes: can.Finishes,
	}}
	if can.Button {
		s.button = make(chan struct{}, 1)
	}
	return s
}

func (s *scanner) Info() devices.Info                 { return s.info }
func (s *scanner) Capabilities() devices.Capabilities { return s.can }
func (s *scanner) Button() <-chan struct{}            { return s.button }

// inTurn calls exchange while the scanner's program runs. If that fails, so has the program.
func (s *scanner) inTurn(exchange func(*Driver) error) error {
	d := s.driver
	d.turn <- struct{}{}
	defer func() { <-d.turn }()
	if d.running != s.process || exchange(d) != nil {
		return d.lost()
	}
	return nil
}

func (s *scanner) ask(r request, spare *image.Gray) (a answer, err error) {
	r.ID = s.id
	err = s.inTurn(func(d *Driver) (failed error) {
		if a, failed = d.ask(r, spare); failed == nil && a.Frame != nil && a.frame(0).State == devices.Finished {
			d.crashes = 0
		}
		return failed
	})
	if err != nil {
		return a, err
	}
	return a, a.Error.err()
}

func (s *scanner) Signal(cue devices.Cue) error {
	return s.gate.Do(func() error {
		_, err := s.ask(request{Do: "cue", Cue: cues[cue]}, nil)
		return err
	})
}

func (s *scanner) Capture(ctx context.Context, wanted devices.Request, watch func(devices.Frame) devices.Action) error {
	return s.gate.Run(ctx, func(ctx context.Context) error {
		if !s.can.Offers(wanted.Impression()) {
			return devices.ErrUnsupported
		}
		begin := request{Do: "start", Position: wanted.Position, Fingers: wanted.Absent.Present(wanted.Position)}
		if _, err := s.ask(begin, nil); err != nil {
			return err
		}
		err := s.follow(ctx, watch)
		// A print that has come is good even if the program fails now. The next capture reports that.
		_, _ = s.ask(request{Do: "stop"}, nil)
		return err
	})
}

// follow asks for frames until the capture is over.
func (s *scanner) follow(ctx context.Context, watch func(devices.Frame) devices.Action) error {
	var spare *image.Gray
	action, began := devices.Continue, time.Now()
	for heard := began; ctx.Err() == nil; {
		a, err := s.ask(request{Do: "next", Take: action == devices.Take}, spare)
		if err != nil {
			return err
		}
		if a.Button {
			select {
			case s.button <- struct{}{}:
			default:
			}
		}
		if action = devices.Continue; a.Frame == nil {
			// The program answers, but the thread that captures may be stuck in the maker's library.
			if waited := time.Since(heard); waited > s.driver.Patience {
				return s.inTurn(func(d *Driver) error { return d.bury("next", errHung, waited) })
			}
			_ = devices.Sleep(ctx, frameWait/10) // for a program that answers at once
			continue
		}
		frame := a.frame(time.Since(began))
		if !s.can.Finishes {
			frame = devices.Frame{Image: frame.Image, At: frame.At}
		}
		if action = watch(frame); action == devices.Stop || frame.State == devices.Finished {
			return nil
		}
		spare, heard = frame.Image, time.Now()
	}
	return ctx.Err()
}

func (s *scanner) Close() error {
	return s.gate.Close(func() error {
		if _, err := s.ask(request{Do: "close"}, nil); !errors.Is(err, devices.ErrUnplugged) {
			return err
		}
		return nil
	})
}
