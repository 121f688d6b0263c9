// Package scanner holds a station's fingerprint scanner open, and keeps the record of its checks.
package scanner

import "livescan/internal/station"

// Checks records scanner checks, and says when the next is due.
type Checks struct{ station *station.Station }

// NewChecks returns the Checks of a station.
func NewChecks(st *station.Station) Checks { return Checks{st} }
