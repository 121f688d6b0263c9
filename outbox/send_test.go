package outbox

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"livescan/outbox/transport"
)

// putFunc is a destination that calls a function with each TCN.
type putFunc func(tcn string) error

func (f putFunc) Put(name string, _ []byte) error { return f(strings.TrimSuffix(name, ".eft")) }
func (putFunc) Probe() error                      { return nil }
func (putFunc) Close() error                      { return nil }

func toFunc(f putFunc) Route {
	return Route{Connect: func(context.Context) (transport.Destination, error) { return f, nil }}
}

var accepting = toFunc(func(string) error { return nil })

// advance sets the store's clock ahead of the real one.
func advance(s *Store, by time.Duration) { s.now = func() time.Time { return time.Now().Add(by) } }

func TestUrgentFirstAndABadFileHoldsUpNothing(t *testing.T) {
	s := fresh(t)
	for _, d := range []Details{{TCN: "usual"}, {TCN: "busy", Priority: 2}, {TCN: "low", Priority: 9},
		{TCN: "refused", Priority: 1}, {TCN: "later"}} {
		add(t, s, d)
	}
	var order []string
	route := toFunc(func(tcn string) error {
		order = append(order, tcn)
		return map[string]error{
			"busy": errors.New("451 later"), "refused": transport.Permanent(errors.New("550 never")),
		}[tcn]
	})
	must(s.SendAll(t.Context(), route))
	if want := []string{"refused", "busy", "usual", "later", "low"}; !slices.Equal(order, want) {
		t.Errorf("sent in the order %v", order)
	}
	if e := must(s.Get("refused")); e.State != Failed || e.LastError != "550 never" || e.InDoubt {
		t.Errorf("a refusal gives %+v", e)
	}
	if counts := must(s.Counts()); counts.ByState[Sent] != 3 || counts.ByState[Queued] != 1 || counts.Trouble != 2 {
		t.Errorf("Counts = %+v", counts)
	}

	for _, step := range []struct {
		clock time.Duration
		tried int
	}{{-time.Minute, 0}, {firstBackoff + time.Second, 1}, {-time.Hour, 1}} {
		if advance(s, step.clock); len(must(s.SendDue(t.Context(), route))) != step.tried {
			t.Errorf("with the clock moved by %v, not %d tried", step.clock, step.tried)
		}
	}
	must(s.Retry("refused"))
	if tried := must(s.SendAll(t.Context(), toFunc(func(string) error { return nil }))); len(tried) != 2 ||
		tried[1].Attempts != 4 || tried[1].LastError != "" {
		t.Errorf("SendAll = %+v", tried)
	}
}

func TestBackoffDoublesWithJitterToALimit(t *testing.T) {
	for attempts, longest := range map[int]time.Duration{
		1: 10 * time.Second, 3: 40 * time.Second, 7: maxBackoff, 5000: maxBackoff,
	} {
		seen := map[time.Duration]bool{}
		for range 50 {
			wait := backoff(attempts)
			if seen[wait] = true; wait < longest/2 || wait > longest {
				t.Errorf("backoff(%d) = %v", attempts, wait)
			}
		}
		if len(seen) == 1 {
			t.Errorf("backoff(%d) has no jitter", attempts)
		}
	}
}

func TestADeadDestinationIsDialedOnce(t *testing.T) {
	s := fresh(t)
	for _, d := range []Details{{TCN: "A"}, {TCN: "B"}, {TCN: "C", Agency: "other"}} {
		add(t, s, d)
	}
	dials := 0
	tried := must(s.SendAll(t.Context(), Route{
		Takes:   func(e Entry) bool { return e.Agency == "" },
		Connect: func(context.Context) (transport.Destination, error) { dials++; return nil, errors.New("down") },
	}))
	if dials != 1 || len(tried) != 2 || tried[1].State != Queued || tried[1].LastError != "down" || tried[1].InDoubt ||
		must(s.Get("C")).Attempts != 0 {
		t.Errorf("%d dials gave %+v", dials, tried)
	}
}

func TestTheStoreIsFreeDuringAnUpload(t *testing.T) {
	s := fresh(t)
	add(t, s, Details{TCN: "A"})
	other := must(Open(s.dir))
	must(s.SendAll(t.Context(), toFunc(func(string) error {
		if tried := must(other.SendAll(t.Context(), toFolder(t.TempDir()))); len(tried) != 0 {
			t.Errorf("a second sender took %+v", tried)
		}
		_, err := other.Withdraw("A")
		wantError(t, err, "being sent")
		must(other.Receive("quick", hit(state, "A")))
		return nil
	})))
	if e := must(s.Get("A")); e.State != Identified {
		t.Errorf("the sender overwrote a quick answer: %+v", e)
	}
}

func TestManySendersSendEachEntryOnce(t *testing.T) {
	dir := fresh(t).dir
	var deliveries sync.Map
	var all sync.WaitGroup
	for worker := range 4 {
		all.Go(func() {
			s := must(Open(dir))
			for i := range 8 {
				add(t, s, Details{TCN: fmt.Sprint(worker, "-", i)})
				must(s.SendAll(t.Context(), toFunc(func(tcn string) error {
					if _, again := deliveries.LoadOrStore(tcn, true); again {
						t.Errorf("%s was sent twice", tcn)
					}
					return nil
				})))
			}
		})
	}
	all.Wait()
	if counts := must(must(Open(dir)).Counts()); counts.ByState[Sent] != 32 {
		t.Errorf("Counts = %+v", counts)
	}
}

func TestWithdrawOverdueAndResubmit(t *testing.T) {
	s := fresh(t)
	add(t, s, Details{TCN: "A"})
	add(t, s, Details{TCN: "B"})
	must(s.Withdraw("B"))
	if tried := must(s.SendAll(t.Context(), toFolder(t.TempDir()))); len(tried) != 1 {
		t.Errorf("SendAll = %+v", tried)
	}
	_, err := s.Withdraw("A")
	wantError(t, err, "already been sent")

	for clock, want := range map[time.Duration]int{AnswerTime - 10*time.Minute: 0, AnswerTime + time.Minute: 1} {
		if advance(s, clock); must(s.Counts()).Overdue != want {
			t.Errorf("after %v, overdue is not %d", clock, want)
		}
	}
	must(s.Receive("r", rejection(state, "A")))
	_, err = s.Retry("A")
	wantError(t, err, "has answered")
	add(t, s, Details{TCN: "A2", Replaces: "A"})
	if must(s.Get("A")).ReplacedBy != "A2" || must(s.Get("A2")).Replaces != "A" || must(s.Counts()).Trouble != 0 {
		t.Errorf("not linked: %+v", must(s.Get("A")))
	}
	_, _, err = s.Add(fileFor("A3"), Details{TCN: "A3", Replaces: "A"})
	wantError(t, err, "already been resubmitted as A2")
	add(t, s, Details{TCN: "A4", Replaces: "A2"})
	if e := must(s.Get("A2")); e.State != Withdrawn {
		t.Errorf("an unsent file and its correction would both go: %+v", e)
	}
}
