package operators

import (
	"cmp"
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/filelock"
	"livescan/internal/sys/message"
	"livescan/internal/sys/textfile"
)

// FileName is the file of accounts in a station's folder.
const FileName = "operators.json"

const (
	lockName = "operators.lock"
	lockWait = 30 * time.Second
	version  = 1
	maxBytes = 16 << 20
)

type file struct {
	Version  int      `json:"version"`
	Accounts accounts `json:"operators"`
}

type account struct {
	Operator
	// Failures counts the wrong passwords in a row.
	Failures int `json:"failures,omitempty"`
	// Passwords holds the present one, then the earlier ones.
	Passwords []hash `json:"passwords"`
}

type accounts []account

func (all accounts) find(id string) *account {
	if i := slices.IndexFunc(all, func(a account) bool { return a.ID == CanonicalID(id) }); i >= 0 {
		return &all[i]
	}
	return nil
}

func (all accounts) haveAdministrator() bool {
	return slices.ContainsFunc(all, func(a account) bool { return a.Role == Administrator })
}

func (r Roster) load() (accounts, error) {
	path := filepath.Join(r.Dir, FileName)
	text, err := textfile.Read(path, maxBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return parse(path, []byte(text))
}

// parse never takes a damaged file for an empty one, which would open the station to anyone.
func parse(path string, data []byte) (accounts, error) {
	var f file
	err := json.Unmarshal(data, &f)
	if f.Version > version {
		return nil, message.Errorf("The operators in %s were saved by a newer livescan. Install that version.", path)
	}
	unusable := func(a account) bool {
		_, err := a.Tidied()
		return err != nil || len(a.Passwords) == 0 || len(a.Passwords) > remembered ||
			slices.ContainsFunc(a.Passwords, hash.outOfBounds)
	}
	if err != nil || f.Version < 1 || slices.ContainsFunc(f.Accounts, unusable) {
		return nil, message.Errorf("The file of operators, %s, is damaged. "+
			"Restore a backup, or move the file away and add the operators again.", path)
	}
	return f.Accounts, nil
}

// update saves what change does to the accounts, unless it fails.
func (r Roster) update(change func(*accounts) error) error {
	_ = os.MkdirAll(r.Dir, 0o700) // taking the lock reports a folder that cannot be made
	lock, err := filelock.Wait(filepath.Join(r.Dir, lockName), lockWait)
	if err != nil {
		return message.Errorf(
			"The operators cannot be updated (%w). Run livescan as the user who owns the station's folder.", err)
	}
	defer filelock.Release(lock)
	all, err := r.load()
	if err != nil {
		return err
	}
	hadAdministrator := all.haveAdministrator()
	if err := change(&all); err != nil {
		return err
	}
	if hadAdministrator && !all.haveAdministrator() {
		return errors.New("This is the only administrator. Make another operator an administrator first.")
	}
	slices.SortFunc(all, func(a, b account) int { return cmp.Compare(a.ID, b.ID) })
	data, err := json.MarshalIndent(file{version, all}, "", " ")
	if err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(r.Dir, FileName), append(data, '\n'), atomicfile.Private)
}

func (r Roster) updateOne(id string, change func(*account) error) error {
	return r.update(func(all *accounts) error {
		if a := all.find(id); a != nil {
			return change(a)
		}
		return unknown(id)
	})
}
