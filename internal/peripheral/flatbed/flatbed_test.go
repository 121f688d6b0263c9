package flatbed

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/jpeg"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"livescan/internal/format/imagefile"
	"livescan/internal/testkit"
	"livescan/nistbuild/finger"
)

const smallBed = "geometry_max 30.0"

func TestScansTheWholeBedAtTrueScale(t *testing.T) {
	testkit.SANE(t, smallBed, `test-picture "Grid"`, `mode Color`, "depth 16")
	if scanners, err := List(t.Context()); err != nil || len(scanners) == 0 || scanners[0].ID != "test:0" {
		t.Fatal(scanners, err)
	}
	file, findings, err := Request{PPI: 300}.scanOne(t.Context())
	if err != nil || findings != nil {
		t.Fatal(findings, err)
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
	first, _, err := Request{}.ScanInto(t.Context(), dir)
	if err != nil || len(first) != 1 {
		t.Fatal(first, err)
	}
	rest, _, err := Request{Feeder: true}.ScanInto(t.Context(), dir)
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
		if page, _, err := (Request{Device: "test:0"}).scanOne(t.Context()); page != nil || !errors.Is(err, want) {
			t.Errorf("%s on the glass: %v", status, err)
		}
		dir := t.TempDir()
		_, _, err := Request{Device: "test:0", Feeder: true}.ScanInto(t.Context(), dir)
		if left, _ := os.ReadDir(dir); !errors.Is(err, want) || len(left) > 0 {
			t.Errorf("%s in the feeder: %v, leaving %v", status, err, left)
		}
	}
}

func TestRefusals(t *testing.T) {
	testkit.SANE(t, smallBed, "resolution_max 400.0")
	if _, _, err := (Request{}).scanOne(t.Context()); err == nil {
		t.Error("scanned under 500 ppi")
	}
	if _, _, err := (Request{Device: "test:9"}).scanOne(t.Context()); !errors.Is(err, ErrNoScanner) {
		t.Errorf("an unknown scanner: %v", err)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, _, err := (Request{}).scanOne(stopped); !errors.Is(err, context.Canceled) {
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
	got, err := Request{}.settings(offered)
	mode, _ := Request{}.mode(offered)
	if want := []string{"--mode=True Gray", "--resolution=600", "-x", "215.9", "-y", "432"}; err != nil ||
		!slices.Equal(append(mode, got...), want) {
		t.Error(got, err)
	}
	if offered.choice("--source", feederSource()) != "ADF Front" ||
		offered.choice("--source", glassSource()) != "Flatbed" {
		t.Error(offered["--source"])
	}
	if ppi := (offers{"--resolution": {choices: "75..1200dpi (in steps of 75)"}}).resolution(500); ppi != 525 {
		t.Error(ppi)
	}
}

// standIn puts in place of scanimage a script that lists options, and gives its own arguments as the page.
func standIn(t *testing.T, options string) {
	dir := t.TempDir()
	script := "#!/bin/sh\ncase \"$*\" in *--all-options*) printf '%s\\n' '" + options + "';; *) echo \"$*\";; esac\n"
	if err := os.WriteFile(filepath.Join(dir, "scanimage"), []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir)
}

func TestAsksForNoCompressionAndLinearGamma(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("skipped: the stand-in for scanimage is a shell script")
	}
	const resolution = "    --resolution 300|600dpi [300]\n"
	for _, c := range []struct {
		options, want string
		feeder, lossy bool
	}{
		{"    --mode Lineart|Gray|Color [Color]\n    --compression None|JPEG [JPEG] [advanced]",
			"--mode=Gray --resolution=600 --compression=None", false, false},
		{"    --source Document Table [Document Table] [read-only]\n    --transfer-format JPEG|RAW [JPEG]\n" +
			"    --gamma 1.0|1.8 [1.8]", "--resolution=600 --transfer-format=RAW --gamma=1.0", false, false},
		{"    --source ADF [ADF] [read-only]\n    --mode Gray [Gray] [read-only]\n    --gamma auto|0.299988..5 [2.2]",
			"--resolution=600 --gamma=1", true, false},
		{"    --gamma-correction User defined (Gamma=1.0)|User defined (Gamma=1.8) [User defined (Gamma=1.8)]",
			"--resolution=600 --gamma-correction=User defined (Gamma=1.0)", false, false},
		{"    --compression None|JPEG [inactive]\n    --gamma 0.3..5 [inactive]", "--resolution=600", false, false},
		{"    --compression JPEG [JPEG]", "--resolution=600", false, true},
		{"    --compression None|JPEG [JPEG] [read-only]", "--resolution=600", false, true},
	} {
		standIn(t, resolution+c.options)
		got, findings, err := Request{Device: "mock", Feeder: c.feeder}.scanOne(t.Context())
		if want := "--device-name=mock --format=png " + c.want + "\n"; err != nil || string(got) != want ||
			(findings != nil) != c.lossy {
			t.Errorf("%s: %s, %v, %v", c.options, got, findings, err)
		}
	}
	standIn(t, resolution+"    --mode Lineart|Gray [Lineart] [read-only]")
	if _, _, err := (Request{Device: "mock"}).scanOne(t.Context()); err == nil {
		t.Error("scanned in black and white")
	}
}

func TestAPageThatWasJPEGIsKnownAsPNG(t *testing.T) {
	pages := []*image.Gray{testkit.Person(1).Print(finger.RightFour)}
	if os.Getenv("LIVESCAN_MEASURE") != "" {
		for _, p := range finger.TenPrint() {
			pages = append(pages, testkit.CardPrint(t, p))
		}
	}
	for i, page := range pages {
		if CheckPage(imagefile.EncodePNG(page, 500)) != nil {
			t.Errorf("page %d is called lossy", i)
		}
		for _, quality := range []int{50, 75, 90} {
			var file bytes.Buffer
			if err := jpeg.Encode(&file, page, &jpeg.Options{Quality: quality}); err != nil {
				t.Fatal(err)
			}
			expanded, err := imagefile.Decode(file.Bytes())
			if err != nil || CheckPage(imagefile.EncodePNG(expanded.Gray, 500)) == nil {
				t.Errorf("page %d passes at quality %d: %v", i, quality, err)
			}
		}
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
