package outbox

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"time"

	bolt "go.etcd.io/bbolt"

	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/message"
	"livescan/outbox/internal/keystore"
)

// formatVersion changes when an older release could misread the store.
const formatVersion = 2

// serialStarts bounds a new store's serial. It starts at random, so that two fresh
// stations differ even where a TCN has room for nothing else, as in INT-I.
const serialStarts = 99_000_000

// The files of a store's folder.
const (
	databaseName = "outbox.db"
	newName      = "outbox.db.new" // a store that is being created
	keyName      = "outbox.key"
	lockName     = "outbox.lock"
	blobsName    = "outbox.files" // a folder
)

// Store is one folder's drafts, queue and responses. It is safe for concurrent use.
type Store struct {
	dir string
	// databasePath is databaseName in dir, except for a snapshot.
	databasePath string
	sealer       *keystore.Sealer
	keyring      keystore.Keyring
	// turn queues this process's callers, so that only one at a time polls the lock file.
	turn     chan struct{}
	lockWait time.Duration
	now      func() time.Time
	// salvaging reads on past damage that otherwise stops every call.
	salvaging bool
	// pinned is zero except in the model test, which has the folder to itself and keeps the database open for speed.
	pinned database
}

// Open opens the store in dir, and creates it if dir holds none.
func Open(dir string) (*Store, error) {
	s := newStore(dir)
	if err := s.open(); err != nil {
		return nil, err
	}
	// Entries of format 1 read rightly as they are, so a full or read-only disk need not stop the caller here.
	_ = s.upgradeEntries()
	return s, nil
}

func newStore(dir string) *Store {
	return &Store{
		dir: dir, databasePath: filepath.Join(dir, databaseName), keyring: keystore.System(),
		turn: make(chan struct{}, 1), lockWait: lockWait, now: time.Now,
	}
}

func (s *Store) path(name string) string { return filepath.Join(s.dir, name) }

// lacks is true only when the file is known to be absent.
func (s *Store) lacks(name string) bool {
	_, err := os.Lstat(s.path(name))
	return errors.Is(err, fs.ErrNotExist)
}

func (s *Store) open() error {
	if err := os.MkdirAll(s.dir, 0o700); err != nil {
		return message.Errorf("The station's folder cannot be created (%w). Choose a folder that you can write to.",
			err)
	}
	err := s.locked(s.createIfFresh)
	if err != nil && (!is[readOnlyError](err) || s.lacks(databaseName) || s.restoring()) {
		return err
	}
	key, _, err := keystore.Load(s.path(keyName), s.keyring)
	if err != nil {
		return err
	}
	if s.sealer, err = keystore.NewSealer(key); err != nil {
		return err
	}
	return s.view(func(*txn) error { return nil })
}

// createIfFresh makes the new database, then the key, then renames the database.
// So a key with neither database is a loss to report, and not a crash to repair.
func (s *Store) createIfFresh() error {
	if !s.lacks(databaseName) {
		s.dropAbandonedRestore()
		return nil
	}
	if !s.lacks(stageName) {
		return message.Errorf("A restore into %s is under way or was cut off. If it was cut off, run "+
			"'livescan restore' again. To start with an empty outbox instead, delete %s.", s.dir, s.path(stageName))
	}
	if !s.lacks(keyName) && s.lacks(newName) {
		return message.Errorf("The outbox file %s is missing, though its key is there. Put the file back, "+
			"or restore a backup with 'livescan restore'. To start again with an empty outbox, move %s away.",
			s.path(databaseName), s.path(keyName))
	}
	key := keystore.NewKey()
	if err := s.createDatabase(key); err != nil {
		return s.cannotWrite(err)
	}
	if _, err := keystore.Save(s.path(keyName), key, s.keyring); err != nil {
		return err
	}
	if err := atomicfile.Rename(s.path(newName), s.path(databaseName)); err != nil {
		return s.cannotWrite(err)
	}
	return errors.Join(atomicfile.SyncDir(s.dir), atomicfile.SyncDir(filepath.Dir(s.dir)))
}

func (s *Store) createDatabase(key []byte) error {
	sealer, err := keystore.NewSealer(key)
	if err != nil {
		return err
	}
	if err := os.WriteFile(s.path(newName), nil, atomicfile.Private); err != nil {
		return err
	}
	db, err := bolt.Open(s.path(newName), atomicfile.Private, &bolt.Options{Timeout: s.lockWait})
	if err != nil {
		return err
	}
	defer db.Close()
	return db.Update(func(tx *bolt.Tx) error {
		for _, name := range allBuckets {
			if _, err := tx.CreateBucket([]byte(name)); err != nil {
				return err
			}
		}
		meta := tx.Bucket([]byte(metaBucket))
		return errors.Join(
			meta.SetSequence(rand.Uint64N(serialStarts)),
			meta.Put([]byte(versionKey), []byte(strconv.Itoa(formatVersion))),
			meta.Put([]byte(keyCheckKey), sealer.Index([]byte(keyCheckKey))))
	})
}

// KeyInKeyring reports whether the key is in the system's keyring, as against the key file.
func (s *Store) KeyInKeyring() (bool, error) {
	_, inKeyring, err := keystore.Load(s.path(keyName), s.keyring)
	return inKeyring, err
}

// MoveKey moves the key into the system's keyring, or into the key file.
func (s *Store) MoveKey(toKeyring bool) error {
	key, inKeyring, err := keystore.Load(s.path(keyName), s.keyring)
	if err != nil || inKeyring == toKeyring {
		return err
	}
	ring := s.keyring
	if !toKeyring {
		ring = nil
	}
	return s.locked(func() error {
		if err := s.transact(false, func(*txn) error { return nil }); err != nil {
			return err
		}
		if inKeyring, err := keystore.Save(s.path(keyName), key, ring); err != nil || inKeyring == toKeyring {
			return err
		}
		return errors.New("No unlocked keyring answered, so the key stays in its file. Run this from the desktop.")
	})
}

// NextSerial returns a number that this store has never returned.
func (s *Store) NextSerial() (serial uint64, err error) {
	err = s.update(func(t *txn) error {
		serial, err = t.bucket(metaBucket).NextSequence()
		return err
	})
	return serial, err
}

// ReturnSerial takes back a serial that went into no transaction, unless a later one has been drawn.
func (s *Store) ReturnSerial(serial uint64) error {
	return s.update(func(t *txn) error {
		if meta := t.bucket(metaBucket); meta.Sequence() == serial {
			return meta.SetSequence(serial - 1)
		}
		return nil
	})
}

// SetSecret keeps a password under a name, encrypted. An empty one is forgotten.
func (s *Store) SetSecret(name, secret string) error {
	return s.update(func(t *txn) error {
		if secret == "" {
			return t.bucket(secretsBucket).Delete(t.index(name))
		}
		return t.put(secretsBucket, t.index(name), secret)
	})
}

// Secret returns the password kept under a name, or "".
func (s *Store) Secret(name string) (secret string, err error) {
	err = s.view(func(t *txn) error {
		_, err := t.get(secretsBucket, t.index(name), &secret)
		return err
	})
	return secret, err
}
