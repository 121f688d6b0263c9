package outbox

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"runtime"

	bolt "go.etcd.io/bbolt"

	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/filelock"
	"livescan/internal/sys/message"
)

// replica is a new database file that batches are applied to. Its large blobs go into its store's folder.
type replica struct {
	store *Store
	db    *bolt.DB
	path  string
}

func newReplica(s *Store, name string) (*replica, error) {
	path := s.path(name)
	if err := os.WriteFile(path, nil, atomicfile.Private); err != nil {
		return nil, s.cannotWrite(err)
	}
	db, err := bolt.Open(path, atomicfile.Private, &bolt.Options{Timeout: lockWait})
	if err != nil {
		return nil, s.cannotWrite(errors.Join(err, os.Remove(path)))
	}
	db.AllocSize = growthStep
	return &replica{s, db, path}, nil
}

// discard removes the file unless it has been renamed into place.
func (r *replica) discard() {
	r.db.Close()
	os.Remove(r.path)
}

func (r *replica) update(work func(*txn) error) error {
	err := r.db.Update(func(tx *bolt.Tx) error {
		t := &txn{Tx: tx, store: r.store, sealer: r.store.sealer}
		if err := t.createBuckets(); err != nil {
			return err
		}
		return errors.Join(work(t), t.syncFiles())
	})
	if err != nil && !is[writeError](err) {
		return r.store.cannotWrite(err)
	}
	return err
}

func (r *replica) apply(b batch) error {
	return r.update(func(t *txn) (err error) {
		for _, blob := range b.Blobs {
			if err := t.putSealedBlob(blob.Key, blob.Value); err != nil {
				return err
			}
		}
		for _, file := range b.files {
			err = errors.Join(err, t.nameBlobFile(file.key, file.size))
		}
		for _, bucket := range b.Buckets {
			err = errors.Join(err, t.makeLike(bucket))
		}
		if b.Last && err == nil {
			err = errors.Join(t.deleteBlobs(b.Deleted...), t.beginUpgrade(), t.setFlag(compactFlag, false))
		}
		return err
	})
}

// makeLike writes only what differs, so that a second last batch is quickly applied.
func (t *txn) makeLike(copied bucketCopy) error {
	bucket := t.bucket(copied.Name)
	if bucket == nil {
		return message.Errorf("unknown bucket %q", copied.Name)
	}
	var missing []keyValue
	var surplus [][]byte
	if wanted := copied.Records; copied.Name != blobsBucket {
		cursor := bucket.Cursor()
		for key, value := cursor.First(); key != nil; key, value = cursor.Next() {
			for ; len(wanted) > 0 && bytes.Compare(wanted[0].Key, key) < 0; wanted = wanted[1:] {
				missing = append(missing, wanted[0])
			}
			if len(wanted) > 0 && bytes.Equal(wanted[0].Key, key) && bytes.Equal(wanted[0].Value, value) {
				wanted = wanted[1:]
			} else {
				surplus = append(surplus, bytes.Clone(key))
			}
		}
		missing = append(missing, wanted...)
	}
	err := bucket.SetSequence(copied.Sequence)
	for _, key := range surplus {
		err = errors.Join(err, bucket.Delete(key))
	}
	for _, record := range missing {
		err = errors.Join(err, bucket.Put(record.Key, record.Value))
	}
	return err
}

// skipSerials moves the serial of a store that has gone back in time beyond floor and beyond any numbers used since.
// The jump is random, because one backup may be restored twice with no trace of the first time. An Interpol
// TCN may hold only the last six digits, so those too move by at least 100,000 either way.
func (t *txn) skipSerials(floor uint64) error {
	const least, sixDigits, millions = 100_000, 1_000_000, 90
	meta := t.bucket(metaBucket)
	jump := least + rand.Uint64N(sixDigits-2*least) + rand.Uint64N(millions)*sixDigits
	return meta.SetSequence(max(meta.Sequence(), floor) + jump)
}

// alone runs a job that replaces the database. Only one runs in a folder at a time.
func (s *Store) alone(job func() error) error {
	lock, err := filelock.Try(s.path("copy.lock"))
	if errors.Is(err, filelock.ErrHeld) {
		return RefusedError{message.Errorf(
			"The outbox in %s is already being compacted or restored. Wait for that to finish.", s.dir)}
	}
	if err != nil {
		return s.cannotWrite(err)
	}
	defer filelock.Release(lock)
	return job()
}

// rewrite copies the database while it stays in use, through copyBlobs. Then, with the store
// locked and the copy complete, it calls finish, and puts the copy in the database's place.
func (s *Store) rewrite(copyBlobs func(*copier, func(batch) error) error, finish func(*replica) error) error {
	r, err := newReplica(s, "outbox.db.copy")
	if err != nil {
		return err
	}
	defer r.discard()
	c := newCopier(s, true)
	if err := copyBlobs(c, r.apply); err != nil {
		return err
	}
	if err := c.copyRest(r.apply); err != nil {
		return err
	}
	// Freeing a large file takes seconds. While it is open here, that waits until the lock is given up.
	if runtime.GOOS != "windows" {
		if old, err := os.Open(s.path(databaseName)); err == nil {
			defer old.Close()
		}
	}
	return s.locked(func() error {
		err := s.transact(false, func(t *txn) error {
			if t.ID() == c.edition {
				return nil
			}
			last, err := c.last(t)
			if err != nil {
				return err
			}
			return r.apply(last)
		})
		if err == nil {
			err = finish(r)
		}
		if err != nil {
			return err
		}
		return s.replaceWith(r)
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

// Compact rewrites the database without its free space, and moves the large files of format 1 out of it.
// It needs room for what it rewrites. Others go on working meanwhile. A damaged database is left alone.
func (s *Store) Compact() error {
	return s.alone(func() error {
		err := s.rewrite((*copier).copyVerified, func(*replica) error { return nil })
		// After a failure too, which may have filled the disk with files. After damage, they may be needed.
		if err == nil || is[writeError](err) {
			err = errors.Join(err, s.sweep(os.Remove))
		}
		return err
	})
}
