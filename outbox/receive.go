package outbox

import (
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"time"
)

// Result is what a response says.
type Result string

// The results.
const (
	ResultIdentified    Result = "identified"
	ResultNotIdentified Result = "not-identified"
	// ResultDelayed is coded as "not identified" but only says that the search is not finished.
	ResultDelayed  Result = "delayed"
	ResultRejected Result = "rejected"
	// ResultOther is a transaction that holds no decision.
	ResultOther      Result = "other"
	ResultUnreadable Result = "unreadable"
)

// Response is the summary of a file that came back. Store.ResponseFile has the whole.
type Response struct {
	// ID is the same for the same bytes.
	ID         string    `json:"id"`
	ReceivedAt time.Time `json:"received_at"`
	// Source is the name of the file or message that it came in.
	Source string `json:"source,omitempty"`
	Result Result `json:"result"`
	Type   string `json:"type,omitempty"`
	// TCR is the TCN that it answers.
	TCR string `json:"tcr,omitempty"`
	// From is the answering agency (ORI).
	From string `json:"from,omitempty"`
	// Name is the name in the agency's record, which may differ from the name given.
	Name string `json:"name,omitempty"`
	SID  string `json:"sid,omitempty"`
	FBI  string `json:"fbi,omitempty"`
	// Messages are the agency's words, or why the file is unreadable.
	Messages    []string `json:"messages,omitempty"`
	HasRapSheet bool     `json:"has_rap_sheet,omitempty"`
	// Handled says that someone has dealt with an unmatched response.
	Handled bool `json:"handled,omitempty"`
}

// Receipt says what became of a response.
type Receipt struct {
	Response
	// Matched is false if the response answers no entry; it is kept all the same.
	Matched bool `json:"matched"`
	// Repeated is true if the store already held these bytes.
	Repeated bool `json:"repeated"`
}

// file stores a response and moves its entry on. The same bytes are filed once.
func (s *Store) file(data []byte, response Response) (receipt Receipt, err error) {
	id := s.sealer.Index(data)
	response.ID, response.ReceivedAt = hex.EncodeToString(id), s.now()
	err = s.update(func(t *txn) error {
		receipt = Receipt{Response: response, Repeated: t.sealedBlob(responseKey(id)) != nil}
		if receipt.Matched = t.bucket(responsesBucket).Get(id) != nil; receipt.Matched {
			return errNoChange
		}
		if !receipt.Repeated {
			if err := t.putBlob(responseKey(id), data); err != nil {
				return err
			}
		}
		// A response whose entry is damaged is kept as unmatched.
		key, entry, err := t.findEntry(response.TCR)
		if receipt.Matched = key != nil && err == nil; !receipt.Matched {
			if receipt.Repeated {
				return errNoChange
			}
			return t.put(unmatchedBucket, id, response)
		}
		entry.answer(response)
		return errors.Join(t.bucket(unmatchedBucket).Delete(id), t.bucket(responsesBucket).Put(id, key), t.putEntry(key, entry))
	})
	return receipt, err
}

func responseKey(id []byte) []byte { return append([]byte{responseBlob}, id...) }

// answer adds a response. Any response proves delivery, whatever the sender had recorded.
func (e *Entry) answer(response Response) {
	e.Responses = append(e.Responses, response)
	if e.SentAt.IsZero() {
		e.SentAt = response.ReceivedAt
	}
	state := stateAfter(e.Responses)
	e.Handled = e.Handled && state == e.State && response.Result != ResultRejected
	e.State, e.LastError, e.NextTry, e.InDoubt = state, "", time.Time{}, false
}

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
	return fmt.Errorf("The outbox holds no such response as %q. See 'livescan outbox unmatched'.", id)
}

// stateAfter weighs the answers of state and FBI, in any order of arrival. An
// identification outranks all; a rejection or an unfinished search outranks
// "not identified", which must never be shown while either stands.
func stateAfter(responses []Response) State {
	has := func(result Result) bool {
		return slices.ContainsFunc(responses, func(r Response) bool { return r.Result == result })
	}
	switch {
	case has(ResultIdentified):
		return Identified
	case has(ResultRejected):
		return Rejected
	case has(ResultNotIdentified) && !delayed(responses):
		return NotIdentified
	}
	return Sent
}

// delayed reports whether some agency has sent a delay notice and no result.
func delayed(responses []Response) bool {
	return slices.ContainsFunc(responses, func(notice Response) bool {
		return notice.Result == ResultDelayed && !slices.ContainsFunc(responses, func(r Response) bool {
			return r.From == notice.From && r.Result != ResultDelayed && r.Result != ResultOther
		})
	})
}

// Delayed reports whether an agency has said that its search is not finished.
func (e Entry) Delayed() bool { return delayed(e.Responses) }
