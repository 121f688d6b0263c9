package outbox

import (
	"encoding/binary"
	"slices"
	"time"

	"livescan/internal/sys/message"
)

// State is where a transaction stands.
type State string

// The states. An entry stays Sent while its answers leave any doubt.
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
	// NotReceived holds the words in which a person confirmed that the agency does not have the file.
	NotReceived string `json:"not_received,omitempty"`
	// CorrectionWithdrawn says that ReplacedBy was taken back, so this entry is again to be put right.
	CorrectionWithdrawn bool `json:"correction_withdrawn,omitempty"`
	// Twin is the TCN of a file that this one replaced, and that the agency has answered after all.
	Twin string `json:"twin,omitempty"`
	// Held says that the entry was waiting in a backup, and may have been sent or corrected since.
	// An unattended Route leaves it alone.
	Held bool `json:"held,omitempty"`
	// Handled says that someone has dealt with the entry's trouble outside this program.
	Handled   bool       `json:"handled,omitempty"`
	Responses []Response `json:"responses,omitempty"`

	history history
}

// history is what the store keeps of an entry for its own rules.
type history struct {
	// Departures is the most copies of the file that can have reached the agency.
	Departures int `json:"departures,omitempty"`
	// Read is how many of the responses a person has read.
	Read int `json:"read,omitempty"`
	// Fragments are the IDs of the unreadable responses that name the entry.
	Fragments []string `json:"fragments,omitempty"`
	// Bounces are the hashes of the notices that have failed the entry.
	Bounces []string `json:"bounces,omitempty"`
	// Outdated says that a backup brought the entry back after it was purged, without its last answers.
	Outdated bool `json:"outdated,omitempty"`
}

// Overdue reports whether the entry was sent more than AnswerTime ago and has no result.
func (e Entry) Overdue(now time.Time) bool { return e.status().overdue(now) }

// Trouble reports whether the entry needs someone: it has an answer to be read, or it cannot be
// sent, was refused or rejected, or is overdue, and is not replaced. Marking it as handled ends that.
func (e Entry) Trouble(now time.Time) bool { return e.status().trouble(now) }

// Unsent reports whether the entry is not known to have been delivered.
func (e Entry) Unsent() bool { return e.State == Queued || e.State == Failed || e.State == Withdrawn }

// entryKey is an entry's number. Entries are numbered in the order queued.
type entryKey []byte

func numberKey(number uint64) entryKey { return binary.BigEndian.AppendUint64(nil, number) }

// The first byte of a blob's key says what it is.
const (
	fileBlob     = 'f'
	bookingBlob  = 'b'
	noteBlob     = 'n' // followed by the entry's key and the note's kind
	draftBlob    = 'd'
	responseBlob = 'r'
)

func (k entryKey) blob(kind byte) []byte { return append([]byte{kind}, k...) }

// blobsOf returns the keys of an entry's own blobs. Its responses are filed by their content.
func (t *txn) blobsOf(key entryKey) [][]byte {
	return append([][]byte{key.blob(fileBlob), key.blob(bookingBlob)}, t.notesOf(key)...)
}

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
	// History is absent from an entry of format 1.
	History *history `json:"history"`
}

// putEntry is for txn.change, which holds every entry to the rules.
func (t *txn) putEntry(key entryKey, entry Entry) error {
	if err := t.put(entriesBucket, key, storedEntry{&entry, &entry.Wording, &entry.history}); err != nil {
		return err
	}
	return t.bucket(statusBucket).Put(key, entry.status().encode(key))
}

// loadEntry reads an entry of either format.
func (t *txn) loadEntry(key entryKey) (entry Entry, found bool, err error) {
	stored := storedEntry{Entry: &entry, Wording: &entry.Wording}
	if found, err = t.get(entriesBucket, key, &stored); !found || err != nil {
		return Entry{}, found, err
	}
	if stored.History == nil {
		return t.upgraded(key, entry), true, nil
	}
	entry.history = *stored.History
	return entry, true, nil
}

// findEntry returns a nil key if the store does not hold the TCN.
func (t *txn) findEntry(tcn string) (entryKey, Entry, error) {
	if tcn == "" {
		return nil, Entry{}, nil
	}
	key := slices.Clone(t.bucket(tcnsBucket).Get(t.index(tcn)))
	if key == nil {
		return nil, Entry{}, nil
	}
	entry, found, err := t.loadEntry(key)
	if !found || err == nil && entry.TCN != tcn {
		return nil, Entry{}, nil
	}
	return key, entry, err
}

// Lookup reports whether a TCN is one of this store's. The entry is zero if it has been purged.
func (s *Store) Lookup(tcn string) (entry Entry, known bool, err error) {
	err = s.view(func(t *txn) error {
		known = t.bucket(tcnsBucket).Get(t.index(tcn)) != nil
		_, entry, err = t.findEntry(tcn)
		return err
	})
	return entry, known, err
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
