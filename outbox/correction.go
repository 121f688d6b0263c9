package outbox

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"livescan/internal/sys/message"
	"livescan/outbox/reject"
)

// A transaction and its corrections form a line, linked by ReplacedBy. Only the last of a line can be sent,
// and a line grows only when its last file cannot be on file at the agency. So a subject is reported once.

// current reports whether the entry still stands for its booking: no correction has taken its place.
func (e Entry) current() bool { return e.ReplacedBy == "" || e.CorrectionWithdrawn }

// takenBack reports whether nothing is to be sent for the entry, neither itself nor a correction.
func (e Entry) takenBack() bool {
	return e.State == Withdrawn && e.ReplacedBy == "" && !e.history.Outdated || e.CorrectionWithdrawn && e.Unsent()
}

// accepted reports whether the agency has the file and has not turned it down.
func (e Entry) accepted() bool {
	return e.answered() && !slices.ContainsFunc(e.Responses, func(r Response) bool {
		return r.Result == ResultRejected && !e.searchedBy(r.From)
	})
}

func (e Entry) searchedBy(agency string) bool {
	return slices.ContainsFunc(e.Responses, func(r Response) bool {
		return r.From == agency && r.provesArrival() &&
			(r.Result == ResultIdentified || r.Result == ResultNotIdentified || r.Result == ResultDoubtful)
	})
}

// mayBeOnFile reports whether another file for the same booking could report the subject twice.
func (e Entry) mayBeOnFile() bool {
	switch {
	case e.NotReceived != "":
		return false
	case e.Twin != "" || e.history.Outdated:
		return true
	case e.Has(ResultRejected):
		return !slices.ContainsFunc(e.Responses, e.rulesOutEveryCopy)
	}
	// An answer that proves nothing may yet mean that someone sent the file by hand.
	return e.InDoubt || !e.Unsent() || len(e.Responses) > 0
}

// rulesOutEveryCopy reports whether r is a rejection after which its agency holds no copy of the file.
func (e Entry) rulesOutEveryCopy(r Response) bool {
	copies := e.history.Departures
	return r.Result == ResultRejected && !e.searchedBy(r.From) && !r.doubts(DoubtOtherSubject) &&
		(copies == 0 || r.provesArrival()) && (copies <= 1 || reject.FaultsTheFile(r.Messages))
}

// Correctable reports whether a corrected file can take the entry's place without reporting the subject twice.
func (e Entry) Correctable() bool {
	return e.current() && (e.Has(ResultRejected) || e.Unsent()) && !e.mayBeOnFile()
}

// Unconfirmed reports whether the entry would be Correctable after Store.ConfirmNotReceived.
func (e Entry) Unconfirmed() bool {
	return e.current() && (e.Has(ResultRejected) || !e.answered()) && e.mayBeOnFile() &&
		!e.history.Outdated && e.Twin == ""
}

// UnconfirmedError refuses a correction until Store.ConfirmNotReceived has been called for TCN.
type UnconfirmedError struct {
	error
	TCN string
}

func (e UnconfirmedError) Unwrap() error { return e.error }

// CheckCorrectable says why Add would now refuse a correction of a transaction. The error is a
// RefusedError, and wraps an UnconfirmedError if a person's word could lift it.
func (s *Store) CheckCorrectable(tcn string) error {
	return s.view(func(t *txn) error {
		_, entry, err := t.entry(tcn)
		if err == nil {
			_, _, err = t.correctable(entry)
		}
		return err
	})
}

// correctable returns the last of the line, if both it and the entry can be replaced.
func (t *txn) correctable(e Entry) (entryKey, Entry, error) {
	key, last, err := t.lastOfLine(e)
	if err != nil {
		return nil, last, err
	}
	if !e.current() || key == nil {
		return nil, last, errResubmitted(e.TCN, e.ReplacedBy)
	}
	for _, e := range []Entry{e, last} {
		if err := cmp.Or(t.checkIdle(e), t.checkLatest(e), e.checkCorrectable()); err != nil {
			return nil, last, err
		}
	}
	return key, last, nil
}

func errResubmitted(tcn, as string) error {
	return refusef("The transaction %s has already been resubmitted as %s. Correct that one instead.", tcn, as)
}

func (e Entry) checkCorrectable() error {
	switch {
	case e.Correctable():
		return nil
	case e.Twin != "":
		return RefusedError{errTwin(e.Twin)}
	case e.Unconfirmed():
		return RefusedError{UnconfirmedError{message.Errorf("The agency may have the transaction %s, and a correction "+
			"would then report the subject twice. Ask the agency. If it does not have it, confirm that first.",
			e.TCN), e.TCN}}
	}
	return errAccepted(e.TCN)
}

func errAccepted(tcn string) error {
	return refusef("The agency has the transaction %s and has not rejected it. "+
		"Resubmitting would report the subject twice.", tcn)
}

// checkLatest refuses a correction that another correction of the same file has overtaken.
func (t *txn) checkLatest(e Entry) error {
	if _, original, _ := t.findEntry(e.Replaces); original.ReplacedBy != "" && original.ReplacedBy != e.TCN {
		return errResubmitted(original.TCN, original.ReplacedBy)
	}
	return nil
}

// lastOfLine returns a nil key if the end of the line has been purged.
func (t *txn) lastOfLine(e Entry) (entryKey, Entry, error) {
	for {
		key, next, err := t.findEntry(cmp.Or(e.ReplacedBy, e.TCN))
		if key == nil || err != nil || next.ReplacedBy == "" {
			return key, next, err
		}
		e = next
	}
}

// replace puts a new TCN at the end of an old one's line. A TCN from elsewhere has no line here.
func (t *txn) replace(oldTCN, newTCN string) error {
	oldKey, old, err := t.findEntry(oldTCN)
	if oldKey == nil || err != nil {
		if ending := t.ending(oldTCN); ending == endedClear || ending == endedOtherwise {
			return errAccepted(oldTCN)
		}
		return err
	}
	lastKey, last, err := t.correctable(old)
	if err != nil {
		return err
	}
	link := func(e *Entry) {
		if e.ReplacedBy, e.CorrectionWithdrawn = newTCN, false; e.State == Queued {
			e.State, e.NextTry = Withdrawn, time.Time{}
		}
	}
	if _, err := t.change(lastKey, last, replaced, link); err != nil || last.TCN == oldTCN {
		return err
	}
	if old, _, err = t.loadEntry(oldKey); err == nil {
		_, err = t.change(oldKey, old, replaced, link)
	}
	return err
}

// tellRelatives passes on what an entry's change means for the rest of its line.
func (t *txn) tellRelatives(before, after Entry) error {
	if before.takenBack() != after.takenBack() {
		key, original, err := t.findEntry(after.Replaces)
		if err == nil && original.ReplacedBy == after.TCN {
			if _, err := t.change(key, original, noted, func(e *Entry) { e.follow(after) }); err != nil {
				return err
			}
		}
	}
	if after.ReplacedBy == "" || before.accepted() == after.accepted() {
		return nil
	}
	return t.warnOfTwin(after)
}

// follow flags the entry again when its correction is taken back.
func (e *Entry) follow(correction Entry) {
	if e.CorrectionWithdrawn != correction.takenBack() {
		e.CorrectionWithdrawn = correction.takenBack()
		e.Handled = e.Handled && !e.CorrectionWithdrawn
	}
}

// warnOfTwin stops and flags the last correction of a file that the agency turns out to have.
// If the agency then rejects that file, the correction may go after all.
func (t *txn) warnOfTwin(original Entry) error {
	key, last, damage := t.lastOfLine(original)
	if key == nil || damage != nil {
		return nil //nolint:nilerr // a damaged entry is not sent, and must not keep an answer out
	}
	var err error
	if original.accepted() {
		_, err = t.change(key, last, stopped, func(e *Entry) {
			if e.Twin, e.Handled, e.NotReceived = original.TCN, false, ""; e.State == Queued {
				e.fail(errTwin(original.TCN))
			}
		})
	} else if last.Twin == original.TCN {
		_, err = t.change(key, last, answered, func(e *Entry) { e.Twin = "" })
	}
	return err
}

func errTwin(tcn string) error {
	return message.Errorf("The agency has answered %s, which this file corrects. "+
		"Sending both would report the subject twice. Call the agency.", tcn)
}

// The bounds of a confirmation, in characters.
const minStatement, maxStatement = 2, 400

// ConfirmNotReceived records a person's statement, such as who said so and when, that the agency does not
// have a file that may have arrived. The file is not sent again by itself, and can then be corrected.
func (s *Store) ConfirmNotReceived(tcn, statement string) (Entry, error) {
	if statement = oneLine(statement, maxStatement); len(joinedWords(statement)) < minStatement {
		return Entry{}, refusef("Say in words how you know that the agency does not have it, such as who told you.")
	}
	return s.changeByTCN(tcn, disowned, func(t *txn, e Entry) error {
		if !e.current() {
			return errResubmitted(tcn, e.ReplacedBy)
		}
		if !e.Unconfirmed() {
			return cmp.Or(e.checkCorrectable(), errNoChange)
		}
		return t.checkIdle(e)
	}, func(e *Entry) {
		if e.NotReceived, e.InDoubt = statement, false; e.State != Withdrawn && !e.Has(ResultRejected) {
			e.fail(errDisowned)
		}
	})
}

var errDisowned = errors.New("The agency says that it does not have this file. Correct it, or send it again.")
