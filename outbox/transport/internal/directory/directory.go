// Package directory is what the folder, SFTP and FTP transports share: upload
// under a hidden name and then rename, signal files, and which files are ready.
package directory

import (
	"bytes"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"livescan/internal/sys/message"
	"livescan/outbox/transport"
)

// Files is one directory, here or on a server. Names hold no separator.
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
	Name string
	Size int64
}

// Directory is both a transport.Destination and a transport.Source.
type Directory struct {
	files  Files
	signal string
	// listed is the size of each file at the last List, and signals its signal file.
	listed  map[string]int64
	signals map[string]string
}

// New wraps files. signal is the extension of signal files, or "".
func New(files Files, signal string) *Directory { return &Directory{files: files, signal: signal} }

func (d *Directory) signalOf(name string) string {
	return strings.TrimSuffix(name, path.Ext(name)) + "." + d.signal
}

// Put implements transport.Destination.
func (d *Directory) Put(name string, data []byte) error {
	if there, err := d.holds(name, data); err != nil {
		return err
	} else if !there {
		if err := d.place(name, data); err != nil {
			return err
		}
	}
	if err := d.sync(); err != nil || d.signal == "" {
		return err
	}
	if err := d.files.Write(d.signalOf(name), nil); err != nil {
		return err
	}
	return d.sync()
}

// sync makes the directory's names durable, where Files can.
func (d *Directory) sync() error {
	if syncer, can := d.files.(interface{ Sync() error }); can {
		return syncer.Sync()
	}
	return nil
}

// holds reports whether an earlier attempt got the file there. A write-only directory never says so.
func (d *Directory) holds(name string, data []byte) (bool, error) {
	size, err := d.files.Size(name)
	if err != nil {
		return false, nil
	}
	if size == int64(len(data)) {
		if there, err := d.files.Read(name); err != nil || bytes.Equal(there, data) {
			return err == nil, nil
		}
	}
	return false,
		transport.Permanent(message.Errorf(
			"The destination already holds a different file named %s. Have it moved away, then retry.", name))
}

// place uses one hidden name for each file, so that the next attempt clears up after a killed one.
func (d *Directory) place(name string, data []byte) error {
	hidden := "." + name + ".part"
	err := d.files.Write(hidden, data)
	if err == nil {
		// FTP takes a cut data connection for the end of the file.
		if size, unknown := d.files.Size(hidden); unknown == nil && size != int64(len(data)) {
			err = message.Errorf("Only %d of %d bytes arrived. The file will be sent again.", size, len(data))
		}
	}
	if err == nil {
		err = d.files.Rename(hidden, name)
	}
	if err != nil {
		_ = d.files.Remove(hidden) // the first error is the one to tell
	}
	return err
}

// Probe implements transport.Destination.
func (d *Directory) Probe() error {
	const name = ".livescan-test"
	_ = d.files.Remove(name) // left by an earlier test, if at all
	if err := d.place(name, []byte("livescan connection test\n")); err != nil {
		return err
	}
	// A drop box may forbid deleting, and delivery does not need it.
	_ = d.files.Remove(name)
	return nil
}

// unfinished are the extensions of files that their writer will rename.
var unfinished = []string{".part", ".partial", ".filepart", ".tmp", ".temp"}

// List implements transport.Source. An empty file holds nothing, or nothing yet, and is left alone.
func (d *Directory) List() ([]string, error) {
	infos, err := d.files.List()
	if err != nil {
		return nil, err
	}
	present := map[string]string{}
	for _, info := range infos {
		present[strings.ToLower(info.Name)] = info.Name
	}
	d.listed, d.signals = map[string]int64{}, map[string]string{}
	var names []string
	for _, info := range infos {
		name, extension := info.Name, strings.ToLower(path.Ext(info.Name))
		if info.Size == 0 || strings.HasPrefix(name, ".") || strings.ContainsAny(name, "/\\\r\n") ||
			slices.Contains(unfinished, extension) {
			continue
		}
		if d.signal != "" {
			d.signals[name] = present[strings.ToLower(d.signalOf(name))]
			if d.signals[name] == "" || d.signals[name] == name {
				delete(d.signals, name)
				continue
			}
		}
		d.listed[name] = info.Size
		names = append(names, name)
	}
	slices.Sort(names)
	return names, nil
}

// Fetch implements transport.Source.
func (d *Directory) Fetch(name string) ([]transport.File, error) {
	size := d.listed[name]
	if size > transport.MaxFileSize {
		return nil, transport.TooLarge()
	}
	data, err := d.files.Read(name)
	if err != nil {
		return nil, err
	}
	if int64(len(data)) != size {
		return nil, errors.New("It was still being written, or did not arrive whole. It will be fetched again.")
	}
	return []transport.File{{Name: name, Data: data}}, nil
}

// Remove implements transport.Source. A signal file goes with the last file that it marks.
func (d *Directory) Remove(name string) error {
	if size, err := d.files.Size(name); err == nil && size != d.listed[name] {
		return nil // a later response has taken the name, and awaits the next round
	}
	if err := d.files.Remove(name); err != nil {
		return err
	}
	signal, signaled := d.signals[name]
	delete(d.signals, name)
	for _, other := range d.signals {
		signaled = signaled && other != signal
	}
	if signaled {
		return d.files.Remove(signal)
	}
	return nil
}

// Close hangs up.
func (d *Directory) Close() error { return d.files.Close() }
