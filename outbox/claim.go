package outbox

import (
	"encoding/hex"
	"errors"
	"os"
	"time"

	"livescan/internal/sys/filelock"
)

// claim is one sender's sole right to an entry. It is a lock on a file, so a
// killed sender's claim is free at once. Claim files are made and removed only
// under the store's lock; otherwise two senders could lock two files of one name.
type claim struct{ file *os.File }

// tryClaim returns filelock.ErrHeld while another sender has the entry.
func (t *txn) tryClaim(key entryKey) (claim, error) {
	file, err := filelock.Try(t.store.path("sending-" + hex.EncodeToString(key) + ".lock"))
	if err != nil && !errors.Is(err, filelock.ErrHeld) {
		err = t.store.cannotWrite(err)
	}
	return claim{file}, err
}

// end gives the claim up under the store's lock.
func (c claim) end() {
	c.abandon()
	_ = os.Remove(c.file.Name())
}

// abandon gives the claim up and leaves its file to the next sender.
func (c claim) abandon() {
	if c.file != nil {
		filelock.Release(c.file)
	}
}

// changeIdle changes an entry that nobody is sending.
func (s *Store) changeIdle(tcn string, change func(*Entry) error) (entry Entry, err error) {
	err = s.update(func(t *txn) error {
		var key entryKey
		if key, entry, err = t.entry(tcn); err != nil {
			return err
		}
		claim, err := t.tryClaim(key)
		if errors.Is(err, filelock.ErrHeld) {
			return refusef("The transaction %s is being sent at this moment. Look again when that has ended.", tcn)
		}
		if err != nil {
			return err
		}
		defer claim.end()
		if err := change(&entry); err != nil {
			return err
		}
		return t.putEntry(key, entry)
	})
	return entry, err
}

// Retry queues an unanswered entry to be sent at once, under the same TCN.
// For an entry that was sent, the agency gets a duplicate.
func (s *Store) Retry(tcn string) (Entry, error) {
	return s.changeIdle(tcn, func(e *Entry) error {
		switch {
		case e.ReplacedBy != "":
			return refusef("The transaction %s has been replaced by %s. Send that one instead.", tcn, e.ReplacedBy)
		case len(e.Responses) > 0:
			return refusef("The agency has answered the transaction %s, so it cannot be sent again. "+
				"If it was rejected, fix and resubmit it.", tcn)
		}
		e.InDoubt = e.InDoubt || e.State == Sent
		e.setError(nil)
		e.State, e.NextTry, e.Handled = Queued, time.Time{}, false
		return nil
	})
}

// Withdraw keeps an unsent entry from being sent. It stays in the store, and Retry brings it back.
func (s *Store) Withdraw(tcn string) (Entry, error) {
	return s.changeIdle(tcn, func(e *Entry) error {
		if !e.Unsent() {
			return refusef("The transaction %s has already been sent, so it cannot be withdrawn here. "+
				"Ask the agency to cancel it.", tcn)
		}
		e.State, e.NextTry = Withdrawn, time.Time{}
		return nil
	})
}

// MarkHandled stops a rejected, failed or overdue entry from counting as trouble.
func (s *Store) MarkHandled(tcn string) (Entry, error) {
	return s.changeIdle(tcn, func(e *Entry) error {
		if e.State == Queued {
			return refusef("The transaction %s is still waiting to be sent. Correct the destination, or withdraw it.",
				tcn)
		}
		e.Handled = true
		return nil
	})
}
