package station

import (
	"errors"
	"slices"
	"time"

	"livescan/internal/station/audit"
	"livescan/internal/station/operators"
	"livescan/internal/station/settings"
)

func (t *Trail) roster() operators.Roster {
	// Unreadable settings must not stand between an administrator and the accounts; the basic rules then hold.
	stored, _ := settings.Load(t.home)
	return operators.Roster{Dir: t.home, Rules: stored.Access.Passwords, Now: time.Now}
}

// SignedIn returns the operator who is signed in, if any. A locked screen does not sign out.
func (t *Trail) SignedIn() (operators.Operator, bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.signedIn, t.signedIn.ID != ""
}

func (t *Trail) setSignedIn(who operators.Operator) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.signedIn = who
}

// HasAdministrator reports whether the station has an account that can set it up.
func (t *Trail) HasAdministrator() (bool, error) {
	all, err := t.roster().List()
	return slices.ContainsFunc(all, func(o operators.Operator) bool { return o.Role == operators.Administrator }), err
}

// SignIn signs an operator in, in place of any other. It fails with
// operators.ErrMustChange if ChangePassword is needed instead.
func (t *Trail) SignIn(id, password string) error {
	who, err := t.roster().SignIn(id, password)
	t.admit(who, err)
	return err
}

// ChangePassword replaces an operator's own password and signs that operator in.
func (t *Trail) ChangePassword(id, old, password string) error {
	who, err := t.roster().ChangePassword(id, old, password)
	if who.ID != "" {
		t.Record(audit.Event{
			User: who.ID, Kind: audit.Account, Ref: who.ID, Detail: "own password changed", Failed: err != nil,
		})
	}
	if present, _ := t.SignedIn(); present.ID != who.ID || err == nil {
		t.admit(who, err)
	}
	return err
}

// admit logs an attempt to sign in, and lets the operator in if it succeeded.
func (t *Trail) admit(who operators.Operator, err error) {
	if err != nil {
		t.Record(audit.Event{
			User: SystemUser(), Kind: audit.SignIn, Ref: who.ID, Detail: refusalDetail(who, err), Failed: true,
		})
		return
	}
	if present, ok := t.SignedIn(); ok && present.ID != who.ID {
		t.SignOut("another operator signed in")
	}
	t.setSignedIn(who)
	t.Auditf(audit.SignIn, who.ID, nil, "as %s", who.Role)
}

// refusalDetail never quotes an unknown ID, which is often a password typed in the wrong box.
func refusalDetail(who operators.Operator, err error) string {
	_, locked := errors.AsType[operators.LockedError](err)
	switch {
	case locked:
		return "account locked"
	case errors.Is(err, operators.ErrMustChange):
		return "password must be changed"
	case errors.Is(err, operators.ErrWrong) && who.ID == "":
		return "unknown user ID"
	case errors.Is(err, operators.ErrWrong):
		return "wrong password"
	}
	return "not completed"
}

// SignOut signs out whoever is signed in; why is for the log.
func (t *Trail) SignOut(why string) {
	if who, ok := t.SignedIn(); ok {
		t.Audit(audit.SignOut, who.ID, why)
		t.setSignedIn(operators.Operator{})
	}
}
