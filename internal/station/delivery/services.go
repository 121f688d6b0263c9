// Package delivery gets queued transactions to their agencies, and the answers back.
package delivery

import "livescan/internal/station"

// Outbox reads and changes what is queued, and logs it.
type Outbox struct{ station *station.Station }

// NewOutbox returns the Outbox of a station.
func NewOutbox(st *station.Station) Outbox { return Outbox{st} }

// Exchange sends transactions and collects responses.
type Exchange struct{ station *station.Station }

// NewExchange returns the Exchange of a station.
func NewExchange(st *station.Station) Exchange { return Exchange{st} }

// Destinations keeps the places that transactions go to and responses come from, and their passwords.
type Destinations struct{ station *station.Station }

// NewDestinations returns the Destinations of a station.
func NewDestinations(st *station.Station) Destinations { return Destinations{st} }
