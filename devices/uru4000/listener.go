package uru4000

import (
	"context"
	"encoding/binary"
	"time"

	"livescan/devices/internal/usb"
)

// event is the first two bytes of an interrupt.
type event uint16

const (
	eventPowered   event = 0x56aa
	eventFingerOn  event = 0x0101
	eventFingerOff event = 0x0200
)

const (
	eventEndpoint = 0x81
	eventSize     = 64
)

// listener keeps an interrupt read pending for as long as the reader is open.
type listener struct {
	events chan event
	cancel context.CancelFunc
	// done is closed when the listener has ended, for the reason in err.
	done chan struct{}
	err  error
}

// listen returns once the first read is pending.
func listen(device usb.Device) (*listener, error) {
	buffer := make([]byte, eventSize)
	read, err := device.Interrupt(eventEndpoint, buffer)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(context.Background())
	l := &listener{events: make(chan event, 16), cancel: cancel, done: make(chan struct{})}
	go func() {
		defer close(l.done)
		for l.err == nil {
			var n int
			if n, l.err = read.Wait(ctx); l.err != nil {
				return
			}
			came := event(binary.BigEndian.Uint16(buffer))
			read, l.err = device.Interrupt(eventEndpoint, buffer)
			if n >= 2 && len(l.events) < cap(l.events) {
				l.events <- came
			}
		}
	}()
	return l, nil
}

// wait reports whether an event came within patience. Other events are dropped.
func (l *listener) wait(ctx context.Context, wanted event, patience time.Duration) (bool, error) {
	timer := time.NewTimer(patience)
	defer timer.Stop()
	for ctx.Err() == nil {
		select {
		case came := <-l.events:
			if came == wanted {
				return true, nil
			}
		case <-timer.C:
			return false, nil
		case <-l.done:
			return false, l.err
		case <-ctx.Done():
		}
	}
	return false, ctx.Err()
}

// drain drops the events so far and returns the last, or 0.
func (l *listener) drain() (last event) {
	for len(l.events) > 0 {
		last = <-l.events
	}
	return last
}

func (l *listener) close() {
	l.cancel()
	<-l.done
}
