// Package keystore keeps a store's master key in the system's keyring, or else
// in an owner-only file, and seals data under it. It never prompts.
package keystore

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"io/fs"
	"os"

	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/message"
)

const (
	keyFileVersion = 1
	// KeySize is the length of a master key in bytes.
	KeySize = 32
)

// keyFile holds the key, or the name under which the keyring holds it.
type keyFile struct {
	Version int    `json:"version"`
	Key     []byte `json:"key,omitempty"`
	Keyring string `json:"keyring,omitempty"`
}

// Keyring is a system's store of secrets. Its calls return within seconds and show nothing.
type Keyring interface {
	Set(name string, key []byte) error
	Get(name string) ([]byte, error)
}

// NewKey returns a fresh master key.
func NewKey() []byte {
	key := make([]byte, KeySize)
	rand.Read(key)
	return key
}

// Save keeps key in ring if ring is not nil and works, else in the file at path.
// It reports whether the keyring took it.
func Save(path string, key []byte, ring Keyring) (inKeyring bool, err error) {
	file := keyFile{Version: keyFileVersion, Key: key}
	if name := rand.Text(); ring != nil && ring.Set(name, key) == nil {
		// The only copy is not left with a keyring that cannot give it back.
		if kept, err := ring.Get(name); err == nil && string(kept) == string(key) {
			file.Key, file.Keyring = nil, name
		}
	}
	data, err := json.Marshal(file)
	if err != nil {
		return false, err
	}
	return file.Keyring != "", atomicfile.Write(path, append(data, '\n'), atomicfile.Private)
}

// Load returns the key that Save kept.
func Load(path string, ring Keyring) (key []byte, inKeyring bool, err error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, false, message.Errorf("The key file %s is missing, so the outbox cannot be read. "+
			"Nothing was changed. Put the key file back, or restore a backup with 'livescan restore'.", path)
	}
	if err != nil {
		return nil, false, message.Errorf("The key file cannot be read (%w). Run livescan as the user who owns it.",
			err)
	}
	var file keyFile
	err = json.Unmarshal(data, &file)
	switch {
	case err == nil && file.Version > keyFileVersion:
		return nil, false, message.Errorf("The key file %s was written by a newer livescan. Install the newer version.",
			path)
	case err == nil && file.Keyring != "":
		key, err := fromKeyring(ring, file.Keyring)
		return key, true, err
	case err != nil || len(file.Key) != KeySize:
		return nil, false, message.Errorf("The key file %s is damaged, so the outbox cannot be read. "+
			"Nothing was changed. Put a good copy back, or restore a backup with 'livescan restore'.", path)
	}
	return file.Key, false, nil
}

func fromKeyring(ring Keyring, name string) ([]byte, error) {
	var key []byte
	err := errNoKeyring
	if ring != nil {
		key, err = ring.Get(name)
	}
	if err == nil && len(key) != KeySize {
		err = errNotInKeyring
	}
	if err != nil {
		return nil, message.Errorf("The outbox's key is kept in the system keyring, which did not give it (%w). "+
			"Nothing was changed. Sign in to the desktop and unlock the keyring. To work without a desktop, "+
			"run 'livescan outbox key file' there once.", err)
	}
	return key, nil
}

var (
	errNoKeyring    = errors.New("no keyring is running")
	errNotInKeyring = errors.New("the key is not in it")
)
