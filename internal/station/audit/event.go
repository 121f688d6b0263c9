// Package audit keeps a station's tamper-evident log of who did what.
//
// The log is one JSON entry a line. Each ends in a keyed hash of its own text
// and of the hash before it, and a small head file names the last entry, so
// that an altered, removed, reordered or cut-off entry shows. An Anchor
// elsewhere shows a log that was deleted or replaced whole. Any number of
// processes may append at once, and one that is killed harms no earlier entry.
package audit

import (
	"strings"
	"time"
	"unicode"

	"livescan/internal/sys/message"
)

// Kind says what sort of thing happened.
type Kind string

// The kinds of event.
const (
	SignIn       Kind = "sign-in"
	SignOut      Kind = "sign-out"
	ScreenLock   Kind = "screen-lock"
	Account      Kind = "account"  // an operator added, removed, locked out or changed
	Booking      Kind = "booking"  // a booking begun
	Capture      Kind = "capture"  // a print taken or read from a card
	Override     Kind = "override" // a failed check accepted
	Edit         Kind = "edit"
	Delete       Kind = "delete" // a draft deleted, or entries purged
	Build        Kind = "build"
	Queue        Kind = "queue" // a transaction queued, withdrawn, retried or marked as handled
	View         Kind = "view"
	Export       Kind = "export"
	Print        Kind = "print"
	Transmission Kind = "transmission"
	Response     Kind = "response"
	Settings     Kind = "settings"
	ScannerCheck Kind = "scanner-check"
	Maintenance  Kind = "maintenance" // backup, restore, repair or a change of key
	Review       Kind = "review"      // the log itself read, exported or verified
	LogNote      Kind = "log"         // the log begun, set aside, or mended after a crash
	LogFault     Kind = "log-fault"   // damage that the log found in itself
)

// Kinds lists every kind.
func Kinds() []Kind {
	return []Kind{
		SignIn, SignOut, ScreenLock, Account, Booking, Capture, Override, Edit, Delete, Build, Queue, View,
		Export, Print, Transmission, Response, Settings, ScannerCheck, Maintenance, Review, LogNote, LogFault,
	}
}

// Source is the part of the program in which an event happened.
type Source string

// The sources.
const (
	Window  Source = "window"
	Command Source = "command"
)

// Event is one thing that happened. It never holds a subject's name, a print or a secret.
type Event struct {
	Time time.Time `json:"time"`
	// User is an operator's ID, or a system user's name after "system:".
	User     string `json:"user"`
	Source   Source `json:"source"`
	Training bool   `json:"training,omitempty"`
	Kind     Kind   `json:"kind"`
	Failed   bool   `json:"failed,omitempty"`
	// Ref is the TCN, booking ID or operator ID concerned, if any.
	Ref    string `json:"ref,omitempty"`
	Detail string `json:"detail,omitempty"`
	// Wording is to Detail what a finding's is to its message.
	Wording string `json:"-"`
}

// Detailf returns e with a detail that is not a constant.
func (e Event) Detailf(format string, args ...any) Event {
	text := message.Sprintf(format, args...)
	e.Detail, e.Wording = text.English, text.Pack()
	return e
}

// Entry is an event as the log holds it.
type Entry struct {
	// Number counts from 1, with no gaps.
	Number uint64 `json:"number"`
	Event
}

// The most characters kept of an event's texts. A TCN may come from a stranger's file.
const (
	maxName   = 80
	maxDetail = 400
	// maxWording is in bytes, and keeps an entry well within maxLine.
	maxWording = 2000
)

func (e Event) tidied() Event {
	e.Time = e.Time.UTC().Truncate(time.Millisecond)
	e.User, e.Ref = oneLine(e.User, maxName), oneLine(e.Ref, maxName)
	detail := message.Unpack(e.Detail, e.Wording).Map(func(text string) string { return oneLine(text, maxDetail) })
	if e.Detail, e.Wording = detail.English, detail.Pack(); len(e.Wording) > maxWording {
		e.Wording = ""
	}
	return e
}

func oneLine(text string, limit int) string {
	runes := []rune(strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, text))
	if len(runes) > limit {
		runes = append(runes[:limit-1], '…')
	}
	return string(runes)
}
