package station

import (
	"cmp"
	"errors"

	"livescan/internal/station/audit"
	"livescan/internal/station/operators"
)

// Admin is the right to change a station's accounts and settings and to read its
// log. It needs no open Station, so it can mend settings that keep one from opening.
type Admin struct{ trail *Trail }

// ErrNotAdministrator answers an operator who asks for an administrator's rights.
var ErrNotAdministrator = errors.New("Only an administrator can do this. Ask one to sign in.")

// Admin returns an administrator's rights, if they are due. The command line has
// them, since its system user owns the files; so has a window that is yet to be set up.
func (t *Trail) Admin() (Admin, error) {
	t.mu.Lock()
	source, id := t.source, t.signedIn.ID
	t.mu.Unlock()
	if source == audit.Command {
		return Admin{t}, nil
	}
	guarded, err := t.HasAdministrator()
	if err != nil {
		return Admin{}, err
	}
	// The file is read again, since the role may have changed after the sign-in.
	if who, _ := t.roster().Get(id); guarded && who.Role != operators.Administrator {
		t.AuditOutcome(audit.Settings, "", "refused: not an administrator", ErrNotAdministrator)
		return Admin{}, ErrNotAdministrator
	}
	return Admin{t}, nil
}

// Operators lists the accounts.
func (a Admin) Operators() ([]operators.Operator, error) { return a.trail.roster().List() }

// Operator returns one account.
func (a Admin) Operator(id string) (operators.Operator, error) { return a.trail.roster().Get(id) }

func (a Admin) account(id string, err error, format string, args ...any) error {
	a.trail.Auditf(audit.Account, operators.CanonicalID(id), err, format, args...)
	return err
}

// AddOperator makes an account.
func (a Admin) AddOperator(o operators.Operator, password string) error {
	return a.account(o.ID, a.trail.roster().Add(o, password), "added as %s", o.Role)
}

// AddFirstAdministrator makes the account of whoever is setting the station up, and signs
// that person in. A second factor is enrolled at the next sign-in.
func (a Admin) AddFirstAdministrator(id, name, password string) error {
	if guarded, err := a.trail.HasAdministrator(); err != nil || guarded {
		return cmp.Or(err, ErrNotAdministrator)
	}
	if err := a.AddOperator(operators.Operator{ID: id, Name: name, Role: operators.Administrator},
		password); err != nil {
		return err
	}
	roster := a.trail.roster()
	roster.SecondFactor = false
	who, err := roster.SignIn(operators.Claim{ID: id, Password: password})
	if err == nil {
		a.trail.admit(who)
	}
	return err
}

// ChangeOperator gives an account another name or role.
func (a Admin) ChangeOperator(id, name string, role operators.Role) error {
	err := a.trail.roster().Change(id, name, role)
	if present, _ := a.trail.SignedIn(); err == nil && present.ID == operators.CanonicalID(id) {
		present.Name, present.Role = name, role
		a.trail.setSignedIn(present)
	}
	return a.account(id, err, "name and role set: %s", role)
}

// RemoveOperator deletes an account. Its entries stay in the log.
func (a Admin) RemoveOperator(id string) error {
	if present, ok := a.trail.SignedIn(); ok && present.ID == operators.CanonicalID(id) {
		return errors.New("You cannot remove your own account. Ask another administrator.")
	}
	return a.account(id, a.trail.roster().Remove(id), "removed")
}

// SetPassword replaces an account's password, and unlocks it. A temporary one must be changed at the next sign-in.
func (a Admin) SetPassword(id, password string, temporary bool) error {
	return a.account(id, a.trail.roster().SetPassword(id, password, temporary), "password reset")
}

// Unlock ends an account's lockout.
func (a Admin) Unlock(id string) error { return a.account(id, a.trail.roster().Unlock(id), "unlocked") }

// NewEnrollment makes a second factor for an account that has none. Enroll stores it.
func (a Admin) NewEnrollment(id string) (*operators.Enrollment, error) {
	who, err := a.Operator(id)
	if err = cmp.Or(err, who.CanEnroll()); err != nil {
		return nil, err
	}
	return a.trail.NewEnrollment(id)
}

// Enroll gives an account the second factor that code comes from.
func (a Admin) Enroll(id string, e *operators.Enrollment, code string) error {
	err := a.trail.roster().Enroll(id, e, code)
	who, _ := a.Operator(id)
	return a.account(id, err, "second factor enrolled (%s)", cmp.Or(who.CodeHash, "-"))
}

// ResetSecondFactor forgets an account's app and recovery codes. Its owner enrolls again at the next sign-in.
func (a Admin) ResetSecondFactor(id string) error {
	return a.account(id, a.trail.roster().ResetSecondFactor(id), "second factor reset")
}

// ReadLog returns up to limit chosen entries of the audit log, newest first; zero is no limit.
func (a Admin) ReadLog(q audit.Query, limit int) ([]audit.Entry, error) {
	entries, err := a.trail.log.Newest(q, limit)
	a.trail.Auditf(audit.Review, "", err, "entries read: %d", len(entries))
	return entries, err
}

// ExportLog saves the chosen entries as a CSV file, and returns how many they are.
func (a Admin) ExportLog(q audit.Query, save Save) (int, error) {
	file, count, err := a.trail.log.CSV(q)
	if err == nil {
		err = save(file)
	}
	a.trail.Auditf(audit.Review, "", err, "entries exported: %d", count)
	return count, err
}

// ArchiveLog moves the audit log into a folder of its own, which it returns, and begins a new log that says so.
func (a Admin) ArchiveLog() (string, error) {
	return a.trail.log.Archive(a.trail.stamped(audit.Event{}))
}

// VerifyLog checks the audit log, and checks it against an earlier seal unless that is empty.
func (a Admin) VerifyLog(seal string) (audit.Report, error) {
	earlier, err := audit.ParseSeal(seal)
	if err != nil {
		return audit.Report{}, err
	}
	report, err := a.trail.log.Verify(earlier)
	a.trail.Record(audit.Event{Kind: audit.Review, Failed: !report.OK}.Detailf("entries verified: %d", report.Entries))
	return report, err
}
