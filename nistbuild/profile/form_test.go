package profile

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"livescan/nistbuild/finger"
)

// arrest returns the least that a MEFTS arrest needs.
func arrest() Form {
	form := Form{"ASL": {{"20261130", "LARCENY"}, {"", "TRESPASS"}}}
	for mnemonic, text := range map[string]string{
		"TOT": "CART", "ORI": "MA0000100", "DAI": "MA0000000", "RET": "Y", "NAM": "DOE,RENE", "POB": "MA",
		"DOB": "19850412", "SEX": "M",
		"RAC": "U", "HGT": "510", "WGT": "175", "EYE": "BRO", "HAI": "BLK", "DPR": "20261201",
		"DOA": "20261201", "OBT": "TEST000000001",
	} {
		form.Set(mnemonic, text)
	}
	return form
}

const typedArrest = `{
  "tot": "cart", "1.08": " ma0000100", "DAI ": "MA0000000", "Ret": true, "NAM": "Doe, René", "POB": "Massachusetts",
  "DOB": ["12 Apr 1985", ""], "SEX": "male", "RAC": "unknown", "HGT": 510, "WGT": 175.0, "EYE": "brown", "HAI": "black",
  "DPR": 20261201, "DOA": "12/1/2026", "OBT": "test000000001", "AKA": [], "OCA": "", "SOC": null, "TAA": false,
  "ASL": [{"doo": "2026-11-30", "aol": "larceny"}, "trespass", {"DOO": "", "AOL": " "}]
}`

func TestTypedFormFileGivesTheCleanForm(t *testing.T) {
	p := mustLoad(t, "mefts")
	want, found := p.Normalize(arrest(), now)
	if found != nil || want.Get("CRI") != "MA0000100" || want.Get("DAT") != "20261219" {
		t.Fatalf("%v, %v", want, found)
	}
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(typedArrest)
	windows, _ := charmap.Windows1252.NewEncoder().String(typedArrest)
	draft, _ := json.Marshal(want)
	for _, data := range []string{typedArrest, "\uFEFF" + typedArrest, utf16, windows, string(draft)} {
		typed, found, err := p.ParseForm([]byte(data))
		form, more := p.Normalize(typed, now)
		if err != nil || found != nil || more.HasErrors() || !reflect.DeepEqual(form, want) {
			t.Errorf("%.20q: %v, %v, %v\n%v", data, err, found, more, form)
		}
	}
}

func TestFormFileFindings(t *testing.T) {
	for data, want := range map[string]string{
		`{"NMA": "x"}`:                         "Did you mean NAM (Name)?",
		`{"name": "x"}`:                        "Did you mean NAM",
		`{"date_of_birth": "x"}`:               "Did you mean DOB",
		`{"OBTN": "x"}`:                        "Did you mean OBT",
		`{"favorite": "x"}`:                    "check that this is the right profile",
		`{"NAM": "A,B", "nam": "C,D"}`:         "gives NAM twice",
		`{"ASL": [{"AOl": "x", "DOOO": "y"}]}`: "Its items are: DOO, AOL.",
		`{"ASL": {"AOL": "x", "AOL": "y"}}`:    "gives AOL twice",
		`{"ASL": [{"AOL": ["x"]}]}`:            "where a text belongs",
		`{"VER": "0300"}`:                      "is worked out",
	} {
		if _, found, err := mustLoad(t, "mefts").ParseForm([]byte(data)); err != nil || len(found) != 1 ||
			!strings.Contains(found[0].Message, want) {
			t.Errorf("%s: %v, %v", data, found, err)
		}
	}
}

func TestUnreadableFormFile(t *testing.T) {
	for data, want := range map[string]string{
		"":                                    "one JSON object",
		`["NAM"]`:                             "one JSON object",
		"{\n\"NAM\": \"A,B\",\n}":             "line 3",
		"{\"NAM\": \"A,B\"}\n{}":              "line 2",
		"{\n\"HGT\": \"5'10\"\"\n}":           "line 2",
		`{"NAM": [[[[[["x"]]]]]]}`:            "far more",
		strings.Repeat("[", 1<<20):            "not valid JSON",
		strings.Repeat(" ", MaxFormBytes+1):   "larger than the limit",
		"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR": "not a text file",
	} {
		if _, _, err := mustLoad(t, "mefts").ParseForm([]byte(data)); err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: %v", data, err)
		}
	}
}

func TestEveryMandatoryFieldIsMissed(t *testing.T) {
	p := mustLoad(t, "mefts")
	for mnemonic := range arrest() {
		form := arrest()
		delete(form, mnemonic)
		want := map[int]string{1: "H0001@", 2: "L0131@"}[p.Field(mnemonic).Record] + p.Field(mnemonic).Tag
		if _, found := p.Normalize(form, now); summary(found) != want && mnemonic != "TOT" {
			t.Errorf("without %s: %v", mnemonic, found)
		}
	}
}

func TestRulesBetweenFields(t *testing.T) {
	custody := Form{"SLE": Plain("HELD"), "SSD": Plain("20261202"), "OCA": Plain("1"), "CSL": {{"", "DUI", "FINE"}}}
	for _, c := range []struct {
		profile string
		change  Form
		want    string
	}{
		{"mefts", custody, ""},
		{"mefts", Form{"SLE": Plain("HELD")}, "E0006@2.054 E0006@2.009 E0006@2.051"},
		{"mefts", Form{"SSD": Plain("20261130"), "OCA": Plain("1")}, "E0006@2.055 E0006@2.054"},
		{"mefts", Form{"DOB": Plain("20261205")}, "L0037@2.045 E0006@2.038 E0006@2.047"},
		{"mefts", Form{"DOB": Plain("00000000")}, ""},
		{"mefts", Form{"DOB": slices.Repeat(Plain("19850412"), 6)}, "L0033@2.022"},
		{"mefts", Form{"ASL": {{"20261130"}}}, "E0005@2.047"},
		{"mefts", Form{"ASL": {{"20261205", "DUI"}}}, "?E0006@2.045"},
		{"mefts", Form{"DAT": Plain("20261130")}, ""},
		{"mefts", Form{"DAT": Plain("20261129")}, "E0006@2.045 E0006@2.038"},
		{"mefts", Form{"ORI": Plain("Q90000100"), "CRI": Plain("MA0000100")}, "H0002@1.008"},
		{"mefts", Form{"NAM": {{"A,B", "C,D"}}}, "E0005@2.018"},
		{"mefts", Form{"CRI": Plain("STATION 5")}, "E0002@2.073"},
		{"mefts", Form{"ORI": Plain("MA1")}, "H0002@1.008"},
		{"mefts", Form{"SID": Plain("12345678")}, "E0002@2.015"},
		{"mefts", Form{"OCA": Plain("20260004170")}, "?E0002@2.009"},
		{"mefts", Form{"AMP": {{"03", "XX"}, {"3", "UP"}}}, "L0059@2.084"},
		{"mefts", Form{"AMP": {{"11", "XX"}}}, "E0002@2.084"},
		{"mefts", Form{"TOT": Plain("MAP"), "CRI": Plain("STATION 5")},
			"L0131@2.037 ?unused-field@2.047 ?unused-field@2.045"},
		{"mefts", Form{"TOT": Plain("ERR")}, "H0002@1.004"},
		{"mefts", Form{LayoutKey: Plain("flats")}, "E0002@"},
		{"ebts", Form{"TOT": Plain("CNA"), "RET": Plain("N"), "OBT": nil, "DPR": nil}, "E0006@2.005"},
		{"ebts", Form{
			"TOT": Plain("MAP"), "RFP": Plain("Adoption"), "OBT": nil, "DOA": nil, "ASL": nil,
		}, "E0006@2.037"},
	} {
		form := arrest()
		for mnemonic, value := range c.change {
			form[mnemonic] = value
		}
		if _, found := mustLoad(t, c.profile).Normalize(form, now); summary(found) != c.want {
			t.Errorf("%v: got %v, want %s", c.change, found, c.want)
		}
	}
}

func TestInterpolRules(t *testing.T) {
	for data, want := range map[string]string{
		`"TOT": "IRQ"`:                                    "L0131@2.010",
		`"TOT": "IRQ", "MN3": "7"`:                        "",
		`"TOT": "IRQ", "CNO": "FR/1", "SQN": 1`:           "E0006@2.009",
		`"TOT": "ERR"`:                                    "L0131@2.074",
		`"ERM": "No"`:                                     "E0006@2.074",
		`"DOO": "1/1/2026", "DOR": "2025 .. 2026"`:        "E0006@2.056",
		`"FNU": "F", "DPR": ["1/1/2026", "2/1/2026"]`:     "E0006@2.019",
		`"FNU": ["I", 1, 2], "FIB": ["charge", "prison"]`: "",
	} {
		p := mustLoad(t, "int-i")
		form, _, err := p.ParseForm([]byte(`{"ORI": "FR/A", "DAI": "DE/B", ` + data + "}"))
		if _, found := p.Normalize(form, now); err != nil || summary(found) != want {
			t.Errorf("%s: got %v, %v; want %s", data, found, err, want)
		}
	}
}

func TestPrefillKeepsWhatIsTyped(t *testing.T) {
	form := mustLoad(t, "mefts").Type("CAR").Prefill(Form{"DOA": Plain("yesterday")}, now)
	if form.Get("TOT") != "CAR" || form.Get("DOA") != "yesterday" || form.Get("DPR") != "20261219" ||
		form.Get("RET") != "Y" {
		t.Errorf("%v", form)
	}
}

func TestAbsencesMerge(t *testing.T) {
	p := mustLoad(t, "mefts")
	form := p.WithAbsences(Form{"AMP": {{"right middle", "bandaged"}, {"9", "up"}}},
		finger.Absences{finger.LeftRing: finger.Amputated})
	if got := p.Absences(form); !reflect.DeepEqual(got, finger.Absences{3: "UP", 9: "XX"}) || len(form["AMP"]) != 2 {
		t.Errorf("%v from %v", got, form)
	}
}

func TestRoles(t *testing.T) {
	p := mustLoad(t, "mefts")
	if got := p.Texts(arrest(), RoleCharges); !slices.Equal(got, []string{"LARCENY", "TRESPASS"}) {
		t.Errorf("charges: %v", got)
	}
	if mustLoad(t, "int-i").FieldFor(RoleAddress).Mnemonic != "ADD" ||
		mustLoad(t, "int-i").Text(arrest(), RoleWeight) != "" {
		t.Error("int-i has the wrong roles")
	}
}

func FuzzFormFile(f *testing.F) {
	f.Add([]byte(typedArrest))
	f.Add([]byte(`{"AMP": [["3", "XX"]], "IMA": ["a", "b", "c"], "LAYOUT": 14, "FNU": ["I", 1], "CSL": ["x"]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, name := range []string{"mefts", "int-i"} {
			p := mustLoad(t, name)
			typed, _, err := p.ParseForm(data)
			if err != nil {
				return
			}
			if form, found := p.Normalize(typed, now); !found.HasErrors() {
				if again, found := p.Normalize(form, now); found.HasErrors() || !reflect.DeepEqual(again, form) {
					t.Errorf("%v becomes %v: %v", form, again, found)
				}
			}
		}
	})
}
