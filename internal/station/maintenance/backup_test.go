package maintenance_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"livescan/internal/station"
	"livescan/internal/station/delivery"
	"livescan/internal/station/maintenance"
	"livescan/internal/station/settings"
	"livescan/outbox/transport"
)

func got[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestABackupBringsAlongTheFilesThatSettingsName(t *testing.T) {
	if testing.Short() {
		t.Skip("the passphrase is slow on purpose")
	}
	st, elsewhere, home := got(station.Open(t.TempDir(), false)), t.TempDir(), t.TempDir()
	authority, backup := filepath.Join(elsewhere, "agency.pem"), filepath.Join(elsewhere, "station.backup")
	if err := os.WriteFile(authority, []byte("AUTHORITY"), 0o600); err != nil {
		t.Fatal(err)
	}
	endpoint := got(transport.Parse("ftps://pd:sesame@127.0.0.1?ca_file=" + authority))
	if err := delivery.NewDestinations(st).Save(settings.Destination, "",
		settings.Place{Name: "State", Endpoint: endpoint}); err != nil {
		t.Fatal(err)
	}
	rules := t.TempDir()
	for path, text := range map[string]string{
		filepath.Join(rules, "town", "town.toml"): "format = 1\nextends = \"../state.toml\"\n",
		filepath.Join(rules,
			"state.toml"): "format = 1\nextends = \"ebts\"\n[codes.county]\nfile = \"tables/county.tsv\"\n",
		filepath.Join(rules, "tables", "county.tsv"):    "01\tNorth\n",
		filepath.Join(st.Home, "layouts", "local.toml"): "LAYOUT",
		filepath.Join(st.Home, station.BatchJournal):    "JOURNAL",
	} {
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700),
			os.WriteFile(path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	stored := got(settings.Load(st.Home))
	stored.Agency.Profile = filepath.Join(rules, "town", "town.toml")
	if err := errors.Join(stored.Save(st.Home), maintenance.New(st).Backup(backup, "correct horse"),
		os.Remove(authority),
		os.RemoveAll(rules)); err != nil {
		t.Fatal(err)
	}
	got(maintenance.Restore(home, backup, "correct horse", false))
	restored := got(station.Open(home, false))
	place := restored.Settings.Delivery.Destinations[0]
	if string(got(os.ReadFile(place.CAFile))) != "AUTHORITY" ||
		!delivery.NewDestinations(restored).HasPassword(settings.Destination, place) {
		t.Errorf("restored %+v", place)
	}
	own := string(got(os.ReadFile(filepath.Join(home, "layouts", "local.toml")))) +
		string(got(os.ReadFile(filepath.Join(home, station.BatchJournal))))
	if restored.Profile().Name != "town" || len(restored.Profile().Files()) != 3 || own != "LAYOUTJOURNAL" {
		t.Errorf("restored %s and the profile %v", own, restored.Profile().Files())
	}
}
