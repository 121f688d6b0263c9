package outbox

import (
	"errors"
	"slices"
	"time"

	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/filelock"
	"livescan/internal/sys/message"
)

// purgeBatch is how many entries are deleted under one holding of the lock.
const purgeBatch = 200

// Purge deletes the finished entries and handled responses in which nothing has
// happened since before, and returns how many. Finished means answered, replaced
// or handled, with no trouble. A purged TCN is still refused. The bytes stay in
// the file, encrypted, until Compact.
func (s *Store) Purge(before time.Time) (purged int, err error) {
	entries, _, err := s.List(Query{})
	if err != nil {
		return 0, err
	}
	entries = slices.DeleteFunc(entries, func(e Entry) bool { return !e.finishedBefore(before, s.now()) })
	for group := range slices.Chunk(entries, purgeBatch) {
		deleted := 0
		err := s.update(func(t *txn) error {
			for _, listed := range group {
				key, entry, err := t.findEntry(listed.TCN)
				if key == nil || err != nil || !entry.finishedBefore(before, s.now()) {
					continue
				}
				if err := t.deleteEntry(key, entry.Responses); err != nil {
					return err
				}
				deleted++
			}
			return nil
		})
		if err != nil {
			return purged, err
		}
		purged += deleted
	}
	err = s.update(func(t *txn) error {
		old := slices.DeleteFunc(t.unmatched(), func(r Response) bool {
			return !r.Handled || !r.ReceivedAt.Before(before)
		})
		if len(old) == 0 {
			return errNoChange
		}
		purged += len(old)
		return t.deleteResponses(old)
	})
	return purged, err
}

func (e Entry) finishedBefore(before, now time.Time) bool {
	last := e.QueuedAt
	if !e.SentAt.IsZero() {
		last = e.SentAt
	}
	if n := len(e.Responses); n > 0 {
		last = e.Responses[n-1].ReceivedAt
	}
	finished := e.State == Identified || e.State == NotIdentified || e.State != Queued && e.status().settled
	return finished && !e.Trouble(now) && last.Before(before)
}

func (t *txn) deleteResponses(responses []Response) (err error) {
	for _, response := range responses {
		err = errors.Join(err, t.deleteResponse(response))
	}
	return err
}

func (t *txn) deleteEntry(key entryKey, responses []Response) error {
	return errors.Join(t.deleteResponses(responses), t.deleteBlobs(key.blob(fileBlob), key.blob(bookingBlob)),
		t.bucket(entriesBucket).Delete(key), t.bucket(statusBucket).Delete(key))
}

// withReplica gives work a new database file. Only one such job runs in a folder at a time.
func (s *Store) withReplica(work func(*replica) error) error {
	job, err := filelock.Try(s.path("copy.lock"))
	if errors.Is(err, filelock.ErrHeld) {
		return message.Errorf("The outbox in %s is already being compacted or restored. Wait for that to finish.",
			s.dir)
	}
	if err != nil {
		return s.cannotWrite(err)
	}
	defer filelock.Release(job)
	r, err := newReplica(s.path("outbox.db.copy"))
	if err != nil {
		return s.cannotWrite(err)
	}
	defer r.discard()
	return work(r)
}

// copyInto fills r while the store stays in use, then calls finish with the store locked and r complete.
func (s *Store) copyInto(r *replica, finish func() error) error {
	apply := func(b batch) error {
		if err := r.apply(b); err != nil {
			return s.cannotWrite(err)
		}
		return nil
	}
	c, err := s.copyBlobs(apply)
	if err != nil {
		return err
	}
	return s.locked(func() error {
		err := s.transact(false, func(t *txn) error {
			last, err := c.last(t)
			if err != nil {
				return err
			}
			return apply(last)
		})
		if err != nil {
			return err
		}
		return finish()
	})
}

// Compact rewrites the file without what has been deleted. It needs free space
// for what is kept. Others go on working meanwhile. A damaged store is left alone.
func (s *Store) Compact() error {
	report, err := s.Check()
	if err != nil {
		return err
	}
	if len(report.Problems) > 0 {
		return s.damaged(errors.New("it fails its check"))
	}
	return s.withReplica(func(r *replica) error {
		return s.copyInto(r, func() error { return s.replaceWith(r) })
	})
}

func (s *Store) replaceWith(r *replica) error {
	if err := r.db.Close(); err != nil {
		return s.cannotWrite(err)
	}
	if err := atomicfile.Rename(r.path, s.path(databaseName)); err != nil {
		return s.cannotWrite(err)
	}
	return atomicfile.SyncDir(s.dir)
}
