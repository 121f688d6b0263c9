package outbox

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"errors"
	"maps"
	"slices"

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

// Check decrypts every record and image, and tests that records, indexes and the
// file's pages agree. It changes nothing, and others go on working meanwhile.
func (s *Store) Check() (Report, error) {
	c := newCopier(s, false)
	if err := c.copyBlobs(func(batch) error { return nil }); err != nil {
		return Report{Problems: []string{}}, err
	}
	a := newAudit(c.sound)
	err := a.checkRecords(s)
	if err == nil {
		err = a.checkPages(s)
	}
	return a.Report, err
}

// audit gathers problems, and for each the repair that Salvage makes in its copy.
type audit struct {
	Report
	// sound holds the blobs that have just been verified, and need not be read under the lock.
	sound map[string]bool
	// blamed holds the blobs whose damage has been reported.
	blamed  map[string]bool
	repairs []func(*txn) error
	// harmless counts the problems through which nothing is lost.
	harmless int
}

func newAudit(sound map[string]bool) *audit {
	return &audit{Report: Report{Problems: []string{}}, sound: sound, blamed: map[string]bool{}}
}

type auditPart struct {
	bucket string
	check  func(t *txn, key []byte)
}

func (a *audit) parts() []auditPart {
	return []auditPart{
		{entriesBucket, a.checkEntry}, {statusBucket, a.checkStatus}, {draftsBucket, a.checkDraft},
		{unmatchedBucket, a.checkUnmatched}, {secretsBucket, a.checkSecret}, {wordingsBucket, a.checkWording},
		{blobsBucket, a.checkBlob}, {tcnsBucket, nil}, {responsesBucket, nil}, {trashBucket, nil},
	}
}

func (a *audit) checkRecords(s *Store) error {
	for _, part := range a.parts() {
		var keys [][]byte
		err := s.view(func(t *txn) error {
			keys = t.keys(part.bucket)
			return nil
		})
		if err == nil && part.check != nil {
			err = inSpells(s, false, keys, func(t *txn, key []byte) error {
				if t.has(part.bucket, key) {
					part.check(t, key)
				}
				return nil
			})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (a *audit) problem(repair func(*txn) error, format string, args ...any) {
	text := message.Sprintf(format, args...)
	a.Problems, a.Wordings = append(a.Problems, text.English), append(a.Wordings, text.Pack())
	a.repairs = append(a.repairs, repair)
}

func (a *audit) readable(t *txn, blobs ...[]byte) bool {
	whole := true
	for _, key := range blobs {
		if a.sound[string(key)] {
			continue
		}
		if _, err := t.blob(key); err != nil {
			whole, a.blamed[string(key)] = false, true
		}
	}
	return whole
}

// checkBlob finds the damage that no sound record has led to.
func (a *audit) checkBlob(t *txn, key []byte) {
	if !a.blamed[string(key)] && !a.readable(t, key) {
		a.problem(func(t *txn) error { return t.blankBlob(key) }, "The stored item %s is damaged.",
			hex.EncodeToString(key))
	}
}

func (a *audit) checkEntry(t *txn, raw []byte) {
	a.Entries++
	key := entryKey(raw)
	entry, _, err := t.loadEntry(key)
	if err != nil {
		a.problem(func(t *txn) error { return t.rebuildEntry(key) }, "The details of outbox entry %s are damaged.",
			hex.EncodeToString(raw))
		return
	}
	if !a.readable(t, key.blob(fileBlob)) {
		a.problem(func(t *txn) error { return t.dropEntry(key, entry) },
			"The file of the transaction %s is damaged.", entry.TCN)
		return
	}
	for _, blob := range t.blobsOf(key)[1:] {
		if !a.readable(t, blob) {
			a.problem(func(t *txn) error { return t.blankBlob(blob) },
				"The booking notes of the transaction %s are damaged.", entry.TCN)
		}
	}
	a.checkIndexes(t, key, entry)
	for _, response := range entry.Responses {
		a.Responses++
		salvaged := response.doubts(DoubtDamaged) && t.bucket(responsesBucket).Get(response.rawID()) == nil
		if !salvaged && !a.readable(t, response.blobKey()) {
			a.problem(func(t *txn) error {
				return t.dropResponseOf(key, response)
			}, "A response to the transaction %s is damaged.", entry.TCN)
		}
	}
}

func (a *audit) checkIndexes(t *txn, key entryKey, entry Entry) {
	status := t.bucket(statusBucket).Get(key)
	listed := bytes.Equal(status, entry.status().encode(key)) || len(status) == format1StatusSize
	filed := bytes.Equal(t.bucket(tcnsBucket).Get(t.index(entry.TCN)), key)
	if listed && filed {
		return
	}
	if filed && status != nil {
		a.harmless++
	}
	a.problem(func(t *txn) error {
		_, err := t.change(key, entry, recovered, func(*Entry) {})
		return errors.Join(err, t.bucket(tcnsBucket).Put(t.index(entry.TCN), key))
	}, "The index of the transaction %s is damaged.", entry.TCN)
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
	if blobs := slices.Collect(maps.Values(record.Blobs)); err != nil || !a.readable(t, blobs...) {
		a.problem(func(t *txn) error {
			return errors.Join(t.deleteBlobs(blobs...), t.bucket(draftsBucket).Delete(key))
		}, "The draft %s is damaged.", hex.EncodeToString(key))
	}
}

func (a *audit) checkUnmatched(t *txn, id []byte) {
	a.Responses++
	if _, err := t.get(unmatchedBucket, id, new(Response)); err != nil || !a.readable(t, responseKey(id)) {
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

func (a *audit) checkWording(t *txn, key []byte) {
	if _, err := t.get(wordingsBucket, key, new(Wording)); err != nil {
		a.problem(func(t *txn) error {
			return t.bucket(wordingsBucket).Delete(key)
		}, "A routine wording is damaged. Mark it again.")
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

// checkPages must follow a reading of every blob and record. That has touched
// every page, so bbolt's own check, whose faults cannot be caught, is safe.
func (a *audit) checkPages(s *Store) error {
	if len(a.Problems) > a.harmless {
		return nil
	}
	return s.viewAtLeisure(func(t *txn) error {
		if !t.fitsItsFile() {
			a.problem(nil, "The pages of the outbox file claim more room than it has.")
			return nil
		}
		var first error
		for err := range t.Check() {
			first = cmp.Or(first, err)
		}
		if first != nil {
			a.problem(nil, "The pages of the outbox file do not agree with each other (%v).", first)
		}
		return nil
	})
}
