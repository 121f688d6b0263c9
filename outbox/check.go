package outbox

import (
	"bytes"
	"encoding/hex"
	"errors"
	"maps"
	"slices"
	"time"

	bolt "go.etcd.io/bbolt"

	"livescan/internal/sys/message"
)

// Report is the result of Check.
type Report struct {
	Entries   int `json:"entries"`
	Drafts    int `json:"drafts"`
	Responses int `json:"responses"`
	// Problems is empty for a sound store.
	Problems []string `json:"problems"`
	// Wordings are to Problems what a finding's Wording is to its message.
	Wordings []string `json:"-"`
}

// checkSpell is how long Check holds the lock at a time.
const checkSpell = 50 * time.Millisecond

// Check decrypts every record and image, and tests that records, indexes and the
// file's pages agree. It changes nothing, and others go on working meanwhile.
func (s *Store) Check() (Report, error) {
	a := &audit{Report: Report{Problems: []string{}}}
	for _, part := range a.parts() {
		for next := []byte{0}; next != nil; {
			err := s.view(func(t *txn) error {
				next = a.walk(t, part, next, checkSpell)
				return nil
			})
			if err != nil {
				return a.Report, err
			}
		}
	}
	err := s.view(func(t *txn) error {
		// The walk above has touched every page, so bbolt's own check, whose faults cannot be caught, is safe.
		if len(a.Problems) == 0 {
			a.checkPages(t)
		}
		return nil
	})
	return a.Report, err
}

// audit gathers problems, and for each the repair that Salvage makes in its copy.
type audit struct {
	Report
	repairs []func(*txn) error
}

type auditPart struct {
	bucket string
	check  func(t *txn, key []byte)
}

func (a *audit) parts() []auditPart {
	return []auditPart{
		{entriesBucket, a.checkEntry}, {statusBucket, a.checkStatus}, {draftsBucket, a.checkDraft},
		{unmatchedBucket, a.checkUnmatched}, {secretsBucket, a.checkSecret},
		{tcnsBucket, func(*txn, []byte) {}}, {responsesBucket, func(*txn, []byte) {}},
		{blobsBucket, func(t *txn, key []byte) { t.sealedBlob(key) }},
	}
}

// walk checks from a key on for a while, and returns the key to go on from, or nil.
func (a *audit) walk(t *txn, part auditPart, from []byte, spell time.Duration) []byte {
	cursor, start := t.bucket(part.bucket).Cursor(), time.Now()
	key, _ := cursor.Seek(from)
	for key != nil {
		part.check(t, bytes.Clone(key))
		if key, _ = cursor.Next(); time.Since(start) > spell {
			break
		}
	}
	return bytes.Clone(key)
}

func (a *audit) problem(repair func(*txn) error, format string, args ...any) {
	text := message.Sprintf(format, args...)
	a.Problems, a.Wordings = append(a.Problems, text.English), append(a.Wordings, text.Pack())
	a.repairs = append(a.repairs, repair)
}

func (t *txn) readable(blobs ...[]byte) bool {
	return !slices.ContainsFunc(blobs, func(key []byte) bool {
		_, err := t.blob(key)
		return err != nil
	})
}

func (a *audit) checkEntry(t *txn, raw []byte) {
	a.Entries++
	key := entryKey(raw)
	var entry Entry
	if _, err := t.get(entriesBucket, key, entry.stored()); err != nil {
		a.problem(func(t *txn) error { return t.rebuildEntry(key) }, "The details of outbox entry %s are damaged.",
			hex.EncodeToString(raw))
		return
	}
	if !t.readable(key.blob(fileBlob)) {
		a.problem(func(t *txn) error {
			// Forgetting the TCN lets an exported copy be queued again.
			return errors.Join(t.deleteEntry(key, entry.Responses), t.bucket(tcnsBucket).Delete(t.index(entry.TCN)))
		}, "The file of the transaction %s is damaged.", entry.TCN)
		return
	}
	if !t.readable(key.blob(bookingBlob)) {
		a.problem(func(t *txn) error {
			return errors.Join(t.deleteBlobs(key.blob(bookingBlob)), t.putBlob(key.blob(bookingBlob), nil))
		}, "The booking notes of the transaction %s are damaged.", entry.TCN)
	}
	if !bytes.Equal(t.bucket(statusBucket).Get(key), entry.status().encode()) ||
		!bytes.Equal(t.bucket(tcnsBucket).Get(t.index(entry.TCN)), key) {
		a.problem(func(t *txn) error {
			return errors.Join(t.putEntry(key, entry), t.bucket(tcnsBucket).Put(t.index(entry.TCN), key))
		}, "The index of the transaction %s is damaged.", entry.TCN)
	}
	for _, response := range entry.Responses {
		a.Responses++
		if id, _ := hex.DecodeString(response.ID); !t.readable(responseKey(id)) {
			a.problem(func(t *txn) error {
				return t.dropResponseOf(key, response)
			}, "A response to the transaction %s is damaged.", entry.TCN)
		}
	}
}

func (a *audit) checkStatus(t *txn, key []byte) {
	if t.bucket(entriesBucket).Get(key) == nil {
		a.problem(func(t *txn) error { return t.rebuildEntry(key) }, "The details of outbox entry %s are missing.",
			hex.EncodeToString(key))
	}
}

func (a *audit) checkDraft(t *txn, key []byte) {
	a.Drafts++
	var record draftRecord
	_, err := t.get(draftsBucket, key, &record)
	if blobs := slices.Collect(maps.Values(record.Blobs)); err != nil || !t.readable(blobs...) {
		a.problem(func(t *txn) error {
			return errors.Join(t.deleteBlobs(blobs...), t.bucket(draftsBucket).Delete(key))
		}, "The draft %s is damaged.", hex.EncodeToString(key))
	}
}

func (a *audit) checkUnmatched(t *txn, id []byte) {
	a.Responses++
	if _, err := t.get(unmatchedBucket, id, new(Response)); err != nil || !t.readable(responseKey(id)) {
		a.problem(func(t *txn) error {
			return t.deleteResponse(Response{ID: hex.EncodeToString(id)})
		}, "The unmatched response %s is damaged.", hex.EncodeToString(id))
	}
}

func (a *audit) checkSecret(t *txn, key []byte) {
	if _, err := t.get(secretsBucket, key, new(string)); err != nil {
		a.problem(func(t *txn) error {
			return t.bucket(secretsBucket).Delete(key)
		}, "A saved password is damaged. Enter the passwords again.")
	}
}

// nestsWithin reports whether buckets lie at most depth deep below b.
func nestsWithin(b *bolt.Bucket, depth int) bool {
	return b != nil && b.ForEachBucket(func(name []byte) error {
		if depth == 0 || !nestsWithin(b.Bucket(name), depth-1) {
			return errors.ErrUnsupported
		}
		return nil
	}) == nil
}

// fitsItsFile rules out a loop and a page of absurd length, on which bbolt's own check would never end.
func (t *txn) fitsItsFile() bool {
	root := t.Cursor().Bucket()
	if !nestsWithin(root, 2) {
		return false
	}
	stats := root.Stats()
	return int64(stats.BranchAlloc)+int64(stats.LeafAlloc) <= t.Size()
}

func (a *audit) checkPages(t *txn) {
	if !t.fitsItsFile() {
		a.problem(nil, "The pages of the outbox file claim more room than it has.")
		return
	}
	for err := range t.Check() {
		if len(a.Problems) == 0 {
			a.problem(nil, "The pages of the outbox file do not agree with each other (%v).", err)
		}
	}
}
