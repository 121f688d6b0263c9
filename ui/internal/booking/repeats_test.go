package booking

import (
	"testing"

	"fyne.io/fyne/v2"

	"livescan/capture"
	"livescan/internal/station/booking"
	"livescan/internal/task/examine"
	"livescan/internal/testkit"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit/kittest"
)

func TestTheSameImagesNeedATypedReason(t *testing.T) {
	printtest.Heavy(t)
	d := kittest.Open(t)
	bookAs := func(name string) *booking.Booking {
		b, absent := filledIn(t, d, profile.Form{"NAM": profile.Plain(name)}), finger.Absences{}
		for _, p := range finger.Rolls()[1:] {
			absent[p] = finger.Amputated
		}
		if err := b.SetAbsences(absent); err != nil {
			t.Fatal(err)
		}
		for _, p := range b.View().Prints.Unsettled() {
			scan := examine.Scan{Image: testkit.Person(1).Print(p), PPI: 500, Source: capture.Simulated}
			if _, err := b.Add(p, scan, booking.Device{}); err != nil {
				t.Fatal(err)
			}
		}
		return b
	}
	if first, err := bookAs("DOE,JANE").Finish(); err != nil || first.File == nil {
		t.Fatal(err, first.Findings)
	}
	Continue(d.Shell, bookAs("ROE,ANN"))
	d.See("Date of birth")
	d.Press(fyne.KeyF10)
	d.See("These very images are already in the booking of DOE,JANE")
	d.Fits("review-repeat")
	d.Press(fyne.KeyF6)
	d.See("Why should this be sent as it is?")
	d.Type("Court order")
	d.Fits("review-repeat-reason")
	d.Press(fyne.KeyReturn)
	d.See("Ready to send")
	d.See("Accepted with the reason: Court order")
}
