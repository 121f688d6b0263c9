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

// Notes returns the notes of one kind from the entries that were queued at or after since, newest first.
// It leaves out the damaged ones, which Check reports.
func (s *Store) Notes(kind string, since time.Time) (notes []Note, err error) {
	err = s.scan(scan{
		choose: func(status status) bool { return status.last >= since.Unix() },
		visit: func(t *txn, key entryKey) error {
			if !t.hasBlob(key.note(kind)) {
				return nil
			}
			data, err := t.blob(key.note(kind))
			if entry, _, damage := t.loadEntry(key); err == nil && damage == nil && !entry.QueuedAt.Before(since) {
				notes = append(notes, Note{entry, data})
			}
			return nil
		},
	})
	return notes, err
}

// DropNotes deletes the notes of one kind from the entries that were queued before a time.
func (s *Store) DropNotes(kind string, before time.Time) error {
	dropped := false
	err := s.scan(scan{
		write: true, choose: func(status) bool { return true },
		visit: func(t *txn, key entryKey) error {
			if !t.hasBlob(key.note(kind)) {
				return errNoChange
			}
			if entry, _, _ := t.loadEntry(key); !entry.QueuedAt.Before(before) {
				return errNoChange
			}
			dropped = true
			return t.deleteBlobs(key.note(kind))
		},
	})
	if err != nil || !dropped {
		return err
	}
	return s.erase()
}
