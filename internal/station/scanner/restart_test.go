//go:build cgo

package scanner_test

import (
	"context"
	"errors"
	"os"
	"slices"
	"testing"
	"time"

	"livescan/devices"
	"livescan/devices/ibscan"
	"livescan/devices/virtual"
	"livescan/internal/peripheral/scanners"
	"livescan/internal/peripheral/scanners/hosts"
	"livescan/internal/station"
	"livescan/internal/station/booking"
	"livescan/internal/station/scanner"
	"livescan/internal/testkit/standin"
	"livescan/nistbuild/finger"
)

func TestMain(m *testing.M) {
	hosts.ServeIfAsked()
	os.Exit(m.Run())
}

func hostedIB(t *testing.T) devices.Driver {
	host := hosts.Drivers()[0].(hosts.Hosted)
	host.Pause, host.Patience = 0, time.Minute
	t.Cleanup(host.Close)
	return host
}

// atStandIn returns a training booking, and a rig on a maker's library that has these knobs turned.
func atStandIn(t *testing.T, knobs string) (*booking.Booking, *scanner.Rig) {
	t.Setenv(ibscan.LibraryVariable, standin.Build(t, "ibscan"))
	t.Setenv(standin.Knobs, knobs)
	st, err := station.Open(t.TempDir(), true)
	if err != nil {
		t.Fatal(err)
	}
	st.Settings.Scanner = "ibscan:STANDIN-0001"
	simulated := &virtual.Driver{}
	rig := scanner.NewRig(st, &scanners.Set{Registry: devices.NewRegistry(hostedIB(t), simulated), Virtual: simulated})
	t.Cleanup(rig.Close)
	return booking.NewDesk(st).NewBooking(nil), rig
}

func TestBookingGoesOnAtTheSameFingerAfterACrash(t *testing.T) {
	b, rig := atStandIn(t, "crashAt=1")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var seen []string
	_, err := b.Capture(ctx, rig, finger.LeftRing, booking.Watcher{
		Asking: func(p finger.Position, on devices.Info) { seen = append(seen, p.Name()+" on "+on.Driver) },
		Trouble: func(err error) {
			if errors.Is(err, devices.ErrUnplugged) {
				seen = append(seen, "unplugged")
			}
			// The library first comes back without its scanner, which must not bring in the virtual one.
			if len(seen) == 2 {
				t.Setenv(standin.Knobs, "unplugged=1")
			} else {
				t.Setenv(standin.Knobs, "")
				rig.Set.Registry = devices.NewRegistry(hostedIB(t), rig.Set.Virtual)
			}
		},
		Verdict: func(v booking.Verdict) { seen = append(seen, v.Position.Name()); cancel() },
	})
	ring := finger.LeftRing.Name()
	want := []string{ring + " on ibscan", "unplugged", "unplugged", ring + " on ibscan", ring}
	if !errors.Is(err, context.Canceled) || !slices.Equal(seen[:min(len(seen), 5)], want) {
		t.Errorf("saw %q and %v, want %q", seen, err, want)
	}
}

// stopping is a scanner whose stop button is pressed in every capture.
type stopping struct {
	devices.Driver
	devices.Scanner
}

func (s stopping) Open(ctx context.Context, id string) (opened devices.Scanner, err error) {
	s.Scanner, err = s.Driver.Open(ctx, id)
	return s, err
}

func (stopping) Capture(context.Context, devices.Request, func(devices.Frame) devices.Action) error {
	return devices.ErrStopped
}

func TestStopButtonPausesTheBooking(t *testing.T) {
	b, rig := atStandIn(t, "")
	rig.Set.Registry = devices.NewRegistry(stopping{Driver: hostedIB(t)})
	_, err := b.Capture(t.Context(), rig, 0, booking.Watcher{Trouble: func(err error) { t.Fatal(err) }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
