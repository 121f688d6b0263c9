// Package directory is what the folder, SFTP and FTP transports share: how a file
// is uploaded, signal files, and which files are ready.
package directory

import (
	"io"
	"path"
	"strings"
	"time"

	"livescan/outbox/transport"
)

// Files is one directory, here or on a server. Names hold no separator. An error is
// marked so that transport.MayHaveArrived is false if, and only if, the other side said no.
type Files interface {
	// List returns the plain files.
	List() ([]Info, error)
	Read(name string) ([]byte, error)
	// Write creates or replaces a file, as durably as the other side can.
	Write(name string, data []byte) error
	// Size fails if the file is absent or the other side does not tell.
	Size(name string) (int64, error)
	Rename(from, to string) error
	Remove(name string) error
	io.Closer
}

// Info describes a file.
type Info struct {
	Name     string
	Size     int64
	Modified time.Time
}

// Directory is both a transport.Destination and a transport.Source.
type Directory struct {
	files  Files
	signal string
	direct bool
	// listed is each file at the last List, signals its signal file, and fetched the hash of what was read.
	listed  map[string]Info
	signals map[string]string
	fetched map[string][32]byte
}

// New wraps the files of a target.
func New(files Files, target transport.Target) *Directory {
	return &Directory{files: files, signal: target.Signal, direct: target.DirectUpload}
}

func (d *Directory) signalOf(name string) string {
	return strings.TrimSuffix(name, path.Ext(name)) + "." + d.signal
}

// Close hangs up.
func (d *Directory) Close() error { return d.files.Close() }
