package outbox

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"livescan/internal/sys/filelock"
	"livescan/internal/sys/message"
	"livescan/outbox/transport"
)

// The wait after a failed attempt doubles from firstBackoff up to maxBackoff.
const (
	firstBackoff = 10 * time.Second
	maxBackoff   = 10 * time.Minute
)

// Route is one destination and the entries that go there.
type Route struct {
	// Name is shown with the entries. It must hold no secret.
	Name string
	// Takes chooses entries; nil takes all.
	Takes   func(Entry) bool
	Connect func(context.Context) (transport.Destination, error)
	// Unattended says that nobody asked for this sending, so entries that are Held stay.
	Unattended bool
	// Tried, if not nil, is told of entries as they stand after an attempt, before the next attempt begins.
	Tried func([]Entry)
}

// SendAll tries every queued entry of a route once, now, most urgent first. It
// returns the entries tried as they now stand. The error is the store's own or
// the context's: what the destination said is in each entry.
func (s *Store) SendAll(ctx context.Context, route Route) ([]Entry, error) {
	return s.send(ctx, route, false)
}

// SendDue is SendAll for the entries whose wait after a failure has passed.
func (s *Store) SendDue(ctx context.Context, route Route) ([]Entry, error) {
	return s.send(ctx, route, true)
}

// pass is one round of sending over one connection.
type pass struct {
	store   *Store
	route   Route
	dueOnly bool
	conn    transport.Destination
	seen    map[string]bool
	tried   []Entry
	// errs are the store's errors; one damaged entry does not stop the others.
	errs []error
}

func (s *Store) send(ctx context.Context, route Route, dueOnly bool) ([]Entry, error) {
	p := &pass{store: s, route: route, dueOnly: dueOnly, seen: map[string]bool{}}
	defer p.disconnect()
	err := p.run(ctx)
	return p.tried, errors.Join(append(p.errs, err)...)
}

// lookAgain is how often a long pass looks for newer and more urgent entries.
const lookAgain = 2 * time.Second

func (p *pass) run(ctx context.Context) error {
	for {
		waiting, err := p.waiting()
		if err != nil || len(waiting) == 0 {
			return err
		}
		for start := time.Now(); len(waiting) > 0 && time.Since(start) < lookAgain; waiting = waiting[1:] {
			if p.conn == nil && ctx.Err() == nil {
				p.conn, err = p.route.Connect(ctx)
			}
			if ctx.Err() != nil {
				return ctx.Err()
			}
			if err != nil {
				p.conn = nil
				return p.postponeAll(waiting, err)
			}
			p.seen[waiting[0].TCN] = true
			outcome, err := p.deliver(waiting[0].TCN)
			if err != nil {
				p.errs = append(p.errs, err)
			}
			if transport.IsDestinationFault(outcome) {
				return p.postponeAll(waiting[1:], outcome)
			}
		}
	}
}

func (p *pass) disconnect() {
	if p.conn != nil {
		_ = p.conn.Close() // every Put has had its answer
		p.conn = nil
	}
}

func (p *pass) report(entries ...Entry) {
	if p.tried = append(p.tried, entries...); p.route.Tried != nil && len(entries) > 0 {
		p.route.Tried(entries)
	}
}

// waiting returns what this pass has yet to try, by priority and then by age.
func (p *pass) waiting() (entries []Entry, err error) {
	now := p.store.now()
	err = p.store.scan(scan{
		choose: func(status status) bool {
			// A wait longer than any backoff means that the clock was set back.
			wait := time.Unix(status.nextTry, 0).Sub(now)
			return status.state == Queued && (!p.dueOnly || wait <= 0 || wait > maxBackoff)
		},
		visit: func(t *txn, key entryKey) error {
			entry, found, err := t.loadEntry(key)
			if err != nil {
				p.errs = []error{err}
			} else if found && !p.seen[entry.TCN] && p.takes(entry) {
				entries = append(entries, entry)
			}
			return nil
		},
	})
	slices.Reverse(entries)
	slices.SortStableFunc(entries, func(a, b Entry) int { return cmp.Compare(a.Priority, b.Priority) })
	return entries, err
}

func (p *pass) takes(e Entry) bool {
	return e.State == Queued && (!e.Held || !p.route.Unattended) && (p.route.Takes == nil || p.route.Takes(e))
}

// postponeAll records a destination's failure once for all, so that a dead one costs one timeout.
func (p *pass) postponeAll(waiting []Entry, cause error) error {
	if len(waiting) == 0 {
		return nil
	}
	var entries []Entry
	next := p.store.now().Add(backoff(waiting[0].Attempts + 1))
	err := inSpells(p.store, true, waiting, func(t *txn, old Entry) error {
		key, entry, err := t.findEntry(old.TCN)
		if err != nil || entry.State != Queued {
			return errNoChange
		}
		entry, err = t.change(key, entry, postponed, func(e *Entry) {
			e.Attempts++
			e.Destination, e.NextTry = p.route.Name, next
			e.setError(cause)
		})
		entries = append(entries, entry)
		return err
	})
	p.report(entries...)
	return err
}

// upload is a claimed entry on its way out.
type upload struct {
	claim
	data []byte
	// before is the entry as it stood before the upload began.
	before Entry
	// unreadable is the entry if it has failed because its file is damaged.
	unreadable []Entry
}

// deliver records the attempt, uploads with no lock on the store, and records the outcome.
func (p *pass) deliver(tcn string) (outcome, err error) {
	var up upload
	defer func() { up.abandon() }()
	if err := p.store.update(func(t *txn) error { return p.begin(t, tcn, &up) }); err != nil || up.data == nil {
		p.report(up.unreadable...)
		return nil, err
	}
	if outcome = p.conn.Put(transport.FileName(tcn), up.data); outcome != nil {
		p.disconnect()
	}
	var entry Entry
	err = p.store.update(func(t *txn) (err error) {
		defer up.end()
		key, old, err := t.entry(tcn)
		if err == nil {
			entry, err = t.change(key, old, arrivalOf(outcome),
				func(e *Entry) { e.conclude(outcome, up.before, p.store.now()) })
		}
		return err
	})
	if err == nil {
		p.report(entry)
		return outcome, nil
	}
	if entry = up.before; p.route.Tried != nil { // the file left, whatever the store could keep
		entry.Destination = p.route.Name
		entry.setError(outcome)
		p.route.Tried([]Entry{entry})
	}
	if outcome == nil {
		err = message.Errorf(
			"The transaction %s was delivered, but that could not be recorded, so it will be sent again. %w", tcn, err)
	}
	return outcome, err
}

// begin leaves up.data nil if the entry is no longer this sender's to send.
func (p *pass) begin(t *txn, tcn string, up *upload) error {
	key, entry, err := t.entry(tcn)
	if err != nil || entry.State != Queued {
		return cmp.Or(err, errNoChange)
	}
	if up.claim, err = t.tryClaim(tcn); errors.Is(err, filelock.ErrHeld) {
		return errNoChange
	} else if err != nil {
		return err
	}
	data, damage := t.blob(key.blob(fileBlob))
	if damage != nil {
		up.end()
		entry, err = t.change(key, entry, stopped, func(e *Entry) { e.fail(damage) })
		up.unreadable = []Entry{entry}
		return err
	}
	up.data, up.before = data, entry
	_, err = t.change(key, entry, departed, func(e *Entry) { e.depart(p.route.Name) })
	return err
}

// arrivalOf returns the event that ends an upload.
func arrivalOf(outcome error) event {
	switch {
	case outcome == nil:
		return delivered
	case transport.MayHaveArrived(outcome):
		return unacknowledged
	}
	return refused
}

// depart counts the file as gone before it goes, so that a crash leaves it in doubt.
func (e *Entry) depart(destination string) {
	e.Attempts++
	e.history.Departures++
	e.Destination, e.InDoubt, e.NotReceived, e.Held = destination, true, "", false
}

// conclude records an upload's outcome, unless a response or a bounce has overtaken it.
func (e *Entry) conclude(outcome error, before Entry, now time.Time) {
	if e.State != Queued {
		return
	}
	if outcome == nil {
		e.arrive(now)
		e.SentAt = now
		return
	}
	if !transport.MayHaveArrived(outcome) {
		e.InDoubt, e.history.Departures = before.InDoubt, before.history.Departures
	}
	if transport.IsPermanent(outcome) && !transport.IsDestinationFault(outcome) {
		e.fail(outcome)
		return
	}
	e.setError(outcome)
	e.NextTry = now.Add(backoff(e.Attempts))
}

// backoff is spread over its upper half, so that stations do not all return at once after an outage.
func backoff(attempts int) time.Duration {
	longest := min(firstBackoff<<min(attempts-1, 10), maxBackoff)
	return longest/2 + rand.N(longest/2)
}
