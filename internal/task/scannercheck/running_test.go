package scannercheck

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestRunningGrayRangeFlagsAScannerAndRecovers(t *testing.T) {
	h, device := History{Dir: t.TempDir()}, Device{ID: "usb:1", Name: "Desk"}
	seed := func(dim, bright int) {
		r := running{Version: runningVersion, Device: device}
		for i := range dim + bright {
			r.Levels = append(r.Levels, map[bool]int{true: 199, false: 200}[i < dim])
		}
		if err := save(h.folder(device), runningFile, r); err != nil {
			t.Fatal(err)
		}
	}
	seed(leastRunningPrints-1, 0)
	if before, after, err := h.CountPrint(device, 150); err != nil || before.Low() || !after.Low() {
		t.Fatalf("%+v then %+v, %v", before, after, err)
	}
	logs, err := h.Logs()
	if err != nil || len(logs) != 1 {
		t.Fatalf("%v, %v", logs, err)
	}
	status, found := Reminder([]Status{logs[0].Status(time.Now(), 0)})
	if !found || status.State != FewGrays || !strings.HasPrefix(status.Message, "Desk gives too few gray levels") {
		t.Errorf("got %+v", status)
	}

	seed(57, runningPrints-57) // one more than a fifth
	if before, after, _ := h.CountPrint(device, 256); !before.Low() || after != (RunningRange{runningPrints, 80}) {
		t.Errorf("%+v then %+v", before, after)
	}
}

func TestRunningFileThatIsDamagedStartsAfreshAndANewerOneIsRefused(t *testing.T) {
	h, device := History{Dir: t.TempDir()}, Device{ID: "usb:1"}
	for text, refused := range map[string]bool{`{"version": 1, "lev`: false, `{"version": 2}`: true} {
		if err := os.MkdirAll(h.folder(device), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(h.folder(device), runningFile), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, after, err := h.CountPrint(device, 220); (err != nil) != refused || !refused && after.Prints != 1 {
			t.Errorf("%s: %+v, %v", text, after, err)
		}
	}
}
