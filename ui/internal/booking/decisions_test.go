package booking

import (
	"strings"
	"testing"

	"livescan/capture"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

func TestMissingFingerStartsAtTheOneThatTheSlapLacks(t *testing.T) {
	short := capture.Print{
		Fingers: finger.LeftFour.Fingers(), Segments: []capture.Segment{{Finger: 7}, {Finger: 8}, {Finger: 9}},
	}
	prints := &capture.Booking{Attempts: map[finger.Position][]capture.Print{finger.LeftFour: {short}}}
	for at, want := range map[finger.Position]finger.Position{14: 10, 13: 2, 4: 4} {
		if got := likeliestAbsent(prints, at); got != want {
			t.Errorf("at %d: got %d, want %d", at, got, want)
		}
	}
}

func TestAWrongFingerIsNotOfferedForAccepting(t *testing.T) {
	prints := &capture.Booking{Attempts: map[finger.Position][]capture.Print{
		2: {{Sequence: finding.List{finding.Errorf(finding.CodeOutOfSequence, "Wrong.")}}},
		3: {{Quality: finding.List{finding.Errorf(finding.CodeLowQuality, "Poor.")}}},
	}}
	for p, want := range map[finger.Position]bool{2: false, 3: true} {
		if got := stuckHint(prints, p); strings.Contains(got, "accept") != want {
			t.Errorf("at %d: %s", p, got)
		}
	}
}
