package devices

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"livescan/internal/sys/message"
)

// pollInterval is how often the registry looks for plugged and unplugged
// scanners. It polls because libusb has no hot-plug events on Windows.
const pollInterval = 500 * time.Millisecond

// Registry is all drivers as one. It is safe for concurrent use.
type Registry struct {
	drivers []Driver
}

// NewRegistry returns a registry that lists scanners in the order of its drivers.
func NewRegistry(drivers ...Driver) *Registry { return &Registry{drivers: drivers} }

// List returns every scanner attached now, unusable ones included.
func (r *Registry) List() []Info {
	// Some drivers have a program to start first, so all are asked at once.
	lists := make([][]Info, len(r.drivers))
	var asking sync.WaitGroup
	for i, driver := range r.drivers {
		asking.Go(func() { lists[i] = driver.List() })
	}
	asking.Wait()
	return slices.Concat(lists...)
}

// Trace implements Tracer for all the drivers that do.
func (r *Registry) Trace() []Call {
	var all []Call
	for _, driver := range r.drivers {
		if tracer, ok := driver.(Tracer); ok {
			all = append(all, tracer.Trace()...)
		}
	}
	slices.SortStableFunc(all, func(a, b Call) int { return a.At.Compare(b.At) })
	return all
}

// Open opens the scanner with the given ID. It returns ErrUnplugged if there
// is none, and what the scanner needs if it is unusable.
func (r *Registry) Open(ctx context.Context, id string) (Scanner, error) {
	for _, driver := range r.drivers {
		for _, info := range driver.List() {
			if info.ID != id {
				continue
			}
			if !info.Usable() {
				return nil, message.Unpack(info.Needs, info.Wording).Err()
			}
			return driver.Open(ctx, id)
		}
	}
	return nil, ErrUnplugged
}

// Await opens the scanner with the given ID as soon as it is plugged in.
func (r *Registry) Await(ctx context.Context, id string) (Scanner, error) {
	// A device that has just appeared may refuse until udev has set its permissions.
	const settlingPolls = 4
	for failures := 0; ; {
		scanner, err := r.Open(ctx, id)
		if err != nil && !errors.Is(err, ErrUnplugged) {
			failures++
		}
		if err == nil || failures > settlingPolls {
			return scanner, err
		}
		if err := Sleep(ctx, pollInterval); err != nil {
			return nil, err
		}
	}
}

// Watch calls changed with the list of scanners, at once and then whenever it
// differs. It returns when ctx ends.
func (r *Registry) Watch(ctx context.Context, changed func([]Info)) {
	known := r.List()
	changed(slices.Clone(known))
	for Sleep(ctx, pollInterval) == nil {
		if now := r.List(); !slices.Equal(now, known) {
			known = now
			changed(slices.Clone(known))
		}
	}
}

// Sleep waits for d, or returns ctx's error as soon as ctx ends.
func Sleep(ctx context.Context, d time.Duration) error {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-ctx.Done():
	case <-timer.C:
	}
	return ctx.Err()
}
