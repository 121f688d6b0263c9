package flatbed

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"livescan/internal/format/imagefile"
	"livescan/internal/testkit"
)

const smallBed = "geometry_max 30.0"

func TestScansTheWholeBedAtTrueScale(t *testing.T) {
	testkit.SANE(t, smallBed, `test-picture "Grid"`, `mode Color`, "depth 16")
	if scanners, err := List(t.Context()); err != nil || len(scanners) == 0 || scanners[0].ID != "test:0" {
		t.Fatal(scanners, err)
	}
	file, err := Request{PPI: 300}.Scan(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	page, err := imagefile.Decode(file)
	if err != nil || math.Round(page.PPI) != 500 || page.Gray.Rect.Dx() != 590 || page.Gray.Rect.Dy() != 590 {
		t.Fatal(page.PPI, page.Gray.Bounds(), err)
	}
	// The picture's squares are 10 mm, or 197 pixels.
	if row := page.Gray.Pix; row[0] != row[194] || row[0] == row[199] {
		t.Error("the first square is not 10 mm wide")
	}
}

func TestAFeederIsEmptiedWithoutReplacingEarlierScans(t *testing.T) {
	testkit.SANE(t, smallBed)
	dir := filepath.Join(t.TempDir(), "100%d cards")
	first, err := Request{}.ScanInto(t.Context(), dir)
	if err != nil || len(first) != 1 {
		t.Fatal(first, err)
	}
	rest, err := Request{Feeder: true}.ScanInto(t.Context(), dir)
	if entries, _ := os.ReadDir(dir); err != nil || len(rest) != 10 || len(entries) != 11 ||
		filepath.Base(rest[0]) != "card-0002.png" {
		t.Fatal(rest, err)
	}
}

func TestFaultsAreNamedAndLeaveNoPage(t *testing.T) {
	for status, want := range map[string]error{
		"JAMMED": ErrJammed, "COVER_OPEN": ErrCoverOpen, "NO_DOCS": ErrNoPaper, "DEVICE_BUSY": ErrBusy,
		"IO_ERROR": ErrConnection, "ACCESS_DENIED": ErrDenied,
	} {
		testkit.SANE(t, smallBed, `read-status-code "SANE_STATUS_`+status+`"`)
		if page, err := (Request{Device: "test:0"}).Scan(t.Context()); page != nil || !errors.Is(err, want) {
			t.Errorf("%s on the glass: %v", status, err)
		}
		dir := t.TempDir()
		_, err := Request{Device: "test:0", Feeder: true}.ScanInto(t.Context(), dir)
		if left, _ := os.ReadDir(dir); !errors.Is(err, want) || len(left) > 0 {
			t.Errorf("%s in the feeder: %v, leaving %v", status, err, left)
		}
	}
}

func TestRefusals(t *testing.T) {
	testkit.SANE(t, smallBed, "resolution_max 400.0")
	if _, err := (Request{}).Scan(t.Context()); err == nil {
		t.Error("scanned under 500 ppi")
	}
	if _, err := (Request{Device: "test:9"}).Scan(t.Context()); !errors.Is(err, ErrNoScanner) {
		t.Errorf("an unknown scanner: %v", err)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := (Request{}).Scan(stopped); !errors.Is(err, context.Canceled) {
		t.Errorf("stopped: %v", err)
	}
	t.Setenv("PATH", t.TempDir())
	if _, err := List(t.Context()); !errors.Is(err, ErrNotInstalled) {
		t.Errorf("without SANE: %v", err)
	}
}

const listing = `    --mode Black & White|Gray[Error Diffusion]|True Gray|24bit Color[Fast] [24bit Color[Fast]]
    --depth 8|16bit [inactive]
    --resolution 1200|600|300|100dpi [100]
    --source Transparency Unit|ADF Duplex|ADF Front|Flatbed [Flatbed] [advanced]
    -x 0..215.9mm (in steps of 0.1) [215.9]
    -y 0..3000mm [297]
`

func TestChoosesAmongAMakersOffers(t *testing.T) {
	offered := parseOffers(listing)
	got, err := offered.settings(500)
	if want := []string{"--mode=True Gray", "--resolution=600", "-x", "215.9", "-y", "432"}; err != nil ||
		!slices.Equal(got, want) {
		t.Error(got, err)
	}
	if offered.choice("--source", feederSource) != "ADF Front" || offered.choice("--source", glassSource) != "Flatbed" {
		t.Error(offered["--source"])
	}
	if ppi := (offers{"--resolution": "75..1200dpi (in steps of 75)"}).resolution(500); ppi != 525 {
		t.Error(ppi)
	}
}

func FuzzOffers(f *testing.F) {
	f.Add(listing)
	f.Fuzz(func(t *testing.T, text string) {
		if ppi := parseOffers(text).resolution(500); ppi != 0 && ppi < 499.9 {
			t.Error(ppi)
		}
	})
}
