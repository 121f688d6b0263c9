package station_test

import (
	"slices"
	"testing"

	"livescan/internal/station/audit"
	"livescan/internal/testkit/stationtest"
)

func TestOnlyASignedInAdministratorAdministersInTheWindow(t *testing.T) {
	s := stationtest.Staffed(t)
	for _, id := range []string{"", "4417", "jdoe"} {
		if id != "" {
			stationtest.SignInAs(t, s, id)
		}
		if _, err := s.Admin(); (err == nil) != (id == "jdoe") {
			t.Errorf("as %q: %v", id, err)
		}
	}
	if s.SignIn("my secret 1", "") == nil || s.SignIn("4417", "guess") == nil || s.Operator() != "jdoe" {
		t.Errorf("a failed sign-in left %s at work", s.Operator())
	}
	want := []string{
		"4417 sign-in as officer", "4417 sign-out another operator signed in", "jdoe sign-in as administrator",
		"system sign-in unknown user ID", "system sign-in wrong password",
	}
	if got := stationtest.Logged(t, s, audit.SignIn, audit.SignOut); !slices.Equal(got, want) {
		t.Errorf("logged %q", got)
	}
}
