// Package parcel is what this module's own sources tell about an item beyond transport.Source,
// so that the outbox can judge whose it is and whether it is whole.
package parcel

import (
	"errors"
	"time"

	"livescan/outbox/transport"
)

// Source is a transport.Source that can tell more.
type Source interface {
	// Stamp changes when a listed item does. It is "" if the server gives nothing to go by.
	Stamp(item string) string
	// Inspect is Fetch with all that is known. An item that someone else has just taken is empty.
	Inspect(item string) (Parcel, error)
}

// Parcel is one file of a folder, or one mail message.
type Parcel struct {
	Files []transport.File
	// Written is when the file last changed or the message was sent, by another's clock. It may be zero.
	Written time.Time
	// Growing says that the file changed while it was read, and so is not among Files.
	Growing bool

	// Message is the whole of a mail message, and nil for a file.
	Message []byte
	// Subject is the message's.
	Subject string
	// Doubt is why the transactions among Files are not to be believed.
	Doubt error
	// Locked is why an encrypted part could not be read. ForAnother says that it is for another's certificate.
	Locked     error
	ForAnother bool
	// Routine marks a message that a station sent, or a report that says nothing has failed.
	Routine bool
	// Bounce is the reason that a mail system gives for not delivering a message.
	Bounce string
	// Quoted are the file names of the submissions that the message reports on or replies to.
	Quoted []string
}

// ErrBroken is the Doubt about a message that could be read only in part.
var ErrBroken = errors.New("The message that held it is damaged, or has too many parts.")

// MessageName is the name under which a whole message is kept.
const MessageName = "message.eml"

// Plain returns what transport.Source's Fetch gives. It has no way to tell of a doubt,
// so a message that holds no sound transaction is returned whole.
func (p Parcel) Plain() []transport.File {
	if p.Message != nil && (len(p.Files) == 0 || p.Doubt != nil || p.Bounce != "") {
		return []transport.File{{Name: MessageName, Data: p.Message}}
	}
	return p.Files
}
