package atomicfile

import (
	"errors"

	"golang.org/x/sys/windows"
)

// inUse reports whether err is how Windows refuses to move or replace an open file.
func inUse(err error) bool {
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_ACCESS_DENIED)
}
