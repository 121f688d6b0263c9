package delivery

import (
	"cmp"
	"slices"

	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/station/booking"
	"livescan/nistbuild/profile"
	"livescan/outbox"
	"livescan/outbox/reject"
)

// Answer is a response in full.
type Answer struct {
	outbox.Response
	// Reasons explain the messages of a rejection or a warning.
	Reasons  []reject.Reason `json:"reasons,omitempty"`
	RapSheet string          `json:"rap_sheet,omitempty"`
}

// Dossier is a transaction with all that came back for it.
type Dossier struct {
	Entry   outbox.Entry
	Answers []Answer
	// Profile names the fields that the reasons point to.
	Profile *profile.Profile
	// Wordings are the texts in the answers that an administrator could mark as routine.
	Wordings []outbox.Wording
}

// profileOf returns the profile that an entry passed, or the station's if that one is gone.
func (s Outbox) profileOf(entry outbox.Entry) *profile.Profile {
	if entry.Profile != s.station.Profile().Name {
		if rules, err := profile.Load(entry.Profile); err == nil {
			return rules
		}
	}
	return s.station.Profile()
}

// ReadEntry returns a transaction's answers, explained, and logs that they were seen.
// A plain identification then counts as read.
func (s Outbox) ReadEntry(tcn string) (d Dossier, err error) {
	if d.Entry, err = s.station.Store.Get(tcn); err != nil {
		return d, err
	}
	d.Profile = s.profileOf(d.Entry)
	for _, response := range d.Entry.Responses {
		answer, err := s.explain(response, d.Profile)
		if err != nil {
			return d, err
		}
		d.Answers = append(d.Answers, answer)
	}
	if d.Entry.Has(outbox.ResultDoubtful) {
		if d.Wordings, err = s.station.Store.UnknownWordings(tcn); err != nil {
			return d, err
		}
	}
	s.station.Audit(audit.View, tcn, "outbox entry and its responses")
	// On a full or read-only disk it stays flagged. So does an entry with an answer that is not among these.
	if read, err := s.station.Store.MarkShown(d.Entry); err == nil && len(read.Responses) == len(d.Answers) {
		d.Entry = read
	}
	return d, nil
}

// ReadUnmatched is ReadEntry for a response that answers no transaction.
func (s Outbox) ReadUnmatched(response outbox.Response) (Answer, error) {
	s.station.Audit(audit.View, response.ID, "unmatched response")
	return s.explain(response, s.station.Profile())
}

func (s Outbox) explain(response outbox.Response, rules *profile.Profile) (Answer, error) {
	answer := Answer{Response: response}
	if response.Result == outbox.ResultRejected || response.Result == outbox.ResultOther {
		answer.Reasons = reject.Explain(response.Messages, func(mnemonic string) string {
			if field := rules.Field(mnemonic); field != nil {
				return field.Tag
			}
			return ""
		})
	}
	if !response.HasRapSheet || slices.Contains(response.Doubts, outbox.DoubtDamaged) {
		return answer, nil
	}
	file, err := s.station.Store.ResponseFile(response.ID)
	answer.RapSheet = outbox.RapSheet(file)
	return answer, err
}

// Export saves a transaction, by its TCN, or a response, by its ID, byte for byte, and logs that it left the store.
func (s Outbox) Export(id string, save station.Save) error {
	file, err := s.station.Store.File(id)
	what := "transaction in the outbox"
	if err != nil {
		if file, _ = s.station.Store.ResponseFile(id); file == nil {
			return err
		}
		what = "response in the outbox"
	}
	err = save(file)
	s.station.AuditOutcome(audit.Export, id, what, err)
	return err
}

// Retry queues an unanswered transaction again under its own TCN.
func (s Outbox) Retry(tcn string) (outbox.Entry, error) {
	if begun, err := booking.NewDesk(s.station).BeingCorrected(tcn); begun || err != nil {
		return outbox.Entry{}, cmp.Or(err, booking.ErrBeingCorrected)
	}
	return s.changeEntry(s.station.Store.Retry, tcn, "queued again")
}

// Withdraw keeps an unsent transaction from being sent.
func (s Outbox) Withdraw(tcn string) (outbox.Entry, error) {
	return s.changeEntry(s.station.Store.Withdraw, tcn, "withdrawn")
}

// MarkHandled says that a transaction's trouble was dealt with outside this program.
func (s Outbox) MarkHandled(tcn string) (outbox.Entry, error) {
	return s.changeEntry(s.station.Store.MarkHandled, tcn, "marked as handled")
}

// MarkHandledAsSeen is MarkHandled for an entry on show. It refuses if more has come since.
func (s Outbox) MarkHandledAsSeen(seen outbox.Entry) (outbox.Entry, error) {
	return s.changeEntry(func(string) (outbox.Entry, error) { return s.station.Store.MarkHandledAsSeen(seen) },
		seen.TCN, "marked as handled")
}

// MarkRoutine says, for an administrator, whether wordings tell nothing against a subject.
// It returns how many transactions have changed their state.
func (s Outbox) MarkRoutine(wordings []outbox.Wording, routine bool) (changed int, err error) {
	if _, err := s.station.Admin(); err != nil {
		return 0, err
	}
	for _, w := range wordings {
		n, err := s.station.Store.SetRoutine(w, routine)
		if changed += n; routine {
			s.station.Auditf(audit.Settings, "", err, "wording %s of %s marked as routine", w.ID(), w.Agency)
		} else {
			s.station.Auditf(audit.Settings, "", err, "wording %s of %s no longer routine", w.ID(), w.Agency)
		}
		if err != nil {
			return changed, err
		}
	}
	return changed, nil
}

func (s Outbox) changeEntry(change func(tcn string) (outbox.Entry, error), tcn, deed string) (outbox.Entry, error) {
	entry, err := change(tcn)
	if err == nil {
		s.station.Audit(audit.Queue, tcn, deed)
	}
	return entry, err
}

// MarkResponseHandled is MarkHandled for an unmatched response.
func (s Outbox) MarkResponseHandled(id string) error {
	err := s.station.Store.MarkResponseHandled(id)
	if err == nil {
		s.station.Audit(audit.Response, id, "marked as handled")
	}
	return err
}
