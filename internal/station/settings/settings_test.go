package settings

import (
	"strings"
	"testing"
)

func TestSavedSettingsComeBack(t *testing.T) {
	home := t.TempDir()
	s, err := Load(home)
	if err != nil || s.Agency.Profile != "mefts" {
		t.Fatalf("fresh settings = %+v, %v", s, err)
	}
	s.Agency.Name, s.Defaults, s.Display.Sounds = "Test \"PD\"\n[x]", map[string]string{"RET": "Y"}, false
	if err := s.Save(home); err != nil {
		t.Fatal(err)
	}
	got, err := Load(home)
	if err != nil || got.Agency != s.Agency || got.Display != s.Display || got.Defaults["RET"] != "Y" {
		t.Errorf("loaded %+v, %v", got, err)
	}
}

func TestFaultySettingsNameTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"version = 2\nscanner = 5":    "newer livescan",
		"[agency]\noir = \"X\"":       "agency.oir",
		"[agency]\nstation = 100":     "station number",
		"\n\nscanner = ":              "line 3",
		"[display]\ntext_scale = nan": "text scale",
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want one with %q", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	seed, _ := Default().Marshal()
	f.Add(string(seed))
	f.Fuzz(func(t *testing.T, text string) {
		if s, err := parse(text); err == nil {
			if _, err := s.Marshal(); err != nil {
				t.Errorf("accepted settings cannot be saved: %v", err)
			}
		}
	})
}

func TestAChargeIsFoundByACodeThatOnlyItHas(t *testing.T) {
	list := Offenses{{"13A", "Assault"}, {"30", "Larceny over"}, {"30", "Larceny under"}, {"", "Loitering"}}
	for typed, want := range map[string]string{"13a": "13A Assault", "30": "30", "": "", "13": "13"} {
		if got := list.ChargeFor(typed + " "); strings.TrimSpace(got) != want {
			t.Errorf("%q gives %q", typed, got)
		}
	}
}
