package outbox

import (
	"slices"
	"strings"
	"time"
	"unicode"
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
	// ResultCandidates is Interpol's list of possible matches, which an examiner must decide on.
	ResultCandidates Result = "candidates"
	// ResultOther is a transaction that holds no decision, such as a warning.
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
	// SID is the state's number for the person, or Interpol's criminal reference number.
	SID string `json:"sid,omitempty"`
	FBI string `json:"fbi,omitempty"`
	// Messages are the agency's words, or why the file is unreadable.
	Messages    []string `json:"messages,omitempty"`
	HasRapSheet bool     `json:"has_rap_sheet,omitempty"`
	// Handled says that someone has dealt with an unmatched response.
	Handled bool `json:"handled,omitempty"`
}

// Has reports whether any response to the entry has this result.
func (e Entry) Has(result Result) bool {
	return slices.ContainsFunc(e.Responses, func(r Response) bool { return r.Result == result })
}

// OtherName returns the name under which an agency identified the subject, if it is not the name given.
func (e Entry) OtherName() string {
	for _, r := range e.Responses {
		if r.Result == ResultIdentified && r.Name != "" && e.Name != "" && letters(r.Name) != letters(e.Name) {
			return r.Name
		}
	}
	return ""
}

func letters(name string) string {
	return strings.Join(strings.FieldsFunc(fold(name), func(r rune) bool { return !unicode.IsLetter(r) }), "")
}

// Delayed reports whether some agency has sent a delay notice and no result.
func (e Entry) Delayed() bool {
	return slices.ContainsFunc(e.Responses, func(notice Response) bool {
		return notice.Result == ResultDelayed && !slices.ContainsFunc(e.Responses, func(r Response) bool {
			return r.From == notice.From && r.Result != ResultDelayed && r.Result != ResultOther
		})
	})
}

// answer adds a response, which proves delivery whatever the sender had recorded.
// State and FBI answer in any order: an identification outranks all, and "not
// identified" is never shown while a rejection, a delay or a candidate stands.
func (e *Entry) answer(response Response) {
	e.Responses = append(e.Responses, response)
	if e.SentAt.IsZero() {
		e.SentAt = response.ReceivedAt
	}
	e.setError(nil)
	e.NextTry, e.InDoubt, e.Handled = time.Time{}, false, false
	switch {
	case e.Has(ResultIdentified):
		e.State = Identified
	case e.Has(ResultRejected):
		e.State = Rejected
	case e.Has(ResultNotIdentified) && !e.Delayed() && !e.Has(ResultCandidates):
		e.State = NotIdentified
	default:
		e.State = Sent
	}
}
