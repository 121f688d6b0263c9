package outbox

import (
	"bytes"
	"errors"
	"os"
	"time"
)

// batchSize is how many bytes of blobs are held in memory at a time.
const batchSize = 8 << 20

// batch is a part of a store, still sealed. Applied in order, the batches of
// one copy give the store as it stood at the last. Backups hold them as gobs.
type batch struct {
	Blobs []keyValue
	// Last also brings the blobs deleted meanwhile and every other bucket.
	Last    bool
	Deleted [][]byte
	Buckets []bucketCopy

	// files are the blobs that are still to be read from their files or, in place, only to be named.
	files []blobFile
}

type keyValue struct{ Key, Value []byte }

type blobFile struct {
	key  []byte
	size int
}

type bucketCopy struct {
	Name     string
	Sequence uint64
	Records  []keyValue
}

// copier reads a store that others go on using. Blobs never change, so they
// are read a batch at a time; only the last batch has to be consistent.
type copier struct {
	store *Store
	// inPlace says that the copy will take the store's place, and shares its files.
	inPlace bool
	// sound has a key for each blob that was copied, and says whether it passed.
	sound   map[string]bool
	lineage []byte
	// edition is the number of the transaction that the last batch was read from.
	edition int
}

func newCopier(s *Store, inPlace bool) *copier {
	return &copier{store: s, inPlace: inPlace, sound: map[string]bool{}}
}

// lineageKey holds a value that each restore changes, since entry numbers may then mean other entries.
const lineageKey = "lineage"

func (c *copier) checkLineage(t *txn) error {
	now := append([]byte{0}, t.bucket(metaBucket).Get([]byte(lineageKey))...)
	if c.lineage != nil && !bytes.Equal(c.lineage, now) {
		return errors.New("A backup was restored meanwhile. Try again.")
	}
	c.lineage = now
	return nil
}

// copyBlobs passes emit the blobs that it has not had, with the store unlocked.
func (c *copier) copyBlobs(emit func(batch) error) error {
	for next := []byte{0}; next != nil; {
		var b batch
		start := time.Now()
		err := c.store.view(func(t *txn) error {
			cursor := t.bucket(blobsBucket).Cursor()
			key, _ := cursor.Seek(next)
			for size, start := 0, time.Now(); key != nil && size < batchSize && time.Since(start) < spell; {
				size += c.take(t, key, &b)
				key, _ = cursor.Next()
			}
			next = bytes.Clone(key)
			return c.checkLineage(t)
		})
		if next != nil && time.Since(start) > spell {
			time.Sleep(breather)
		}
		if err == nil && len(b.Blobs)+len(b.files) > 0 {
			c.verify(&b)
			err = emit(b)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// take leaves out a blob whose pages are damaged; the record that names it then fails its check.
func (c *copier) take(t *txn, key []byte, b *batch) (size int) {
	if _, had := c.sound[string(key)]; had {
		return 0
	}
	if t.store.salvaging {
		defer func() { _ = recover() }()
	}
	if size = t.fileSize(key); size > 0 {
		if b.files = append(b.files, blobFile{bytes.Clone(key), size}); c.inPlace {
			return 0
		}
		return size
	}
	sealed := bytes.Clone(t.sealedBlob(key))
	b.Blobs = append(b.Blobs, keyValue{bytes.Clone(key), sealed})
	return len(sealed)
}

// verify reads a batch's files and decrypts its blobs. A file that has gone was purged, or is missed later.
func (c *copier) verify(b *batch) {
	for _, file := range b.files {
		if c.inPlace {
			c.sound[string(file.key)] = true // it is not being copied
		} else if sealed, err := os.ReadFile(c.store.blobPath(file.key)); err == nil {
			b.Blobs = append(b.Blobs, keyValue{file.key, sealed})
		}
	}
	for _, blob := range b.Blobs {
		_, err := c.store.unseal(blobsBucket, blob.Key, blob.Value)
		c.sound[string(blob.Key)] = err == nil
	}
}

// copyVerified is copyBlobs for a copy that must hold no damage.
func (c *copier) copyVerified(emit func(batch) error) error {
	if err := c.copyBlobs(emit); err != nil {
		return err
	}
	a := newAudit(c.sound)
	err := a.checkRecords(c.store)
	// The pages of a store of format 1 take too long to check, and a copy has new ones.
	if large, _ := c.store.NeedsCompacting(); err == nil && !large {
		err = a.checkPages(c.store)
	}
	if err == nil && len(a.Problems) > a.harmless {
		err = c.failsItsCheck()
	}
	if err != nil {
		return err
	}
	return c.copyBlobs(emit) // those that came meanwhile, so that few are left for the last batch
}

func (c *copier) failsItsCheck() error { return c.store.damaged(errors.New("it fails its check")) }

// copyRest passes emit the last batch, with the store unlocked.
func (c *copier) copyRest(emit func(batch) error) error {
	var last batch
	err := c.store.view(func(t *txn) (err error) {
		last, err = c.last(t)
		return err
	})
	if err != nil {
		return err
	}
	return emit(last)
}

func (c *copier) last(t *txn) (batch, error) {
	b := batch{Last: true}
	for _, name := range allBuckets {
		if t.bucket(name) != nil && name != trashBucket {
			b.Buckets = append(b.Buckets, t.copyBucket(name))
		}
	}
	present := 0
	cursor := t.bucket(blobsBucket).Cursor()
	for key, _ := cursor.First(); key != nil; key, _ = cursor.Next() {
		present++
		c.take(t, key, &b)
	}
	c.verify(&b)
	nothingDeleted, passed := present == len(c.sound), 0
	for key, sound := range c.sound {
		if (!nothingDeleted || !sound) && !t.hasBlob([]byte(key)) {
			b.Deleted = append(b.Deleted, []byte(key))
			delete(c.sound, key)
		} else if sound {
			passed++
		}
	}
	// One that failed as it was copied must not pass because a second reading was lucky.
	if passed != present && !t.store.salvaging {
		return b, c.failsItsCheck()
	}
	c.edition = t.ID()
	return b, c.checkLineage(t)
}

// copyBucket shares a few buffers among all the records, to hold the lock more briefly.
func (t *txn) copyBucket(name string) bucketCopy {
	copied := bucketCopy{Name: name, Sequence: t.bucket(name).Sequence()}
	if name == blobsBucket {
		return copied
	}
	var buffer []byte
	keep := func(data []byte) []byte {
		if len(data) > cap(buffer)-len(buffer) {
			buffer = make([]byte, 0, max(len(data), min(2*cap(buffer), 1<<20)))
		}
		buffer = append(buffer, data...)
		return buffer[len(buffer)-len(data):]
	}
	cursor := t.bucket(name).Cursor()
	for key, value := cursor.First(); key != nil; key, value = cursor.Next() {
		copied.Records = append(copied.Records, keyValue{keep(key), keep(value)})
	}
	return copied
}
