package scannercheck

import (
	"context"
	"encoding/binary"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"livescan/devices"
	"livescan/devices/virtual"
	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
	"livescan/quality/iqs"
)

var (
	desk = Device{ID: "desk", Name: "Desk scanner"}
	noon = time.Date(2026, 1, 10, 12, 0, 0, 0, time.UTC)
)

func must[V any](value V, err error) V {
	if err != nil {
		panic(err)
	}
	return value
}

func record(t *testing.T, h History, at time.Time, r iqs.Result) {
	t.Helper()
	if err := h.Record(Entry{Device: desk, At: at, Operator: "op", Result: r}); err != nil {
		t.Fatal(err)
	}
}

func TestASoundScannerPassesEveryStepAndIsReported(t *testing.T) {
	if testing.Short() {
		t.Skip("draws and measures every target")
	}
	h, white := History{t.TempDir()}, Practice(WhiteCard, false).Scan
	for step := BlackCard; step < StepCount; step++ {
		m := Practice(step, false)
		m.White = white
		for _, r := range must(step.Measure(m, nil)) {
			record(t, h, noon, r)
			if stored, _ := must(h.Log(desk)).Latest(r.Test); !r.OK || len(r.Findings) > 0 ||
				!reflect.DeepEqual(Table(stored.Result), Table(r)) || HasFigure(stored.Result) != HasFigure(r) {
				t.Errorf("%+v came back as %+v", r, stored.Result)
			}
		}
	}
	path := filepath.Join(t.TempDir(), "report.pdf")
	report := Report{
		Status: must(h.Log(desk)).Status(noon, 180), Agency: "Sûreté (Nord) \\", Made: noon, Training: true,
	}
	if err := os.WriteFile(path, must(report.PDF()), 0o600); err != nil {
		t.Fatal(err)
	}
	text := string(must(exec.Command(testkit.Program(t, "pdftotext"), "-layout", path, "-").Output()))
	for _, want := range []string{"TRAINING", report.Agency, "has passed every test", "500.80 ppi",
		"Cycles per millimeter", "Nothing failed", "not an FBI certification"} {
		if !strings.Contains(text, want) {
			t.Errorf("the report lacks %q", want)
		}
	}
}

func TestStateFollowsTheNewestResultOfEachTest(t *testing.T) {
	h, day := History{t.TempDir()}, func(n int) time.Time { return noon.AddDate(0, 0, n) }
	expect := func(today, days int, want State, reminded bool) {
		t.Helper()
		status := must(h.Log(desk)).Status(day(today), days)
		if _, found := Reminder([]Status{status}); status.State != want || found != reminded {
			t.Errorf("on day %d: %s with reminder %v, want %s", today, status.State, found, want)
		}
	}
	expect(0, 180, Due, true)
	record(t, h, day(0), iqs.Result{Test: iqs.TestSNR, OK: true})
	expect(0, 180, Incomplete, false)
	for _, test := range iqs.Tests()[1:] {
		record(t, h, day(10), iqs.Result{Test: test, OK: true})
	}
	expect(179, 180, Passed, false)
	expect(180, 180, Due, true)
	expect(9999, 0, Passed, false)
	record(t, h, day(20), iqs.Result{Test: iqs.TestSNR})
	record(t, h, day(21), iqs.Result{Test: iqs.TestLinearity, OK: true})
	expect(22, 180, Failed, true)
	if err := h.Retire(desk, day(22)); err != nil {
		t.Fatal(err)
	}
	expect(22, 180, Failed, false)
	record(t, h, day(23), iqs.Result{Test: iqs.TestSNR, OK: true})
	expect(189, 180, Passed, false)
	expect(190, 180, Due, true)
}

func TestADamagedOrNewerEntryIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		`{"version": 2, "result": 7}`: "newer livescan", `{"version": 1, "res`: "damaged", `{}`: "damaged",
	} {
		h := History{t.TempDir()}
		record(t, h, noon, iqs.Result{Test: iqs.TestSNR})
		if err := os.WriteFile(filepath.Join(h.folder(desk), "odd.json"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := h.Logs(); err == nil || !strings.Contains(err.Error(), want) ||
			!strings.Contains(err.Error(), "odd.json") {
			t.Errorf("%s gave %v", text, err)
		}
	}
}

func TestAScanWithOblongPixelsIsNotResampled(t *testing.T) {
	// A BMP header states pixels per meter at 38 and 42: here 500 by 520 ppi.
	const width, height, pixelsAt = 100, 100, 54
	data := make([]byte, pixelsAt+3*width*height)
	copy(data, "BM")
	for offset, value := range map[int]int{
		2: len(data), 10: pixelsAt, 14: 40, 18: width, 22: height, 26: 24<<16 | 1, 38: 19685, 42: 20472,
	} {
		binary.LittleEndian.PutUint32(data[offset:], uint32(value))
	}
	path := filepath.Join(t.TempDir(), "oblong.bmp")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	if scan := must(ReadScan(path)); scan.Gray.Rect.Dy() != height || scan.PPI != 500 ||
		must(imagefile.Read(path)).Gray.Rect.Dy() == height {
		t.Errorf("read as %v at %g ppi", scan.Gray.Rect, scan.PPI)
	}
}

func TestPrintsAreFoundInTheFoldersOfAFolder(t *testing.T) {
	dir, blank := t.TempDir(), imagefile.EncodePNG(gray.Filled(64, 64, 255), 500)
	for _, name := range []string{"01.png", "a/01.png", "a/02.PNG", "a/._02.png", "a/notes.txt", "a/deeper/01.png"} {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, blank, 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	if levels := must(PrintLevels([]string{dir})); len(levels) != 3 {
		t.Errorf("measured %v, want three prints", levels)
	}
}

func TestTheFrameTakenIsTheScannersWholeField(t *testing.T) {
	var driver virtual.Driver
	driver.SetPaced(false)
	scanner := must(driver.Open(context.Background(), virtual.ID))
	defer scanner.Close()
	scan := must(TakeScan(context.Background(), scanner, func(devices.Frame) bool { return true }))
	if can := scanner.Capabilities(); scan.Gray.Rect.Size() != can.Platen || scan.PPI != can.PPI {
		t.Errorf("took %v at %g ppi", scan.Gray.Rect, scan.PPI)
	}
}

func FuzzEntry(f *testing.F) {
	f.Add(`{"version":1,"result":{"test":"uniformity","width":9,"height":9,"spots":[{"target":"white","w":2,"h":2}]}}`)
	f.Add(`{"version":1,"result":{"test":"mtf-down","mtf":[],"floors":[]}}`)
	f.Add(`{"version":1,"result":{"test":"gray-range","levels":[],"max_deviation":0}}`)
	f.Fuzz(func(t *testing.T, text string) {
		path := filepath.Join(t.TempDir(), "entry.json")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if entry, err := readEntry(path); err == nil {
			must(Report{Status: Log{Entries: []Entry{entry}}.Status(noon, 1)}.PDF())
		}
	})
}
