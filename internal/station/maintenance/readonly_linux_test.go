package maintenance_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"

	"livescan/internal/station"
	"livescan/internal/station/maintenance"
	"livescan/internal/testkit"
	"livescan/outbox"
)

func setModes(root string, folder, file fs.FileMode) {
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, _ error) error {
		return os.Chmod(path, map[bool]fs.FileMode{true: folder, false: file}[entry.IsDir()])
	})
}

// A station of format 1 is the harder case, since it cannot be upgraded either.
func TestAReadOnlyStationIsListedCheckedAndBackedUp(t *testing.T) {
	root := got(os.MkdirTemp("", "livescan-")) //nolint:usetesting // another user cannot enter a TempDir
	home, backup := filepath.Join(root, "home"), filepath.Join(root, "usb", "station.backup")
	t.Cleanup(func() { setModes(root, 0o700, 0o600); os.RemoveAll(root) })
	if err := os.CopyFS(home, os.DirFS(testkit.Root("testdata", "station-format-1"))); err != nil {
		t.Fatal(err)
	}
	if err := os.Mkdir(filepath.Dir(backup), 0o700); err != nil {
		t.Fatal(err)
	}
	setModes(root, 0o777, 0o666)
	setModes(home, 0o555, 0o444)
	// No mode stops root, so this thread works on files as nobody.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if os.Getuid() == 0 {
		_, _, _ = syscall.RawSyscall(syscall.SYS_SETFSUID, 65534, 0, 0)
		defer syscall.RawSyscall(syscall.SYS_SETFSUID, 0, 0, 0) //nolint:errcheck // it cannot fail
	}

	st := got(station.Open(home, false))
	if _, err := st.Store.NextSerial(); err == nil {
		t.Fatal("the station can be written")
	}
	entries, _, err := st.Store.List(outbox.Query{})
	if report := got(maintenance.New(st).CheckStore()); err != nil || len(entries) != 1 || len(report.Problems) > 0 {
		t.Fatal(entries, err, report)
	}
	if err := maintenance.New(st).Backup(backup, "correct horse"); err != nil {
		t.Fatal(err)
	}
	if restored := got(maintenance.Restore(filepath.Join(root, "new"), backup, "correct horse",
		false)); restored.Held != 1 {
		t.Errorf("Restore = %+v", restored)
	}
}
