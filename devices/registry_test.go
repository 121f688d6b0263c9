package devices_test

import (
	"context"
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"livescan/devices"
	"livescan/devices/virtual"
)

func TestWatchReportsEachChangeOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		driver := &virtual.Driver{}
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		time.AfterFunc(10*time.Second, driver.Unplug)
		time.AfterFunc(20*time.Second, driver.Plug)
		var counts []int
		devices.NewRegistry(driver).Watch(ctx, func(listed []devices.Info) { counts = append(counts, len(listed)) })
		if !slices.Equal(counts, []int{1, 0, 1}) {
			t.Errorf("saw lists of %v scanners", counts)
		}
	})
}

// refusing is a scanner that cannot be opened at first, as before udev has set its permissions.
type refusing struct {
	virtual.Driver
	refusals int
}

var errRefused = errors.New("refused")

func (r *refusing) Open(ctx context.Context, id string) (devices.Scanner, error) {
	if r.refusals--; r.refusals >= 0 {
		return nil, errRefused
	}
	return r.Driver.Open(ctx, id)
}

func TestAwaitOutlastsAnAbsenceButNotARefusal(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for refusals, want := range map[int]error{2: nil, 100: errRefused} {
			driver := &refusing{refusals: refusals}
			driver.Unplug()
			time.AfterFunc(time.Minute, driver.Plug)
			if _, err := devices.NewRegistry(driver).Await(t.Context(), virtual.ID); !errors.Is(err, want) {
				t.Errorf("after %d refusals: %v, want %v", refusals, err, want)
			}
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		if _, err := devices.NewRegistry().Await(ctx, virtual.ID); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("with no scanner: %v", err)
		}
	})
}
