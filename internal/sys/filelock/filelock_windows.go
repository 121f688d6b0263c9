package filelock

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

const errWriteProtected = windows.ERROR_WRITE_PROTECT

// beyondContent is the locked byte. Windows refuses to read a locked range.
func beyondContent() *windows.Overlapped { return &windows.Overlapped{OffsetHigh: 1} }

func lock(file *os.File) error {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	err := windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, beyondContent())
	if errors.Is(err, windows.ERROR_LOCK_VIOLATION) {
		return ErrHeld
	}
	return err
}

func unlock(file *os.File) {
	_ = windows.UnlockFileEx(windows.Handle(file.Fd()), 0, 1, 0, beyondContent())
}
