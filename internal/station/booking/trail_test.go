package booking

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"livescan/capture"
	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/testkit/stationtest"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

func TestTheOfficialIsWhoeverWillTakeThePrints(t *testing.T) {
	s := stationtest.Staffed(t)
	stationtest.SignInAs(t, s, "jdoe")
	filled, typed := NewDesk(s).NewBooking(nil), NewDesk(s).NewBooking(profile.Form{"FPO": profile.Plain("Pat Poe")})
	paper, err := NewDesk(s).NewPaperBooking(Material{})
	if err = errors.Join(err, filled.SetForm(filled.View().Form), typed.SetForm(typed.View().Form)); err != nil {
		t.Fatal(err)
	}
	if got := filled.View().Form.Get("FPO"); got != "Jane Doe" {
		t.Errorf("FPO is %q", got)
	}
	stationtest.SignInAs(t, s, "4417")
	for want, b := range map[string]*Booking{"Sam Roe": filled, "Pat Poe": typed, "": paper} {
		resumed, err := NewDesk(s).Resume(b.View().ID)
		if err != nil {
			t.Fatal(err)
		}
		if got := resumed.View().Form.Get("FPO"); got != want {
			t.Errorf("FPO is %q, want %q", got, want)
		}
	}
}

func TestABookingIsLoggedWithoutItsText(t *testing.T) {
	s := stationtest.Staffed(t)
	stationtest.SignInAs(t, s, "4417")
	b := NewDesk(s).NewBooking(nil)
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
		b.Accept("SUBJECT has worn ridges", 4), NewDesk(s).DeleteDraft(b.View().ID))
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		"4417 booking begun", "4417 edit form typed", "4417 edit right index finger: marked as absent (XX)",
		"4417 capture right middle finger: live, score 12, failed",
		"4417 edit right ring finger: print moved from right middle finger",
		"4417 override right ring finger: accepted despite faint", "4417 delete unfinished booking",
	}
	if got := stationtest.Logged(t, s, audit.Booking, audit.Edit, audit.Capture, audit.Override,
		audit.Delete); !slices.Equal(got, want) {
		t.Errorf("logged %q", got)
	}
}

func TestALogThatCannotBeWrittenRaisesTheAlertAndStopsNoWork(t *testing.T) {
	s, err := station.Open(t.TempDir(), false)
	if err = errors.Join(err, os.Mkdir(filepath.Join(s.Home, "audit.log"), 0o700)); err != nil {
		t.Fatal(err)
	}
	var alert error
	s.OnAuditFailure(func(err error) { alert = err })
	if err := NewDesk(s).NewBooking(nil).SetForm(profile.Form{}); err != nil || alert == nil {
		t.Errorf("saving: %v; alert: %v", err, alert)
	}
}
