package outbox

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"time"

	"livescan/internal/sys/message"
)

// Draft is an unfinished booking, without its prints.
type Draft struct {
	ID string `json:"id"`
	// Meta is whatever the caller saved.
	Meta  []byte    `json:"meta"`
	Saved time.Time `json:"saved"`
}

type draftRecord struct {
	Draft
	Blobs map[string][]byte `json:"blobs"` // name -> blob key
}

// ErrNoDraft means that a draft has been finished or deleted.
var ErrNoDraft = errors.New("This draft no longer exists. It was finished or deleted.")

// SaveDraft writes a draft in one transaction. Its blobs become those in put,
// and those named in keep that an earlier save wrote; the others are deleted.
func (s *Store) SaveDraft(id string, meta []byte, put map[string][]byte, keep []string) error {
	return s.update(func(t *txn) error { return t.saveDraft(Draft{id, meta, s.now()}, put, keep) })
}

func (t *txn) saveDraft(draft Draft, put map[string][]byte, keep []string) error {
	var old draftRecord
	if _, err := t.get(draftsBucket, t.index(draft.ID), &old); err != nil {
		return err
	}
	record := draftRecord{draft, map[string][]byte{}}
	for name, data := range put {
		number, err := t.bucket(blobsBucket).NextSequence()
		if err != nil {
			return err
		}
		record.Blobs[name] = numberKey(number).blob(draftBlob)
		if err := t.putBlob(record.Blobs[name], data); err != nil {
			return err
		}
	}
	for _, name := range keep {
		if record.Blobs[name] != nil {
			continue
		}
		if old.Blobs[name] == nil {
			return message.Errorf(
				"The draft was changed elsewhere and no longer holds its part %q. Open the draft again.", name)
		}
		record.Blobs[name] = old.Blobs[name]
		delete(old.Blobs, name)
	}
	if err := t.deleteBlobs(slices.Collect(maps.Values(old.Blobs))...); err != nil {
		return err
	}
	return t.put(draftsBucket, t.index(draft.ID), record)
}

// Drafts returns every readable draft, the last saved first. It reads no blob.
// Check reports the drafts that are damaged.
func (s *Store) Drafts() (drafts []Draft, err error) {
	err = s.view(func(t *txn) error {
		return t.bucket(draftsBucket).ForEach(func(key, _ []byte) error {
			var draft Draft
			if _, err := t.get(draftsBucket, key, &draft); err == nil {
				drafts = append(drafts, draft)
			}
			return nil
		})
	})
	slices.SortFunc(drafts, func(a, b Draft) int { return b.Saved.Compare(a.Saved) })
	return drafts, err
}

// LoadDraft returns a draft and its blobs by name, or ErrNoDraft.
func (s *Store) LoadDraft(id string) (draft Draft, blobs map[string][]byte, err error) {
	err = s.view(func(t *txn) error {
		draft, blobs, err = t.loadDraft(t.index(id))
		return err
	})
	return draft, blobs, err
}

func (t *txn) loadDraft(key []byte) (Draft, map[string][]byte, error) {
	var record draftRecord
	if found, err := t.get(draftsBucket, key, &record); !found || err != nil {
		return Draft{}, nil, cmp.Or(err, ErrNoDraft)
	}
	blobs := map[string][]byte{}
	for name, key := range record.Blobs {
		data, err := t.blob(key)
		if err != nil {
			return Draft{}, nil, err
		}
		blobs[name] = data
	}
	return record.Draft, blobs, nil
}

// DeleteDraft removes a draft and its blobs, if it exists.
func (s *Store) DeleteDraft(id string) error {
	return s.update(func(t *txn) error { return t.deleteDraft(id) })
}

func (t *txn) deleteDraft(id string) error {
	var record draftRecord
	if found, err := t.get(draftsBucket, t.index(id), &record); !found || err != nil {
		return err
	}
	if err := t.deleteBlobs(slices.Collect(maps.Values(record.Blobs))...); err != nil {
		return err
	}
	return t.bucket(draftsBucket).Delete(t.index(id))
}

// finishedMark is the key, among the TCNs, which says that a draft has become an entry.
func (t *txn) finishedMark(id string) []byte { return t.index("draft\x00" + id) }

// finishDraft keeps a draft that is open in two windows, or that a backup brings back, from being queued twice.
func (t *txn) finishDraft(id string) error {
	if id == "" {
		return nil
	}
	if t.bucket(tcnsBucket).Get(t.finishedMark(id)) != nil {
		return refusef("This booking has already been queued. Look for it in the outbox, and delete this copy.")
	}
	return t.bucket(tcnsBucket).Put(t.finishedMark(id), []byte{endedOtherwise})
}
