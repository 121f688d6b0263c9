package outbox

import (
	"bytes"
	"encoding/hex"
	"errors"
	"slices"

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
func (s *Store) Receive(source string, data []byte) (receipt Receipt, err error) {
	if len(data) > transport.MaxFileSize {
		return receipt, transport.TooLarge()
	}
	id, response := s.sealer.Index(data), ReadResponse(data)
	response.ID, response.ReceivedAt, response.Source = hex.EncodeToString(id), s.now(), oneLine(source, maxText)
	err = s.update(func(t *txn) error {
		receipt = Receipt{Response: response, Repeated: t.sealedBlob(responseKey(id)) != nil}
		if receipt.Matched = t.bucket(responsesBucket).Get(id) != nil; receipt.Matched {
			return errNoChange
		}
		if receipt.Repeated {
			_, _ = t.get(unmatchedBucket, id, &receipt.Response) // for the time when it first came
		} else if err := errors.Join(t.dropBeginnings(response.Source, data),
			t.putBlob(responseKey(id), data)); err != nil {
			return err
		}
		// A response whose entry is damaged is kept as unmatched.
		key, entry, err := t.findEntry(response.TCR)
		if receipt.Matched = key != nil && err == nil && response.Result != ResultUnreadable; !receipt.Matched {
			if receipt.Repeated {
				return errNoChange
			}
			return t.put(unmatchedBucket, id, response)
		}
		entry.answer(response)
		return errors.Join(t.bucket(unmatchedBucket).Delete(id), t.bucket(responsesBucket).Put(id, key),
			t.putEntry(key, entry))
	})
	return receipt, err
}

// dropBeginnings forgets what was fetched of this file while it was still being written.
func (t *txn) dropBeginnings(source string, data []byte) error {
	for _, earlier := range t.unmatched() {
		if earlier.Result != ResultUnreadable || earlier.Source != source {
			continue
		}
		id, _ := hex.DecodeString(earlier.ID)
		if part, err := t.blob(responseKey(id)); err == nil && bytes.HasPrefix(data, part) {
			if err := t.deleteResponse(earlier); err != nil {
				return err
			}
		}
	}
	return nil
}

func (t *txn) deleteResponse(response Response) error {
	id, _ := hex.DecodeString(response.ID)
	return errors.Join(t.bucket(unmatchedBucket).Delete(id), t.bucket(responsesBucket).Delete(id),
		t.deleteBlobs(responseKey(id)))
}

func responseKey(id []byte) []byte { return append([]byte{responseBlob}, id...) }

// unmatched skips the damaged ones, which Check reports.
func (t *txn) unmatched() (responses []Response) {
	cursor := t.bucket(unmatchedBucket).Cursor()
	for id, _ := cursor.First(); id != nil; id, _ = cursor.Next() {
		var response Response
		if _, err := t.get(unmatchedBucket, id, &response); err == nil {
			responses = append(responses, response)
		}
	}
	return responses
}

// Unmatched returns the responses that are unreadable or answer no entry, newest first.
func (s *Store) Unmatched() (responses []Response, err error) {
	err = s.view(func(t *txn) error {
		responses = t.unmatched()
		return nil
	})
	slices.SortFunc(responses, func(a, b Response) int { return b.ReceivedAt.Compare(a.ReceivedAt) })
	return responses, err
}

// ResponseFile returns a response byte for byte as it came.
func (s *Store) ResponseFile(id string) (data []byte, err error) {
	raw, _ := hex.DecodeString(id)
	err = s.view(func(t *txn) error {
		if t.sealedBlob(responseKey(raw)) == nil {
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
