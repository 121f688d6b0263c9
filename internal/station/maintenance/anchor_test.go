package maintenance_test

import (
	"os"
	"path/filepath"
	"testing"

	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/station/maintenance"
	"livescan/internal/sys/atomicfile"
)

func TestARestoredLogVerifiesAsItDidWhenItWasBackedUp(t *testing.T) {
	if testing.Short() {
		t.Skip("the passphrase is slow on purpose")
	}
	for _, release := range []string{"this", "earlier", "this, with the log deleted"} {
		st, backup := got(station.Open(t.TempDir(), false)), filepath.Join(t.TempDir(), "backup")
		st.Audit(audit.View, "", "before")
		if release == "this, with the log deleted" {
			for _, path := range got(filepath.Glob(filepath.Join(st.Home, "audit.*"))) {
				os.Remove(path)
			}
		}
		files := got(st.AuditLog().Files())
		st.Audit(audit.View, "", "while the backup runs")
		if release == "earlier" {
			delete(files, "audit.anchor")
		}
		file := got(os.OpenFile(backup, os.O_CREATE|os.O_WRONLY, atomicfile.Private))
		if err := st.Store.Backup(file, "correct horse", files); err != nil || file.Close() != nil {
			t.Fatal(err)
		}
		st.Audit(audit.View, "", "after")
		aside := got(maintenance.Restore(st.Home, backup, "correct horse", true)).Aside
		st.Audit(audit.View, "", "by a window that stayed open")
		report := got(st.AuditLog().Verify(audit.Seal{}))
		if want := release != "this, with the log deleted"; report.OK != want || !report.Anchored {
			t.Errorf("%s release: %+v", release, report)
		} else if old := got(station.NewTrail(aside, false).AuditLog().Verify(audit.Seal{})); want && !old.OK {
			t.Errorf("%s release, set aside: %+v", release, old)
		}
	}
}
