// Package transport is the contract between the outbox and the ways that files
// travel. Each way lives in a folder below it.
//
// A connection is used by one goroutine and ends when the context that opened
// it ends. A Destination is closed after any error. Retrying is the outbox's job alone.
package transport

import (
	"fmt"
	"io"
	"strings"

	"livescan/internal/sys/message"
)

// MaxFileSize bounds a transaction or response, in bytes.
const MaxFileSize = 128 << 20

// Destination is an open connection that takes transactions.
type Destination interface {
	// Put returns nil only when the other side has the whole file. Except with DirectUpload,
	// a part is never visible under name. Putting the same file again is harmless.
	Put(name string, data []byte) error
	// Probe tries as much of Put as it can without delivering anything.
	Probe() error
	io.Closer
}

// Source is an open connection that holds responses.
type Source interface {
	// List returns the items that are complete and waiting.
	List() ([]string, error)
	// Fetch returns an item's files and leaves it in place.
	Fetch(item string) ([]File, error)
	// Remove deletes an item, at the latest on Close.
	Remove(item string) error
	io.Closer
}

// File is one file from a Source.
type File struct {
	Name string
	Data []byte
}

// FileName returns "<TCN>.eft". A TCN comes from a file and is never trusted as a
// path: each byte that could act in a path, command or mail header becomes %XX.
func FileName(tcn string) string {
	var name strings.Builder
	for i, c := range []byte(tcn) {
		plain := c >= '0' && c <= '9' || c >= 'A' && c <= 'Z' || c >= 'a' && c <= 'z' || c == '_'
		inner := i > 0 && (c == '-' || c == '.' && tcn[i-1] != '.' && i < len(tcn)-1)
		if (plain || inner) && (i > 0 || !isWindowsDevice(tcn)) {
			name.WriteByte(c)
		} else {
			fmt.Fprintf(&name, "%%%02X", c)
		}
	}
	return name.String() + ".eft"
}

func isWindowsDevice(name string) bool {
	stem, _, _ := strings.Cut(strings.ToUpper(name), ".")
	if len(stem) == 4 && stem[3] >= '0' && stem[3] <= '9' {
		return stem[:3] == "COM" || stem[:3] == "LPT"
	}
	return stem == "CON" || stem == "PRN" || stem == "AUX" || stem == "NUL"
}

// ReadAll reads a whole file from a source, up to MaxFileSize.
func ReadAll(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxFileSize+1))
	if len(data) > MaxFileSize {
		return nil, TooLarge()
	}
	return data, err
}

// TooLarge is the error for an item beyond MaxFileSize.
func TooLarge() error {
	return Permanent(message.Errorf("It is larger than %d MB, so it was left where it is. Move it away by hand.",
		MaxFileSize>>20))
}

// Directory is a connection that both takes transactions and holds responses.
type Directory interface {
	Destination
	Source
}
