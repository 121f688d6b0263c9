package booking

import (
	"testing"

	"fyne.io/fyne/v2"

	"livescan/capture"
	"livescan/devices/virtual"
	"livescan/internal/station/booking"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit/kittest"
)

func filledIn(t *testing.T, d *kittest.Desk, known profile.Form) *booking.Booking {
	b := d.Shell.Bookings.NewBooking(known)
	if err := b.SetForm(booking.WithExamples(b.Profile, b.View().Form)); err != nil {
		t.Fatal(err)
	}
	d.Shell.Links.Outbox = func() {}
	return b
}

func TestABookingWithEveryInterruption(t *testing.T) {
	d := kittest.Open(t)
	b, scanner := filledIn(t, d, nil), d.Shell.Rig.Set.Virtual
	state := func(p finger.Position) capture.State { return b.View().Prints.State(p) }

	scanner.Unplug()
	Continue(d.Shell, b)
	d.See("not connected")
	d.Press(fyne.KeyF10)
	d.See("Missing finger")
	d.See("not connected")
	d.Fits("prints-unplugged")

	// The right index finger is bandaged.
	d.Press(fyne.KeyF4)
	d.See("Which fingers cannot be printed?")
	d.Press(fyne.KeyRight)
	d.Fits("prints-missing")
	d.Press(fyne.KeyReturn)
	d.Until("the finger marked", func() bool { return state(finger.RightIndex) == capture.Absent })

	// The first roll fails three times, and is accepted.
	scanner.Inject(virtual.Slip, virtual.Slip, virtual.Slip)
	scanner.Plug()
	d.See("This print keeps failing")
	d.Fits("prints-stuck")
	d.Press(fyne.KeyF7)
	d.See("Use this one")
	d.Fits("prints-compare")
	d.Press(fyne.KeyEscape, fyne.KeyF6)
	d.See("Why should this be sent as it is?")
	d.Press(fyne.KeyReturn) // a pedal gives no reason
	d.Fits("prints-reason")
	d.Press(fyne.Key1)

	d.See("Ready to send")
	d.See("Unable")
	d.Fits("review")
	if state(finger.RightThumb) != capture.Overridden {
		t.Errorf("the right thumb is %v", state(finger.RightThumb))
	}

	d.Press(fyne.KeyF9)
	d.See("Paused")
	d.Press(fyne.KeyB)
	d.See("Dots: too light")
	scanner.Inject(virtual.TooLight)
	d.Press(fyne.KeySpace)
	d.See("the earlier attempt was better")
	d.Press(fyne.KeyF10)
	d.See("Ready to send")
	d.Press(fyne.KeyF10, fyne.KeyF10)
	d.See("It is safe in the outbox")
	counts, err := d.Shell.Station.Store.Counts()
	if drafts, _ := d.Shell.Bookings.Drafts(); err != nil || len(drafts) != 0 || len(counts.ByState) != 1 {
		t.Errorf("drafts %v, outbox %v, %v", drafts, counts, err)
	}
}

func TestReviewRefusesABookingWithoutItsPrints(t *testing.T) {
	d := kittest.Open(t)
	d.Shell.Open(newFlow(d.Shell, filledIn(t, d, nil)).reviewPage())
	d.See("Not ready to send")
	d.Fits("review-empty")
	d.Press(fyne.KeyF10)
	if d.Shell.Page().Title == "First page" {
		t.Error("it was queued")
	}
}

func TestARequestWithoutPrintsGoesStraightToReview(t *testing.T) {
	d := kittest.Open(t)
	if err := d.Shell.Station.UseProfile("int-i"); err != nil {
		t.Fatal(err)
	}
	Continue(d.Shell, filledIn(t, d, profile.Form{"TOT": profile.Plain("IRQ"), "CRN": profile.Plain("FR/123456")}))
	d.Press(fyne.KeyF10)
	d.See("Ready to send")
	d.Fits("review-request")
	d.Press(fyne.KeyF10)
	d.See("It is safe in the outbox")
}

func TestTheScreenLockStopsCaptureAndUnlockingGoesOn(t *testing.T) {
	d := kittest.Open(t)
	b, scanner := filledIn(t, d, nil), d.Shell.Rig.Set.Virtual
	scanner.SetPaused(true)
	d.Shell.Open(newFlow(d.Shell, b).printsPage(0))
	d.See("Press flat")
	cover := d.Shell.Cover()
	// The scanner is free again only once the capture has ended.
	if _, err := d.Shell.Rig.Ready(t.Context()); err != nil || len(b.View().Prints.Prints()) > 0 {
		t.Fatalf("under the lock: %v, %v", err, b.View().Prints.Prints())
	}
	scanner.SetPaused(false)
	d.Shell.Uncover(cover)
	d.Until("the first print", func() bool { return b.View().Prints.State(finger.RightFour).Settled() })
}
