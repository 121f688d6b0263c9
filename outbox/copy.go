package outbox

import (
	"bytes"
	"errors"
	"os"

	bolt "go.etcd.io/bbolt"

	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/message"
)

// batchSize is how many bytes of blobs are read under one holding of the lock.
const batchSize = 8 << 20

// batch is a part of a store, still sealed. Applied in order, the batches of
// one copy give the store as it stood at the last. Backups hold them as gobs.
type batch struct {
	Blobs []keyValue
	// Last also brings the blobs deleted meanwhile and every other bucket.
	Last    bool
	Deleted [][]byte
	Buckets []bucketCopy
}

type keyValue struct{ Key, Value []byte }

type bucketCopy struct {
	Name     string
	Sequence uint64
	Records  []keyValue
}

// copier reads a store that others go on using. Blobs never change, so they
// are read a batch at a time; only the last batch has to be consistent.
type copier struct {
	copied map[string]bool
	next   []byte
}

// copyBlobs passes emit the blobs, with the store unlocked. The caller then takes the last batch.
func (s *Store) copyBlobs(emit func(batch) error) (*copier, error) {
	c := &copier{copied: map[string]bool{}, next: []byte{0}}
	for c.next != nil {
		var b batch
		err := s.view(func(t *txn) error {
			cursor := t.bucket(blobsBucket).Cursor()
			key, _ := cursor.Seek(c.next)
			for size := 0; key != nil && size < batchSize; key, _ = cursor.Next() {
				size += c.take(t, key, &b)
			}
			c.next = bytes.Clone(key)
			return nil
		})
		if err == nil {
			err = emit(b)
		}
		if err != nil {
			return nil, err
		}
	}
	return c, nil
}

// take leaves out a blob whose pages are damaged; the record that names it then fails its check.
func (c *copier) take(t *txn, key []byte, b *batch) (size int) {
	if t.store.salvaging {
		defer func() { _ = recover() }()
	}
	c.copied[string(key)] = true
	sealed := bytes.Clone(t.sealedBlob(key))
	b.Blobs = append(b.Blobs, keyValue{bytes.Clone(key), sealed})
	return len(sealed)
}

func (c *copier) last(t *txn) (batch, error) {
	b := batch{Last: true}
	present := map[string]bool{}
	for _, name := range allBuckets {
		bucket := bucketCopy{Name: name, Sequence: t.bucket(name).Sequence()}
		err := t.bucket(name).ForEach(func(key, value []byte) error {
			if name != blobsBucket {
				bucket.Records = append(bucket.Records, keyValue{bytes.Clone(key), bytes.Clone(value)})
			} else if present[string(key)] = true; !c.copied[string(key)] {
				c.take(t, key, &b)
			}
			return nil
		})
		if err != nil {
			return b, err
		}
		b.Buckets = append(b.Buckets, bucket)
	}
	for key := range c.copied {
		if !present[key] {
			b.Deleted = append(b.Deleted, []byte(key))
		}
	}
	return b, nil
}

// replica is a new database file that batches are applied to.
type replica struct {
	db   *bolt.DB
	path string
}

func newReplica(path string) (*replica, error) {
	if err := os.WriteFile(path, nil, atomicfile.Private); err != nil {
		return nil, err
	}
	db, err := bolt.Open(path, atomicfile.Private, &bolt.Options{Timeout: lockWait})
	if err != nil {
		return nil, errors.Join(err, os.Remove(path))
	}
	db.AllocSize = growthStep
	return &replica{db, path}, nil
}

// discard removes the file unless it has been renamed into place.
func (r *replica) discard() {
	r.db.Close()
	os.Remove(r.path)
}

func (r *replica) apply(b batch) error {
	return r.db.Update(func(tx *bolt.Tx) error {
		var errs []error
		for _, name := range allBuckets {
			if _, err := tx.CreateBucketIfNotExists([]byte(name)); err != nil {
				return err
			}
		}
		for _, blob := range b.Blobs {
			errs = append(errs, putSealedBlob(tx, blob.Key, blob.Value))
		}
		errs = append(errs, (&txn{Tx: tx}).deleteBlobs(b.Deleted...))
		for _, copied := range b.Buckets {
			bucket := tx.Bucket([]byte(copied.Name))
			if bucket == nil {
				return message.Errorf("unknown bucket %q", copied.Name)
			}
			errs = append(errs, bucket.SetSequence(copied.Sequence))
			for _, record := range copied.Records {
				errs = append(errs, bucket.Put(record.Key, record.Value))
			}
		}
		return errors.Join(errs...)
	})
}

// serialJump is added to the serial of a store that has gone back in time, past any numbers used since.
const serialJump = 100_000

// skipSerials moves the serial well beyond both its own value and floor.
func (r *replica) skipSerials(floor uint64) error {
	return r.db.Update(func(tx *bolt.Tx) error {
		meta := tx.Bucket([]byte(metaBucket))
		return meta.SetSequence(max(meta.Sequence(), floor) + serialJump)
	})
}
