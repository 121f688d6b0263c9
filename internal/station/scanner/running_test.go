package scanner

import (
	"testing"

	"livescan/devices"
	"livescan/internal/station"
	"livescan/internal/station/operators"
	"livescan/internal/task/scannercheck"
)

func TestTooFewGraysRemindAnAdministratorAndNoOfficer(t *testing.T) {
	s, err := station.Open(t.TempDir(), false)
	if err != nil {
		t.Fatal(err)
	}
	checks := NewChecks(s)
	for range 42 {
		checks.CountPrint(devices.Info{ID: "usb:1", Name: "Desk"}, 170)
	}
	admin, err := s.Admin()
	if err != nil {
		t.Fatal(err)
	}
	const password = "a long walk to the quiet harbor"
	for _, who := range []operators.Operator{
		{ID: "chief", Name: "Chief", Role: operators.Administrator},
		{ID: "desk", Name: "Desk", Role: operators.Officer},
	} {
		if err := admin.AddOperator(who, password); err != nil {
			t.Fatal(err)
		}
		if err := s.SignIn(who.ID, password); err != nil {
			t.Fatal(err)
		}
		status, found, err := checks.Reminder(nil)
		if err != nil || found != (who.ID == "chief") || found && status.State != scannercheck.FewGrays {
			t.Errorf("%s: %+v, %v, %v", who.ID, status, found, err)
		}
	}
}
