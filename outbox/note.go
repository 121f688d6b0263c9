package outbox

import (
	"bytes"
	"time"
)

// Note is one of the Details.Notes of an entry.
type Note struct {
	Entry Entry
	Data  []byte
}

func (k entryKey) note(kind string) []byte { return append(k.blob(noteBlob), kind...) }

func (t *txn) notesOf(key entryKey) (keys [][]byte) {
	cursor, prefix := t.bucket(blobsBucket).Cursor(), key.note("")
	for note, _ := cursor.Seek(prefix); bytes.HasPrefix(note, prefix); note, _ = cursor.Next() {
		keys = append(keys, bytes.Clone(note))
	}
	return keys
}

// Notes returns the notes of one kind that keep accepts, from the entries that were queued at or after since,
// newest first. It leaves out the damaged ones, which Check reports.
func (s *Store) Notes(kind string, since time.Time, keep func(data []byte) bool) (notes []Note, err error) {
	err = s.scan(scan{
		choose: func(status status) bool { return status.last >= since.Unix() },
		visit: func(t *txn, key entryKey) error {
			if !t.hasBlob(key.note(kind)) {
				return nil
			}
			data, err := t.blob(key.note(kind))
			if err != nil || !keep(data) {
				return nil
			}
			if entry, _, damage := t.loadEntry(key); damage == nil && !entry.QueuedAt.Before(since) {
				notes = append(notes, Note{entry, data})
			}
			return nil
		},
	})
	return notes, err
}

// AddMissingNotes gives a note of one kind to at most so many of the entries that lack it, newest first.
// The function is given the entry's file, or nil if that is damaged, and must not use the store.
func (s *Store) AddMissingNotes(kind string, most int, note func(e Entry, file []byte) []byte) error {
	return s.scan(scan{
		write:  true,
		choose: func(status) bool { return most > 0 },
		visit: func(t *txn, key entryKey) error {
			if t.hasBlob(key.note(kind)) {
				return errNoChange
			}
			entry, _, damage := t.loadEntry(key)
			if damage != nil {
				return errNoChange
			}
			file, _ := t.blob(key.blob(fileBlob))
			most--
			return t.putBlob(key.note(kind), note(entry, file))
		},
	})
}
