package booking

import (
	"fmt"
	"image"
	"testing"

	"fyne.io/fyne/v2"

	"livescan/capture"
	"livescan/internal/station/booking"
	"livescan/internal/task/examine"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/ui/internal/kit/kittest"
)

func TestEachFingerHasOneLineAndErrorsLead(t *testing.T) {
	warn, fail := finding.Warnf("w", "Mild."), finding.Errorf("e", "Grave.")
	var got string
	for _, c := range choresOf(finding.List{warn.At(3), warn.At(9), warn, fail.At(9), warn.At(2), warn.At(3), warn}) {
		got += fmt.Sprintf("%d:%s*%d ", c.position, c.findings[0].Code, len(c.findings))
	}
	if want := "9:e*2 0:w*1 0:w*1 2:w*1 3:w*2 "; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestALineOfTheReviewOpensThePrintBesideItsPlainImpression(t *testing.T) {
	d := kittest.Open(t)
	b := filledIn(t, d, nil)
	prints := map[finger.Position]*image.Gray{
		finger.RightFour:  printtest.Print(t, finger.RightFour),
		finger.RightIndex: printtest.Fade(printtest.Print(t, finger.RightIndex), 0.3),
	}
	for p, img := range prints {
		if _, err := b.Add(p, examine.Scan{Image: img, Source: capture.Simulated}, booking.Device{}); err != nil {
			t.Fatal(err)
		}
	}
	view := b.View().Prints
	if plain, found := counterpart(view, finger.RightIndex); !found || plain.area.Empty() || plain.area.Dx() > 600 {
		t.Errorf("the plain index finger lies in %v", plain.area)
	}
	d.Shell.Open(newFlow(d.Shell, b).reviewPage())
	d.See("Right index finger: Too light")
	d.Fits("review-chores")
	d.Press(fyne.Key2)
	d.See("In the plain impression")
	d.See("Gray range too narrow")
	d.Fits("review-side-by-side")
	d.Press(fyne.KeyF6)
	d.See("Why should this be sent as it is?")
}
