package outbox

import (
	"bytes"
	"errors"
	"slices"
	"time"
)

// How a purged entry ended. That is all that its TCN's key in tcnsBucket then holds.
const (
	endedClear       = 'c'
	endedCorrectable = 'r'
	endedOtherwise   = 'x'
	endedUnknown     = '?' // it was purged under format 1
)

// ending returns 0 unless the TCN is that of a purged entry.
func (t *txn) ending(tcn string) byte {
	value := t.bucket(tcnsBucket).Get(t.index(tcn))
	switch {
	case len(value) == 1:
		return value[0]
	case value != nil && t.bucket(entriesBucket).Get(value) == nil:
		return endedUnknown
	}
	return 0
}

func (e Entry) ending() byte {
	switch {
	case e.State == NotIdentified:
		return endedClear
	case e.ReplacedBy == "" && e.Correctable():
		return endedCorrectable
	}
	return endedOtherwise
}

// Purge deletes the finished entries and handled responses in which nothing has happened since
// before, and returns how many. Finished means answered, replaced or handled, with no trouble and
// nothing unread. A purged TCN is still refused. What was deleted is then gone from the store's files.
func (s *Store) Purge(before time.Time) (purged int, err error) {
	var strays []Response
	err = s.scan(scan{
		write: true,
		first: func(t *txn) {
			strays = slices.DeleteFunc(t.unmatched(), func(r Response) bool {
				return !r.Handled || !r.ReceivedAt.Before(before)
			})
		},
		choose: func(status status) bool { return status.finished() && status.last <= before.Unix() },
		visit: func(t *txn, key entryKey) error {
			entry, found, err := t.loadEntry(key)
			if !found || err != nil || !entry.status().finished() || !entry.lastEvent().Before(before) ||
				t.neededByItsLine(entry) {
				return errNoChange
			}
			purged++
			return errors.Join(t.deleteEntry(key, entry.Responses),
				t.bucket(tcnsBucket).Put(t.index(entry.TCN), []byte{entry.ending()}))
		},
	})
	if err != nil {
		return purged, err
	}
	err = inSpells(s, true, strays, func(t *txn, stray Response) error {
		if t.bucket(unmatchedBucket).Get(stray.rawID()) == nil {
			return errNoChange
		}
		purged++
		return t.deleteResponse(stray)
	})
	if err != nil {
		return purged, err
	}
	return purged, s.erase()
}

// neededByItsLine keeps what would be flagged again if a correction were withdrawn, and a
// withdrawn correction while its original is still to be put right.
func (t *txn) neededByItsLine(e Entry) bool {
	if e.ReplacedBy != "" {
		if _, last, err := t.lastOfLine(e); err != nil || last.Unsent() && !last.status().finished() {
			return true
		}
	}
	for e.takenBack() {
		_, original, _ := t.findEntry(e.Replaces)
		if original.ReplacedBy != e.TCN {
			break
		}
		if e = original; !e.status().finished() {
			return true
		}
	}
	return false
}

func (t *txn) deleteEntry(key entryKey, responses []Response) (err error) {
	for _, response := range responses {
		err = errors.Join(err, t.deleteResponse(response))
	}
	return errors.Join(err, t.deleteBlobs(t.blobsOf(key)...), t.bucket(entriesBucket).Delete(key),
		t.bucket(statusBucket).Delete(key))
}

// erase removes the files of deleted blobs, and blanks the database's free pages, where deleted records linger.
func (s *Store) erase() error {
	s.dropSnapshots()
	if err := s.emptyTrash(); err != nil {
		return err
	}
	for from, more := 0, true; more; {
		first := from == 0
		err := s.update(func(t *txn) (err error) {
			// Compact leaves the pages of a store of format 1 behind, and they may be gigabytes.
			if more = !t.flagged(compactFlag) && from < t.pageCount(); !more {
				return errNoChange
			}
			from, err = t.blankFreePages(from)
			return err
		})
		if err != nil {
			return err
		}
		if !first && more {
			time.Sleep(breather)
		}
	}
	return nil
}

// eraseRun is how many pages are looked at, at most, under one holding of the lock.
const eraseRun = 1024

func (t *txn) pageCount() int { return int(t.Size()) / t.DB().Info().PageSize }

// blankFreePages writes only where bbolt itself could in this transaction. The commit syncs it.
// It returns the page to go on from.
func (t *txn) blankFreePages(from int) (next int, err error) {
	size, blanked := t.DB().Info().PageSize, 0
	page, blank := make([]byte, size), make([]byte, size)
	for next = from; next < min(from+eraseRun, t.pageCount()) && blanked < spellChanges; next++ {
		if info, err := t.Page(next); err != nil || info.Type != "free" {
			continue
		}
		offset := int64(next) * int64(size)
		if _, err := t.file.ReadAt(page, offset); err == nil && bytes.Equal(page, blank) {
			continue
		}
		if _, err := t.file.WriteAt(blank, offset); err != nil {
			return next, t.store.cannotWrite(err)
		}
		blanked++
	}
	if blanked == 0 {
		return next, errNoChange
	}
	return next, nil
}
