package station

import (
	"cmp"

	"livescan/internal/station/audit"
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
}

// profileOf returns the profile that an entry passed, or the station's if that one is gone.
func (s *Station) profileOf(entry outbox.Entry) *profile.Profile {
	if entry.Profile != s.Profile.Name {
		if rules, err := profile.Load(entry.Profile); err == nil {
			return rules
		}
	}
	return s.Profile
}

// ReadEntry returns a transaction's answers, explained, and logs that they were seen.
func (s *Station) ReadEntry(tcn string) (d Dossier, err error) {
	if d.Entry, err = s.Store.Get(tcn); err != nil {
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
	s.Audit(audit.View, tcn, "outbox entry and its responses")
	return d, nil
}

// ReadUnmatched is ReadEntry for a response that answers no transaction.
func (s *Station) ReadUnmatched(response outbox.Response) (Answer, error) {
	s.Audit(audit.View, response.ID, "unmatched response")
	return s.explain(response, s.Profile)
}

func (s *Station) explain(response outbox.Response, rules *profile.Profile) (Answer, error) {
	answer := Answer{Response: response}
	if response.Result == outbox.ResultRejected || response.Result == outbox.ResultOther {
		answer.Reasons = reject.Explain(response.Messages, func(mnemonic string) string {
			if field := rules.Field(mnemonic); field != nil {
				return field.Tag
			}
			return ""
		})
	}
	if !response.HasRapSheet {
		return answer, nil
	}
	file, err := s.Store.ResponseFile(response.ID)
	answer.RapSheet = outbox.RapSheet(file)
	return answer, err
}

// ExportEntry returns a queued file byte for byte, and logs that it left the store.
func (s *Station) ExportEntry(tcn string) ([]byte, error) {
	file, err := s.Store.File(tcn)
	if err == nil {
		s.Audit(audit.Export, tcn, "transaction in the outbox")
	}
	return file, err
}

// ExportResponse is ExportEntry for a response.
func (s *Station) ExportResponse(id string) ([]byte, error) {
	file, err := s.Store.ResponseFile(id)
	if err == nil {
		s.Audit(audit.Export, id, "response in the outbox")
	}
	return file, err
}

// Retry queues an unanswered transaction again under its own TCN.
func (s *Station) Retry(tcn string) (outbox.Entry, error) {
	if begun, err := s.beingCorrected(tcn); begun || err != nil {
		return outbox.Entry{}, cmp.Or(err, errBeingCorrected)
	}
	return s.changeEntry(s.Store.Retry, tcn, "queued again")
}

// Withdraw keeps an unsent transaction from being sent.
func (s *Station) Withdraw(tcn string) (outbox.Entry, error) {
	return s.changeEntry(s.Store.Withdraw, tcn, "withdrawn")
}

// MarkHandled says that a transaction's trouble was dealt with outside this program.
func (s *Station) MarkHandled(tcn string) (outbox.Entry, error) {
	return s.changeEntry(s.Store.MarkHandled, tcn, "marked as handled")
}

func (s *Station) changeEntry(change func(tcn string) (outbox.Entry, error), tcn, deed string) (outbox.Entry, error) {
	entry, err := change(tcn)
	if err == nil {
		s.Audit(audit.Queue, tcn, deed)
	}
	return entry, err
}

// MarkResponseHandled is MarkHandled for an unmatched response.
func (s *Station) MarkResponseHandled(id string) error {
	err := s.Store.MarkResponseHandled(id)
	if err == nil {
		s.Audit(audit.Response, id, "marked as handled")
	}
	return err
}
