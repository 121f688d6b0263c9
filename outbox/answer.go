package outbox

import (
	"slices"
	"strings"
	"time"
	"unicode"

	"livescan/outbox/reject"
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
	// ResultLatentMatch (ULM) says that the prints match a latent print from an unsolved case.
	ResultLatentMatch Result = "latent-match"
	// ResultDoubtful is coded as "not identified", or is unverified, and Response.Doubts says why it proves nothing.
	ResultDoubtful Result = "doubtful"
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
	// TCN is the response's own number, which the FBI wants in the TCR of a resubmission.
	TCN string `json:"own_tcn,omitempty"`
	// Date is the day on which the agency wrote it (DAT), as it stands there.
	Date string `json:"date,omitempty"`
	// From is the answering agency (ORI).
	From string `json:"from,omitempty"`
	// Name is the name in the agency's record, which may differ from the name given.
	Name string `json:"name,omitempty"`
	// SID is the state's number for the person, or Interpol's criminal reference number.
	SID string `json:"sid,omitempty"`
	FBI string `json:"fbi,omitempty"`
	// CivilRecord is the number of the person's civil record (2.085), which is no criminal record.
	CivilRecord string `json:"civil_record,omitempty"`
	// Doubts say why the response cannot be taken at its word.
	Doubts []Doubt `json:"doubts,omitempty"`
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
		if r.Result == ResultIdentified && differ(r.Name, e.Name) {
			return r.Name
		}
	}
	return ""
}

// differ reports whether two names or numbers are both given and are not the same.
func differ(a, b string) bool {
	return a != "" && b != "" && a != b && joinedWords(a) != joinedWords(b)
}

func joinedWords(text string) string { return strings.Join(words(text), "") }

// words returns a text's runs of letters and digits, folded.
func words(text string) []string { return strings.FieldsFunc(fold(text), separates) }

func separates(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

// Delayed reports whether some agency has sent a delay notice and no result since.
func (e Entry) Delayed() bool {
	for i, r := range e.Responses {
		if r.Result == ResultDelayed && !e.overtaken(i) {
			return true
		}
	}
	return false
}

// overtaken reports whether the agency that sent a delay notice has since decided.
// "Not identified" must have come later and must not have been written earlier.
func (e Entry) overtaken(notice int) bool {
	delay := e.Responses[notice]
	for i, r := range e.Responses {
		later := i > notice && r.Date >= delay.Date && !r.ReceivedAt.Before(delay.ReceivedAt)
		if r.From == delay.From && (r.Result == ResultNotIdentified && later ||
			r.Result == ResultIdentified || r.Result == ResultRejected || r.Result == ResultCandidates) {
			return true
		}
	}
	return false
}

// harmless reports whether a response is understood, is about this subject, and holds nothing against them.
// It lists what is harmless, so that whatever is not foreseen needs a reader.
func (e Entry) harmless(i int) bool {
	r := e.Responses[i]
	switch {
	case len(r.Doubts) > 0:
		return false
	case r.Result == ResultDelayed:
		return e.overtaken(i)
	case r.Result == ResultOther:
		return e.history.Departures > 1 && r.isRepeatNotice()
	}
	return r.Result == ResultNotIdentified
}

// isRepeatNotice reports whether the response says only that the file came twice.
func (r Response) isRepeatNotice() bool {
	return strings.HasPrefix(r.Type, "ERR") && len(r.Messages) > 0 &&
		!slices.ContainsFunc(reject.Explain(r.Messages, nil), func(r reject.Reason) bool { return r.Code != "S0004" })
}

// clear reports whether the answers prove that the subject has no record.
func (e Entry) clear() bool {
	for i := range e.Responses {
		if !e.harmless(i) {
			return false
		}
	}
	return e.Has(ResultNotIdentified) && len(e.history.Fragments) == 0 && !e.history.Outdated
}

// Unread reports whether the entry has an answer that a person must read and has not.
func (e Entry) Unread() bool {
	for i := e.history.Read; i < len(e.Responses); i++ {
		if !e.harmless(i) && (e.Responses[i].Result != ResultRejected || e.ReplacedBy == "") {
			return true
		}
	}
	return len(e.history.Fragments) > 0 && !e.Handled
}

// plainHit reports whether the entry is identified, and nothing else about it needs a reader.
func (e Entry) plainHit() bool {
	for i, r := range e.Responses {
		decides := r.Result == ResultIdentified || r.Result == ResultRejected
		if len(r.Doubts) > 0 || !decides && !e.harmless(i) {
			return false
		}
	}
	return e.State == Identified
}

// answered reports whether a response proves that the agency got this very file.
func (e Entry) answered() bool { return slices.ContainsFunc(e.Responses, Response.provesArrival) }

func (r Response) provesArrival() bool {
	return !r.doubts(DoubtNeverSent) && !r.doubts(DoubtOtherSubject) && !r.doubts(DoubtUnverified)
}

// verdict is the state that the answers give a delivered entry. The state and the FBI answer in any order.
func (e Entry) verdict() State {
	switch {
	case e.Has(ResultIdentified):
		return Identified
	case e.Has(ResultRejected):
		return Rejected
	case e.clear():
		return NotIdentified
	}
	return Sent
}

// answer adds a response, or puts it in the place of its own damaged copy. One that proves
// nothing leaves an unsent entry to be sent, unless it is an identification or a rejection.
func (e *Entry) answer(r Response) {
	if i := slices.IndexFunc(e.Responses, func(old Response) bool { return old.ID == r.ID }); i >= 0 {
		e.Responses[i], e.history.Read = r, min(e.history.Read, i)
	} else {
		e.Responses = append(e.Responses, r)
	}
	e.Handled, e.NotReceived = false, ""
	if r.provesArrival() || r.Result == ResultIdentified || r.Result == ResultRejected {
		e.arrive(r.ReceivedAt)
	}
}
