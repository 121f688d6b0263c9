package nistbuild

import (
	"errors"
	"regexp"
	"testing"

	"livescan/nistbuild/profile"
)

func counter(start uint64) func() (uint64, error) {
	return func() (uint64, error) { start++; return start, nil }
}

func TestFreshStationsInOneSecondNeverShareATCN(t *testing.T) {
	p, _ := profile.Load("mefts")
	safe := regexp.MustCompile(`^[A-Z0-9-]{10,40}$`)
	seen := map[string]bool{}
	for range 500 {
		tcn, err := NewTCN(p, now, 1, counter(0))
		if err != nil || seen[tcn] || !safe.MatchString(tcn) {
			t.Fatalf("%q, %v", tcn, err)
		}
		seen[tcn] = true
	}
}

func TestInterpolTCN(t *testing.T) {
	p, _ := profile.Load("int-i")
	// 2607000042 = 23 x 113347827 + 21, and 2612345678 = 23 x 113580246 + 20.
	for want, c := range map[string]struct {
		station int
		start   uint64
	}{"2607000042X": {7, 5_000_041}, "2612345678W": {0, 12_345_677}} {
		if tcn, err := NewTCN(p, now, c.station, counter(c.start)); tcn != want || err != nil {
			t.Errorf("got %q, %v; want %s", tcn, err, want)
		}
	}
}

func TestNoTCNWithoutAStoredSerial(t *testing.T) {
	p, _ := profile.Load("mefts")
	full := errors.New("disk full")
	if _, err := NewTCN(p, now, 1, func() (uint64, error) { return 0, full }); !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	if _, err := NewTCN(p, now, MaxStationNumber+1, nil); err == nil {
		t.Error("station 100 was accepted")
	}
}
