package station

import (
	"cmp"
	"os"
	"os/user"
	"strconv"
	"sync"
	"time"

	"livescan/internal/station/audit"
	"livescan/internal/station/operators"
)

// systemPrefix cannot occur in an operator's ID, so a system user is never taken for an operator.
const systemPrefix = "system:"

// Trail knows who is at work, and writes what they do to the station's audit
// log. Training shares that log, marked as such. It is safe for concurrent use.
type Trail struct {
	home     string
	log      *audit.Log
	vault    *vault
	training bool

	mu       sync.Mutex
	source   audit.Source
	signedIn operators.Operator
	alert    func(error)
}

// NewTrail returns the trail of the station in home, for the command line. It opens nothing.
func NewTrail(home string, training bool) *Trail {
	v := &vault{home: home}
	return &Trail{
		home: home, log: audit.AnchoredIn(home, anchor{v}), vault: v, training: training, source: audit.Command,
	}
}

// AuditLog returns the log itself, for reading and for backups.
func (t *Trail) AuditLog() *audit.Log { return t.log }

// InWindow marks all further events as the window's.
func (t *Trail) InWindow() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.source = audit.Window
}

// OnAuditFailure names who is told, on any goroutine, when an event cannot be logged.
func (t *Trail) OnAuditFailure(alert func(error)) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.alert = alert
}

// Operator returns the name under which decisions are recorded: the ID of the
// operator who is signed in, or else the system user's name.
func (t *Trail) Operator() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return cmp.Or(t.signedIn.ID, SystemUser())
}

// SystemUser returns the name under which the station logs what no operator did.
var SystemUser = sync.OnceValue(func() string {
	if current, err := user.Current(); err == nil {
		return systemPrefix + current.Username
	}
	return systemPrefix + strconv.Itoa(os.Getuid())
})

// Audit logs something that the operator did. ref is the TCN or booking ID, if
// any. detail is a few words, never a subject's name, a file's name or a secret.
//
// It syncs the disk, so it belongs off the UI thread. A failure to log raises
// the alert and stops no work: the subject's prints may never be taken again.
func (t *Trail) Audit(kind audit.Kind, ref, detail string) { t.AuditOutcome(kind, ref, detail, nil) }

// AuditOutcome is Audit for something that failed if err is not nil. The error's text is not logged.
func (t *Trail) AuditOutcome(kind audit.Kind, ref, detail string, err error) {
	t.Record(audit.Event{Kind: kind, Ref: ref, Detail: detail, Failed: err != nil})
}

// Auditf is AuditOutcome for a detail that is not a constant.
func (t *Trail) Auditf(kind audit.Kind, ref string, err error, format string, args ...any) {
	t.Record(audit.Event{Kind: kind, Ref: ref, Failed: err != nil}.Detailf(format, args...))
}

// Record logs events in one write, under the present operator unless they name a user.
func (t *Trail) Record(events ...audit.Event) {
	for i, e := range events {
		if events[i] = t.stamped(e); e.Kind == audit.Account || e.Kind == audit.Settings {
			_, _ = t.vault.open() // a station that is being set up gets its store now, to anchor the log in
		}
	}
	t.mu.Lock()
	alert := t.alert
	t.mu.Unlock()
	if err := t.log.Append(events...); err != nil && alert != nil {
		alert(err)
	}
}

func (t *Trail) stamped(e audit.Event) audit.Event {
	t.mu.Lock()
	defer t.mu.Unlock()
	e.Time, e.User, e.Source, e.Training = time.Now(), cmp.Or(e.User, t.signedIn.ID, SystemUser()), t.source, t.training
	return e
}

// Save writes an exported file. The use case calls it, so that the log says whether the file was written.
type Save func(file []byte) error
