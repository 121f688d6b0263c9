package outbox

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"runtime/debug"
	"strconv"

	bolt "go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/filelock"
	"livescan/internal/sys/message"
	"livescan/outbox/internal/keystore"
)

// The buckets. A key that could name anyone is a keyed hash ("index").
const (
	metaBucket      = "meta"      // version and key check; its sequence is the TCN serial
	entriesBucket   = "entries"   // entry number -> sealed Entry
	statusBucket    = "status"    // entry number -> status, in clear
	tcnsBucket      = "tcns"      // index of a TCN -> entry number, or after a purge its ending
	draftsBucket    = "drafts"    // index of a draft's id -> sealed draftRecord
	responsesBucket = "responses" // index of a matched response file -> entry number
	unmatchedBucket = "unmatched" // index of any other response file -> sealed Response
	secretsBucket   = "secrets"   // index of a name -> sealed password
	wordingsBucket  = "wordings"  // index of an agency and its words -> sealed Wording
	blobsBucket     = "blobs"     // see blob.go
	trashBucket     = "trash"     // key of a deleted blob whose file may still be there

	versionKey  = "version"
	keyCheckKey = "key check"
)

// growthStep is how far the file grows ahead of need. bbolt's own 16 MB would hide what compaction frees.
const growthStep = 1 << 20

var allBuckets = []string{metaBucket, entriesBucket, statusBucket, tcnsBucket, draftsBucket, responsesBucket,
	unmatchedBucket, secretsBucket, wordingsBucket, blobsBucket, trashBucket}

// txn is one bbolt transaction with the store's encryption around its values.
type txn struct {
	*bolt.Tx
	store  *Store
	sealer *keystore.Sealer
	file   *os.File
	// wroteFiles says that the blobs' folder must be synced before the commit.
	wroteFiles bool
}

// errNoChange ends an update that has nothing to write, which saves two syncs.
var errNoChange = errors.New("no change")

func (s *Store) view(work func(*txn) error) error {
	read := func() error { return s.transact(false, work) }
	err := s.locked(read)
	if is[readOnlyError](err) && !s.restoring() {
		return read() // bbolt's own lock keeps out a writer with more rights
	}
	return err
}

func (s *Store) update(work func(*txn) error) error {
	return s.locked(func() error { return s.transact(true, work) })
}

// database is the open file.
type database struct {
	*bolt.DB
	file *os.File
}

// open leaves file set even if bbolt panics, so that its lock can be given up.
func (d *database) open(s *Store, write bool) (err error) {
	d.DB, err = bolt.Open(s.databasePath, atomicfile.Private, &bolt.Options{
		ReadOnly: !write, Timeout: s.lockWait,
		OpenFile: func(path string, flag int, _ os.FileMode) (_ *os.File, err error) {
			// Without this, bbolt would make a new database out of a missing or emptied file.
			if d.file, err = os.OpenFile(path, flag&^os.O_CREATE, 0); err != nil {
				return nil, err
			}
			if err = checkHeaders(d.file, s.salvaging); err != nil {
				d.file.Close()
			}
			return d.file, err
		},
	})
	if err != nil {
		return s.cannotOpen(err)
	}
	d.AllocSize = growthStep
	return nil
}

// transact opens the database, runs one transaction and closes it. The caller holds the lock.
func (s *Store) transact(write bool, work func(*txn) error) (err error) {
	db := s.pinned
	// bbolt trusts its file: on a damaged one it panics, or faults in its memory map.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			filelock.Release(db.file)
			err = s.damaged(message.Errorf("%v", cause))
		}
	}()
	if db.DB == nil {
		if err := db.open(s, write); err != nil {
			return err
		}
		defer db.Close()
	}
	tx, err := db.Begin(write)
	if err != nil {
		return s.cannotOpen(err)
	}
	defer tx.Rollback() //nolint:errcheck // it fails only after Commit
	t := &txn{Tx: tx, store: s, sealer: s.sealer, file: db.file}
	if err := t.checkFormat(); err != nil {
		return err
	}
	if write {
		if err := t.beginUpgrade(); err != nil {
			return s.cannotWrite(err)
		}
	}
	if err := work(t); err != nil || !write {
		if errors.Is(err, errNoChange) {
			return nil
		}
		return err
	}
	if err := t.syncFiles(); err != nil {
		return err
	}
	if err := tx.Commit(); err != nil {
		return s.cannotWrite(err)
	}
	return nil
}

func (t *txn) version() (int, error) {
	return strconv.Atoi(string(t.bucket(metaBucket).Get([]byte(versionKey))))
}

func (t *txn) checkFormat() error {
	s := t.store
	if info, err := t.file.Stat(); err == nil && info.Size() < t.Size() && !s.salvaging {
		return s.damaged(errCutShort)
	}
	meta := t.bucket(metaBucket)
	if meta == nil {
		return s.damaged(errors.New("it is not an outbox"))
	}
	version, err := t.version()
	if err != nil {
		return s.damaged(errors.New("it has no format version"))
	}
	if version > formatVersion {
		return message.Errorf("The outbox in %s has format %d, and this livescan reads up to format %d. "+
			"Install the newer livescan.", s.dir, version, formatVersion)
	}
	if !bytes.Equal(meta.Get([]byte(keyCheckKey)), t.index(keyCheckKey)) {
		return message.Errorf("The key in %s does not belong to this outbox. Nothing was changed. "+
			"Put the right key file back, or restore a backup with 'livescan restore'.", s.path(keyName))
	}
	return nil
}

func (s *Store) cannotOpen(err error) error {
	if errors.Is(err, bolterrors.ErrTimeout) {
		return s.heldByStranger()
	}
	if _, system := errors.AsType[*fs.PathError](err); system {
		return message.Errorf("The outbox cannot be opened (%w). Check that the disk is connected and that this user "+
			"owns the station's folder.", err)
	}
	return s.damaged(err)
}

func (s *Store) damaged(cause error) error {
	return message.Errorf("The outbox file %s is damaged (%w). It was left as it is. "+
		"Restore a backup with 'livescan restore', or save what can be read with 'livescan check --salvage'.",
		s.path(databaseName), cause)
}

// writeError is a fault of the disk, as against one of what it holds.
type writeError struct{ error }

func (e writeError) Unwrap() error { return e.error }

func (s *Store) cannotWrite(cause error) error {
	return writeError{message.Errorf("The outbox in %s could not be written (%w). Everything saved before is safe. "+
		"Free some disk space or correct the folder's permissions, and try again.", s.dir, cause)}
}

func (t *txn) bucket(name string) *bolt.Bucket { return t.Bucket([]byte(name)) }

func (t *txn) index(name string) []byte { return t.sealer.Index([]byte(name)) }

// place binds a sealed value to its bucket and key.
func place(bucket string, key []byte) []byte { return append([]byte(bucket+"/"), key...) }

func (s *Store) unseal(bucket string, key, sealed []byte) ([]byte, error) {
	plain, err := s.sealer.Open(place(bucket, key), sealed)
	if err != nil {
		return nil, s.damaged(message.Errorf("%s %s is missing or altered", bucket, hex.EncodeToString(key)))
	}
	return plain, nil
}

// put stores record as sealed JSON.
func (t *txn) put(bucket string, key []byte, record any) error {
	plain, err := json.Marshal(record)
	if err != nil {
		return err
	}
	return t.bucket(bucket).Put(key, t.sealer.Seal(place(bucket, key), plain))
}

// get reads what put stored.
func (t *txn) get(bucket string, key []byte, record any) (found bool, err error) {
	sealed := t.bucket(bucket).Get(key)
	if sealed == nil {
		return false, nil
	}
	plain, err := t.store.unseal(bucket, key, sealed)
	if err != nil {
		return true, err
	}
	return true, json.Unmarshal(plain, record)
}

func (t *txn) has(bucket string, key []byte) bool {
	found, _ := t.bucket(bucket).Cursor().Seek(key)
	return bytes.Equal(found, key)
}

// keys returns a bucket's keys. A store of format 1 lacks some buckets.
func (t *txn) keys(bucket string) (keys [][]byte) {
	if t.bucket(bucket) == nil {
		return nil
	}
	cursor := t.bucket(bucket).Cursor()
	for key, _ := cursor.First(); key != nil; key, _ = cursor.Next() {
		keys = append(keys, bytes.Clone(key))
	}
	return keys
}
