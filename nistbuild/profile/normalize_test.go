package profile

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// typedCase is text typed into a field's main item. Its finding is "", or a code with a
// question mark before a warning. Refused text has no value.
type typedCase struct{ field, typed, value, finding string }

func checkTyped(t *testing.T, name string, cases []typedCase) {
	t.Helper()
	for _, c := range cases {
		f := mustLoad(t, name).Field(c.field)
		value, found := f.Items[f.Main()].Normalize(c.typed, now)
		want, wantFinding := c.value, ""
		if c.finding != "" {
			wantFinding = c.finding + "@" + f.Tag
		}
		if found.HasErrors() && want == "" {
			want = c.typed
		}
		if value != want || summary(found) != wantFinding {
			t.Errorf("%s %q: got %q, %v; want %q, %s", c.field, c.typed, value, found, c.value, c.finding)
		}
	}
}

func TestTypedText(t *testing.T) {
	checkTyped(t, "mefts", []typedCase{
		{"NAM", "  sample ,  alex   j ", "SAMPLE,ALEX J", ""},
		{"NAM", "Sämple, Aléx J.", "SAMPLE,ALEX J", "?rewritten"},
		{"NAM", "Sa\u0308mple,\u00a0Alex\u200b", "SAMPLE,ALEX", "?rewritten"},
		{"NAM", "O’Brien - Strauß, Łukasz, Jr.", "OBRIEN-STRAUSS,LUKASZ JR", "?rewritten"},
		{"NAM", "Nguyễn, Đức", "NGUYEN,DUC", "?rewritten"},
		{"NAM", "Alex Sample", "", "E0002"}, {"NAM", "Sample,", "", "E0002"}, {"NAM", ",Alex", "", "E0002"},
		{"NAM", "Sample,Alex 3", "", "E0002"}, {"NAM", "Sam--ple,Alex", "", "E0002"},
		{"NAM", "Sample-,Alex", "", "E0002"},
		{"NAM", "Wolfeschlegelsteinhausen,Hubert", "", "E0002"}, {"NAM", "...", "", "E0002"},
		{"NAM", "Sample,Alex\x1d2.024:F", "", "E0005"}, {"NAM", "\x1f", "", "E0005"},
		{"NAM", "Sample,A\x00", "", "E0002"},
		{"AKA", "&,a", "&,A", ""}, {"AKA", "Doe,Jay 2", "DOE,JAY 2", ""}, {"AKA", "Doe,2", "", "E0002"},
		{"ATN", "Det. J. Q. Public", "DET J Q PUBLIC", ""}, {"OCA", "26.417", "", "E0002"},
		{"SOC", "123-45-6789", "123456789", ""}, {"SOC", "12345678", "", "E0002"}, {"SOC", "12345678X", "", "E0002"},
		{"MNU", "pp-12 34", "PP-1234", ""}, {"MNU", "AF-12A", "", "E0002"}, {"MNU", "DL-1234", "", "E0002"},
		{"RES", " 1  Main St \r\n\r\n Anytown ", "1 MAIN ST\nANYTOWN", ""},
		{"ERS", "Line  1\r\n Line 2", "Line  1\r\n Line 2", ""},
		{"ASL", "larceny “over” $1200 – 265 §13A", `LARCENY "OVER" $1200 - 265 SEC.13A`, ""},
		{"CMT", "any additional agency comments", "ANY ADDITIONAL AGENCY COMMENTS", ""}, {"CMT", "50%", "", "E0002"},
		{"OBT", "TEST00000001", "", "E0002"}, {"FPO", "Ofc. Doe, Test PD", "OFC DOE, TEST PD", ""},
		{"ORI", "ma0000100", "MA0000100", ""}, {"ORI", "0Z0000100", "", "H0002"}, {"PRY", "5", "", "H0003"},
		{"TCN", "abc-123456", "abc-123456", ""}, {"TCN", "123", "", "H0002"},
	})
	checkTyped(t, "int-i", []typedCase{
		{"NAM", "Sämple, Aléx Jean", "SAMPLE/ALEX/JEAN", "?rewritten"},
		{"NAM", "van der Berg / Jan-Peter /", "VAN DER BERG/JAN-PETER", ""},
		{"NAM", "O'Neil", "O'NEIL/", ""}, {"NAM", "Alex Sample", "", "E0002"}, {"NAM", "A+/B", "", "E0002"},
		{"NAM", "A/" + strings.Repeat("B", 70), "A/" + strings.Repeat("B", 61) + "+", "?rewritten"},
		{"DAI", "Germany / bka", "DE/BKA", ""}, {"DAI", "BKA", "", "H0002"}, {"DAI", "ZZ/GS", "ZZ/GS", "?H0002"},
		{"NAT", "allemagne", "DE", ""}, {"FIB", "1", "01", ""}, {"FIB", "asile", "06", ""},
		{"TCN", "2600000001l", "", "H0002"}, {"TCN", "0000000000z", "0000000000Z", ""},
		{"TCN", "0000000024A", "0000000024A", ""},
		{"TOF", "5:52 pm", "1752", ""}, {"TOF", "7h30", "0730", ""}, {"TOF", "00:00", "0001", ""},
		{"TOF", "25:00", "", "E0002"},
		{"TOR", "22:00-6:30", "220040630", ""}, {"DOR", "1/12/1995 to 31/1/1996", "19951201419960131", ""},
		{"DBR", "1992 .. 1993-01-01", "1992****419930101", ""}, {"DBR", "********419940101", "********419940101", ""},
		{"DBR", "1995 .. 1990", "", "E0003"},
	})
	checkTyped(t, "ebts",
		[]typedCase{{"RFP", "law enforcement", "Law Enforcement", ""}, {"RFP", "adoption", "ADOPTION", ""}})
}

func TestOtherScriptsAreRefusedByName(t *testing.T) {
	for typed, script := range map[string]string{
		"Иванов, Иван": "Cyrillic", "王,伟": "Chinese", "محمد,علي": "Arabic", "Sample, Αλέξης": "Greek", "김,민": "Hangul",
	} {
		_, found := mustLoad(t, "mefts").Field("NAM").Normalize(Plain(typed), now)
		if len(found) != 1 || !strings.Contains(found[0].Message, script) {
			t.Errorf("%s: %v", typed, found)
		}
	}
}

func TestTypedDates(t *testing.T) {
	var cases []typedCase
	for _, typed := range []string{
		"19850412", "1985-04-12", "1985/4/12", "12 Apr 1985", "12-apr-1985", "12APR1985", "April 12th, 1985",
		"12 avril 1985",
		"4/12/1985", "04-12-1985", "1985-04-12T00:00:00Z", "4/12/1985 12:00:00 AM",
	} {
		cases = append(cases, typedCase{"DOB", typed, "19850412", ""})
	}
	checkTyped(t, "mefts", append(cases, []typedCase{
		{"DOB", "04121985", "19850412", "?rewritten"}, {"DOB", "unknown", "00000000", ""},
		{"DOA", "00000000", "", "E0002"},
		{"DOB", "4/12/20", "", "E0002"}, {"DOB", "13/4/1985", "", "E0002"}, {"DOB", "19850400", "", "E0002"},
		{"DOB", "Apr 1985", "", "E0002"},
		{"DOB", "2/29/1900", "", "E0002"}, {"DOB", "2/29/2000", "20000229", ""}, {"DOB", "18991231", "", "E0003"},
		{"DOB", "1 jui 1985", "", "E0002"},
		{"DOA", "today", "20261219", ""}, {"DOA", "yesterday", "20261218", ""}, {"DOA", "20261220", "", "E0003"},
		{"DAT", "20261220", "", "H0003"},
	}...))
	checkTyped(t, "int-i", []typedCase{{"DOB", "4/12/1985", "19851204", ""}, {"DOB", "1er août 1985", "19850801", ""},
		{"TLM", "1.2.2030", "20300201", ""}})
}

func TestTypedHeightsAndWeights(t *testing.T) {
	var cases []typedCase
	for _, typed := range []string{`5'10"`, "5’ 10”", "5'10''", "5'-10\"", "5-10", "5 10", "510",
		"5 ft 10 in", "178 cm", "178cm", "1.78 m", "1m78", "70 in"} {
		cases = append(cases, typedCase{"HGT", typed, "510", ""})
	}
	checkTyped(t, "mefts", append(cases, []typedCase{
		{"HGT", "6'", "600", ""}, {"HGT", "5-7", "507", ""}, {"HGT", "182 cm", "600", ""}, {"HGT", "N70", "N70", ""},
		{"HGT", "000", "000", ""},
		{"HGT", "57", "", "E0002"}, {"HGT", "178", "", "E0002"}, {"HGT", "205", "", "E0002"},
		{"HGT", "512", "", "E0003"}, {"HGT", "5.7", "", "E0003"},
		{"HGT", "311", "400", "?E0003"}, {"HGT", "8'1\"", "711", "?E0003"}, {"HGT", "17 cm", "", "E0003"},
		{"WGT", "95", "095", ""}, {"WGT", "175 lbs.", "175", ""}, {"WGT", "80 kg", "176", ""},
		{"WGT", "unknown", "000", ""},
		{"WGT", "520", "499", "?E0003"}, {"WGT", "1750", "", "E0003"}, {"WGT", "-5", "", "E0002"},
	}...))
	checkTyped(t, "int-i", []typedCase{
		{"HGT", "178 cm", "M178", ""}, {"HGT", "178", "M178", ""}, {"HGT", "1,78", "M178", ""},
		{"HGT", "m178", "M178", ""},
		{"HGT", `5'8"`, "F508", ""}, {"HGT", "510", "F510", ""}, {"HGT", "57", "", "E0002"},
		{"HGT", "F512", "", "E0003"},
	})
}

func TestWordsForCodes(t *testing.T) {
	checkTyped(t, "mefts", []typedCase{
		{"EYE", "brown", "BRO", ""}, {"EYE", "grey", "GRY", ""}, {"EYE", "bro", "BRO", ""},
		{"EYE", "purple", "", "E0002"},
		{"HAI", "blonde", "BLN", ""}, {"HAI", "red", "RED", ""}, {"HAI", "bald", "BAL", ""}, {"SEX", "male", "M", ""},
		{"SEX", "U", "", "E0002"},
		{"POB", "Massachusetts", "MA", ""}, {"POB", "Germany", "GE", ""}, {"POB", "Nebraska", "NB", ""},
		{"POB", "Mexico", "MM", ""},
		{"POB", "Washington", "WA", ""}, {"POB", "Washington, D.C.", "DC", ""}, {"POB", "québec", "PQ", ""},
		{"POB", "Colombia", "CB", ""},
		{"POB", "Georgia", "GA", "?rewritten"}, {"POB", "Congo", "", "E0002"}, {"POB", "Korea", "", "E0002"},
		{"POB", "1A", "", "E0002"},
		{"CTZ", "Georgia", "GD", ""}, {"CTZ", "usa", "US", ""}, {"CTZ", "Canada", "CD", ""}, {"CTZ", "DE", "", "E0002"},
		{"SMT", "tattoo left arm", "TAT L ARM", ""}, {"SMT", "tat  l arm", "TAT L ARM", ""},
		{"SMT", "dragon", "", "E0002"},
		{"RET", "true", "Y", ""}, {"TAA", "no", "", ""}, {"RAP", "no", "N", ""},
	})
	_, found := mustLoad(t, "mefts").Field("POB").Normalize(Plain("Masachusetts"), now)
	if len(found) != 1 || !strings.Contains(found[0].Message, "MA (MASSACHUSETTS)") {
		t.Errorf("a misspelling gets no suggestion: %v", found)
	}
}

func TestSearch(t *testing.T) {
	for _, c := range [][3]string{{"POB", "ma", "MA"}, {"POB", "mass", "MA"}, {"POB", "new h", "NH"},
		{"EYE", "h", "HAZ"}, {"SMT", "tat left ank", "TAT L ANKL"}} {
		if codes := mustLoad(t, "mefts").Field(c[0]).Items[0].Search(c[1], 3); len(codes) == 0 || len(codes) > 3 ||
			codes[0].Code != c[2] {
			t.Errorf("%s: %v", c[1], codes)
		}
	}
}

// A window may show a code's meaning and read it back.
func TestNoMeaningLeadsToAnotherCode(t *testing.T) {
	for _, name := range []string{"mefts", "ebts", "int-i"} {
		for _, f := range mustLoad(t, name).In("fr").fields {
			item := f.Items[0]
			for _, code := range item.Codes() {
				if got, ok := item.codes.match(code.Meaning); ok && got != code.Code {
					t.Errorf("%s %s: %v reads as %s", name, f.Mnemonic, code, got)
				}
			}
		}
	}
}

func TestDisplayNormalizesBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	date := func() string { return now.AddDate(0, 0, -random.IntN(40000)).Format(DateLayout) }
	clock := func() string { return fmt.Sprintf("%02d%02d", random.IntN(24), 1+random.IntN(59)) }
	for range 300 {
		from, to := date(), date()
		for name, values := range map[string][][2]string{
			"mefts": {{"DOB", date()}, {"DOB", "00000000"}, {"HGT", packFeet(48 + random.IntN(48))},
				{"HGT", "N70"}, {"WGT", fmt.Sprintf("%03d", random.IntN(500))}},
			"int-i": {
				{"DOB", date()}, {"HGT", fmt.Sprintf("M%03d", 40+random.IntN(230))},
				{"HGT", "F" + packFeet(20+random.IntN(80))},
				{"TOF", clock()}, {"TOR", clock() + "4" + clock()}, {"DBR", min(from, to) + "4" + max(from, to)},
				{"DBR", "********4" + to},
			},
		} {
			for _, v := range values {
				item := mustLoad(t, name).In([]string{"en", "fr"}[random.IntN(2)]).Field(v[0]).Items[0]
				if back, found := item.Normalize(item.Display(v[1]), now); back != v[1] || found != nil {
					t.Fatalf("%s %s shows as %q and reads back as %q: %v", v[0], v[1], item.Display(v[1]), back, found)
				}
			}
		}
	}
}

// Whatever is accepted passes the validator and is accepted again unchanged.
func FuzzTypedText(f *testing.F) {
	for _, seed := range []string{"Sämple, Aléx J.", "12 Apr 1985", `5'10"`, "80 kg", "FR/LYON",
		"1992 .. 1993", "22:00-6:30", "a\r\nb"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, typed string) {
		for name, keys := range map[string]string{
			"mefts": "NAM AKA DOB HGT WGT EYE RES ERS ATN FPO SOC MNU PRY",
			"int-i": "NAM DOB HGT DAI POB DBR TOF TOR TCN FIB",
		} {
			for key := range strings.FieldsSeq(keys) {
				item := mustLoad(t, name).Field(key).Items[0]
				item.Display(typed)
				value, found := item.Normalize(typed, now)
				if found.HasErrors() || value == "" {
					continue
				}
				if again, found := item.Normalize(item.Display(value), now); again != value || found.HasErrors() ||
					strings.ContainsFunc(value, isSeparator) {
					t.Errorf("%s %s: %q gives %q, then %q: %v", name, key, typed, value, again, found)
				}
			}
		}
	})
}
