// Package dynlib loads C libraries at run time, so that the program builds and starts without them.
package dynlib

import (
	"github.com/ebitengine/purego"

	"livescan/internal/sys/message"
)

// Library is a loaded library. It stays loaded for good: its threads may outlive any one use.
type Library struct {
	name   string
	handle uintptr
	err    error
}

// Open loads a library by its path, or by its name from the system's library folders.
func Open(name string) (*Library, error) {
	handle, err := open(name)
	if err != nil {
		return nil, err
	}
	return &Library{name: name, handle: handle}, nil
}

// Bind points the function variable at target to the library's function of that name.
// A function that is missing shows in Err.
func Bind[F any](l *Library, name string, target *F) {
	address, err := lookup(l.handle, name)
	if err == nil {
		purego.RegisterFunc(target, address)
	} else if l.err == nil {
		l.err = message.Errorf("%s has no function %s", l.name, name)
	}
}

// Address returns the address of the library's function of that name, or 0.
func (l *Library) Address(name string) uintptr {
	address, _ := lookup(l.handle, name)
	return address
}

// Err returns the first failure of Bind.
func (l *Library) Err() error { return l.err }
