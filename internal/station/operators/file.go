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
	version  = 2
	maxBytes = 16 << 20
)

type file struct {
	Version  int      `json:"version"`
	Accounts accounts `json:"operators"`
}

type account struct {
	Operator
	// Failures counts the wrong passwords and codes in a row.
	Failures int `json:"failures,omitempty"`
	// Passwords holds the present one, then the earlier ones.
	Passwords []hash `json:"passwords"`
	// Authenticator is nil until the operator has enrolled a second factor.
	Authenticator *authenticator `json:"authenticator,omitempty"`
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

// format returns the oldest version that holds the accounts, so that an earlier
// release reads them if it can, and never signs someone in without a second factor that it cannot see.
func (all accounts) format() int {
	isNew := func(h hash) bool { return h.Algorithm != argon2id }
	if slices.ContainsFunc(all, func(a account) bool {
		return a.Enrolled() || slices.ContainsFunc(a.Passwords, isNew)
	}) {
		return version
	}
	return 1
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
			slices.ContainsFunc(a.Passwords, hash.outOfBounds) ||
			a.Authenticator.outOfBounds() || a.Enrolled() != (a.Authenticator != nil)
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
	data, err := json.MarshalIndent(file{all.format(), all}, "", " ")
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
