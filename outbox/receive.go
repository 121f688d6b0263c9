package outbox

import (
	"cmp"
	"encoding/hex"
	"errors"
	"slices"
	"strings"

	"livescan/internal/sys/message"
	"livescan/outbox/transport"
)

// Receipt says what became of a response.
type Receipt struct {
	Response
	// Matched is false if the response answers no entry; it is kept all the same.
	Matched bool `json:"matched"`
	// Repeated is true if the store already held these bytes.
	Repeated bool `json:"repeated"`
}

// Receive stores a file that came back, durably, and matches it to an entry by
// its TCR. Whatever it holds, it is kept. The same bytes are filed once; if they
// were unmatched, they are matched again. source names the file or message.
func (s *Store) Receive(source string, data []byte) (Receipt, error) {
	return s.receive(source, data, nil)
}

// ReceiveDoubtful is Receive for a file that may not be the agency's, such as one with a bad signature.
// It flags its entry and answers nothing. A sound copy of the same bytes still counts.
func (s *Store) ReceiveDoubtful(source string, data []byte, why error) (Receipt, error) {
	return s.receive(source, data, cmp.Or(why, errors.New(DoubtUnverified.Explanation())))
}

// responseID tells an unverified copy of a file from a sound one.
func (s *Store) responseID(data []byte, unverified bool) string {
	id := s.sealer.Index(data)
	if unverified {
		id = s.sealer.Index(append([]byte("unverified\x00"), id...))
	}
	return hex.EncodeToString(id)
}

func (s *Store) receive(source string, data []byte, distrust error) (receipt Receipt, err error) {
	if len(data) > transport.MaxFileSize {
		return receipt, transport.TooLarge()
	}
	r := read(data)
	r.ID, r.ReceivedAt, r.Source = s.responseID(data, distrust != nil), s.now(), oneLine(source, maxText)
	if distrust != nil {
		r.doubt(DoubtUnverified)
		for i, line := range strings.SplitN(distrust.Error(), "\n", 2) {
			r.Messages = slices.Insert(r.Messages, i, oneLine(line, maxText))
		}
	}
	err = s.update(func(t *txn) error {
		receipt, err = t.receive(r, data)
		return err
	})
	return receipt, err
}

func (t *txn) receive(r reading, data []byte) (Receipt, error) {
	receipt := Receipt{Response: r.conclude(r.wordings(Entry{})), Repeated: t.hasBlob(r.blobKey())}
	// A response whose entry is damaged is kept as unmatched.
	key, entry, err := t.findEntry(r.TCR)
	answers := key != nil && err == nil
	if receipt.Matched = t.bucket(responsesBucket).Get(r.rawID()) != nil; receipt.Matched {
		if i := slices.IndexFunc(entry.Responses, func(old Response) bool { return old.ID == r.ID }); i >= 0 {
			receipt.Response = entry.Responses[i]
		}
		return receipt, errNoChange
	}
	if receipt.Repeated {
		_, _ = t.get(unmatchedBucket, r.rawID(), &receipt.Response) // for the time when it first came
	} else if err := errors.Join(t.dropBeginnings(r.Source, data), t.putBlob(r.blobKey(), data)); err != nil {
		return receipt, err
	}
	if answers {
		if entry, _, err = t.loadEntry(key); err != nil { // a beginning may have gone from it
			return receipt, err
		}
	}
	if receipt.Matched = answers && r.Result != ResultUnreadable; receipt.Matched {
		receipt.Response, _, err = t.attach(key, entry, r)
		return receipt, err
	}
	if receipt.Repeated {
		return receipt, errNoChange
	}
	if answers {
		_, err = t.noteFragment(key, entry, r.ID)
		if err != nil {
			return receipt, err
		}
	}
	return receipt, t.put(unmatchedBucket, r.rawID(), receipt.Response)
}

// attach files a stored response against its entry.
func (t *txn) attach(key entryKey, entry Entry, r reading) (Response, Entry, error) {
	if entry.history.Departures == 0 {
		r.doubt(DoubtNeverSent)
	}
	response := t.weigh(key, entry, r)
	entry, err := t.change(key, entry, answered, func(e *Entry) { e.answer(response) })
	return response, entry,
		errors.Join(err, t.bucket(unmatchedBucket).Delete(r.rawID()), t.bucket(responsesBucket).Put(r.rawID(), key))
}

// noteFragment keeps an entry from being clear while an answer to it cannot be read.
func (t *txn) noteFragment(key entryKey, entry Entry, id string) (Entry, error) {
	if slices.Contains(entry.history.Fragments, id) {
		return entry, nil
	}
	return t.change(key, entry, reread, func(e *Entry) {
		e.history.Fragments, e.Handled = append(e.history.Fragments, id), false
	})
}

// claimUnmatched gives an entry those responses to it that came before the store held it.
func (t *txn) claimUnmatched(key entryKey, entry Entry, unmatched []Response) (_ Entry, err error) {
	for _, early := range unmatched {
		if early.TCR != entry.TCN {
			continue
		}
		if r, readable := t.readAgain(early); readable && r.Result != ResultUnreadable {
			_, entry, err = t.attach(key, entry, r)
		} else {
			entry, err = t.noteFragment(key, entry, early.ID)
		}
		if err != nil {
			break
		}
	}
	return entry, err
}

// dropBeginnings forgets what was fetched of this file while it was still being written.
func (t *txn) dropBeginnings(source string, data []byte) error {
	for _, earlier := range t.unmatched() {
		if earlier.Result != ResultUnreadable || earlier.Source != source {
			continue
		}
		if part, err := t.blob(earlier.blobKey()); err != nil || !isBeginning(part, data) {
			continue
		}
		if err := t.deleteResponse(earlier); err != nil {
			return err
		}
		key, entry, err := t.findEntry(earlier.TCR)
		if key == nil || err != nil {
			continue
		}
		_, err = t.change(key, entry, reread, func(e *Entry) {
			e.history.Fragments = slices.DeleteFunc(e.history.Fragments,
				func(id string) bool { return id == earlier.ID })
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// isBeginning allows for zeros in part, where a writer has set the length before the bytes.
func isBeginning(part, whole []byte) bool {
	for i, b := range part {
		if b != 0 && (i >= len(whole) || b != whole[i]) {
			return false
		}
	}
	return true
}

func (r Response) rawID() []byte {
	id, _ := hex.DecodeString(r.ID)
	return id
}

func (r Response) blobKey() []byte { return responseKey(r.rawID()) }

func (t *txn) deleteResponse(response Response) error {
	id := response.rawID()
	return errors.Join(t.bucket(unmatchedBucket).Delete(id), t.bucket(responsesBucket).Delete(id),
		t.deleteBlobs(responseKey(id)))
}

func responseKey(id []byte) []byte { return append([]byte{responseBlob}, id...) }

// unmatched returns the oldest first. It skips the damaged ones, which Check reports.
func (t *txn) unmatched() (responses []Response) {
	cursor := t.bucket(unmatchedBucket).Cursor()
	for id, _ := cursor.First(); id != nil; id, _ = cursor.Next() {
		var response Response
		if _, err := t.get(unmatchedBucket, id, &response); err == nil {
			responses = append(responses, response)
		}
	}
	slices.SortFunc(responses, func(a, b Response) int { return a.ReceivedAt.Compare(b.ReceivedAt) })
	return responses
}

// Unmatched returns the responses that are unreadable or answer no entry, newest first.
func (s *Store) Unmatched() (responses []Response, err error) {
	err = s.view(func(t *txn) error {
		responses = t.unmatched()
		return nil
	})
	slices.Reverse(responses)
	return responses, err
}

// ResponseFile returns a response byte for byte as it came.
func (s *Store) ResponseFile(id string) (data []byte, err error) {
	raw, _ := hex.DecodeString(id)
	err = s.view(func(t *txn) error {
		if !t.hasBlob(responseKey(raw)) {
			return noResponse(id)
		}
		data, err = t.blob(responseKey(raw))
		return err
	})
	return data, err
}

// MarkResponseHandled stops an unmatched response from counting as trouble. It stays in the store.
func (s *Store) MarkResponseHandled(id string) error {
	raw, _ := hex.DecodeString(id)
	return s.update(func(t *txn) error {
		var response Response
		found, err := t.get(unmatchedBucket, raw, &response)
		if !found {
			return noResponse(id)
		}
		if err != nil {
			return err
		}
		response.Handled = true
		return t.put(unmatchedBucket, raw, response)
	})
}

func noResponse(id string) error {
	return message.Errorf("The outbox holds no such response as %q. See 'livescan outbox unmatched'.", id)
}
