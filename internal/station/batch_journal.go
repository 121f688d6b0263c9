package station

import (
	"path/filepath"
	"time"

	"livescan/internal/sys/filelock"
)

// BatchJournal is the file in Dir that lists the cards that batches have built.
// Without it a restored station would send them all again under new TCNs.
const BatchJournal = "card-batches.db"

// HoldBatchJournal takes turns between a batch, which changes the journal in dir, and a backup, which copies it.
func HoldBatchJournal(dir string) (release func(), err error) {
	lock, err := filelock.Wait(filepath.Join(dir, "card-batches.lock"), time.Minute)
	return func() { filelock.Release(lock) }, err
}
