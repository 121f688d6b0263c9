package station

import (
	"errors"
	"slices"
	"strconv"
	"time"

	"livescan/internal/station/audit"
	"livescan/internal/station/operators"
	"livescan/internal/station/settings"
)

func (t *Trail) roster() operators.Roster {
	// Unreadable settings must not stand between an administrator and the accounts; the basic rules then hold.
	stored, err := settings.Load(t.home)
	r := operators.Roster{
		Dir: t.home, Rules: stored.Access.Passwords, Now: time.Now, SecondFactor: stored.Access.SecondFactor,
		Vault: t.vault,
	}
	if err != nil { // nor may they turn the second factor off
		all, _ := r.List()
		r.SecondFactor = slices.ContainsFunc(all, operators.Operator.Enrolled)
	}
	return r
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

// SignIn is Enter with a password alone.
func (t *Trail) SignIn(id, password string) error {
	_, err := t.Enter(operators.Claim{ID: id, Password: password})
	return err
}

// Enter signs an operator in, in place of any other. operators.ErrMustChange,
// ErrNeedCode and ErrMustEnroll say what to add to the claim.
func (t *Trail) Enter(claim operators.Claim) (operators.Admission, error) {
	who, err := t.roster().SignIn(claim)
	if errors.Is(err, operators.ErrNeedCode) || errors.Is(err, operators.ErrMustEnroll) {
		t.Record(audit.Event{
			User: SystemUser(), Kind: audit.SignIn, Ref: who.ID, Detail: "password right, second factor asked for",
		})
		return who, err
	}
	change := audit.Event{User: who.ID, Kind: audit.Account, Ref: who.ID, Failed: err != nil}
	if claim.NewPassword != nil && who.ID != "" {
		change.Detail = "own password changed"
		t.Record(change)
	}
	if err != nil {
		if present, _ := t.SignedIn(); claim.NewPassword == nil || present.ID != who.ID {
			t.Record(audit.Event{
				User: SystemUser(), Kind: audit.SignIn, Ref: who.ID, Detail: refusalDetail(who.Operator, err),
				Failed: true,
			})
		}
		return who, err
	}
	if who.Factor == operators.NewApp {
		t.Record(change.Detailf("second factor enrolled (%s)", who.CodeHash))
	}
	t.admit(who)
	return who, nil
}

func (t *Trail) admit(who operators.Admission) {
	if present, ok := t.SignedIn(); ok && present.ID != who.ID {
		t.SignOut("another operator signed in")
	}
	t.setSignedIn(who.Operator)
	switch who.Factor {
	case operators.NoFactor:
		t.Auditf(audit.SignIn, who.ID, nil, "as %s", who.Role)
	case operators.RecoveryCode:
		t.Auditf(audit.SignIn, who.ID, nil, "as %s, with a recovery code (%d left)", who.Role, who.RecoveryCodes)
	default:
		t.Auditf(audit.SignIn, who.ID, nil, "as %s, with a code", who.Role)
	}
}

// NewEnrollment makes a second factor for an operator. Its label tells this station's from another's in the app.
func (t *Trail) NewEnrollment(id string) (*operators.Enrollment, error) {
	stored, _ := settings.Load(t.home) // the label can do without
	label := stored.Agency.ORI
	if stored.Agency.Station != 0 {
		label += "-" + strconv.Itoa(stored.Agency.Station)
	}
	return operators.NewEnrollment(id, label)
}

// refusalDetail never quotes an unknown ID, which is often a password typed in the wrong box.
func refusalDetail(who operators.Operator, err error) string {
	_, locked := errors.AsType[operators.LockedError](err)
	code, refused := errors.AsType[operators.CodeError](err)
	switch {
	case locked:
		return "account locked"
	case code.Clock:
		return "code refused: a clock is wrong"
	case refused:
		return "wrong or used code"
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
