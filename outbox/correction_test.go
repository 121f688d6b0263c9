package outbox

import (
	"errors"
	"testing"
	"time"

	"livescan/outbox/transport"
)

func correct(s *Store, old, tcn string) error {
	_, _, err := s.Add(fileFor(tcn), Details{TCN: tcn, Replaces: old})
	return err
}

func ending(outcome error) Route { return toFunc(func(string) error { return outcome }) }

var errNoAcknowledgment = errors.New("no acknowledgment")

func TestAFileThatMayHaveArrivedIsReplacedOnlyOnSomeonesWord(t *testing.T) {
	for name, history := range map[string]func(*Store){
		"in doubt": func(s *Store) { must(s.SendAll(t.Context(), ending(errNoAcknowledgment))) },
		"sent":     func(s *Store) { must(s.SendAll(t.Context(), accepting)) },
		"sent, retried, withdrawn": func(s *Store) {
			must(s.SendAll(t.Context(), accepting))
			must(s.Retry("T"))
			must(s.Withdraw("T"))
		},
		"in doubt, then refused": func(s *Store) {
			must(s.SendAll(t.Context(), ending(errNoAcknowledgment)))
			must(s.SendAll(t.Context(), ending(transport.Permanent(errors.New("550")))))
		},
		"a second copy rejected as one": func(s *Store) {
			must(s.SendAll(t.Context(), ending(errNoAcknowledgment)))
			must(s.SendAll(t.Context(), accepting))
			must(s.Receive("r", answer("ERRT", state, "T", map[int]string{fieldMSG: "L0032 DUPLICATE DOA"})))
		},
		"one of two copies bounced": func(s *Store) {
			must(s.SendAll(t.Context(), ending(errNoAcknowledgment)))
			must(s.SendAll(t.Context(), accepting))
			_, _, err := s.Bounce("T", transport.NotDelivered(errors.New("full")), nil)
			noError(t, err)
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := must(Open(scratch(t)))
			add(t, s, Details{TCN: "T"})
			history(s)
			if err := correct(s, "T", "T2"); !is[UnconfirmedError](err) || must(s.Get("T")).Correctable() {
				t.Fatalf("the correction gives %v", err)
			}
			_, err := s.ConfirmNotReceived("T", " . ")
			wantError(t, err, "in words")
			must(s.ConfirmNotReceived("T", "State desk, 14:05"))
			if len(must(s.SendAll(t.Context(), accepting))) != 0 {
				t.Error("the original left again after the confirmation")
			}
			noError(t, correct(s, "T", "T2"))
		})
	}
}

func TestNothingReplacesAFileOnItsWay(t *testing.T) {
	s := must(Open(scratch(t)))
	add(t, s, Details{TCN: "T"})
	must(s.SendAll(t.Context(), toFunc(func(string) error {
		wantError(t, correct(s, "T", "T2"), "being sent")
		_, err := s.ConfirmNotReceived("T", "State desk")
		wantError(t, err, "being sent")
		return transport.NotDelivered(errors.New("busy"))
	})))
	noError(t, correct(s, "T", "T2"))
}

func TestAWithdrawnCorrectionFlagsItsRejectionAgain(t *testing.T) {
	s := sentOne(t)
	must(s.Receive("r", rejection(state, "T")))
	flagged := func() bool { return must(s.Get("T")).Trouble(time.Now()) }
	noError(t, errors.Join(correct(s, "T", "T2"), correct(s, "T2", "T3")))
	if flagged() || must(s.Purge(time.Now().Add(time.Hour))) != 0 {
		t.Error("with its correction waiting, the rejection is flagged or purged")
	}
	if must(s.Withdraw("T3")); !flagged() {
		t.Error("the rejection is not flagged")
	}
	if must(s.Retry("T3")); flagged() {
		t.Error("the rejection stays flagged")
	}
	must(s.Withdraw("T3"))
	noError(t, correct(s, "T", "T4"))
	_, err := s.Retry("T3")
	if wantError(t, err, "replaced by T4"); flagged() {
		t.Error("the rejection stays flagged")
	}
}

func TestALateAnswerToTheOriginalStopsItsCorrection(t *testing.T) {
	s := sentOne(t)
	must(s.ConfirmNotReceived("T", "State desk"))
	noError(t, correct(s, "T", "T2"))
	must(s.Receive("late", noHit(state, "T")))
	_, err := s.Retry("T2")
	wantError(t, err, "has answered T")
	wantError(t, correct(s, "T2", "T3"), "has answered T")
	if len(must(s.SendAll(t.Context(), accepting))) != 0 || must(s.Counts()).Trouble != 2 {
		t.Errorf("Counts = %+v", must(s.Counts()))
	}
}

func TestADraftIsQueuedOnce(t *testing.T) {
	s := must(Open(scratch(t)))
	add(t, s, Details{TCN: "T", DraftID: "open in two windows"})
	_, _, err := s.Add(fileFor("T2"), Details{TCN: "T2", DraftID: "open in two windows"})
	wantError(t, err, "already been queued")
}

func TestADestinationsFaultHoldsTheQueueAndEachTryIsToldAtOnce(t *testing.T) {
	s := must(Open(scratch(t)))
	for _, tcn := range []string{"A", "B", "C"} {
		add(t, s, Details{TCN: tcn})
	}
	var story string
	route := toFunc(func(tcn string) error {
		if story += " put " + tcn; tcn == "A" {
			return nil
		}
		return transport.DestinationFault(errors.New("relay denied"))
	})
	route.Tried = func(tried []Entry) { story += " told " + tried[0].TCN }
	tried := must(s.SendAll(t.Context(), route))
	if story != " put A told A put B told B told C" || tried[1].InDoubt || tried[2].State != Queued ||
		tried[2].LastError != "relay denied" {
		t.Errorf("%s gives %+v", story, tried)
	}
}

func TestAnEventThatBreaksARuleChangesNothing(t *testing.T) {
	s := sentOne(t)
	must(s.Receive("r", hit(state, "T")))
	for rule, c := range map[string]struct {
		what event
		edit func(*Entry)
	}{
		"its own moves":   {noted, func(e *Entry) { e.State = Withdrawn }},
		"not sent again":  {retried, func(e *Entry) { e.State = Queued }},
		"is not replaced": {replaced, func(e *Entry) { e.ReplacedBy = "T2" }},
		"is forgotten":    {reread, func(e *Entry) { e.Responses = nil }},
		"a person reads":  {reread, func(e *Entry) { e.history.Read = 1 }},
	} {
		_, err := s.changeByTCN("T", c.what, func(*txn, Entry) error { return nil }, c.edit)
		wantError(t, err, rule)
	}
	if e := must(s.Get("T")); e.State != Identified || !e.Unread() {
		t.Errorf("got %+v", e)
	}
}
