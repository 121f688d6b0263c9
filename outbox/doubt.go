package outbox

import (
	"slices"

	"livescan/nistbuild/an2k"
)

// Doubt is a reason why a response cannot be taken at its word.
type Doubt string

// The doubts. Response.Doubts holds all but the last two, which concern a whole entry.
const (
	DoubtOtherSubject Doubt = "other-subject"
	DoubtNeverSent    Doubt = "never-sent"
	DoubtRecordNumber Doubt = "record-number"
	DoubtUnknownText  Doubt = "unknown-text"
	DoubtMoreInFile   Doubt = "more-in-file"
	DoubtUnverified   Doubt = "unverified"
	DoubtDamaged      Doubt = "damaged"
	DoubtDetailsLost  Doubt = "details-lost"
	DoubtUnreadable   Doubt = "unreadable"
	DoubtOutdated     Doubt = "outdated"
)

var explanations = map[Doubt]string{
	DoubtOtherSubject: "The answer gives another name or tracking number, so it may be about someone else.",
	DoubtNeverSent:    "The answer came before this station had sent the file.",
	DoubtRecordNumber: "The answer says that there is no record, but gives a record's number.",
	DoubtUnknownText:  "The answer holds text that livescan does not know. It may tell of a delay or a record.",
	DoubtMoreInFile:   "The answer's file holds more than one result, or something besides. Export it to see all.",
	DoubtUnverified:   "The answer cannot be shown to come from the agency.",
	DoubtDamaged:      "The answer's file was damaged on this station. Ask the agency to send it again.",
	DoubtDetailsLost:  "The details of this transaction were lost, so the answer could not be checked against them.",
	DoubtUnreadable:   "An answer came that cannot be read. Ask the agency to send it again.",
	DoubtOutdated:     "This record was deleted and came back from a backup. Later answers may be missing.",
}

// Explanation returns the doubt in plain words.
func (d Doubt) Explanation() string { return explanations[d] }

func (r Response) doubts(d Doubt) bool { return slices.Contains(r.Doubts, d) }

func (r *Response) doubt(d Doubt) {
	if !r.doubts(d) {
		r.Doubts = append(slices.Clip(r.Doubts), d)
	}
}

// Doubts returns each doubt about the entry's answers once.
func (e Entry) Doubts() []Doubt {
	var all Response
	for _, r := range e.Responses {
		for _, d := range r.Doubts {
			all.doubt(d)
		}
	}
	if len(e.history.Fragments) > 0 {
		all.doubt(DoubtUnreadable)
	}
	if e.history.Outdated {
		all.doubt(DoubtOutdated)
	}
	return all.Doubts
}

// conclude returns the response, given those of its wordings that nobody has marked as routine.
func (r reading) conclude(unknown []Wording) Response {
	for _, w := range unknown {
		if w.Text == anyNumber {
			r.doubt(DoubtRecordNumber)
		} else {
			r.doubt(DoubtUnknownText)
		}
	}
	if r.Result == ResultNotIdentified && len(r.Doubts) > 0 || r.doubts(DoubtUnverified) &&
		r.Result != ResultUnreadable {
		r.Result = ResultDoubtful
	}
	return r.Response
}

// weigh returns what a response says about one entry.
func (t *txn) weigh(key entryKey, e Entry, r reading) Response {
	// An identification under another name is news, and a rejection may be of the name.
	negative := r.Result == ResultNotIdentified || r.Result == ResultDelayed
	if negative && differ(r.Name, e.Name) || r.Result != ResultRejected && differ(r.obtn, e.OBTN) {
		r.doubt(DoubtOtherSubject)
	}
	return r.conclude(t.unknownWordings(key, e, r))
}

// unknownWordings leaves out what is routine, and what the response only repeats from the submission.
func (t *txn) unknownWordings(key entryKey, e Entry, r reading) []Wording {
	unknown := slices.DeleteFunc(r.wordings(e), t.isRoutine)
	if len(unknown) == 0 {
		return nil
	}
	file, _ := t.blob(key.blob(fileBlob)) // what cannot be read has no echo
	if sent, _ := an2k.Parse(file); sent != nil {
		r.extras = slices.DeleteFunc(slices.Clone(r.extras), func(x extra) bool {
			// A state or FBI number that was sent and did not match is still worth a look.
			return x.field != fieldFBI && x.field != fieldSID && x.text == fieldText(subfields(sent, 2, x.field))
		})
	}
	return slices.DeleteFunc(r.wordings(e), t.isRoutine)
}

// readAgain reads a stored response's file, and keeps what only its arrival could tell.
func (t *txn) readAgain(old Response) (r reading, readable bool) {
	data, err := t.blob(old.blobKey())
	if err != nil {
		old.doubt(DoubtDamaged)
		return reading{Response: old}, false
	}
	r = read(data)
	r.ID, r.ReceivedAt, r.Source = old.ID, old.ReceivedAt, old.Source
	for _, d := range []Doubt{DoubtNeverSent, DoubtUnverified, DoubtDetailsLost} {
		if old.doubts(d) {
			r.doubt(d)
		}
	}
	if old.doubts(DoubtUnverified) {
		r.Messages = old.Messages
	}
	return r, true
}

// weighAgain judges an entry's responses afresh. One that has become doubtful must be read again.
func (t *txn) weighAgain(key entryKey, e *Entry) {
	for i, old := range e.Responses {
		r, _ := t.readAgain(old)
		if e.Responses[i] = t.weigh(key, *e, r); len(old.Doubts) == 0 && len(e.Responses[i].Doubts) > 0 {
			e.history.Read, e.Handled = min(e.history.Read, i), false
		}
	}
}
