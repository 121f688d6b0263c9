// Package filelock takes locks that the system releases when their process dies.
package filelock

import (
	"errors"
	"math/rand/v2"
	"os"
	"time"
)

// ErrHeld means that another process, or another part of this one, has the lock.
var ErrHeld = errors.New("the lock is held")

// Try locks the file at path, creating it if need be. It never waits.
// The file's content stays readable to those who are refused.
func Try(path string) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, err
	}
	if err := lock(file); err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

// Wait is Try, tried again until patience runs out.
func Wait(path string, patience time.Duration) (*os.File, error) {
	for start := time.Now(); ; time.Sleep(time.Millisecond + rand.N(2*time.Millisecond)) {
		file, err := Try(path)
		if !errors.Is(err, ErrHeld) || time.Since(start) > patience {
			return file, err
		}
	}
}

// Release unlocks and closes file. Closing alone would leave the lock with a
// memory mapping, or with a child process that is just being started.
func Release(file *os.File) {
	unlock(file)
	file.Close()
}

// ReadOnly reports whether a lock could not be had because its disk or folder cannot be written.
// A caller that only reads may then go on without it.
func ReadOnly(err error) bool {
	return errors.Is(err, os.ErrPermission) || errors.Is(err, errWriteProtected)
}
