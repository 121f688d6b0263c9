package access

import (
	"errors"
	"time"

	"fyne.io/fyne/v2"

	"livescan/internal/station/operators"
	"livescan/ui/internal/kit"
)

// attempt is one sign-in or change of password. Each of its pages adds to the claim what the station asks for.
type attempt struct {
	*Guard
	// on is the shell that shows the pages.
	on       *kit.Shell
	claim    operators.Claim
	admitted func()
}

// offer puts the claim to the station. A refusal is shown, and the keyboard goes to retry.
func (a attempt) offer(button *kit.Button, retry fyne.Focusable) {
	var who operators.Admission
	var enrollment *operators.Enrollment
	page := a.on.Page()
	button.Disable()
	a.jobs.Work(func() (err error) {
		if who, err = a.shell.Station.Enter(a.claim); errors.Is(err, operators.ErrMustEnroll) {
			enrollment, err = a.shell.Station.NewEnrollment(who.ID)
		}
		return err
	}, func(err error) {
		button.Enable()
		switch {
		case a.ctx.Err() != nil:
		case err == nil && enrollment == nil:
			a.admitted()
			a.noteFactor(who)
		case a.on.Page() != page:
		case errors.Is(err, operators.ErrMustChange):
			a.ask(a.passwordPage())
			a.on.Notify(kit.Info, kit.ErrorText(err))
		case errors.Is(err, operators.ErrNeedCode):
			a.ask(a.codePage())
		case enrollment != nil:
			a.claim.Enrollment = enrollment
			a.ask(a.enrollPage())
		default:
			a.on.Notify(kit.Bad, kit.ErrorText(err))
			a.on.Focus(retry)
		}
	})
}

// ask shows the next page. It holds a right password, so it is the only one open and does not stay for long.
func (a attempt) ask(page *kit.Page) {
	a.on.Home()
	a.on.Open(page)
	a.halfway, a.halfwaySince = a.on, time.Now()
	page.OnClose = func() { a.halfway = nil }
}

func (a attempt) noteFactor(who operators.Admission) {
	switch who.Factor {
	case operators.NewApp:
		a.shell.Notify(kit.Good, kit.T("Your app is set up. You will need its code at each sign-in."))
	case operators.RecoveryCode:
		a.shell.Tell(kit.Info, kit.T("That recovery code is now used"), kit.T("Recovery codes left: %d. If your phone "+
			"is lost or few codes are left, ask an administrator to reset your second factor.", who.RecoveryCodes))
	}
}
