package outboxview

import (
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"livescan/internal/station/delivery"
	"livescan/nistbuild/finger"
	"livescan/outbox"
	"livescan/outbox/reject"
	"livescan/ui/internal/kit"
)

func fixable(e outbox.Entry) bool { return e.Correctable() || e.Unconfirmed() }

// firstFault returns the newest reason that names a field or the prints.
func firstFault(answers []delivery.Answer) reject.Reason {
	for _, answer := range slices.Backward(answers) {
		if i := slices.IndexFunc(answer.Reasons, pointsSomewhere); i >= 0 {
			return answer.Reasons[i]
		}
	}
	return reject.Reason{}
}

func pointsSomewhere(r reject.Reason) bool { return r.Field != "" || r.Prints }

// fix reopens the booking. One that is still queued is withdrawn first, or it could leave while it is being corrected.
func (s *entryScreen) fix(reason reject.Reason) {
	var position finger.Position
	if len(reason.Fingers) > 0 {
		position = reason.Fingers[0]
	} else if reason.Prints {
		position = finger.RightThumb
	}
	tcn, queued := s.entry.TCN, s.entry.State == outbox.Queued
	reopen := func() { s.shell.Links.Resubmit(tcn, reason.Field, position) }
	decide := func(err error) {
		switch doubt, unconfirmed := errors.AsType[outbox.UnconfirmedError](err); {
		case s.shell.Page() != s.page:
		case unconfirmed:
			s.askIfNotReceived(doubt.TCN, reopen)
		case err != nil:
			s.shell.Fail(err)
		case queued:
			s.askToWithdraw(tcn, reopen)
		default:
			reopen()
		}
	}
	if s.entry.Correctable() && !s.entry.CorrectionWithdrawn {
		decide(nil)
	} else { // the doubt may lie with the withdrawn correction
		s.shell.Work(func() error { return s.shell.Station.Store.CheckCorrectable(tcn) }, decide)
	}
}

func (s *entryScreen) askToWithdraw(tcn string, reopen func()) {
	s.shell.Confirm(kit.T("Withdraw it and correct it?"), kit.T("It will not be sent until you finish the correction."),
		kit.T("Withdraw and correct"), func() {
			kit.Load(s.shell, func() (outbox.Entry, error) {
				return s.shell.Outbox.Withdraw(tcn)
			}, func(outbox.Entry) { reopen() })
		})
}

// askIfNotReceived wants words, since a key pressed out of habit would report the subject twice.
func (s *entryScreen) askIfNotReceived(tcn string, reopen func()) {
	d, words := s.shell.NewDialog(), kit.NewEntry(kit.T("Who told you, and when"))
	confirm := d.Button(kit.T("The agency does not have it"), fyne.KeyReturn, func() {
		statement := words.Text
		kit.Load(s.shell, func() (outbox.Entry, error) {
			return s.shell.Bookings.ConfirmNotReceived(tcn, statement)
		}, func(outbox.Entry) { reopen() })
	}).Primary()
	words.OnChanged = func(text string) { confirm.SetEnabled(strings.TrimSpace(text) != "") }
	words.OnChanged("")
	words.OnSubmitted = func(string) { confirm.Tapped(nil) } // with no words, the keyboard stays here
	d.Show(kit.T("The agency may already have this file"), container.NewVBox(kit.Paragraph(kit.T(
		"If it does, a correction would report this person twice. Call the agency and ask about %s. "+
			"If it does not have the file, type who told you.", tcn)), kit.Inset(4, words)), d.Cancel(), confirm)
	s.shell.Focus(words)
}
