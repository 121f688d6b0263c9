package outbox

import (
	"errors"
	"maps"
	"sync"
	"time"

	"livescan/internal/sys/message"
	"livescan/outbox/internal/parcel"
	"livescan/outbox/transport"
)

const (
	// maxComplaints bounds the errors of one round: a dead connection fails every item alike.
	maxComplaints = 3
	// passOverTime is how long an item that was left at its source goes without being fetched again.
	passOverTime = time.Hour
)

// Collect stores the responses to this store's transactions that wait at a source, removes each
// once it is stored, and closes the source. It returns the responses that are new. See Collector.
func (s *Store) Collect(source transport.Source) (receipts []Receipt, err error) {
	got, err := (&Collector{Store: s}).Collect(source)
	return got.Receipts, err
}

// Collector collects round after round, and spares itself fetching again what is not for its store.
// It removes only what is whole and provably the store's, so stations can share a folder or a mailbox.
// It is safe for concurrent use.
type Collector struct {
	Store *Store
	// Destination returns the endpoint of an Entry.Destination. It tells a submission that has come back
	// from one that waits where it was put. If it is nil or knows none, the name is read as an address.
	Destination func(name string) (transport.Endpoint, bool)

	mu sync.Mutex
	// passedOver is when each item that needs nothing more was last fetched.
	passedOver map[stamp]time.Time
}

// stamp is one state of one item at one source.
type stamp struct{ source, item string }

// Collection is what one round found.
type Collection struct {
	// Receipts are the responses that are new.
	Receipts []Receipt
	// Bounced are the entries that have failed because they came back.
	Bounced []Entry
	// Foreign counts the items that were fetched and left as another's, and Unfinished those left as
	// still being written.
	Foreign, Unfinished int
}

// Forget has the next round fetch every item again.
func (c *Collector) Forget() {
	c.mu.Lock()
	defer c.mu.Unlock()
	clear(c.passedOver)
}

// Collect is one round, and closes the source. An item that cannot be fetched stays
// where it is and does not hold up the others.
func (c *Collector) Collect(source transport.Source) (Collection, error) {
	r := &round{Collector: c, source: source, now: c.Store.now()}
	if guarded, own := source.(guardedSource); own {
		r.place = guarded.target
	}
	c.mu.Lock()
	maps.DeleteFunc(c.passedOver, func(_ stamp, at time.Time) bool { return r.now.Sub(at).Abs() > passOverTime })
	c.mu.Unlock()

	items, err := source.List()
	var complaints []error
	for _, item := range items {
		if err := r.collect(item); err != nil && len(complaints) < maxComplaints {
			complaints = append(complaints,
				message.Errorf("The response %s could not be collected. %w", oneLine(item, maxText), err))
		}
	}
	complaints = append(complaints, r.bounceAll()...)
	if closeErr := source.Close(); err == nil && len(complaints) == 0 {
		err = closeErr
	}
	return r.Collection, errors.Join(append(complaints, err)...)
}

// round is one visit to a source.
type round struct {
	*Collector
	Collection
	source transport.Source
	// place is where the source is, if that is known.
	place   transport.Target
	now     time.Time
	bounces []bounce
}

// fate is what becomes of an item at its source.
type fate int

const (
	foreign    fate = iota // it is not ours
	unfinished             // it may be ours, and is not whole yet
	watched                // it has been dealt with, but may yet change or read differently
	finished               // it has been dealt with, but is not ours alone to remove
	taken                  // it is ours, whole and stored
)

func (r *round) collect(item string) error {
	key := r.stampOf(item)
	r.mu.Lock()
	_, seen := r.passedOver[key]
	r.mu.Unlock()
	if seen {
		return nil
	}
	p, err := r.inspect(item)
	outcome := watched
	switch {
	case err != nil:
	case p.Growing:
		outcome = unfinished
	case p.Message != nil:
		outcome, err = r.judgeMail(item, p)
	case len(p.Files) > 0:
		outcome, err = r.judgeFiles(p)
	}
	switch {
	case err != nil:
		return err
	case outcome == taken:
		return r.source.Remove(item)
	case outcome == unfinished:
		r.Unfinished++
	case outcome == foreign:
		r.Foreign++
		fallthrough
	case outcome == finished:
		r.passOver(key)
	}
	return nil
}

func (r *round) stampOf(item string) stamp {
	if source, tells := r.source.(parcel.Source); tells {
		return stamp{r.place.URL, source.Stamp(item)}
	}
	return stamp{}
}

func (r *round) passOver(key stamp) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.passedOver == nil {
		r.passedOver = map[stamp]time.Time{}
	}
	if key.item != "" {
		r.passedOver[key] = r.now
	}
}

func (r *round) inspect(item string) (parcel.Parcel, error) {
	if source, tells := r.source.(parcel.Source); tells {
		return source.Inspect(item)
	}
	files, err := r.source.Fetch(item)
	return parcel.Parcel{Files: files}, err
}

func (r *round) keep(file transport.File, doubt error) (Receipt, error) {
	receipt, err := r.Store.receiveUnder(file, doubt)
	if err == nil && !receipt.Repeated {
		r.Receipts = append(r.Receipts, receipt)
	}
	return receipt, err
}
