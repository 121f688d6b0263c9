// Package booking takes a subject from the first typed field to a queued transaction, at the scanner or from a card.
package booking

import "livescan/internal/station"

// Desk begins, resumes and corrects bookings.
type Desk struct{ station *station.Station }

// NewDesk returns the Desk of a station.
func NewDesk(st *station.Station) Desk { return Desk{st} }

// Forms reads forms and fills in what is known already.
type Forms struct{ station *station.Station }

// NewForms returns the Forms of a station.
func NewForms(st *station.Station) Forms { return Forms{st} }

// Intake begins bookings from the forms that a records system leaves in a folder.
type Intake struct{ station *station.Station }

// NewIntake returns the Intake of a station.
func NewIntake(st *station.Station) Intake { return Intake{st} }

// Builder makes transactions and queues them.
type Builder struct {
	station *station.Station
	// inBatch says that an override is given for many bookings, which nobody has looked at.
	inBatch bool
	// forQueue says that what is built is to be queued, and so must not repeat what is there.
	forQueue bool
}

// NewBuilder returns the Builder of a station.
func NewBuilder(st *station.Station) Builder { return Builder{station: st} }

// InBatch returns a Builder whose overrides accept poor prints, but none that may be the wrong ones.
func (s Builder) InBatch() Builder {
	s.inBatch = true
	return s
}

// ForQueue returns a Builder that also compares what it builds with the bookings in the outbox.
func (s Builder) ForQueue() Builder {
	s.forQueue = true
	return s
}
