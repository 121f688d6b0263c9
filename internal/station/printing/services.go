// Package printing lays out cards and text, and sends them to a printer or a PDF file.
package printing

import "livescan/internal/station"

// Service prints with a station's settings, and logs what leaves it.
type Service struct{ station *station.Station }

// New returns the Service of a station.
func New(st *station.Station) Service { return Service{st} }
