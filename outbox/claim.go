package outbox

import (
	"encoding/hex"
	"errors"
	"os"

	"livescan/internal/sys/filelock"
)

// claim is one sender's sole right to an entry. It is a lock on a file, so a
// killed sender's claim is free at once. Claim files are made and removed only
// under the store's lock; otherwise two senders could lock two files of one name.
type claim struct{ file *os.File }

// tryClaim returns filelock.ErrHeld while another sender has the entry.
func (t *txn) tryClaim(tcn string) (claim, error) {
	file, err := filelock.Try(t.store.path("sending-" + hex.EncodeToString(t.index(tcn)) + ".lock"))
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

// checkIdle refuses an entry that is being uploaded. None can begin while the transaction lasts.
func (t *txn) checkIdle(e Entry) error {
	if !e.InDoubt { // an upload is in doubt from its start
		return nil
	}
	claim, err := t.tryClaim(e.TCN)
	if errors.Is(err, filelock.ErrHeld) {
		return refusef("The transaction %s is being sent at this moment. Look again when that has ended.", e.TCN)
	}
	if err == nil {
		claim.end()
	}
	return err
}
