package outbox

import (
	"bytes"
	"errors"

	"livescan/internal/sys/message"
	"livescan/outbox/transport"
)

const (
	maxTCNLength   = 80
	lowestPriority = 9
	// defaultPriority is INT-I's default and lies in the middle of ANSI/NIST's 1 to 9.
	defaultPriority = 4
)

// Details describes a file to Add. Only TCN is required.
type Details struct {
	TCN, Type string
	// Priority is PRY: 1 is sent first. Zero stands for 4.
	Priority   int
	Name, OBTN string
	// Agency is the destination agency (DAI); it chooses among destinations.
	Agency string
	// Profile names the profile that the file passed.
	Profile string
	// Booking is kept for the caller, and comes back from Store.Booking.
	Booking []byte
	// Notes are more of the caller's records, by kind. They come back from Store.Notes.
	Notes map[string][]byte
	// Replaces is the TCN that this file corrects, which must pass Store.CheckCorrectable.
	// If that one is still queued, it is withdrawn.
	Replaces string
	// DraftID names a draft to delete in the same transaction.
	DraftID string
}

// RefusedError says that a request was understood and breaks one of the outbox's rules.
type RefusedError struct{ error }

func (e RefusedError) Unwrap() error { return e.error }

func refusef(format string, args ...any) error { return RefusedError{message.Errorf(format, args...)} }

// Add queues a transaction, durably. The same file again changes nothing and
// returns its entry with added false. Another file with its TCN is a RefusedError.
func (s *Store) Add(file []byte, details Details) (entry Entry, added bool, err error) {
	switch {
	case details.TCN == "" || len(details.TCN) > maxTCNLength:
		return entry, false, refusef("A transaction needs a TCN (field 1.009) of 1 to %d characters to be queued.",
			maxTCNLength)
	case len(file) == 0 || len(file) > transport.MaxFileSize:
		return entry, false, refusef("The outbox takes files of 1 byte to %d MB, and this one has %d bytes.",
			transport.MaxFileSize>>20, len(file))
	}
	err = s.update(func(t *txn) error {
		if added = t.bucket(tcnsBucket).Get(t.index(details.TCN)) == nil; added {
			entry, err = t.insert(file, details)
		} else {
			entry, err = t.sameEntry(file, details.TCN)
		}
		switch {
		case err != nil:
			return err
		case details.DraftID != "":
			return t.deleteDraft(details.DraftID)
		case !added:
			return errNoChange
		}
		return nil
	})
	if err != nil {
		return Entry{}, false, err
	}
	return entry, added, nil
}

// sameEntry returns the entry with a known TCN if its file is the given one.
func (t *txn) sameEntry(file []byte, tcn string) (Entry, error) {
	key, entry, err := t.findEntry(tcn)
	if err != nil {
		return entry, err
	}
	if key == nil {
		return entry,
			refusef("The TCN %q was used by a transaction that has since been purged. Give this file a new TCN.", tcn)
	}
	stored, err := t.blob(key.blob(fileBlob))
	if err == nil && !bytes.Equal(stored, file) {
		err = refusef("The outbox already holds a different file with the TCN %q. Give this file a new TCN.", tcn)
	}
	return entry, err
}

func (t *txn) insert(file []byte, d Details) (Entry, error) {
	entry := Entry{
		TCN: d.TCN, Type: d.Type, Priority: min(d.Priority, lowestPriority), Name: d.Name, OBTN: d.OBTN,
		Agency: d.Agency, Profile: d.Profile, Size: len(file), Replaces: d.Replaces,
		State: Queued, QueuedAt: t.store.now(),
	}
	if entry.Priority < 1 {
		entry.Priority = defaultPriority
	}
	if err := t.finishDraft(d.DraftID); err != nil {
		return entry, err
	}
	if err := t.replace(d.Replaces, d.TCN); err != nil {
		return entry, err
	}
	key, err := t.newKey(d.TCN)
	if err != nil {
		return entry, err
	}
	err = errors.Join(t.putBlob(key.blob(fileBlob), file), t.putBlob(key.blob(bookingBlob), d.Booking))
	for kind, note := range d.Notes {
		err = errors.Join(err, t.putBlob(key.note(kind), note))
	}
	if err != nil {
		return entry, err
	}
	if entry, err = t.change(key, Entry{}, queued, func(e *Entry) { *e = entry }); err != nil {
		return entry, err
	}
	return t.claimUnmatched(key, entry, t.unmatched())
}

// newKey numbers a new entry and files it under its TCN.
func (t *txn) newKey(tcn string) (entryKey, error) {
	number, err := t.bucket(entriesBucket).NextSequence()
	if err != nil {
		return nil, err
	}
	return numberKey(number), t.bucket(tcnsBucket).Put(t.index(tcn), numberKey(number))
}
