package outbox

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"slices"
	"time"

	"livescan/outbox/transport"
)

// changeByTCN applies an event to an entry unless check refuses it.
func (s *Store) changeByTCN(tcn string, what event, check func(*txn, Entry) error,
	edit func(*Entry)) (entry Entry, err error) {
	err = s.update(func(t *txn) error {
		var key entryKey
		if key, entry, err = t.entry(tcn); err != nil {
			return err
		}
		if err := check(t, entry); err != nil {
			return err
		}
		entry, err = t.change(key, entry, what, edit)
		return err
	})
	return entry, err
}

// Retriable reports whether Retry can queue the entry again.
func (e Entry) Retriable() bool { return e.checkRetry() == nil }

func (e Entry) checkRetry() error {
	switch {
	case e.ReplacedBy != "":
		return refusef("The transaction %s has been replaced by %s. Send that one instead.", e.TCN, e.ReplacedBy)
	case e.answered() || e.Has(ResultRejected) || e.history.Outdated:
		return refusef("The agency has answered the transaction %s, so it cannot be sent again. "+
			"If it was rejected, fix and resubmit it.", e.TCN)
	case e.Twin != "":
		return RefusedError{errTwin(e.Twin)}
	}
	return nil
}

// Retry queues an unanswered entry to be sent at once, under the same TCN.
// For an entry that was sent, the agency gets a duplicate.
func (s *Store) Retry(tcn string) (Entry, error) {
	return s.changeByTCN(tcn, retried, func(t *txn, e Entry) error {
		return cmp.Or(t.checkIdle(e), e.checkRetry(), t.checkLatest(e))
	}, func(e *Entry) {
		e.InDoubt = e.InDoubt || !e.Unsent()
		e.setError(nil)
		e.State, e.NextTry, e.Handled, e.Held = Queued, time.Time{}, false, false
	})
}

// Withdraw keeps an unsent entry from being sent. It stays in the store, and Retry brings it back.
// If it is a correction, what it corrected is flagged again.
func (s *Store) Withdraw(tcn string) (Entry, error) {
	return s.changeByTCN(tcn, withdrawn, func(t *txn, e Entry) error {
		if !e.Unsent() {
			return refusef("The transaction %s has already been sent, so it cannot be withdrawn here. "+
				"Ask the agency to cancel it.", tcn)
		}
		return t.checkIdle(e)
	}, func(e *Entry) { e.State, e.NextTry, e.Held = Withdrawn, time.Time{}, false })
}

// MarkHandled says that an entry's answers have been read and its trouble dealt with, which ends its flag.
// It does not make the entry clear.
func (s *Store) MarkHandled(tcn string) (Entry, error) { return s.markHandled(tcn, nil) }

// MarkHandledAsSeen is MarkHandled for an entry on show. It refuses if more has come since.
func (s *Store) MarkHandledAsSeen(seen Entry) (Entry, error) { return s.markHandled(seen.TCN, &seen) }

func (s *Store) markHandled(tcn string, seen *Entry) (Entry, error) {
	return s.changeByTCN(tcn, noted, func(_ *txn, e Entry) error {
		if seen != nil && !e.hasNothingNewer(*seen) {
			return refusef("Something new has come for the transaction %s. Read it first.", tcn)
		}
		if e.State == Queued {
			return refusef("The transaction %s is still waiting to be sent. Correct the destination, or withdraw it.",
				tcn)
		}
		return nil
	}, func(e *Entry) { e.Handled, e.history.Read = true, len(e.Responses) })
}

func (e Entry) hasNothingNewer(seen Entry) bool {
	return e.State == seen.State && len(e.Responses) == len(seen.Responses) && e.Twin == seen.Twin &&
		slices.Equal(e.history.Fragments, seen.history.Fragments)
}

// MarkShown says that an entry has been shown with its answers, and returns it as it then stands.
// That is reading enough for a plain identification. Anything doubtful stays flagged until MarkHandled.
func (s *Store) MarkShown(seen Entry) (Entry, error) {
	if !seen.Unread() || !seen.plainHit() {
		return seen, nil
	}
	return s.changeByTCN(seen.TCN, noted, func(*txn, Entry) error { return nil },
		func(e *Entry) { e.history.Read = max(e.history.Read, min(len(seen.Responses), len(e.Responses))) })
}

// Bounce fails an entry whose file came back undelivered, with the reason. notice is what came back, and
// the same notice acts once. Nothing changes for an entry that the agency has answered, or that is not out.
// The entry stays in doubt unless transport.NotDelivered marks the reason.
func (s *Store) Bounce(tcn string, reason error, notice []byte) (entry Entry, changed bool, err error) {
	sum := sha256.Sum256(notice)
	id := hex.EncodeToString(sum[:8])
	entry, err = s.changeByTCN(tcn, bounced, func(_ *txn, e Entry) error {
		out := e.history.Departures > 0 && (e.InDoubt || !e.Unsent())
		if changed = out && !e.answered() && !e.Has(ResultRejected) &&
			!slices.Contains(e.history.Bounces, id); changed {
			return nil
		}
		return errNoChange
	}, func(e *Entry) {
		// A notice does not say which of several copies came back.
		e.InDoubt = e.history.Departures > 1 || reason != nil && transport.MayHaveArrived(reason)
		if e.history.Bounces = append(slices.Clip(e.history.Bounces), id); e.State != Withdrawn {
			e.fail(cmp.Or(reason, errBounced))
		}
	})
	return entry, changed && err == nil, err
}

var errBounced = errors.New("The file came back undelivered. Check the destination, and send it again.")
