package outbox

import (
	"bytes"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"time"

	"livescan/internal/sys/atomicfile"
	"livescan/nistbuild/an2k"
)

// Salvage copies all that can be read of a damaged store into a new file, and moves the damaged
// database and files into the folder aside. The report lists the damage met.
// If the database's header was damaged, the last change before that may be missing.
func Salvage(dir string) (report Report, aside string, err error) {
	s := newStore(dir)
	s.salvaging = true
	if err := s.open(); err != nil {
		return report, "", err
	}
	// Blobs are verified first, so that the lock is not held while gigabytes are read.
	verified := newCopier(s, false)
	if err := verified.copyBlobs(func(batch) error { return nil }); err != nil {
		return report, "", err
	}
	a := newAudit(verified.sound)
	err = s.alone(func() error {
		err := s.rewrite((*copier).copyBlobs, func(r *replica) error {
			if err := r.update(a.repair); err != nil {
				return err
			}
			aside = s.newAside()
			return s.setAside(aside, databaseName)
		})
		if err != nil {
			return err
		}
		return s.sweep(func(path string) error { return os.Rename(path, filepath.Join(aside, filepath.Base(path))) })
	})
	return a.Report, aside, err
}

func (a *audit) repair(t *txn) (err error) {
	for _, part := range a.parts() {
		for _, key := range t.keys(part.bucket) {
			if part.check != nil {
				part.check(t, key)
			}
		}
	}
	for _, repair := range a.repairs {
		err = errors.Join(err, repair(t))
	}
	return errors.Join(err, t.skipSerials(0))
}

// unknownDepartures stands for a count that was lost. It is more than one, so that no bounce proves anything.
const unknownDepartures = 2

// rebuildEntry makes what it can of an entry whose file outlived its details.
// Unless a response tells, whether it was sent is unknown, so it is left to a person to retry.
func (t *txn) rebuildEntry(key entryKey) error {
	var responses []Response
	for _, id := range t.keys(responsesBucket) {
		if bytes.Equal(t.bucket(responsesBucket).Get(id), key) {
			responses = append(responses, t.recoverResponse(id))
		}
	}
	data, _ := t.blob(key.blob(fileBlob))
	file, _ := an2k.Parse(data)
	if file == nil {
		return t.dropEntry(key, Entry{Responses: responses})
	}
	_, err := t.change(key, Entry{}, recovered, func(e *Entry) {
		*e = Entry{
			TCN: first(file, 1, fieldTCN), Type: first(file, 1, fieldTOT), Priority: defaultPriority, Size: len(data),
			QueuedAt: t.store.now(), InDoubt: true, history: history{Departures: unknownDepartures},
		}
		e.fail(errSalvaged)
		for _, response := range responses {
			e.answer(response)
		}
	})
	return err
}

var errSalvaged = errors.New(
	"This file was saved from a damaged outbox. Ask the agency whether it has it, and retry if not.")

func (t *txn) recoverResponse(id []byte) Response {
	r, _ := t.readAgain(Response{ID: hex.EncodeToString(id), ReceivedAt: t.store.now(), Result: ResultUnreadable})
	if data, err := t.blob(responseKey(id)); err == nil && t.store.responseID(data, false) != r.ID {
		r.doubt(DoubtUnverified)
	}
	r.doubt(DoubtDetailsLost)
	return r.conclude(nil)
}

// dropEntry forgets an entry whose file is lost, so that an exported copy can be queued again.
// Its responses are kept as unmatched.
func (t *txn) dropEntry(key entryKey, e Entry) error {
	err := errors.Join(t.deleteEntry(key, nil), t.bucket(tcnsBucket).Delete(t.index(e.TCN)))
	for _, r := range e.Responses {
		if _, damage := t.blob(r.blobKey()); damage != nil {
			err = errors.Join(err, t.deleteResponse(r))
		} else {
			err = errors.Join(err, t.bucket(responsesBucket).Delete(r.rawID()), t.put(unmatchedBucket, r.rawID(), r))
		}
	}
	return err
}

// blankBlob gives up a damaged blob of an entry. A note goes, and the booking record, which every
// entry has, is emptied.
func (t *txn) blankBlob(key []byte) error {
	if err := t.deleteBlobs(key); err != nil || key[0] != bookingBlob {
		return err
	}
	return t.putBlob(key, nil)
}

// dropResponseOf keeps what the response said, and lets its file be received again.
func (t *txn) dropResponseOf(key entryKey, damaged Response) error {
	entry, _, err := t.loadEntry(key)
	if err != nil {
		return err
	}
	_, err = t.change(key, entry, recovered, func(e *Entry) {
		i := slices.IndexFunc(e.Responses, func(r Response) bool { return r.ID == damaged.ID })
		e.Responses[i].doubt(DoubtDamaged)
		e.history.Read, e.Handled = min(e.history.Read, i), false
	})
	return errors.Join(err, t.deleteResponse(damaged))
}

// newAside names a folder for what a restore or a salvage displaces.
func (s *Store) newAside() string {
	return s.path("set-aside-" + s.now().Format(time.DateOnly) + "-" + rand.Text()[:8])
}

// setAside moves those of the folder's files that exist into aside, which it makes if need be.
func (s *Store) setAside(aside string, names ...string) error {
	for _, name := range names {
		if s.lacks(name) {
			continue
		}
		if err := os.MkdirAll(aside, 0o700); err != nil {
			return s.cannotWrite(err)
		}
		if err := atomicfile.Rename(s.path(name), filepath.Join(aside, name)); err != nil {
			return s.cannotWrite(err)
		}
	}
	return nil
}
