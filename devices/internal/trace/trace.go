// Package trace keeps a driver's latest calls.
package trace

import (
	"slices"
	"sync"

	"livescan/devices"
)

const (
	maxCalls = 2000
	// lookBack is how many calls may lie between two that count as repeats. Polling asks a few things in turn.
	lookBack = 3
)

// Log implements devices.Tracer. It is safe for concurrent use, and its zero value is empty.
type Log struct {
	mu    sync.Mutex
	calls []devices.Call
}

// Add records calls, and forgets the oldest if there are too many.
func (l *Log) Add(calls ...devices.Call) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, call := range calls {
		recent := l.calls[max(0, len(l.calls)-lookBack):]
		i := slices.IndexFunc(recent, func(c devices.Call) bool {
			return c.Name == call.Name && c.Code == call.Code && c.Width == call.Width && c.Height == call.Height
		})
		if i < 0 {
			l.calls = append(l.calls[max(0, len(l.calls)+1-maxCalls):], call)
			continue
		}
		first := &recent[i]
		first.Repeats += 1 + call.Repeats
		first.Took, first.Last = max(first.Took, call.Took), call.At
		if call.Repeats > 0 {
			first.Last = call.Last
		}
	}
}

// Trace implements devices.Tracer.
func (l *Log) Trace() []devices.Call {
	l.mu.Lock()
	defer l.mu.Unlock()
	calls := l.calls
	l.calls = nil
	return calls
}
