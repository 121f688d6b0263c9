package pipe

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"time"

	"livescan/devices"
	"livescan/devices/internal/trace"
	"livescan/internal/sys/message"
)

const (
	// openFactor is how many times longer than any other request an opening may take. A scanner calibrates itself then.
	openFactor = 9
	// crashesBeforeAdvice is how many runs in a row may end, with no print taken, before the officer is asked to act.
	crashesBeforeAdvice = 3
)

// Driver is the devices.Driver of a program. It starts the program when it is first
// listed, and again after a crash or a hang. It is also a devices.Tracer.
type Driver struct {
	// Patience is how long the program may take to answer, or go without a frame during a capture.
	// Pause is the wait before it is started again, which lets the system release the
	// scanner and the officer read what happened. Set both before the first use.
	Patience, Pause time.Duration

	name string
	// prefix begins each ID, so that no program can pass for another's scanner.
	prefix string
	start  func() (*process, error)
	log    trace.Log

	// turn is held for each request, and guards the three fields below it.
	turn    chan struct{}
	running *process
	died    time.Time
	crashes int

	mu     sync.Mutex
	listed []devices.Info
	// known says that the program has been listed, and broken that the last attempt failed.
	known, broken, retrying bool
}

// New returns the driver of a program that speaks the protocol on its standard input and output.
// The IDs of its scanners begin with name and a colon. command is called for each start.
func New(name string, command func() *exec.Cmd) *Driver {
	return newDriver(name, name+":", func() (*process, error) { return start(command(), false) })
}

// NewHosted returns the driver of a program that calls Host. Its scanners keep their IDs.
func NewHosted(name string, command func() *exec.Cmd) *Driver {
	return newDriver(name, "", func() (*process, error) { return start(command(), true) })
}

func newDriver(name, prefix string, start func() (*process, error)) *Driver {
	return &Driver{
		Patience: 10 * time.Second, Pause: 2 * time.Second, name: name, prefix: prefix, start: start,
		turn: make(chan struct{}, 1),
	}
}

// Trace implements devices.Tracer. The calls from before a crash are kept, and the crash is one of them.
func (d *Driver) Trace() []devices.Call { return d.log.Trace() }

// Close ends the program, whose scanners should be closed first. A later use starts it again.
func (d *Driver) Close() {
	d.turn <- struct{}{}
	defer func() { <-d.turn }()
	if d.running != nil {
		_ = d.running.end() // how it exits no longer matters
		d.running = nil
	}
}

// ensure starts the program if it does not run. The caller holds the turn.
func (d *Driver) ensure() error {
	if d.running != nil {
		return nil
	}
	time.Sleep(time.Until(d.died.Add(d.Pause)))
	var err error
	if d.running, err = d.start(); err != nil {
		d.died = time.Now()
		return err
	}
	hello, err := d.ask(request{Do: "hello", Protocol: version}, nil)
	if err == nil && hello.Protocol != version {
		_ = d.bury("hello", errNonsense, 0)
		return message.Errorf("it speaks protocol %d, and livescan speaks %d", hello.Protocol, version)
	}
	return err
}

// ask returns an error only if the program has failed, and has then ended it. The caller holds the turn.
func (d *Driver) ask(r request, spare *image.Gray) (answer, error) {
	patience, began := d.Patience, time.Now()
	if r.Do == "open" {
		patience *= openFactor
	}
	a, err := d.running.ask(r, spare, patience)
	if err != nil {
		return answer{}, d.bury(r.Do, err, time.Since(began))
	}
	d.log.Add(a.Calls...)
	return a, nil
}

// bury ends the running program after a failure, and returns why. The caller holds the turn.
func (d *Driver) bury(during string, cause error, waited time.Duration) error {
	cause = d.running.kill(cause)
	d.running, d.died = nil, time.Now()
	d.crashes++
	name := fmt.Sprintf("%s failed during %s: %v", d.name, during, cause)
	d.log.Add(devices.Call{At: d.died, Name: name, Took: waited})
	return cause
}

// lost returns the error of a scanner whose program has failed. The caller holds the turn.
func (d *Driver) lost() error {
	if d.crashes >= crashesBeforeAdvice {
		return message.Sprintf("The scanner's software keeps stopping. Unplug the scanner and plug it in again; " +
			"the booking goes on where it was. If that fails, call the scanner's supplier.").Wrap(devices.ErrUnplugged)
	}
	return message.Sprintf("The scanner is unplugged, or its software has stopped. livescan is restarting it; " +
		"the booking goes on where it was.").Wrap(devices.ErrUnplugged)
}

// List implements devices.Driver. A program that fails is listed as one unusable scanner. One that is
// busy or has failed before is not waited for, so that it cannot hold up the other drivers' lists.
func (d *Driver) List() []devices.Info {
	d.mu.Lock()
	known, broken := d.known, d.broken
	if broken && !d.retrying {
		d.retrying = true
		go d.refresh(nil)
	}
	d.mu.Unlock()
	if !known {
		d.refresh(nil)
	} else if !broken {
		d.refresh(time.After(d.Pause + frameWait*5))
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	return slices.Clone(d.listed)
}

// refresh asks for the list, unless giveUp comes before its turn.
func (d *Driver) refresh(giveUp <-chan time.Time) {
	select {
	case d.turn <- struct{}{}:
	case <-giveUp:
		return
	}
	defer func() { <-d.turn }()
	var a answer
	err := d.ensure()
	if err == nil {
		a, err = d.ask(request{Do: "list"}, nil)
	}
	var listed []devices.Info
	for _, one := range a.Scanners {
		listed = append(listed, d.describe(one))
	}
	if failed := cmp.Or(err, a.Error.err()); failed != nil {
		needs := message.Sprintf("The scanner's software, %s, is not working (%v). livescan keeps restarting it. "+
			"Unplug the scanner and plug it in again; if that fails, install its software again.", d.name, failed)
		listed = []devices.Info{{ID: d.name, Name: d.name, Driver: d.name, Needs: needs.English, Wording: needs.Pack()}}
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	d.listed, d.known, d.broken, d.retrying = listed, true, err != nil, false
}

func (d *Driver) describe(from info) devices.Info {
	about := from.Info
	about.ID, about.Driver, about.Wording = d.prefix+about.ID, d.name, from.Wording
	about.Name = cmp.Or(about.Name, strings.TrimSpace(about.Make+" "+about.Model), about.ID)
	return about
}

// Open implements devices.Driver.
func (d *Driver) Open(ctx context.Context, id string) (devices.Scanner, error) {
	theirs, ours := strings.CutPrefix(id, d.prefix)
	if err := ctx.Err(); err != nil || !ours {
		return nil, cmp.Or(err, devices.ErrUnplugged)
	}
	type outcome struct {
		scanner devices.Scanner
		err     error
	}
	// An opening cannot be interrupted, so one that nobody waits for any longer is finished and undone.
	done := make(chan outcome)
	go func() {
		scanner, err := d.open(theirs)
		select {
		case done <- outcome{scanner, err}:
		case <-ctx.Done():
			if err == nil {
				scanner.Close()
			}
		}
	}()
	select {
	case o := <-done:
		return o.scanner, o.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func (d *Driver) open(id string) (devices.Scanner, error) {
	d.turn <- struct{}{}
	defer func() { <-d.turn }()
	if d.ensure() != nil {
		return nil, d.lost()
	}
	a, err := d.ask(request{Do: "open", ID: id}, nil)
	switch {
	case err != nil:
		return nil, d.lost()
	case a.Error != nil:
		return nil, a.Error.err()
	case a.Scanner == nil:
		_ = d.bury("open", errNonsense, 0)
		return nil, d.lost()
	}
	a.Scanner.ID = id
	return newScanner(d, id, d.describe(*a.Scanner), a.Can), nil
}
