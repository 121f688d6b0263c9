package station_test

import (
	"os"
	"testing"
	"time"

	"livescan/capture"
	"livescan/internal/station"
	"livescan/internal/station/booking"
	"livescan/internal/station/delivery"
	"livescan/internal/station/maintenance"
	"livescan/internal/station/settings"
	"livescan/internal/testkit"
	"livescan/nistbuild/finger"
	"livescan/outbox"
)

// The fixture was written by format 1 and is never made again: every release must open it and go on working.
func TestAStationOfFormat1StillWorks(t *testing.T) {
	home := t.TempDir()
	if err := os.CopyFS(home, os.DirFS(testkit.Root("testdata", "station-format-1"))); err != nil {
		t.Fatal(err)
	}
	st := got(station.Open(home, false))
	state := st.Settings.Delivery.Destinations[0]
	if s := st.Settings; s.Agency.ORI != "MA0000100" || s.Delivery.KeepDays != 90 || state.Signal != "sig" ||
		!delivery.NewDestinations(st).HasPassword(settings.Destination, state) {
		t.Errorf("the settings read as %+v", s)
	}
	entries, _, err := st.Store.List(outbox.Query{})
	if err != nil || len(entries) != 1 {
		t.Fatal(entries, err)
	}
	st.Now = func() time.Time { return entries[0].QueuedAt.Add(time.Hour) }
	bookings := map[string]*booking.Booking{"DRAFT,ALEX": got(booking.NewDesk(st).
		Resume(got(booking.NewDesk(st).Drafts())[0].ID))}
	bookings["QUEUED,ALEX"] = got(booking.NewDesk(st).Reopen(entries[0].TCN))
	if _, err := delivery.NewOutbox(st).Retry(entries[0].TCN); err == nil {
		t.Error("a transaction can be sent again while it is being corrected")
	}
	for name, b := range bookings {
		view := b.View()
		if view.Form.Get("NAM") != name || view.Prints.State(finger.RightThumb) != capture.Overridden ||
			view.Prints.Absences[finger.LeftRing] != finger.Amputated {
			t.Errorf("%s reads as %+v", name, view)
		}
		if built := got(b.Finish()); built.File == nil {
			t.Errorf("%s cannot be finished: %v", name, built.Findings)
		}
	}
	if report := got(maintenance.New(st).CheckStore()); len(report.Problems) > 0 || report.Entries != 3 {
		t.Errorf("CheckStore = %+v", report)
	}
}

func got[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
