package outbox

import (
	"bytes"
	"errors"
	"slices"
	"time"
)

const (
	// spell is how long a long job works under one holding of the lock, so that no booking waits for it.
	spell = 15 * time.Millisecond
	// spellChanges ends a spell that writes, since the commit that follows it costs by what was changed.
	spellChanges = 128
	// breather follows a spell. It outlasts the pause of another process that polls the lock.
	breather = 4 * time.Millisecond
)

// inSpells calls work for each item, in as many short transactions as that takes.
// In a write, work returns errNoChange for an item that it left alone.
func inSpells[T any](s *Store, write bool, items []T, work func(*txn, T) error) (err error) {
	for len(items) > 0 && err == nil {
		err = s.viewOrUpdate(write, func(t *txn) (err error) {
			items, err = oneSpell(t, items, work)
			return err
		})
		if len(items) > 0 {
			time.Sleep(breather)
		}
	}
	return err
}

func (s *Store) viewOrUpdate(write bool, work func(*txn) error) error {
	if write {
		return s.update(work)
	}
	return s.view(work)
}

func oneSpell[T any](t *txn, items []T, work func(*txn, T) error) (left []T, err error) {
	outcome := errNoChange
	for start, done := time.Now(), 0; len(items) > 0; {
		if err := work(t, items[0]); err == nil {
			outcome, done = nil, done+1
		} else if !errors.Is(err, errNoChange) {
			return nil, err
		}
		if items = items[1:]; time.Since(start) > spell || t.Writable() && done == spellChanges {
			break
		}
	}
	return items, outcome
}

// scan is a walk over the entries, newest first. A long one sees each entry at a different moment.
type scan struct {
	write bool
	// first, if not nil, reads whatever else the caller needs.
	first func(*txn)
	// choose is asked once about each entry, and visit is called for those that it chooses.
	choose func(status) bool
	visit  func(*txn, entryKey) error
}

// scanned is an entry's key with its status, if that is sound.
type scanned struct {
	key    entryKey
	status status
	sound  bool
}

func (s *Store) scan(sc scan) error {
	step := func(t *txn, item scanned) error {
		if !item.sound {
			entry, found := t.listed(item.key)
			if !found {
				return errNoChange
			}
			item.status = entry.status()
		}
		if !sc.choose(item.status) {
			return errNoChange
		}
		return sc.visit(t, item.key)
	}
	var left []scanned
	err := s.viewOrUpdate(sc.write, func(t *txn) (err error) {
		if sc.first != nil {
			sc.first(t)
		}
		left, err = oneSpell(t, t.statuses(), step)
		return err
	})
	if err != nil || len(left) == 0 {
		return err
	}
	time.Sleep(breather)
	return inSpells(s, sc.write, left, step)
}

// statuses lists every entry, newest first.
func (t *txn) statuses() (all []scanned) {
	astray := false
	cursor := t.bucket(statusBucket).Cursor()
	for key, value := cursor.Last(); key != nil; key, value = cursor.Prev() {
		status, sound := decodeStatus(key, value)
		all = append(all, scanned{bytes.Clone(key), status, sound})
		astray = astray || !sound && len(value) != format1StatusSize
	}
	if !astray {
		return all
	}
	// The damage may lie in a key, so only the entries themselves can say which there are.
	sound := map[string]scanned{}
	for _, item := range all {
		if item.sound {
			sound[string(item.key)] = item
		}
	}
	all = nil
	for _, key := range slices.Backward(t.keys(entriesBucket)) {
		item := sound[string(key)]
		item.key = key
		all = append(all, item)
	}
	return all
}
