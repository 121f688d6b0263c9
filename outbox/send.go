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
			if err := p.deliver(waiting[0].TCN); err != nil {
				p.errs = append(p.errs, err)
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

// waiting returns what this pass has yet to try, by priority and then by age.
func (p *pass) waiting() (entries []Entry, err error) {
	now := p.store.now()
	err = p.store.view(func(t *txn) error {
		return t.bucket(statusBucket).ForEach(func(key, value []byte) error {
			status := decodeStatus(value)
			// A wait longer than any backoff means that the clock was set back.
			wait := time.Unix(status.nextTry, 0).Sub(now)
			if status.state != Queued || p.dueOnly && wait > 0 && wait <= maxBackoff {
				return nil
			}
			var entry Entry
			if _, err := t.get(entriesBucket, key, entry.stored()); err != nil {
				p.errs = []error{err}
			} else if !p.seen[entry.TCN] && (p.route.Takes == nil || p.route.Takes(entry)) {
				entries = append(entries, entry)
			}
			return nil
		})
	})
	slices.SortStableFunc(entries, func(a, b Entry) int { return cmp.Compare(a.Priority, b.Priority) })
	return entries, err
}

// postponeAll records a failed connection once, so that a dead destination costs one timeout.
func (p *pass) postponeAll(waiting []Entry, cause error) error {
	var postponed []Entry
	next := p.store.now().Add(backoff(waiting[0].Attempts + 1))
	err := p.store.update(func(t *txn) error {
		for _, old := range waiting {
			key, entry, err := t.findEntry(old.TCN)
			if err != nil || entry.State != Queued {
				continue
			}
			entry.Attempts++
			entry.Destination, entry.NextTry = p.route.Name, next
			entry.setError(cause)
			if err := t.putEntry(key, entry); err != nil {
				return err
			}
			postponed = append(postponed, entry)
		}
		return nil
	})
	p.tried = append(p.tried, postponed...)
	return err
}

// upload is a claimed entry on its way out.
type upload struct {
	claim
	tcn        string
	data       []byte
	wasInDoubt bool
}

// deliver records the attempt, uploads with no lock on the store, and records the outcome.
func (p *pass) deliver(tcn string) error {
	up := upload{tcn: tcn}
	defer func() { up.abandon() }()
	if err := p.store.update(func(t *txn) error { return p.begin(t, &up) }); err != nil || up.data == nil {
		return err
	}
	outcome := p.conn.Put(transport.FileName(tcn), up.data)
	if outcome != nil {
		p.disconnect()
	}
	var entry Entry
	err := p.store.update(func(t *txn) (err error) {
		defer up.end()
		var key entryKey
		if key, entry, err = t.entry(tcn); err != nil {
			return err
		}
		entry.conclude(outcome, up.wasInDoubt, p.store.now())
		return t.putEntry(key, entry)
	})
	if err != nil && outcome == nil {
		return message.Errorf(
			"The transaction %s was delivered, but that could not be recorded, so it will be sent again. %w", tcn, err)
	}
	if err == nil {
		p.tried = append(p.tried, entry)
	}
	return err
}

// begin leaves up.data nil if the entry is no longer this sender's to send.
func (p *pass) begin(t *txn, up *upload) error {
	key, entry, err := t.findEntry(up.tcn)
	if err != nil || entry.State != Queued {
		return cmp.Or(err, errNoChange)
	}
	if up.claim, err = t.tryClaim(key); errors.Is(err, filelock.ErrHeld) {
		return errNoChange
	} else if err != nil {
		return err
	}
	if up.data, err = t.blob(key.blob(fileBlob)); err != nil {
		up.end()
		entry.State = Failed
		entry.setError(err)
		p.tried = append(p.tried, entry)
		return t.putEntry(key, entry)
	}
	up.wasInDoubt = entry.InDoubt
	entry.Attempts++
	entry.Destination, entry.InDoubt = p.route.Name, true
	return t.putEntry(key, entry)
}

// conclude records an upload's outcome, unless a response has overtaken it.
func (e *Entry) conclude(outcome error, wasInDoubt bool, now time.Time) {
	if len(e.Responses) > 0 {
		return
	}
	e.setError(outcome)
	switch {
	case outcome == nil:
		e.State, e.SentAt, e.NextTry, e.InDoubt = Sent, now, time.Time{}, false
	case transport.IsPermanent(outcome):
		e.State, e.NextTry, e.InDoubt = Failed, time.Time{}, wasInDoubt
	default:
		e.NextTry = now.Add(backoff(e.Attempts))
	}
}

// backoff is spread over its upper half, so that stations do not all return at once after an outage.
func backoff(attempts int) time.Duration {
	longest := min(firstBackoff<<min(attempts-1, 10), maxBackoff)
	return longest/2 + rand.N(longest/2)
}
