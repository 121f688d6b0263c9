package outbox

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"time"

	"livescan/internal/sys/filelock"
	"livescan/internal/sys/message"
)

const (
	// lockWait is how long one holder may keep others waiting.
	lockWait = 4 * time.Second
	// busyTurns times lockWait bounds the wait for a lock that keeps changing hands.
	busyTurns = 8
	// holderSize is the fixed length of the note in the lock file.
	holderSize = 128
)

// locked runs work while this caller alone holds the folder. The lock is on a
// file of its own because compaction and restore replace the database file.
func (s *Store) locked(work func() error) error {
	if s.pinned.DB != nil {
		return work()
	}
	start := time.Now()
	select {
	case s.turn <- struct{}{}:
		defer func() { <-s.turn }()
	case <-time.After(busyTurns * s.lockWait):
		return s.busy(s.holder())
	}
	file, err := s.waitForLock(start)
	if err != nil {
		return err
	}
	defer filelock.Release(file)
	// The note only helps a message, so a full disk must not stop a reader here.
	note := fmt.Sprintf("%.60s, process %d\n%x", filepath.Base(os.Args[0]), os.Getpid(), rand.Uint64())
	_, _ = file.WriteAt(fmt.Appendf(nil, "%-*s", holderSize, note), 0)
	if err := s.finishRestore(); err != nil {
		return err
	}
	return work()
}

// readOnlyError says that the lock cannot be had because nothing in the folder may be changed.
type readOnlyError struct{ error }

func (e readOnlyError) Unwrap() error { return e.error }

func (s *Store) waitForLock(start time.Time) (*os.File, error) {
	holder, since := "", start
	for {
		file, err := filelock.Try(s.path(lockName))
		if err == nil {
			return file, nil
		}
		if filelock.ReadOnly(err) {
			return nil, readOnlyError{s.cannotWrite(err)}
		}
		if !errors.Is(err, filelock.ErrHeld) {
			return nil, s.cannotWrite(err)
		}
		if current := s.holder(); current != holder {
			holder, since = current, time.Now()
		}
		if time.Since(since) > s.lockWait || time.Since(start) > busyTurns*s.lockWait {
			return nil, s.busy(holder)
		}
		time.Sleep(time.Millisecond + rand.N(2*time.Millisecond))
	}
}

// holder returns the note of whoever took the lock last. It differs at every taking.
func (s *Store) holder() string {
	note, _ := os.ReadFile(s.path(lockName))
	return string(note)
}

func (s *Store) busy(note string) error {
	who, _, known := strings.Cut(note, "\n")
	if !known {
		return s.heldByStranger()
	}
	return message.Errorf("The outbox in %s is held by %s. Wait for it to finish, or end that program, and try again.",
		s.dir, who)
}

func (s *Store) heldByStranger() error {
	return message.Errorf("The outbox in %s is held by another program, such as a backup tool. "+
		"Wait for it to finish and try again.", s.dir)
}
