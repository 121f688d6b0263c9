package station_test

import (
	"os"
	"path/filepath"
	"testing"

	"livescan/internal/station"
	"livescan/nistbuild/profile"
)

func TestEveryBuiltInProfileLoadsWhenItIsNeeded(t *testing.T) {
	st := got(station.Open(t.TempDir(), false))
	for _, name := range profile.Names() {
		if err := st.UseProfile(name); err != nil || st.Profile().Name != name {
			t.Errorf("%s: %v", name, err)
		}
	}
	if before := st.Profile(); st.UseProfile("missing.toml") == nil || st.Profile() != before {
		t.Error("a missing profile file was not refused at once")
	}
}

func TestFaultySettingsLeaveTheStoreReadable(t *testing.T) {
	home := t.TempDir()
	if err := os.WriteFile(filepath.Join(home, "settings.toml"), []byte("[["), 0o600); err != nil {
		t.Fatal(err)
	}
	if st, err := station.Open(home, false); err == nil || got(st.Store.Counts()).Total != 0 {
		t.Errorf("Open: %v", err)
	}
}
