package outbox

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"time"

	bolt "go.etcd.io/bbolt"

	"livescan/nistbuild/an2k"
)

// Salvage copies all that can be read of a damaged store into a new file, and
// moves the damaged file into the folder aside. The report lists the damage met.
// If the file's header was damaged, the last change before that may be missing.
func Salvage(dir string) (report Report, aside string, err error) {
	s := newStore(dir)
	s.salvaging = true
	if err := s.open(); err != nil {
		return report, "", err
	}
	a := &audit{Report: Report{Problems: []string{}}}
	err = s.withReplica(func(r *replica) error {
		return s.copyInto(r, func() error {
			if err := errors.Join(r.db.Update(func(tx *bolt.Tx) error {
				return a.repair(&txn{tx, s, s.sealer})
			}), r.skipSerials(0)); err != nil {
				return s.cannotWrite(err)
			}
			if aside, err = s.setAside(databaseName); err != nil {
				return err
			}
			return s.replaceWith(r)
		})
	})
	return a.Report, aside, err
}

func (a *audit) repair(t *txn) (err error) {
	for _, part := range a.parts() {
		a.walk(t, part, []byte{0}, math.MaxInt64)
	}
	for _, repair := range a.repairs {
		err = errors.Join(err, repair(t))
	}
	return err
}

// rebuildEntry makes what it can of an entry whose file outlived its details.
// Whether it was sent is unknown, so it is left to a person to retry.
func (t *txn) rebuildEntry(key entryKey) error {
	data, _ := t.blob(key.blob(fileBlob))
	file, _ := an2k.Parse(data)
	if file == nil {
		return t.deleteEntry(key, nil)
	}
	return t.putEntry(key, Entry{
		TCN: first(file, 1, fieldTCN), Type: first(file, 1, fieldTOT), Priority: defaultPriority, Size: len(data),
		State: Failed, QueuedAt: t.store.now(), InDoubt: true,
		LastError: "This file was saved from a damaged outbox. Ask the agency whether it has it, and retry if not.",
	})
}

// dropResponseOf keeps the entry's state, and lets the response be received again.
func (t *txn) dropResponseOf(key entryKey, damaged Response) error {
	var entry Entry
	if _, err := t.get(entriesBucket, key, entry.stored()); err != nil {
		return err
	}
	entry.Responses = slices.DeleteFunc(entry.Responses, func(r Response) bool { return r.ID == damaged.ID })
	return errors.Join(t.deleteResponse(damaged), t.putEntry(key, entry))
}

// setAside moves those of the store's files that exist into a new folder, and returns it.
func (s *Store) setAside(names ...string) (string, error) {
	aside, err := os.MkdirTemp(s.dir, "set-aside-"+s.now().Format(time.DateOnly)+"-")
	for _, name := range names {
		if err == nil && !s.lacks(name) {
			err = os.Rename(s.path(name), filepath.Join(aside, name))
		}
	}
	if err != nil {
		return "", s.cannotWrite(err)
	}
	return aside, nil
}
