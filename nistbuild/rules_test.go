package nistbuild

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

// changed returns a profile's sample with some fields replaced, as a form file gives them. An empty list removes one.
func changed(t *testing.T, name, fields string) Request {
	t.Helper()
	request := sample(t, name)
	form, found, err := request.Profile.ParseForm([]byte("{" + fields + "}"))
	if err != nil || found != nil {
		t.Fatal(err, found)
	}
	for key := range request.Form {
		if form[key] != nil || strings.Contains(fields, fmt.Sprintf("%q: []", key)) {
			delete(request.Form, key)
		}
	}
	for key, value := range form {
		request.Form[key] = value
	}
	return request
}

// outcome lists a build's findings by severity, code and tag, leaving out those on unused fields.
func outcome(request Request) string {
	var parts []string
	for _, f := range Build(request).Findings {
		if f.Code != "unused-field" {
			parts = append(parts, fmt.Sprintf("%.1s %s %s", f.Severity, f.Code, f.Field))
		}
	}
	return strings.Join(parts, ", ")
}

func TestRulesOfTheSpecifications(t *testing.T) {
	const noReference = `"CRN": [], `
	for _, c := range []struct{ profile, fields, want string }{
		{"mefts", `"TCR": "1234567890"`, "e E0006 1.010"},
		{"ebts", `"TCR": "1234567890"`, ""},
		{"mefts", `"DOB": ["19850412", "20261201"], "DOA": "20261130"`, "e L0037 2.045, e E0006 2.047"},
		{"mefts", `"ASL": [["20261101", "THEFT"], ["20261205", "TRESPASS"]]`, "w E0006 2.045"},
		{"mefts", `"RET": "N", "DOA": [], "ASL": []`, ""},
		{"mefts", `"RET": "Y", "DOA": [], "ASL": []`, "e L0131 2.045, e L0131 2.047"},
		{"mefts", `"RET": "N", "ASL": [], "CSL": [["", "DUI", "FINE"]]`, "e E0006 2.047"},
		{"mefts", `"CSL": [["", "DUI", "FINE"], ["", "THEFT", ""]]`, "w E0006 2.051"},
		{"mefts", `"SCO": ["MA0000200/DESK", "MA0000200DESK"]`, "w E0002 2.007"},
		{"mefts", `"MNU": "OA-12345"`, "e E0002 2.017"},
		{"ebts", `"MNU": ["OA-12345", "FN-12345"], "NDR": ["1", "16", "101"]`, ""},
		{"ebts", `"NDR": "17"`, "e E0003 2.098"},
		{"ebts", `"DOM": ["NORAM", ""]`, "w E0006 1.013"},
		{"ebts", `"DOM": ["EES", "1.0"]`, "e H0002 1.013"},
		{"ebts", `"ORI": "XY0000100"`, "w H0002 1.008"},
		{"atf", `"NAM": "SAMPLE EXAMPLE SPECIMEN,ALEX JEAN"`, "e E0002 2.018"},
		{"atf", `"CTZ": ["US", "FRANCE"]`, "e L0033 2.021"},
		{"int-i", `"FNU": "T"`, "e E0006 2.017"},
		{"int-i", `"FNU": ["F", "1"]`, "e E0006 2.017"},
		{"int-i", `"FNU": ["I", "15"]`, "e E0002 2.017"},
		{"int-i", `"NLF": "1", "PHO": ["0", "P1"]`, "e E0006 2.029, e E0006 2.046"},
		{"int-i", `"NLF": ["1", "MESSAGE 4"], "PHO": "1"`, "w E0006 2.046"},
		{"int-i", `"RNK": "SGT", "DSG": "20261201"`, "e E0006 2.072, e E0006 2.073"},
		{"int-i", `"RLS": ["ATP", "1"]`, "e E0006 2.064"},
		{"int-i", `"IDF": "NOWHERE"`, "e E0002 2.069"},
		{"int-i", `"IDF": "FR/LYON//FR/17"`, ""},
		{"int-i", `"GAC": "FR/` + strings.Repeat("A", 257) + `"`, "e E0002 2.052"},
		{"int-i", `"ALF": "FR/NCB/` + strings.Repeat("A", 129) + `"`, "e E0002 2.067"},
		{"no prints", `"TOT": "CPS"`, ""},
		{"no prints", noReference + `"TOT": "PMS"`, "e L0131 2.010"},
		{"no prints", `"TOT": "MPS"`, "e L0131 2.007"},
		{"no prints", `"TOT": "MMS", "CNO": "FR/2", "SQN": "1"`, "e E0006 2.009"},
		{"no prints", `"TOT": "IRQ", "CNO": "FR/2"`, ""},
		{"no prints", noReference + `"TOT": "IRQ", "CNO": "FR/2"`, "e E0006 2.008, e E0006 2.009"},
	} {
		request := changed(t, strings.Replace(c.profile, "no prints", "int-i", 1), c.fields)
		if c.profile == "no prints" {
			request.Prints = nil
		}
		if got := outcome(request); got != c.want {
			t.Errorf("%s with %.70s: %q, want %q", c.profile, c.fields, got, c.want)
		}
	}
}

func TestAChargeNeedsWords(t *testing.T) {
	for want, charges := range map[string][]string{
		"w L0119 2.047": {"265/13A", "MGL c.265 s.13A", "18 USC 922(g)(1)", "720 ILCS 5/12-3",
			"RCW 9A.36.041", "PC459"},
		"": {"DUI", "OUI 2ND", "A&B", "265/13A ASSAULT", "B&E 266/16", "ARSON", "VOP"},
	} {
		for _, charge := range charges {
			if got := outcome(changed(t, "mefts", fmt.Sprintf(`"ASL": ["THEFT", %q]`, charge))); got != want {
				t.Errorf("%s: %q", charge, got)
			}
		}
	}
}

func TestAFingerListedTwiceIsNotSettledInSilence(t *testing.T) {
	request := changed(t, "mefts", `"AMP": [["03", "XX"], ["03", "UP"]]`)
	request.Prints = tenPrintWithout(finger.RightMiddle)
	request.Absences = request.Profile.Absences(request.Form)
	mustRefuse(t, request, "L0059", finger.RightMiddle)
}

func TestWhatTheProfilesWrite(t *testing.T) {
	for _, c := range []struct {
		profile, fields string
		want            map[int]string
	}{
		{"int-i", `"NLF": "0", "PHO": "0", "2.200": "NATIONAL"`, map[int]string{29: "0;", 46: "0;", 200: "NATIONAL"}},
		{"ansi-nist", `"2.3": ["One", ["Two", "Three"]], "2.999": "Last"`,
			map[int]string{3: "One;Two|Three", 999: "Last"}},
		{"atf", `"SEX": "unknown"`, map[int]string{24: "X"}},
	} {
		wantFields(t, mustBuild(t, changed(t, c.profile, c.fields)).First(2), c.want)
	}
	for name, key := range map[string]string{"mefts": "2.200", "int-i": "2.100"} {
		if sample(t, name).Profile.FormField(key) != nil {
			t.Errorf("%s takes %s", name, key)
		}
	}
}

func TestRulesBetweenFieldsAndRecords(t *testing.T) {
	request := changed(t, "ebts", `"RET": "N"`)
	request.Attachments = []Attachment{{Kind: profile.Face, Image: photo(t)}}
	if got := outcome(request); got != "w E0006 2.005" {
		t.Errorf("a photo that is not kept: %q", got)
	}
	request = changed(t, "int-i", `"TOT": "APC", "ORI": "FR/NCB", "RNK": "SGT"`)
	request.Attachments = []Attachment{{Kind: profile.Face, Image: photo(t)},
		{Kind: profile.Signature, Image: signature}}
	tx := mustBuild(t, request)
	if got := validate(t, request.Profile, tx); got != "" || tx.Text(1, 2) != "0201" {
		t.Errorf("version %s: %q", tx.Text(1, 2), got)
	}
}

func latent(width, height, ppi int) Image {
	return Image{Data: make([]byte, width*height), Format: Raw, Width: width, Height: height, PPI: ppi}
}

func TestALatentGoesWhereItStaysWhole(t *testing.T) {
	for _, c := range []struct {
		profile string
		image   Image
		record  int
		want    map[int]string
	}{
		{"int-i", latent(800, 750, 500), 4, map[int]string{3: "7", 4: "2", 8: "0"}},
		{"int-i", latent(801, 750, 500), 7, map[int]string{3: "2", 4: "50", 6: "1968|1|255|0"}},
		{"int-i", latent(400, 400, 1000), 7, map[int]string{6: "3937|1|255|0", 9: "0"}},
		{"ansi-nist", latent(400, 400, 1000), 13, map[int]string{3: "7", 9: "1000", 11: "NONE", 13: "2"}},
	} {
		request := changed(t, c.profile, `"TOT": "USA"`)
		request.Prints = nil
		request.Attachments = []Attachment{{Kind: profile.Latent, Image: c.image, Finger: 2, Recovery: LatentLift}}
		wantFields(t, mustBuild(t, request).First(c.record), c.want)
	}
}

func TestEveryRegionOfInterpolsType7(t *testing.T) {
	request := changed(t, "int-i", `"FNU": []`)
	request.Prints = prints(finger.RightThumb)
	for _, kind := range []profile.AttachmentKind{profile.Palm, profile.Card} {
		for _, region := range Regions(kind) {
			request.Attachments = append(request.Attachments,
				Attachment{Kind: kind, Region: region, Image: ridges(2000, 5500)})
		}
	}
	tx := mustBuild(t, request)
	wantFields(t, tx.First(2), map[int]string{17: "I;1;23;27;24;28;29;31;30;32;41;42;43;44;45;46"})
	wantFields(t, tx.All(7)[4], map[int]string{3: "1", 4: "29"})
	wantFields(t, tx.All(7)[13], map[int]string{3: "2", 4: "46", 6: "1968|1|255|0"})

	elsewhere := sample(t, "ebts")
	elsewhere.Attachments = request.Attachments[4:5]
	mustRefuse(t, elsewhere, "L0006", 0)
}

func TestValidateImageRecords(t *testing.T) {
	bare := sample(t, "ansi-nist")
	bare.Attachments = []Attachment{
		{Kind: profile.Latent, Image: latent(100, 100, 1000)}, {Kind: profile.Palm, Image: ridges(2000, 2000)},
	}
	interpol := changed(t, "int-i", `"TOT": "UPR"`)
	interpol.Prints = nil
	interpol.Attachments = []Attachment{
		{Kind: profile.Latent, Image: ridges(500, 500)}, {Kind: profile.Card, Image: ridges(500, 500)},
	}
	set := func(record, field int, text string) func(*an2k.Transaction) {
		return func(tx *an2k.Transaction) { tx.First(record).Set(field, [][]string{strings.Split(text, "|")}) }
	}
	for _, c := range []struct {
		request Request
		spoil   func(*an2k.Transaction)
		want    string
	}{
		{bare, set(13, 10, "500"), "w E0003 13.010"},
		{bare, set(13, 4, "AB"), "w E0002 13.004"},
		{bare, set(15, 3, "1"), "e E0002 15.003"},
		{bare, set(15, 13, "31"), "w E0003 15.007"},
		{bare, func(tx *an2k.Transaction) {
			tx.First(13).SetText(11, "WSQ20")
			tx.First(13).Data = wsqHeader(100, 100)
		}, "e E0002 13.011"},
		{interpol, set(4, 4, "13"), "w E0003 4.004"},
		{interpol, set(7, 6, "0|1|255|0"), "w E0001 7.006"},
		{interpol, set(7, 4, "29"), "w E0006 7.003"},
		{interpol, func(tx *an2k.Transaction) {
			tx.First(4).SetInt(6, 900)
			tx.First(4).Data = wsqHeader(900, 500)
		}, "w E0003 4.006"},
	} {
		tx := mustBuild(t, c.request)
		c.spoil(tx)
		if got := validate(t, c.request.Profile, tx); got != c.want {
			t.Errorf("%q, want %q", got, c.want)
		}
	}
}

func TestAProfileThatReshapesAFieldDropsTheBuiltInRulesAboutIt(t *testing.T) {
	path := filepath.Join(t.TempDir(), "state.toml")
	text := "format = 1\nextends = \"mefts\"\n[field.\"2.051\"]\nitems = [{ mnemonic = \"TXT\", required = true }]\n"
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	p, err := profile.Load(path)
	if err != nil || slices.ContainsFunc(p.Types(), func(kind *profile.Type) bool {
		return kind.Compose && kind.Accepts("TCR")
	}) {
		t.Errorf("the other rules must still hold: %v", err)
	}
}
