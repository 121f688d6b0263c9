// Package gate gives every driver the same rules for starting, canceling and closing.
package gate

import (
	"context"
	"sync"

	"livescan/devices"
)

// Gate admits one capture at a time until it is closed. Its zero value is open.
type Gate struct {
	mu      sync.Mutex
	closed  bool
	cancel  context.CancelCauseFunc // of the running capture, or nil
	running sync.WaitGroup
}

// Run calls capture with a context that also ends at Close. If capture fails
// after that context has ended, the error says why it ended.
func (g *Gate) Run(ctx context.Context, capture func(context.Context) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	inner, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	if err := g.enter(cancel); err != nil {
		return err
	}
	defer g.leave()
	switch err := capture(inner); {
	case err == nil || inner.Err() == nil:
		return err
	case ctx.Err() != nil:
		return ctx.Err()
	}
	return context.Cause(inner)
}

func (g *Gate) enter(cancel context.CancelCauseFunc) error {
	g.mu.Lock()
	defer g.mu.Unlock()
	switch {
	case g.closed:
		return devices.ErrClosed
	case g.cancel != nil:
		return devices.ErrBusy
	}
	g.cancel = cancel
	g.running.Add(1)
	return nil
}

func (g *Gate) leave() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.cancel = nil
	g.running.Done()
}

// Do calls a short action that may overlap a capture but not the release of the device.
func (g *Gate) Do(action func() error) error {
	g.mu.Lock()
	if g.closed {
		g.mu.Unlock()
		return devices.ErrClosed
	}
	g.running.Add(1)
	g.mu.Unlock()
	defer g.running.Done()
	return action()
}

// Close ends the running capture and waits for it. The first call then calls release.
func (g *Gate) Close(release func() error) error {
	g.mu.Lock()
	first := !g.closed
	g.closed = true
	if g.cancel != nil {
		g.cancel(devices.ErrClosed)
	}
	g.mu.Unlock()
	g.running.Wait()
	if !first {
		return nil
	}
	return release()
}
