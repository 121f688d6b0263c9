// Package filelock takes locks that the system releases when their process dies.
package filelock

import (
	"errors"
	"os"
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

// Release unlocks and closes file. Closing alone would leave the lock with a
// memory mapping, or with a child process that is just being started.
func Release(file *os.File) {
	unlock(file)
	file.Close()
}
