package scanner

import (
	"livescan/devices"
	"livescan/internal/station/audit"
	"livescan/internal/station/operators"
	"livescan/internal/task/scannercheck"
)

// CountPrint adds a print's gray levels to its scanner's running figure. It logs the moment when the figure falls
// too low, and a failure to keep it, which must not stop a booking.
func (s Checks) CountPrint(info devices.Info, levels int) {
	before, after, err := s.History().CountPrint(scannercheck.Device{ID: info.ID, Name: info.Name}, levels)
	if err != nil || after.Low() && !before.Low() {
		s.station.Auditf(audit.ScannerCheck, info.ID, err, "gray range in bookings: %d%% of %d prints have 200 levels",
			after.Percent200, after.Prints)
	}
}

// officerAtDesk reports whether someone is signed in who could do nothing about a scanner's gray range.
func (s Checks) officerAtDesk() bool {
	who, signedIn := s.station.SignedIn()
	return signedIn && who.Role != operators.Administrator
}
