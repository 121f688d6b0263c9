package kit

import "sync"

// Work runs job off the UI thread, then done on it. With a nil done, an error is shown in a dialog.
func (s *Shell) Work(job func() error, done func(error)) {
	s.jobs.Go(func() { s.finish(job(), done) })
}

func (s *Shell) finish(err error, done func(error)) {
	s.Do(func() {
		if done != nil {
			done(err)
		} else if err != nil {
			s.Fail(err)
		}
	})
}

// Load runs job off the UI thread and gives its result to show on the UI
// thread. An error is shown in a dialog instead.
func Load[V any](s *Shell, job func() (V, error), show func(V)) {
	var value V
	s.Work(func() (err error) {
		value, err = job()
		return err
	}, func(err error) {
		if err != nil {
			s.Fail(err)
			return
		}
		show(value)
	})
}

// OnPage returns act, made to do nothing once another page is on show: the user may have
// gone on while a job ran, or pressed its button twice.
func OnPage[V any](s *Shell, act func(V)) func(V) {
	from := s.Page()
	return func(value V) {
		if s.Page() == from {
			act(value)
		}
	}
}

// LoadOnPage is Load, with show as OnPage returns it.
func LoadOnPage[V any](s *Shell, job func() (V, error), show func(V)) { Load(s, job, OnPage(s, show)) }

// Sequence runs background jobs one after another, in the order given.
type Sequence struct {
	shell *Shell
	last  chan struct{}
}

// NewSequence returns an empty sequence.
func (s *Shell) NewSequence() *Sequence { return &Sequence{shell: s} }

// Work is Shell.Work, after every job given to the sequence before.
func (q *Sequence) Work(job func() error, done func(error)) {
	before, finished := q.last, make(chan struct{})
	q.last = finished
	q.shell.jobs.Go(func() {
		defer close(finished)
		if before != nil {
			<-before
		}
		q.shell.finish(job(), done)
	})
}

// Then runs next on the UI thread, after every job given to the sequence so far.
func (q *Sequence) Then(next func()) { q.Work(func() error { return nil }, func(error) { next() }) }

// Latest carries a stream of values, such as preview frames, to the UI thread.
// It keeps only the newest and has at most one call waiting, since Fyne's queue is unbounded.
type Latest[V any] struct {
	do   func(func())
	show func(V)

	mu      sync.Mutex
	value   V
	waiting bool
}

// NewLatest returns a Latest that gives its values to show.
func NewLatest[V any](s *Shell, show func(V)) *Latest[V] { return &Latest[V]{do: s.Do, show: show} }

// Waiting reports whether the last value has yet to be shown.
func (l *Latest[V]) Waiting() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.waiting
}

// Put offers a value, from any goroutine.
func (l *Latest[V]) Put(value V) {
	l.mu.Lock()
	wasWaiting := l.waiting
	l.value, l.waiting = value, true
	l.mu.Unlock()
	if wasWaiting {
		return
	}
	l.do(func() {
		l.mu.Lock()
		newest := l.value
		l.waiting = false
		l.mu.Unlock()
		l.show(newest)
	})
}
