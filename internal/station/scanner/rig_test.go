package scanner

import (
	"errors"
	"testing"

	"livescan/capture/live"
	"livescan/devices/virtual"
	"livescan/internal/peripheral/scanners"
	"livescan/internal/station"
)

func TestTryScannerTakesOneFingerAndRefusesTheVirtualOneForRealWork(t *testing.T) {
	for _, training := range []bool{true, false} {
		s, err := station.Open(t.TempDir(), training)
		if err != nil {
			t.Fatal(err)
		}
		frames := 0
		_, report, err := Try(t.Context(), s, NewRig(s, scanners.OnlyVirtual()), virtual.ID,
			func(live.Preview) { frames++ })
		if works := err == nil && frames > 0 && report.Score > 0; works != training {
			t.Errorf("training %v: %d frames, score %d, %v", training, frames, report.Score, err)
		}
	}
}

func TestRealWorkNeverGetsTheVirtualScanner(t *testing.T) {
	s, err := station.Open(t.TempDir(), false)
	if err != nil {
		t.Fatal(err)
	}
	s.Settings.Scanner = virtual.ID
	if _, err := NewRig(s, scanners.OnlyVirtual()).Ready(t.Context()); !errors.Is(err, ErrNoScanner) {
		t.Errorf("got %v", err)
	}
}
