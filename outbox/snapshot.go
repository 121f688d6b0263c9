package outbox

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"time"
)

const (
	snapshotPattern = "outbox.db.snapshot-*"
	// Only a database between these sizes is copied. A smaller one is read quickly, and a larger is of format 1.
	minSnapshot, maxSnapshot = 8 << 20, 1 << 30
)

// viewAtLeisure is view for work that cannot be cut into spells. It works on a copy of the database, so
// that it holds up nobody. Where no copy can be made, as on a full or read-only disk, it takes the lock.
func (s *Store) viewAtLeisure(work func(*txn) error) error {
	const attempts = 5
	for range attempts {
		before, size, err := s.edition()
		if err != nil || size < minSnapshot || size > maxSnapshot {
			break
		}
		snapshot := &Store{dir: s.dir, sealer: s.sealer, lockWait: s.lockWait, now: s.now}
		if snapshot.databasePath, err = s.copyDatabase(); err != nil {
			break
		}
		// The copy was made without the lock, and is good if nothing was committed meanwhile.
		if after, _, err := s.edition(); err == nil && after == before {
			defer os.Remove(snapshot.databasePath)
			return snapshot.transact(false, work)
		}
		os.Remove(snapshot.databasePath)
	}
	return s.view(work)
}

// edition changes with every commit.
func (s *Store) edition() (id int, size int64, err error) {
	err = s.view(func(t *txn) error {
		id, size = t.ID(), t.Size()
		return nil
	})
	return id, size, err
}

func (s *Store) copyDatabase() (path string, err error) {
	from, err := os.Open(s.databasePath)
	if err != nil {
		return "", err
	}
	defer from.Close()
	to, err := os.CreateTemp(s.dir, snapshotPattern)
	if err != nil {
		return "", err
	}
	_, err = io.Copy(to, from)
	if err = errors.Join(err, to.Close()); err != nil {
		os.Remove(to.Name())
	}
	return to.Name(), err
}

// dropSnapshots removes those that a killed program left. One that is in use is young.
func (s *Store) dropSnapshots() {
	files, _ := os.ReadDir(s.dir)
	for _, file := range files {
		info, err := file.Info()
		if match, _ := filepath.Match(snapshotPattern, file.Name()); match && err == nil &&
			time.Since(info.ModTime()).Abs() > time.Hour {
			os.Remove(s.path(file.Name()))
		}
	}
}
