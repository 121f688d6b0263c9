// Package folder delivers to a folder of this machine or a mounted share.
package folder

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"

	"livescan/internal/atomicfile"
	"livescan/outbox/transport"
)

type folder string

// Open returns the folder at dir, creating it if need be.
func Open(dir string) (transport.Destination, error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, fmt.Errorf("The folder cannot be created (%w). Check the address and its permissions.", err)
	}
	return folder(dir), nil
}

func (f folder) Put(name string, data []byte) error {
	path := filepath.Join(string(f), name)
	if there, err := os.ReadFile(path); err == nil && !bytes.Equal(there, data) {
		return transport.Permanent(fmt.Errorf("The destination already holds a different file named %s. Move it away, then retry.", name))
	}
	return atomicfile.Write(path, data, atomicfile.Shared)
}

func (f folder) Probe() error {
	path := filepath.Join(string(f), ".livescan-test.part")
	if err := atomicfile.Write(path, nil, atomicfile.Private); err != nil {
		return err
	}
	return os.Remove(path)
}

func (folder) Close() error { return nil }
