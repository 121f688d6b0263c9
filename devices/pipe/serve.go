package pipe

import (
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"livescan/devices"
	"livescan/nistbuild/finger"
)

const (
	// frameWait is how long "next" waits for a frame, and so how long a cue or a stop may be delayed.
	frameWait = 100 * time.Millisecond
	// closeWait is how long the scanners get to close once livescan has gone.
	closeWait = 5 * time.Second
)

// Serve answers livescan's requests with a driver until in ends. It then closes the
// scanners and returns, even if the driver hangs, so that the program can exit.
func Serve(driver devices.Driver, in io.Reader, out io.Writer) error {
	s := &server{driver: driver, open: map[string]*served{}}
	requests, closed := make(chan request, 1), make(chan struct{})
	go func() {
		defer close(closed)
		for r := range requests {
			_ = writeAnswer(out, s.answer(r)) // if livescan has gone, in ends too
		}
		for _, scanner := range s.open {
			scanner.stop()
			scanner.Close()
		}
	}()
	lines := newReader(in)
	r, err := readLine[request](lines)
	for ; err == nil; r, err = readLine[request](lines) {
		requests <- r
	}
	close(requests)
	select {
	case <-closed:
	case <-time.After(closeWait):
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

type server struct {
	driver devices.Driver
	open   map[string]*served
}

func (s *server) answer(r request) answer {
	a, err := s.do(r)
	if err != nil {
		a = answer{Error: failureOf(err)}
	}
	if tracer, ok := s.driver.(devices.Tracer); ok {
		a.Calls = tracer.Trace()
	}
	return a
}

func (s *server) do(r request) (a answer, err error) {
	switch r.Do {
	case "hello":
		return answer{Protocol: version}, nil
	case "list":
		for _, listed := range s.driver.List() {
			a.Scanners = append(a.Scanners, info{listed, listed.Wording})
		}
		return a, nil
	case "open":
		return s.openScanner(r.ID)
	}
	scanner := s.open[r.ID]
	if scanner == nil {
		return a, devices.ErrClosed
	}
	switch cue := slices.Index(cues, r.Cue); {
	case r.Do == "start":
		scanner.start(r)
	case r.Do == "next":
		return scanner.next(r.Take)
	case r.Do == "stop":
		scanner.stop()
	case r.Do == "cue" && cue >= 0:
		err = scanner.Signal(devices.Cue(cue))
	case r.Do == "close":
		delete(s.open, r.ID)
		scanner.stop()
		err = scanner.Close()
	default:
		err = devices.ErrUnsupported
	}
	return a, err
}

func (s *server) openScanner(id string) (answer, error) {
	scanner, err := s.driver.Open(context.Background(), id)
	if err != nil {
		return answer{}, err
	}
	if s.open[id] != nil {
		scanner.Close()
		return answer{}, devices.ErrBusy
	}
	s.open[id] = &served{Scanner: scanner}
	can := scanner.Capabilities()
	return answer{Scanner: &info{Info: scanner.Info()}, Can: abilities{
		PPI: can.PPI, Width: can.Platen.X, Height: can.Platen.Y, Rolls: can.Rolls, Slaps: can.Slaps,
		TwoThumbs: can.TwoThumbs, Operational: can.Operational, Finishes: can.Finishes, Button: scanner.Button() != nil,
	}}, nil
}

// served is an open scanner, whose capture is held at each frame until the next is asked for.
type served struct {
	devices.Scanner
	cancel  context.CancelFunc // nil between captures
	frames  chan devices.Frame
	actions chan devices.Action
	ended   chan error
	held    bool
}

func (s *served) start(r request) {
	s.stop()
	s.pressed() // before this capture
	wanted := devices.Request{Position: r.Position, Absent: finger.Absences{}}
	for _, f := range r.Position.Fingers() {
		if !slices.Contains(r.Fingers, f) {
			wanted.Absent[f] = finger.UnableToPrint
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	s.cancel, s.held = cancel, false
	s.frames, s.actions, s.ended = make(chan devices.Frame), make(chan devices.Action), make(chan error, 1)
	go func() {
		s.ended <- s.Capture(ctx, wanted, func(f devices.Frame) devices.Action {
			select {
			case s.frames <- f:
				return <-s.actions
			case <-ctx.Done():
				return devices.Stop
			}
		})
	}()
}

func (s *served) release(action devices.Action) {
	if s.held {
		s.actions <- action
	}
	s.held = false
}

func (s *served) next(take bool) (answer, error) {
	if s.cancel == nil {
		return answer{}, devices.ErrNoPrint
	}
	if take {
		s.release(devices.Take)
	}
	s.release(devices.Continue)
	select {
	case f := <-s.frames:
		s.held = true
		return answer{Frame: frameOf(f), image: f.Image, Button: s.pressed()}, nil
	case err := <-s.ended:
		s.cancel()
		s.cancel = nil
		return answer{}, err
	case <-time.After(frameWait):
		return answer{}, nil
	}
}

func (s *served) stop() {
	if s.cancel != nil {
		s.cancel()
		s.release(devices.Stop)
		<-s.ended //nolint:errcheck // whoever stops a capture wants nothing more of it
	}
	s.cancel = nil
}

func (s *served) pressed() bool {
	select {
	case <-s.Button():
		return true
	default:
		return false
	}
}
