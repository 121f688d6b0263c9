package ibscan

import (
	"context"
	"errors"
	"image"
	"sync"
	"sync/atomic"
	"time"

	"livescan/devices"
)

// eventKind is the library's number for a callback.
type eventKind int32

const (
	eventDeviceCount eventKind = 0
	eventLinkLost    eventKind = 1
	eventPreview     eventKind = 2
	eventRollBegins  eventKind = 3
	eventRollEnds    eventKind = 4
	eventQuality     eventKind = 6
	eventCount       eventKind = 7
	eventPlaten      eventKind = 9
	eventWarning     eventKind = 11
	eventResult      eventKind = 12
	eventButton      eventKind = 13
)

var deviceEvents = []eventKind{
	eventLinkLost, eventPreview, eventRollBegins, eventRollEnds, eventQuality, eventCount, eventPlaten,
	eventWarning, eventResult, eventButton,
}

// event is one callback's arguments.
type event struct {
	kind        eventKind
	value       int32 // a state, a warning or the result's status
	captureType captureType
	fingers     int
	qualities   [4]int32
	picture     picture
}

// maxQueued bounds the events that pile up while nobody captures or a watcher is stuck.
const maxQueued = 64

var errSilence = errors.New("no event came")

// mailbox carries one scanner's events from the library's threads to its
// capture. A callback only copies and queues: it never waits or calls the library.
type mailbox struct {
	// token stands for the mailbox in C, which may not hold a Go pointer.
	token  uintptr
	button chan struct{}
	wake   chan struct{}
	spares chan *image.Gray
	lost   atomic.Bool

	mu    sync.Mutex
	queue []event
}

var (
	mailboxes sync.Map // token to *mailbox
	lastToken atomic.Uintptr
	// arrivals counts the library's notices that a scanner came or went.
	arrivals atomic.Int64
)

func newMailbox() *mailbox {
	m := &mailbox{
		token: lastToken.Add(1), button: make(chan struct{}, 1), wake: make(chan struct{}, 1),
		spares: make(chan *image.Gray, 2),
	}
	mailboxes.Store(m.token, m)
	return m
}

func (m *mailbox) close() { mailboxes.Delete(m.token) }

// deliver is the end of every callback. raw is the image of a preview or result.
func deliver(token uintptr, e event, raw rawImage) {
	if e.kind == eventDeviceCount || e.kind == eventLinkLost {
		arrivals.Add(1)
	}
	found, ok := mailboxes.Load(token)
	if !ok {
		return
	}
	m := found.(*mailbox)
	switch e.kind {
	case eventButton:
		offer(m.button, struct{}{})
		return
	case eventLinkLost:
		m.lost.Store(true)
	case eventPreview:
		e.picture = raw.copyTo(m.spare())
	case eventResult:
		if e.picture = raw.copyTo(nil); !raw.final {
			e.picture = picture{err: devices.ErrShortFrame}
		}
	}
	m.post(e)
}

// post queues an event. A preview replaces one that is still last in the queue, so a slow watcher sees the newest.
func (m *mailbox) post(e event) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if last := len(m.queue) - 1; last >= 0 && e.kind == eventPreview && m.queue[last].kind == eventPreview &&
		e.picture.err == nil {
		m.recycle(m.queue[last].picture.image)
		m.queue = m.queue[:last]
	}
	if len(m.queue) < maxQueued || e.kind == eventResult || e.kind == eventWarning {
		m.queue = append(m.queue, e)
	}
	offer(m.wake, struct{}{})
}

// next returns the oldest event, or errSilence if none comes within patience.
func (m *mailbox) next(ctx context.Context, patience time.Duration) (event, error) {
	timer := time.NewTimer(patience)
	defer timer.Stop()
	for late := false; ctx.Err() == nil; {
		if m.lost.Load() {
			return event{}, devices.ErrUnplugged
		}
		if e, ok := m.take(); ok {
			return e, nil
		}
		if late {
			return event{}, errSilence
		}
		select {
		case <-m.wake:
		case <-ctx.Done():
		case <-timer.C:
			late = true
		}
	}
	return event{}, ctx.Err()
}

func (m *mailbox) take() (event, bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if len(m.queue) == 0 {
		return event{}, false
	}
	e := m.queue[0]
	m.queue[0] = event{}
	m.queue = m.queue[1:]
	return e, true
}

// empty drops what is left from an earlier capture.
func (m *mailbox) empty() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.queue = nil
}

// recycle offers a preview's memory for the next.
func (m *mailbox) recycle(img *image.Gray) {
	if img != nil {
		offer(m.spares, img)
	}
}

func (m *mailbox) spare() *image.Gray {
	select {
	case img := <-m.spares:
		return img
	default:
		return nil
	}
}

// offer sends a value unless the channel is full.
func offer[T any](to chan T, value T) {
	select {
	case to <- value:
	default:
	}
}
