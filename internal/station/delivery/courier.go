package delivery

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"sync"
	"time"

	"livescan/internal/station"
	"livescan/internal/station/booking"
	"livescan/internal/station/maintenance"
	"livescan/internal/station/settings"
	"livescan/internal/sys/message"
	"livescan/outbox"
)

const (
	// courierBeat is how soon a queued file leaves, and how soon a command's change shows in the window.
	courierBeat = 2 * time.Second
	// Sources are asked more often while an answer is awaited.
	collectAwaiting = 30 * time.Second
	collectIdle     = 5 * time.Minute
	retentionEvery  = time.Hour
	expiryEvery     = 10 * time.Minute
	// standInPause lets a trainee see a transaction as sent before its answer comes.
	standInPause = 4 * time.Second
)

// Courier sends, collects and applies the retention setting in the background.
// Each destination and source has a goroutine of its own, so a dead one holds up no other.
type Courier struct {
	station   *station.Station
	changed   func()
	hurry     chan struct{}
	errands   sync.WaitGroup
	collector *outbox.Collector

	mu     sync.Mutex
	states map[string]*errand
}

// errand is one recurring job.
type errand struct {
	running bool
	began   time.Time
	problem error
}

// NewCourier returns a courier that calls changed, on any goroutine, when the outbox or Problems may have changed.
func NewCourier(st *station.Station, changed func()) *Courier {
	return &Courier{
		station: st, changed: changed, hurry: make(chan struct{}, 1), states: map[string]*errand{},
		collector: NewExchange(st).newCollector(),
	}
}

// Hurry has everything that waits tried, and every source asked, at once.
func (c *Courier) Hurry() {
	select {
	case c.hurry <- struct{}{}:
	default:
	}
}

// Problems returns what stops the courier and shows in no entry, such as a mailbox that refuses its password.
func (c *Courier) Problems() (problems []error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, name := range slices.Sorted(maps.Keys(c.states)) {
		if problem := c.states[name].problem; problem != nil {
			problems = append(problems, problem)
		}
	}
	return problems
}

// Run works until ctx ends.
func (c *Courier) Run(ctx context.Context) {
	defer c.errands.Wait()
	var last outbox.Counts
	var places settings.Delivery
	for hurried := false; ; {
		// What waited for a destination to be set or corrected need not sit out its backoff.
		if now := c.station.Delivery(); !reflect.DeepEqual(now, places) {
			places, hurried = now, true
		}
		// A store that cannot be read says so on the screen that reads it.
		if counts, err := c.station.Store.Counts(); err == nil {
			if counts.Drafts = 0; !reflect.DeepEqual(counts, last) && last.ByState != nil {
				c.changed()
			}
			last = counts
			c.round(ctx, counts, hurried)
		}
		select {
		case <-ctx.Done():
			return
		case <-c.hurry:
			hurried = true
		case <-time.After(courierBeat):
			hurried = false
		}
	}
}

func (c *Courier) round(ctx context.Context, counts outbox.Counts, hurried bool) {
	s, wanted := c.station, map[string]bool{}
	start := func(name string, every time.Duration, job func() (news bool, err error)) {
		wanted[name] = true
		c.start(ctx, name, every, job)
	}
	send, every, checkEvery := s.Store.SendDue, collectIdle, expiryEvery
	if hurried {
		send, every, checkEvery = s.Store.SendAll, 0, 0
		c.collector.Forget()
	} else if counts.ByState[outbox.Sent] > 0 {
		every = collectAwaiting
	}
	if counts.ByState[outbox.Queued] > 0 {
		for _, route := range NewExchange(s).routes() {
			route.Unattended = true
			start("send "+route.Name, 0, func() (bool, error) {
				tried, err := send(ctx, NewExchange(s).logged(route, station.SystemUser()))
				return len(tried) > 0, err
			})
		}
	}
	if !s.Training {
		for _, place := range s.Delivery().Sources {
			start("collect "+place.Name, every, func() (bool, error) {
				got, err := NewExchange(s).collect(ctx, c.collector, place, station.SystemUser())
				if err != nil {
					err = message.Errorf("Responses cannot be collected from %s. %w", place.Name, err)
				}
				return len(got.Receipts)+len(got.Bounced) > 0, err
			})
		}
		start("certificates", checkEvery, func() (bool, error) {
			return false, errors.Join(NewDestinations(s).CertificateWarnings(settings.Destination, settings.Source)...)
		})
	} else if counts.ByState[outbox.Sent] > 0 {
		start("answer", 0, func() (bool, error) {
			receipts, err := NewExchange(s).answerInTraining(ctx, min(every, standInPause))
			NewExchange(s).auditReceived(station.SystemUser(), receipts)
			return len(receipts) > 0, err
		})
	}
	start("retention", retentionEvery, func() (bool, error) {
		purged, err := maintenance.New(s).ApplyRetention()
		return purged > 0, errors.Join(err, booking.NewBuilder(s).MarkEarlier())
	})
	c.forgetAllBut(wanted)
}

// start runs job unless it is running or began within every.
func (c *Courier) start(ctx context.Context, name string, every time.Duration, job func() (news bool, err error)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	e := c.states[name]
	if e == nil {
		e = &errand{}
		c.states[name] = e
	} else if e.running || time.Since(e.began) < every {
		return
	}
	e.running, e.began = true, time.Now()
	c.errands.Go(func() {
		news, err := job()
		c.mu.Lock()
		news = news || fmt.Sprint(err) != fmt.Sprint(e.problem)
		e.running, e.problem = false, err
		c.mu.Unlock()
		if news && ctx.Err() == nil {
			c.changed()
		}
	})
}

// forgetAllBut drops the errands, and so the problems, of places that were removed or have nothing to do.
func (c *Courier) forgetAllBut(wanted map[string]bool) {
	c.mu.Lock()
	solved := false
	for name, e := range c.states {
		if !wanted[name] && !e.running {
			solved = solved || e.problem != nil
			delete(c.states, name)
		}
	}
	c.mu.Unlock()
	if solved {
		c.changed()
	}
}
