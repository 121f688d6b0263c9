package outbox

import (
	"errors"
	"slices"
	"strconv"
)

// A store of format 1 is read as it is, and becomes format 2 in three steps that may each be cut off:
//
//  1. Its first write raises the version, so that format 1's release no longer opens it.
//  2. Open rewrites each entry with its answers weighed afresh. Until then, that is done at every reading.
//  3. Compact moves its large blobs into files, while others go on working.

// flag is a key of metaBucket that is present while a job is unfinished.
type flag string

const (
	upgradeFlag flag = "upgrade" // step 2
	compactFlag flag = "compact" // step 3
	reweighFlag flag = "reweigh" // see weighAll
)

const format1StatusSize = 18

func (t *txn) flagged(f flag) bool {
	version, _ := t.version()
	return version < formatVersion && f != reweighFlag || t.bucket(metaBucket).Get([]byte(f)) != nil
}

func (t *txn) setFlag(f flag, raised bool) error {
	if raised {
		return t.bucket(metaBucket).Put([]byte(f), []byte{1})
	}
	return t.bucket(metaBucket).Delete([]byte(f))
}

func (s *Store) lowerFlag(f flag) error {
	return s.update(func(t *txn) error {
		if !t.flagged(f) {
			return errNoChange
		}
		return t.setFlag(f, false)
	})
}

func (t *txn) beginUpgrade() error {
	if version, _ := t.version(); version == formatVersion {
		return nil
	}
	return errors.Join(t.createBuckets(), t.setFlag(upgradeFlag, true), t.setFlag(compactFlag, true),
		t.bucket(metaBucket).Put([]byte(versionKey), []byte(strconv.Itoa(formatVersion))))
}

func (t *txn) createBuckets() error {
	for _, name := range allBuckets {
		if _, err := t.CreateBucketIfNotExists([]byte(name)); err != nil {
			return err
		}
	}
	return nil
}

// upgradeEntries finishes whatever rewriting of the entries is under way.
func (s *Store) upgradeEntries() error {
	var old []scanned
	var upgrade, reweigh bool
	err := s.view(func(t *txn) error {
		if upgrade, reweigh = t.flagged(upgradeFlag), t.flagged(reweighFlag); upgrade {
			old = slices.DeleteFunc(t.statuses(), func(item scanned) bool { return item.sound })
		}
		return nil
	})
	if err == nil && upgrade {
		err = inSpells(s, true, old, func(t *txn, item scanned) error {
			entry, found, err := t.loadEntry(item.key)
			if !found || err != nil {
				return errNoChange
			}
			_, err = t.change(item.key, entry, recovered, func(*Entry) {})
			return err
		})
		if err == nil {
			err = s.lowerFlag(upgradeFlag)
		}
	}
	if err == nil && reweigh {
		_, err = s.weighAll()
	}
	return err
}

// upgraded works out, for an entry of format 1, what that format did not keep.
func (t *txn) upgraded(key entryKey, e Entry) Entry {
	// Format 1 counted failed connections as attempts too, so this errs toward doubt.
	if e.InDoubt || !e.Unsent() {
		e.history.Departures = e.Attempts
	}
	for i, r := range e.Responses {
		if e.Attempts == 0 && r.Result != ResultIdentified && r.Result != ResultRejected {
			e.Responses[i].doubt(DoubtNeverSent)
		}
	}
	handled := e.Handled
	t.weighAgain(key, &e)
	if e.Handled = handled; !e.Unsent() {
		e.State = e.verdict()
	}
	// Format 1 showed an identification for what it was, and kept no note of who had read it.
	if e.Handled || e.plainHit() {
		e.history.Read = len(e.Responses)
	}
	if e.ReplacedBy != e.TCN {
		if key, correction, err := t.findEntry(e.ReplacedBy); key != nil && err == nil {
			e.follow(correction)
		}
	}
	return e
}

// NeedsCompacting reports whether the database still holds the large files of format 1. Compact moves them out.
func (s *Store) NeedsCompacting() (needed bool, err error) {
	err = s.view(func(t *txn) error {
		needed = t.flagged(compactFlag)
		return nil
	})
	return needed, err
}
