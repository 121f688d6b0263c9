package scanner_test

import (
	"context"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"livescan/devices"
	"livescan/internal/station"
	"livescan/internal/station/booking"
	"livescan/internal/station/scanner"
	"livescan/internal/task/scannercheck/firstuse"
	"livescan/internal/testkit/printtest"
	"livescan/internal/testkit/scannertest"
	"livescan/nistbuild/finger"
	"livescan/outbox"
)

type desk struct {
	t      *testing.T
	home   string
	device *scannertest.Scanner
}

func newDesk(t *testing.T) desk {
	return desk{t, t.TempDir(), &scannertest.Scanner{Serial: "A1", PPI: 500, Print: printtest.Subject.Print}}
}

func (d desk) open(training bool) (*station.Station, *scanner.Rig) {
	st, err := station.Open(d.home, training)
	if err != nil {
		d.t.Fatal(err)
	}
	st.Settings.Scanner = d.device.Info().ID
	return st, scanner.NewRig(st, d.device.Set())
}

// wantBooking tries a booking's first print, which must be refused with these words, or taken if there are none.
func (d desk) wantBooking(training bool, refusal string) {
	d.t.Helper()
	st, rig := d.open(training)
	ctx, stop := context.WithCancel(d.t.Context())
	defer stop()
	taken := false
	_, err := booking.NewDesk(st).NewBooking(nil).Capture(ctx, rig, finger.RightThumb, booking.Watcher{
		Verdict: func(booking.Verdict) { taken = true; stop() },
	})
	_, notReady := rig.Ready(d.t.Context())
	if taken != (refusal == "") || (notReady == nil) != taken || !strings.Contains(fmt.Sprint(err), refusal) {
		d.t.Fatalf("taken %v, %v, %v; want %q", taken, err, notReady, refusal)
	}
}

func (d desk) check(training bool, prints func(finger.Position) *image.Gray) (scanner.Checked, error) {
	st, rig := d.open(training)
	d.device.Print = prints
	defer func() { d.device.Print = printtest.Subject.Print }()
	return scanner.NewFirstUse(st).Run(d.t.Context(), rig, "", firstuse.Guide{})
}

func mirrored(p finger.Position) *image.Gray { return printtest.Mirror(printtest.Subject.Print(p)) }

func rightHandTwice(p finger.Position) *image.Gray {
	return printtest.Subject.Print(min(p, finger.RightFour))
}

func TestOnlyAPassOpensRealBookingsAndOnlyToThatSerialNumber(t *testing.T) {
	printtest.Heavy(t)
	d := newDesk(t)
	d.wantBooking(true, "")
	d.wantBooking(false, "until it has passed")
	if got, err := d.check(false, rightHandTwice); err != nil || got.Report.Outcome != firstuse.NotKnown {
		t.Fatal(got.Report.Outcome, err)
	}
	d.wantBooking(false, "until it has passed")

	got, err := d.check(true, printtest.Subject.Print)
	if err != nil || !got.Standing.MayBook() {
		t.Fatal(got.Standing, err)
	}
	// A print of a few kilobytes could not hide in so small a file.
	if report, _ := os.ReadFile(got.ReportPath); len(report) > 5000 ||
		!strings.Contains(string(report), "BeginCapture") {
		t.Errorf("%s", report)
	}
	d.wantBooking(false, "")
	d.device.Serial = "A2"
	d.wantBooking(false, "until it has passed")

	d.device.Serial = "A1"
	record := strings.Replace(got.ReportPath, "-report", "", 1)
	for text, refusal := range map[string]string{"{": "cannot be read", `{"version": 2}`: "newer livescan"} {
		if err := os.WriteFile(record, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		d.wantBooking(false, refusal)
	}
}

func TestAScannerInServiceIsRemindedUntilItIsCheckedAndStopsIfItFails(t *testing.T) {
	printtest.Heavy(t)
	d := newDesk(t)
	st, rig := d.open(false)
	if _, _, err := st.Store.Add([]byte("file"), outbox.Details{
		TCN: "T1", Booking: []byte(`{"version":1,"device":{"make":"Desk","model":"One","serial":"A1"}}`),
	}); err != nil {
		t.Fatal(err)
	}
	if _, reminded := scanner.NewFirstUse(st).Reminder(rig.Set.List()); !reminded {
		t.Error("no reminder")
	}
	if _, err := st.Store.Withdraw("T1"); err != nil {
		t.Fatal(err)
	}
	if _, err := st.Store.Purge(time.Now().Add(time.Hour)); err != nil {
		t.Fatal(err)
	}
	d.wantBooking(false, "")
	d.device.Serial = "A2"
	d.wantBooking(false, "until it has passed")

	d.device.Serial = "A1"
	for _, prints := range []func(finger.Position) *image.Gray{mirrored, rightHandTwice} {
		if got, err := d.check(false, prints); err != nil || got.Standing.Clearance != scanner.Barred {
			t.Fatal(got.Standing, err)
		}
	}
	d.wantBooking(false, "failed its first-use check")
	d.wantBooking(true, "")
}

func TestACheckThatBreaksDownLeavesItsReportAndNoResult(t *testing.T) {
	d := newDesk(t)
	got, err := d.check(false, func(finger.Position) *image.Gray { return nil })
	report, _ := os.ReadFile(got.ReportPath)
	if !errors.Is(err, devices.ErrUnplugged) || !strings.Contains(string(report), "not connected") {
		t.Errorf("%v: %s", err, report)
	}
	d.wantBooking(false, "until it has passed")
	st, _ := d.open(false)
	if logs, err := scanner.NewChecks(st).History().Logs(); err != nil || len(logs) != 0 {
		t.Error("the image tests' history is disturbed by", filepath.Base(got.ReportPath), logs, err)
	}
}
