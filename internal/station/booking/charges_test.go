package booking

import (
	"strings"
	"testing"

	"livescan/internal/station"
	"livescan/internal/station/settings"
	"livescan/internal/testkit/filetest"
	"livescan/nistbuild/profile"
)

func TestAListedCodeGetsItsWording(t *testing.T) {
	s := must(station.Open(t.TempDir(), true))
	s.Settings.Offenses = settings.Offenses{{"266/120", "Trespass"}}
	given := profile.Form{"ASL": profile.Value{{"", "266/120"}, {"", "Arson"}}}
	got := NewForms(s).withAgency(given)["ASL"]
	if got[0][1] != "266/120 Trespass" || got[1][1] != "Arson" {
		t.Errorf("%q", got)
	}
}

func TestASentPlaceIsCopiedByNameWhereItsCodeClashes(t *testing.T) {
	got := spelled(must(profile.Load("mefts")), profile.Form{"POB": profile.Plain("MA"), "CTZ": profile.Plain("UK")})
	if got.Get("POB") != "MA" || got.Get("CTZ") != "UKRAINE" {
		t.Error(got)
	}
}

func TestAFormWithFaultyMissingFingersStartsNoBooking(t *testing.T) {
	forms := NewForms(must(station.Open(t.TempDir(), true)))
	for amp, want := range map[string]string{`[["03","XX"],["03","UP"]]`: "twice", `[["03","gone"]]`: "GONE"} {
		_, err := forms.ReadKnown(filetest.Save(t, "form.json", []byte(`{"AMP":`+amp+`}`)))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", amp, err)
		}
	}
}
