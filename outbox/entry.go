package outbox

import (
	"encoding/binary"
	"slices"
	"time"

	"livescan/internal/sys/message"
)

// State is where a transaction stands.
type State string

// The states. A delayed notice leaves an entry Sent.
const (
	Queued        State = "queued"
	Sent          State = "sent"
	Identified    State = "identified"
	NotIdentified State = "not-identified"
	Rejected      State = "rejected"  // the agency answered with an error
	Failed        State = "failed"    // the destination's server refused the file for good
	Withdrawn     State = "withdrawn" // taken back before it was sent
)

// states gives each state its stored number. Only append to it.
var states = []State{Queued, Sent, Identified, NotIdentified, Rejected, Failed, Withdrawn}

// States returns every state.
func States() []State { return slices.Clone(states) }

// AnswerTime is how long a sent transaction may go unanswered before it is overdue.
const AnswerTime = 2 * time.Hour

// Entry is one transaction in the outbox, without its file.
type Entry struct {
	TCN  string `json:"tcn"`
	Type string `json:"type"`
	// Priority runs from 1, which is sent first, to 9.
	Priority int    `json:"priority"`
	Name     string `json:"name,omitempty"`
	OBTN     string `json:"obtn,omitempty"`
	// Agency is the destination agency (DAI).
	Agency  string `json:"agency,omitempty"`
	Profile string `json:"profile,omitempty"`
	Size    int    `json:"size"`
	// Replaces and ReplacedBy link the TCNs of a rejected transaction and its correction.
	Replaces   string `json:"replaces,omitempty"`
	ReplacedBy string `json:"replaced_by,omitempty"`

	State    State     `json:"state"`
	QueuedAt time.Time `json:"queued_at"`
	SentAt   time.Time `json:"sent_at,omitzero"`
	// Destination is the name of the place last tried.
	Destination string `json:"destination,omitempty"`
	Attempts    int    `json:"attempts"`
	LastError   string `json:"last_error,omitempty"`
	// Wording is to LastError what a finding's is to its message.
	Wording string    `json:"-"`
	NextTry time.Time `json:"next_try,omitzero"`
	// InDoubt says that an upload began and its end is not known: the agency may have the file.
	InDoubt bool `json:"in_doubt,omitempty"`
	// Handled says that someone has dealt with the entry's trouble outside this program.
	Handled   bool       `json:"handled,omitempty"`
	Responses []Response `json:"responses,omitempty"`
}

// Overdue reports whether the entry was sent more than AnswerTime ago and has no result.
func (e Entry) Overdue(now time.Time) bool { return e.status().overdue(now) }

// Trouble reports whether the entry needs someone: it cannot be sent, was
// refused or rejected, has an answer to be read, or is overdue, and is neither replaced nor handled.
func (e Entry) Trouble(now time.Time) bool { return e.status().trouble(now) }

// Correctable reports whether a corrected file can take the entry's place without reporting the subject twice.
func (e Entry) Correctable() bool {
	return e.ReplacedBy == "" && (e.Has(ResultRejected) || e.Unsent())
}

// Unsent reports whether the entry is not known to have been delivered.
func (e Entry) Unsent() bool { return e.State == Queued || e.State == Failed || e.State == Withdrawn }

// status is the part of an entry that is kept in clear, so that counting and
// choosing what to send decrypt nothing. It names nobody.
type status struct {
	state State
	// wrong says that something is amiss, and settled that it has been dealt with.
	wrong, settled  bool
	sentAt, nextTry int64 // Unix seconds
}

const statusSize = 2 + 8 + 8

const (
	wrongFlag = 1 << iota
	settledFlag
)

func (e Entry) status() status {
	return status{e.State, e.wrong(), e.Handled || e.ReplacedBy != "", e.SentAt.Unix(), e.NextTry.Unix()}
}

func (e Entry) wrong() bool {
	switch e.State {
	case Queued, Failed:
		return e.LastError != ""
	case Sent:
		return e.Has(ResultCandidates) || e.Has(ResultOther)
	}
	// The FBI may reject what the state has identified.
	return e.Has(ResultRejected)
}

func (s status) overdue(now time.Time) bool {
	return s.state == Sent && !s.settled && now.Sub(time.Unix(s.sentAt, 0)) > AnswerTime
}

func (s status) trouble(now time.Time) bool {
	return s.wrong && !s.settled || s.overdue(now)
}

func (s status) encode() []byte {
	var flags byte
	if s.wrong {
		flags |= wrongFlag
	}
	if s.settled {
		flags |= settledFlag
	}
	data := []byte{byte(slices.Index(states, s.state)), flags}
	data = binary.BigEndian.AppendUint64(data, uint64(s.sentAt))
	return binary.BigEndian.AppendUint64(data, uint64(s.nextTry))
}

// decodeStatus reads damage as a failure, which brings it to someone's eye.
func decodeStatus(data []byte) status {
	if len(data) < statusSize || int(data[0]) >= len(states) {
		return status{state: Failed, wrong: true}
	}
	return status{
		states[data[0]], data[1]&wrongFlag != 0, data[1]&settledFlag != 0,
		int64(binary.BigEndian.Uint64(data[2:])), int64(binary.BigEndian.Uint64(data[10:])),
	}
}

// entryKey is an entry's number. Entries are numbered in the order queued.
type entryKey []byte

func numberKey(number uint64) entryKey { return binary.BigEndian.AppendUint64(nil, number) }

// The first byte of a blob's key says what it is.
const (
	fileBlob     = 'f'
	bookingBlob  = 'b'
	draftBlob    = 'd'
	responseBlob = 'r'
)

func (k entryKey) blob(kind byte) []byte { return append([]byte{kind}, k...) }

// setError records why the entry was not sent, or with nil that nothing is wrong.
func (e *Entry) setError(err error) {
	if e.LastError, e.Wording = "", ""; err != nil {
		e.LastError, e.Wording = err.Error(), message.Of(err).Pack()
	}
}

// storedEntry adds to an entry's JSON what only the store keeps.
type storedEntry struct {
	*Entry
	Wording *string `json:"wording"`
}

func (e *Entry) stored() *storedEntry { return &storedEntry{e, &e.Wording} }

func (t *txn) putEntry(key entryKey, entry Entry) error {
	if err := t.put(entriesBucket, key, entry.stored()); err != nil {
		return err
	}
	return t.bucket(statusBucket).Put(key, entry.status().encode())
}

// findEntry returns a nil key if the store does not hold the TCN.
func (t *txn) findEntry(tcn string) (key entryKey, entry Entry, err error) {
	if key = slices.Clone(t.bucket(tcnsBucket).Get(t.index(tcn))); key == nil {
		return nil, entry, nil
	}
	found, err := t.get(entriesBucket, key, entry.stored())
	if !found {
		return nil, entry, nil
	}
	return key, entry, err
}

func (t *txn) entry(tcn string) (entryKey, Entry, error) {
	key, entry, err := t.findEntry(tcn)
	if key == nil {
		err = message.Errorf("The outbox holds no transaction with the TCN %q. See 'livescan outbox list'.", tcn)
	}
	return key, entry, err
}

// Get returns the entry with a TCN.
func (s *Store) Get(tcn string) (entry Entry, err error) {
	err = s.view(func(t *txn) error {
		_, entry, err = t.entry(tcn)
		return err
	})
	return entry, err
}

// File returns the transaction with a TCN, byte for byte as it was added.
func (s *Store) File(tcn string) ([]byte, error) { return s.entryBlob(tcn, fileBlob) }

// Booking returns the Details.Booking that was added with a TCN; it may be empty.
func (s *Store) Booking(tcn string) ([]byte, error) { return s.entryBlob(tcn, bookingBlob) }

func (s *Store) entryBlob(tcn string, kind byte) (data []byte, err error) {
	err = s.view(func(t *txn) error {
		key, _, err := t.entry(tcn)
		if err == nil {
			data, err = t.blob(key.blob(kind))
		}
		return err
	})
	return data, err
}
