package outbox

import (
	"context"
	"io"
	"os"
	"time"

	"livescan/outbox/internal/parcel"
	"livescan/outbox/transport"
	"livescan/outbox/transport/folder"
	"livescan/outbox/transport/ftp"
	"livescan/outbox/transport/imap"
	"livescan/outbox/transport/pop3"
	"livescan/outbox/transport/sftp"
	"livescan/outbox/transport/smtp"
)

// longestTransfer ends a step on a server that trickles and so is never silent.
const longestTransfer = 30 * time.Minute

// OpenDestination connects to the place that takes transactions. Every call on
// the connection ends in bounded time, and its errors are sentences with no secret.
func OpenDestination(ctx context.Context, endpoint transport.Endpoint) (transport.Destination, error) {
	target, err := endpoint.AsDestination()
	if err != nil {
		return nil, err
	}
	ctx, g := newGuard(ctx, target)
	conn, err := guarded(g, func() (transport.Destination, error) {
		if target.Protocol == "smtp" {
			return smtp.Open(ctx, target)
		}
		return openDirectory(ctx, target)
	})
	if err != nil {
		g.cancel()
		return nil, err
	}
	g.conn = conn
	return guardedDestination{g, conn}, nil
}

// OpenSource is OpenDestination for the place that holds responses.
func OpenSource(ctx context.Context, endpoint transport.Endpoint) (transport.Source, error) {
	target, err := endpoint.AsSource()
	if err != nil {
		return nil, err
	}
	ctx, g := newGuard(ctx, target)
	conn, err := guarded(g, func() (transport.Source, error) {
		switch target.Protocol {
		case "imap":
			return imap.Open(ctx, target)
		case "pop3":
			return pop3.Open(ctx, target)
		}
		return openDirectory(ctx, target)
	})
	if err != nil {
		g.cancel()
		return nil, err
	}
	g.conn = conn
	return guardedSource{g, conn}, nil
}

func openDirectory(ctx context.Context, target transport.Target) (transport.Directory, error) {
	switch target.Protocol {
	case "sftp":
		return sftp.Open(ctx, target)
	case "ftp":
		return ftp.Open(ctx, target)
	}
	return folder.Open(ctx, target)
}

// guard wraps each call on a connection.
type guard struct {
	ctx    context.Context
	cancel context.CancelFunc
	target transport.Target
	conn   io.Closer
	// abandoned is the error of a call that may still be running; no other call may start.
	abandoned error
}

func newGuard(ctx context.Context, target transport.Target) (context.Context, *guard) {
	ctx, cancel := context.WithCancel(ctx)
	return ctx, &guard{ctx: ctx, cancel: cancel, target: target}
}

// guarded runs step on a goroutine of its own, because nothing interrupts a call on a hung share.
func guarded[T any](g *guard, step func() (T, error)) (value T, err error) {
	if g.abandoned != nil {
		return value, transport.NotDelivered(g.abandoned)
	}
	if err := g.ctx.Err(); err != nil {
		return value, transport.NotDelivered(explain(g.target, err))
	}
	type result struct {
		value T
		err   error
	}
	done := make(chan result, 1)
	go func() {
		value, err := step()
		done <- result{value, err}
	}()
	limit := longestTransfer
	if g.target.Protocol == "file" {
		limit = g.target.Timeout
	}
	select {
	case r := <-done:
		return r.value, explain(g.target, r.err)
	case <-time.After(limit):
		g.abandoned = explain(g.target, os.ErrDeadlineExceeded)
	case <-g.ctx.Done():
		g.abandoned = explain(g.target, g.ctx.Err())
	}
	g.cancel()
	return value, g.abandoned
}

func (g *guard) do(step func() error) error {
	_, err := guarded(g, func() (struct{}, error) { return struct{}{}, step() })
	return err
}

func (g *guard) Close() error {
	defer g.cancel()
	return g.do(g.conn.Close)
}

// MountPoint returns where the share that holds a local folder is mounted, or "".
func (g *guard) MountPoint() string {
	if local, is := g.conn.(interface{ MountPoint() string }); is {
		return local.MountPoint()
	}
	return ""
}

type guardedDestination struct {
	*guard
	to transport.Destination
}

func (d guardedDestination) Put(name string, data []byte) error {
	return d.do(func() error { return d.to.Put(name, data) })
}

func (d guardedDestination) Probe() error { return d.do(d.to.Probe) }

type guardedSource struct {
	*guard
	from transport.Source
}

func (s guardedSource) List() ([]string, error) { return guarded(s.guard, s.from.List) }

func (s guardedSource) Fetch(item string) ([]transport.File, error) {
	return guarded(s.guard, func() ([]transport.File, error) { return s.from.Fetch(item) })
}

// Stamp and Inspect count on every source of this module being a parcel.Source.
func (s guardedSource) Stamp(item string) string {
	if s.abandoned != nil {
		return ""
	}
	return s.from.(parcel.Source).Stamp(item)
}

func (s guardedSource) Inspect(item string) (parcel.Parcel, error) {
	return guarded(s.guard, func() (parcel.Parcel, error) { return s.from.(parcel.Source).Inspect(item) })
}

func (s guardedSource) Remove(item string) error {
	return s.do(func() error { return s.from.Remove(item) })
}
