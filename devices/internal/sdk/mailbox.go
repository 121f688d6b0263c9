package sdk

import (
	"context"
	"errors"
	"image"
	"sync"
	"sync/atomic"
	"time"

	"livescan/devices"
	"livescan/devices/internal/trace"
)

// Event is a kind of callback. callbacks.c gives each one's arguments, and has them in the same order.
type Event int32

// The events. Those after Keys are other forms of the same, which arrive as the plain one.
const (
	Arrival Event = iota
	LinkLost
	Preview
	Taking
	Taken
	Quality
	Count
	Platen
	Warning
	Result
	Keys
	UntypedTaking
	UntypedTaken
	ShortImagePreview
	ShortImageResult
	HandlePreview
	HandleResult
	HandleKeys
)

var eventNames = [...]string{
	"arrival", "link lost", "preview", "taking", "taken", "quality", "count", "platen", "warning", "result", "keys",
}

// event is one callback's arguments.
type event struct {
	kind      Event
	value     int32 // a state, a warning, the keys or the result's status
	imageType int32
	fingers   int
	qualities [4]int32
	picture   picture
	final     bool
}

// maxQueued bounds the events that pile up while nobody captures or a watcher is stuck.
const maxQueued = 64

var errSilence = errors.New("no event came")

// Mailbox carries one scanner's events from the library's threads to its
// capture. A callback only copies and queues: it never waits or calls the library.
type Mailbox struct {
	// Token is the context to register with each callback. It stands for the mailbox in C.
	Token uintptr

	log                *trace.Log
	button, wake       chan struct{}
	spares             chan *image.Gray
	lost               atomic.Bool
	takeKeys, stopKeys atomic.Int32

	mu    sync.Mutex
	queue []event
}

// address finds a mailbox by its token or, for callbacks that have no context, by the device's handle.
type address struct {
	token  uintptr
	handle int32
}

var (
	mailboxes sync.Map // address to *Mailbox
	lastToken atomic.Uintptr
	// arrivals counts the signs that a scanner came or went.
	arrivals atomic.Int64
)

func newMailbox(log *trace.Log) *Mailbox {
	m := &Mailbox{
		Token: lastToken.Add(1), log: log, button: make(chan struct{}, 1), wake: make(chan struct{}, 1),
		spares: make(chan *image.Gray, 2),
	}
	mailboxes.Store(address{token: m.Token}, m)
	return m
}

// AnswerTo gives the mailbox the events that name only a handle.
func (m *Mailbox) AnswerTo(handle int32) { mailboxes.Store(address{handle: handle}, m) }

func (m *Mailbox) close() {
	for at := range mailboxes.Range {
		mailboxes.CompareAndDelete(at, m)
	}
}

// lose marks the scanner as unplugged for good.
func (m *Mailbox) lose() {
	arrivals.Add(1)
	m.lost.Store(true)
}

// PostPrint delivers a print that the library returned instead of calling back. Its rows are not padded.
func (m *Mailbox) PostPrint(status int32, pixels *byte, width, height int32) {
	m.receive(event{kind: Result, value: status, final: true}, rawImage{
		pixels: pixels, width: int(width), height: int(height), pitch: int(width), bits: 8, ppiX: PPI, ppiY: PPI,
	})
}

// deliver is the end of every callback. raw is the image of a preview or result.
func deliver(to address, e event, raw rawImage) {
	if e.kind == Arrival {
		arrivals.Add(1)
	} else if found, ok := mailboxes.Load(to); ok {
		found.(*Mailbox).receive(e, raw)
	}
}

func (m *Mailbox) receive(e event, raw rawImage) {
	m.log.Add(devices.Call{
		At: time.Now(), Name: eventNames[e.kind], Code: int(e.value), Width: raw.width, Height: raw.height,
	})
	switch e.kind {
	case Keys: // only a stop is queued
		if e.value&m.stopKeys.Load() == 0 {
			if e.value&m.takeKeys.Load() != 0 {
				offer(m.button, struct{}{})
			}
			return
		}
	case LinkLost:
		m.lose()
	case Preview:
		e.picture = raw.copyTo(m.spare(), raw.reduction())
	case Result:
		e.picture = raw.copyTo(nil, 1)
	}
	m.post(e)
}

// post queues an event. A preview replaces one that is still last in the queue, so a slow watcher sees the newest.
func (m *Mailbox) post(e event) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if last := len(m.queue) - 1; last >= 0 && e.kind == Preview && m.queue[last].kind == Preview &&
		e.picture.err == nil {
		m.recycle(m.queue[last].picture.image)
		m.queue = m.queue[:last]
	}
	if len(m.queue) < maxQueued || e.kind == Result || e.kind == Warning || e.kind == Keys {
		m.queue = append(m.queue, e)
	}
	offer(m.wake, struct{}{})
}

// next returns the oldest event, or errSilence if none comes within patience.
func (m *Mailbox) next(ctx context.Context, patience time.Duration) (event, error) {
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

func (m *Mailbox) take() (event, bool) {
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

// waiting reports whether an event is queued.
func (m *Mailbox) waiting() bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	return len(m.queue) > 0
}

// empty drops what is left from an earlier capture.
func (m *Mailbox) empty() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.queue = nil
}

// recycle offers a preview's memory for the next.
func (m *Mailbox) recycle(img *image.Gray) {
	if img != nil {
		offer(m.spares, img)
	}
}

func (m *Mailbox) spare() *image.Gray {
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
