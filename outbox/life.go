package outbox

import (
	"slices"
	"time"

	"livescan/internal/sys/message"
)

// An entry's life is one state machine. Every change is an event that goes through txn.change, in the
// transaction that stores it, and is refused unless moves allows it and every invariant holds afterward.

// event is something that happens to an entry.
type event string

const (
	queued         event = "queued"
	postponed      event = "postponed"      // its destination cannot be used
	departed       event = "departed"       // an upload begins
	delivered      event = "delivered"      // the server took the file
	unacknowledged event = "unacknowledged" // the upload ended, and the server may have the file
	refused        event = "refused"        // the upload ended, and the server lacks the file
	stopped        event = "stopped"        // the station itself finds that the file must not go
	bounced        event = "bounced"
	answered       event = "answered"
	reread         event = "reread" // what is known of the answers has changed
	retried        event = "retried"
	withdrawn      event = "withdrawn"
	disowned       event = "disowned" // a person confirms that the agency lacks the file
	replaced       event = "replaced"
	noted          event = "noted"     // it was read or handled, or its correction came or went
	recovered      event = "recovered" // it comes from a backup, a damaged store or an older format
)

var (
	verdicts = []State{Sent, Identified, NotIdentified, Rejected}
	unsent   = []State{Queued, Failed, Withdrawn}
)

// moves says from which states an event may take an entry to which. Any event may leave the state as it is.
var moves = map[event]struct{ from, to []State }{
	queued:         {[]State{""}, []State{Queued}},
	delivered:      {[]State{Queued}, verdicts},
	unacknowledged: {[]State{Queued}, []State{Failed}},
	refused:        {[]State{Queued}, []State{Failed}},
	stopped:        {[]State{Queued}, []State{Failed}},
	bounced:        {[]State{Queued, Sent, Identified}, []State{Failed}},
	answered:       {states, verdicts},
	reread:         {verdicts, verdicts},
	retried:        {[]State{Failed, Withdrawn, Sent, Identified}, []State{Queued}},
	withdrawn:      {unsent, []State{Withdrawn}},
	disowned:       {[]State{Queued, Sent, Identified}, []State{Failed}},
	replaced:       {[]State{Queued}, []State{Withdrawn}},
	recovered:      {append([]State{""}, states...), states},
}

// step is one event in an entry's life.
type step struct {
	event         event
	before, after Entry
}

// invariants are the outbox's promises about each entry. correction.go keeps those that span several.
var invariants = []struct {
	rule  string
	holds func(step) bool
}{
	{"each event makes only its own moves", func(s step) bool {
		move := moves[s.event]
		return s.before.State == s.after.State ||
			slices.Contains(move.from, s.before.State) && slices.Contains(move.to, s.after.State)
	}},

	// Never clear when in doubt.
	{"only proof makes an entry clear", func(s step) bool { return s.after.State != NotIdentified || s.after.clear() }},
	{"only a person reads an answer", func(s step) bool {
		return s.after.history.Read <= s.before.history.Read || s.event == noted || s.event == recovered
	}},
	{"an unread answer is flagged", func(s step) bool { return !s.after.Unread() || s.after.status().wrong }},

	// Never twice.
	{"an answered file is not sent again", func(s step) bool { return !s.after.answered() || !s.after.Unsent() }},
	{"a replaced file is not sent", func(s step) bool {
		return s.after.State != Queued || s.after.ReplacedBy == "" && s.after.Twin == ""
	}},
	{"only a queued file leaves", func(s step) bool { return s.event != departed || s.before.State == Queued }},
	{"a file that may be on file is not replaced", func(s step) bool {
		return s.after.ReplacedBy == s.before.ReplacedBy || s.event == recovered ||
			s.event == replaced && !s.before.mayBeOnFile()
	}},
	{"only the agency, its server or a person ends a doubt", func(s step) bool {
		return s.event == queued || !s.before.mayBeOnFile() || s.after.mayBeOnFile() ||
			slices.Contains([]event{answered, refused, bounced, disowned, recovered}, s.event)
	}},

	// Never lost.
	{"an entry stays the same transaction", func(s step) bool {
		return s.before.State == "" || s.before.TCN == s.after.TCN && s.before.Size == s.after.Size
	}},
	{"no answer is forgotten", func(s step) bool {
		return !slices.ContainsFunc(s.before.Responses, func(old Response) bool {
			return !slices.ContainsFunc(s.after.Responses, func(r Response) bool { return r.ID == old.ID })
		})
	}},
	{"a file that failed says why", func(s step) bool { return s.after.State != Failed || s.after.LastError != "" }},
}

// change applies an event to an entry, stores it, and tells the entries that it corrects or is corrected by.
func (t *txn) change(key entryKey, before Entry, what event, edit func(*Entry)) (Entry, error) {
	after := before
	after.Responses, after.history.Fragments = slices.Clone(before.Responses), slices.Clone(before.history.Fragments)
	if edit(&after); !after.Unsent() {
		after.State = after.verdict()
	}
	for _, invariant := range invariants {
		if !invariant.holds(step{what, before, after}) {
			return before, message.Errorf("The transaction %s was not changed (%s), since that would break the rule "+
				"that %s. Report this as a fault in livescan.", after.TCN, what, invariant.rule)
		}
	}
	if err := t.putEntry(key, after); err != nil || what == recovered {
		return after, err
	}
	return after, t.tellRelatives(before, after)
}

// arrive leaves the state to the answers.
func (e *Entry) arrive(now time.Time) {
	if e.SentAt.IsZero() {
		e.SentAt = now
	}
	e.setError(nil)
	e.State, e.NextTry, e.InDoubt, e.Held = Sent, time.Time{}, false, false
}

func (e *Entry) fail(why error) {
	e.setError(why)
	e.State, e.NextTry, e.Handled, e.Held = Failed, time.Time{}, false, false
}
