package scannercheck

import (
	"image"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"livescan/internal/station/scanner"
	"livescan/internal/testkit/printtest"
	"livescan/internal/testkit/scannertest"
	"livescan/nistbuild/finger"
	"livescan/ui/internal/kit"
	"livescan/ui/internal/kit/kittest"
)

func TestANewScannerIsLedToItsFirstUseCheck(t *testing.T) {
	d := kittest.Open(t)
	device := &scannertest.Scanner{Serial: "A1", PPI: 500, Print: func(p finger.Position) *image.Gray {
		return printtest.Mirror(printtest.Subject.Print(p))
	}}
	d.Shell.Station.Settings.Scanner = device.Info().ID
	d.Shell.Rig = scanner.NewRig(d.Shell.Station, device.Set())
	d.Shell.Open(Page(d.Shell))
	d.See("takes training prints only until")
	d.Fits("first-use")

	d.Press(kit.KeyOn)
	d.See("the scanner mirrors its images")
	d.Fits("first-use-failed")
	if text := d.Text(); !strings.Contains(text, "failed its first-use check") ||
		!strings.Contains(text, "Rolls match the flat prints: Not known") {
		t.Error(text)
	}

	device.Print = printtest.Subject.Print
	d.Press(kit.KeyOn)
	d.See("may take real bookings")
	d.Fits("first-use-passed")
	d.Press(fyne.KeyEscape, fyne.KeyF2)
	d.See("passed its first-use check")
}
