package booking

import (
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"

	"livescan/capture"
	"livescan/internal/station/audit"
	"livescan/internal/sys/message"
	"livescan/internal/task/examine"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
	"livescan/outbox"
)

// Correction is what changes when a transaction is resubmitted with nobody at the desk.
type Correction struct {
	// Assignments are KEY=VALUE, with VALUE as text or as JSON in a form file. An empty one removes the field.
	Assignments []string
	// Retaken holds the prints to replace; the others keep their bytes.
	Retaken  Material
	Override string
	// NotReceived is a person's statement that the agency does not have a file that may have arrived.
	NotReceived string
}

// Resubmit queues a corrected transaction under a new TCN that is linked to the old.
// If a finding is an error, nothing is queued and no draft is left.
func (s Desk) Resubmit(tcn string, c Correction) (built Built, err error) {
	if begun, err := s.BeingCorrected(tcn); err != nil {
		return built, err
	} else if begun {
		return refuse("%v", ErrBeingCorrected), nil
	}
	defer func() {
		// The outbox may refuse at the end too, if the original leaves or is answered meanwhile.
		if _, unconfirmed := errors.AsType[outbox.UnconfirmedError](err); unconfirmed {
			built, err = refuse("%v Give --not-received, with who told you so.", err), nil
		} else if _, refused := errors.AsType[outbox.RefusedError](err); refused {
			built, err = refuse("%v", err), nil
		}
	}()
	doubt, unconfirmed := errors.AsType[outbox.UnconfirmedError](s.station.Store.CheckCorrectable(tcn))
	if unconfirmed && c.NotReceived != "" {
		if _, err := s.ConfirmNotReceived(doubt.TCN, c.NotReceived); err != nil {
			return built, err
		}
	}
	b, err := s.Reopen(tcn)
	if b != nil {
		defer func() {
			if built.File == nil {
				_ = s.station.Store.DeleteDraft(b.View().ID) // at worst the draft is offered in the window
			}
		}()
	}
	if err != nil {
		return built, err
	}
	view := b.View()
	form, findings, err := assign(b.Profile, b.Profile.WithAbsences(view.Form, view.Prints.Absences), c.Assignments)
	if err != nil {
		return built, err
	}
	absent := view.Prints.Absences
	if b.Profile.FieldFor(profile.RoleAbsences) != nil {
		absent = b.Profile.Absences(form)
	}
	scans, doubts := c.Retaken.wanted(b.Profile, form, absent)
	if findings = append(findings, doubts...); findings.HasErrors() {
		return Built{Findings: findings}, nil
	}
	if err := b.SetForm(form); err != nil {
		return built, err
	}
	if err := b.change(func(d *draft) error { return b.retake(d, scans, absent, c.Override) }); err != nil {
		return built, err
	}
	if strings.TrimSpace(c.Override) != "" {
		if err := b.AcceptRepeat(c.Override); err != nil {
			return built, err
		}
	}
	built, err = b.Finish()
	built.Findings = append(built.Findings, findings...)
	return built, err
}

// ConfirmNotReceived records the operator's statement that the agency does not have a transaction, so that
// it can be corrected. The words stay in the encrypted store, since they may name someone.
func (s Desk) ConfirmNotReceived(tcn, statement string) (outbox.Entry, error) {
	entry, err := s.station.Store.ConfirmNotReceived(tcn, statement)
	if err == nil {
		s.station.Audit(audit.Queue, tcn, "confirmed as not received by the agency")
	}
	return entry, err
}

// ErrBeingCorrected refuses to send again a transaction whose correction is unfinished.
var ErrBeingCorrected = errors.New(
	"A correction of this transaction is unfinished. Finish or delete it on the home screen first.")

// BeingCorrected reports whether an unfinished booking corrects a transaction.
func (s Desk) BeingCorrected(tcn string) (bool, error) {
	drafts, err := s.Drafts()
	return slices.ContainsFunc(drafts, func(d DraftSummary) bool { return d.Replaces == tcn }), err
}

func refuse(format string, args ...any) Built {
	return Built{Findings: finding.List{finding.Errorf("resubmit", format, args...)}}
}

// retake puts the new prints in use even if they score lower: the agency has refused the old ones.
// A new mark sets an old print aside; a new print is sent whatever the marks, as Build sends it.
func (b *Booking) retake(d *draft, scans examine.Scans, absent finger.Absences, override string) error {
	if err := markOnly(&d.Prints, absent); err != nil {
		return err
	}
	d.Prints.KeepPartial(slices.Collect(maps.Keys(scans)))
	if err := b.add(d, scans); err != nil {
		return err
	}
	for _, p := range d.Prints.Order() {
		if reason := strings.TrimSpace(override); reason != "" && d.Prints.State(p) == capture.Failed {
			if err := d.Prints.Accept(p, reason, b.station.Operator()); err != nil {
				return err
			}
		}
	}
	return nil
}

func assign(rules *profile.Profile, form profile.Form, assignments []string) (profile.Form, finding.List, error) {
	form, values := form.Clone(), map[string]json.RawMessage{}
	for _, assignment := range assignments {
		key, text, found := strings.Cut(assignment, "=")
		if key = strings.TrimSpace(key); !found || values[key] != nil {
			return nil, nil, message.Errorf("%q is not a change. Write each field once, like DOB=1980-05-17.",
				assignment)
		}
		if values[key] = []byte(text); !strings.HasPrefix(text, "[") && !strings.HasPrefix(text, "{") ||
			!json.Valid(values[key]) {
			values[key], _ = json.Marshal(text) // any string can be
		}
		if field := rules.Field(key); field != nil {
			delete(form, field.Mnemonic)
		}
	}
	if len(values) == 0 {
		return form, nil, nil
	}
	text, _ := json.Marshal(values) // each value is valid
	changes, findings, err := rules.ParseForm(text)
	maps.Copy(form, changes)
	return form, findings, err
}
