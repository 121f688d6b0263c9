package station

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"livescan/capture"
	"livescan/capture/live"
	"livescan/devices/virtual"
	"livescan/internal/peripheral/scanners"
	"livescan/internal/station/audit"
	"livescan/internal/station/operators"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

const staffPassword = "blue heron 7"

// staffed returns a station in the window, with the administrator jdoe and the officer 4417.
func staffed(t *testing.T) *Station {
	s, err := Open(t.TempDir(), false)
	if err != nil {
		t.Fatal(err)
	}
	s.InWindow()
	admin, err := s.Admin()
	if err = errors.Join(err,
		admin.AddOperator(operators.Operator{ID: "jdoe", Name: "Jane Doe", Role: operators.Administrator},
			staffPassword),
		admin.AddOperator(operators.Operator{ID: "4417", Name: "Sam Roe #4417", Role: operators.Officer},
			staffPassword),
	); err != nil {
		t.Fatal(err)
	}
	return s
}

func signInAs(t *testing.T, s *Station, id string) {
	t.Helper()
	if err := s.SignIn(id, staffPassword); err != nil {
		t.Fatal(err)
	}
}

func logged(t *testing.T, s *Station, kinds ...audit.Kind) (lines []string) {
	entries, err := s.AuditLog().Newest(audit.Query{Kinds: kinds}, 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range slices.Backward(entries) {
		lines = append(lines, fmt.Sprint(strings.Split(e.User, ":")[0], " ", e.Kind, " ", e.Detail))
	}
	return lines
}

func TestOnlyASignedInAdministratorAdministersInTheWindow(t *testing.T) {
	s := staffed(t)
	for _, id := range []string{"", "4417", "jdoe"} {
		if id != "" {
			signInAs(t, s, id)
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
	if got := logged(t, s, audit.SignIn, audit.SignOut); !slices.Equal(got, want) {
		t.Errorf("logged %q", got)
	}
}

func TestTheOfficialIsWhoeverWillTakeThePrints(t *testing.T) {
	s := staffed(t)
	signInAs(t, s, "jdoe")
	filled, typed := s.NewBooking(nil), s.NewBooking(profile.Form{"FPO": profile.Plain("Pat Poe")})
	paper, err := s.NewPaperBooking(Material{})
	if err = errors.Join(err, filled.SetForm(filled.View().Form), typed.SetForm(typed.View().Form)); err != nil {
		t.Fatal(err)
	}
	if got := filled.View().Form.Get("FPO"); got != "Jane Doe" {
		t.Errorf("FPO is %q", got)
	}
	signInAs(t, s, "4417")
	for want, b := range map[string]*Booking{"Sam Roe": filled, "Pat Poe": typed, "": paper} {
		resumed, err := s.Resume(b.View().ID)
		if err != nil {
			t.Fatal(err)
		}
		if got := resumed.View().Form.Get("FPO"); got != want {
			t.Errorf("FPO is %q, want %q", got, want)
		}
	}
}

func TestABookingIsLoggedWithoutItsText(t *testing.T) {
	s := staffed(t)
	signInAs(t, s, "4417")
	b := s.NewBooking(nil)
	failing := capture.Print{
		ID: "a", WSQ: []byte{1}, Source: capture.Live, Score: 12,
		Quality: finding.List{finding.Errorf("faint", "Too faint.")},
	}
	err := errors.Join(
		b.SetForm(profile.Form{"NAM": profile.Plain("SUBJ")}),
		b.SetForm(profile.Form{"NAM": profile.Plain("SUBJECT,TEST")}),
		b.SetAbsences(finger.Absences{2: finger.Amputated}),
		b.change(func(d *draft) error { return d.Prints.Add(3, failing) }),
		b.change(func(d *draft) error { return d.Prints.Move(3, 4) }),
		b.Accept("SUBJECT has worn ridges", 4), s.DeleteDraft(b.View().ID))
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		"4417 booking begun", "4417 edit form typed", "4417 edit right index finger: marked as absent (XX)",
		"4417 capture right middle finger: live, score 12, failed",
		"4417 edit right ring finger: print moved from right middle finger",
		"4417 override right ring finger: accepted despite faint", "4417 delete unfinished booking",
	}
	if got := logged(t, s, audit.Booking, audit.Edit, audit.Capture, audit.Override,
		audit.Delete); !slices.Equal(got, want) {
		t.Errorf("logged %q", got)
	}
}

func TestALogThatCannotBeWrittenRaisesTheAlertAndStopsNoWork(t *testing.T) {
	s, err := Open(t.TempDir(), false)
	if err = errors.Join(err, os.Mkdir(filepath.Join(s.Home, "audit.log"), 0o700)); err != nil {
		t.Fatal(err)
	}
	var alert error
	s.OnAuditFailure(func(err error) { alert = err })
	if err := s.NewBooking(nil).SetForm(profile.Form{}); err != nil || alert == nil {
		t.Errorf("saving: %v; alert: %v", err, alert)
	}
}

func TestTryScannerTakesOneFingerAndRefusesTheVirtualOneForRealWork(t *testing.T) {
	for _, training := range []bool{true, false} {
		s, err := Open(t.TempDir(), training)
		if err != nil {
			t.Fatal(err)
		}
		frames := 0
		_, report, err := s.TryScanner(t.Context(), s.NewRig(scanners.OnlyVirtual()), virtual.ID,
			func(live.Preview) { frames++ })
		if works := err == nil && frames > 0 && report.Score > 0; works != training {
			t.Errorf("training %v: %d frames, score %d, %v", training, frames, report.Score, err)
		}
	}
}
