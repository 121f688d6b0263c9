// Package maintenance backs up, restores, checks and purges a station's data.
package maintenance

import "livescan/internal/station"

// Service looks after the data of a station that opens.
type Service struct{ station *station.Station }

// New returns the Service of a station.
func New(st *station.Station) Service { return Service{st} }
