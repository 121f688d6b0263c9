package booking

import (
	"testing"

	"livescan/capture"
	"livescan/internal/station"
	"livescan/internal/task/examine"
	"livescan/internal/testkit"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

func TestARollUnderAWrongSlapIsNeverGood(t *testing.T) {
	printtest.Heavy(t)
	b := exampleBooking(t, must(station.Open(t.TempDir(), true)))
	take := func(p finger.Position, mirrored bool) {
		img := testkit.Person(1).Print(p)
		if mirrored {
			img = printtest.Mirror(img)
		}
		must(b.Add(p, examine.Scan{Image: img, PPI: 500, Source: capture.Simulated}, Device{}))
	}
	want := func(when string, state capture.State, warnings int) {
		t.Helper()
		isIndex := func(f finding.Finding) bool { return f.Position == finger.RightIndex }
		said := must(b.Preview()).Findings.Where(isIndex)
		if got := b.View().Prints.State(finger.RightIndex); got != state || len(said) != warnings {
			t.Errorf("%s: %v, and the review says %v", when, got, said)
		}
	}
	take(finger.RightFour, true)
	take(finger.RightIndex, false)
	want("while the slap fails", capture.Usable, 0)
	if err := b.Accept("SURE", finger.RightFour); err != nil {
		t.Fatal(err)
	}
	want("once it is accepted", capture.Usable, 1)
	take(finger.RightFour, false)
	want("once it is retaken", capture.Good, 0)
}
