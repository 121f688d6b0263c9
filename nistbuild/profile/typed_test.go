package profile

import (
	"strings"
	"testing"
)

func TestCodesKnownFromElsewhere(t *testing.T) {
	checkTyped(t, "mefts", []typedCase{
		{"CTZ", "UK", "UK", "?rewritten"}, {"POB", "ne", "NE", "?rewritten"}, {"POB", "NB", "NB", "?rewritten"},
		{"POB", "ES", "ES", "?rewritten"}, {"CTZ", "GB", "GB", "?rewritten"}, {"POB", "MX", "MX", "?rewritten"},
		{"CTZ", "GE", "GE", "?rewritten"}, {"CTZ", "RU", "RU", "?rewritten"}, {"CTZ", "CD", "CD", "?rewritten"},
		{"POB", "MA", "MA", ""}, {"POB", "CA", "CA", ""}, {"POB", "ON", "ON", ""}, {"CTZ", "US", "US", ""},
		{"CTZ", "IT", "IT", ""}, {"POB", "PR", "PR", ""}, {"CTZ", "Ukraine", "UK", ""}, {"CTZ", "U.K.", "UN", ""},
		{"POB", "USSR", "SX", ""}, {"POB", "Soviet Union", "SX", ""}, {"POB", "Czechoslovakia", "CK", ""},
		{"POB", "East Germany", "GE", ""}, {"POB", "Zaire", "ZR", ""}, {"POB", "Mexico, Mexico", "MX", ""},
		{"RAC", "Hispanic", "W", ""}, {"RAC", "Puerto Rican", "W", ""}, {"RAC", "Filipino", "A", ""},
		{"RAC", "Eskimo", "I", ""}, {"RAC", "Indian", "", "E0002"}, {"HAI", "partially gray", "GRY", ""},
	})
	for _, c := range [][]string{
		{"CTZ", "UK", "UKRAINE", "UN (UNITED KINGDOM)"}, {"POB", "NE", "NETHERLANDS", "NB (NEBRASKA)"},
		{"CTZ", "CA", "of: CD (CANADA)"}, {"POB", "QC", "PQ (QUEBEC)"}, {"CTZ", "CW", "YY (CURAÇAO)"},
		{"POB", "Atlantis", "YY"},
		{"POB", "Masachusetts", "MA (", "YY"},
	} {
		_, found := mustLoad(t, "mefts").Field(c[0]).Normalize(Plain(c[1]), now)
		for _, want := range c[2:] {
			if len(found) != 1 || !strings.Contains(found[0].Message, want) {
				t.Errorf("%s %s does not name %s: %v", c[0], c[1], want, found)
			}
		}
	}
}

func TestEveryPlaceHasASpellingThatDrawsNoWarning(t *testing.T) {
	for _, language := range []string{"en", "fr"} {
		for _, key := range []string{"POB", "CTZ"} {
			item := mustLoad(t, "ebts").In(language).Field(key).Items[0]
			for _, code := range item.Codes() {
				text := item.Spell(code.Code)
				if value, found := item.Normalize(text, now); value != code.Code || found != nil ||
					item.Readings(text) != nil {
					t.Errorf("%s %v is spelled %q, which gives %q, %v", key, code, text, value, found)
				}
			}
		}
	}
}

// A country that is not found under its ISO name would be offered as unlisted.
func TestEveryISOCountryThatNCICListsIsFound(t *testing.T) {
	places := mustLoad(t, "mefts").Field("POB").Items[0].codes
	for _, row := range builtInRows("countries.tsv") {
		if places.placeNamed(row[1:]) == "" && !strings.Contains(notInNCIC, row[0]) {
			t.Errorf("%v", row)
		}
	}
}

const notInNCIC = "AQ AX BL BQ CW MF PS SJ SX TL UM"

func TestDoubtfulDates(t *testing.T) {
	checkTyped(t, "mefts", []typedCase{
		{"DOB", "12.04.1985", "19851204", "?rewritten"}, {"DOB", "4.4.1985", "19850404", ""},
		{"DOB", "12.25.1985", "19851225", ""}, {"DOB", "1985.04.12", "19850412", ""},
		{"DOB", "7/23/85", "19850723", "?rewritten"}, {"DOB", "12-Apr-05", "20050412", "?rewritten"},
		{"DOB", "7/23/20", "", "E0002"}, {"DOB", "12/25/26", "19261225", "?rewritten"},
		{"DOA", "12/1/26", "20261201", "?rewritten"}, {"DOA", "12/25/26", "", "E0003"},
		{"DOA", "3/4/99", "19990304", "?rewritten"}, {"DOB", "2/29/00", "20000229", "?rewritten"},
		{"DOB", "85-04-12", "", "E0002"}, {"DOB", "4/12/985", "", "E0002"},
	})
	checkTyped(t, "int-i", []typedCase{{"DOR", "1/12/95 .. 31/1/1996", "19951201419960131", "?rewritten"}})
}

func TestASheetHasOneOrderOfDayAndMonth(t *testing.T) {
	for _, c := range []struct{ profile, typed, values, findings string }{
		{"mefts", "12.04.1985 25.12.1983", "19850412 19831225", "? ?"},
		{"mefts", "12/04/1985 25121983 1985-01-02", "19850412 19831225 19850102", "? ? -"},
		{"mefts", "12.04.1985 12.25.1983", "19851204 19831225", "- -"},
		{"mefts", "12/04/1985 3/3/1983", "19851204 19830303", "? -"},
		{"mefts", "12/04/1985 25/12/1983 12/25/1983", "19851204 25/12/1983 19831225", "E E -"},
		{"int-i", "4/12/1985 12/25/1983", "19850412 19831225", "? ?"},
	} {
		rules := mustLoad(t, c.profile)
		var forms []Form
		for typed := range strings.FieldsSeq(c.typed) {
			forms = append(forms, Form{"DOB": Plain(typed)})
		}
		var values, findings []string
		for i, found := range rules.ReadDatesAlike(forms, now) {
			value, _ := rules.Field("DOB").Normalize(forms[i]["DOB"], now)
			values, findings = append(values, value.First()), append(findings, (summary(found) + "-")[:1])
		}
		if strings.Join(values, " ") != c.values || strings.Join(findings, " ") != c.findings {
			t.Errorf("%s gives %v, %v", c.typed, values, findings)
		}
	}
}

func TestSuffixesAndSingleNames(t *testing.T) {
	var cases []typedCase
	for _, typed := range []string{"Sample, Jr., Alex B", "Sample Jr., Alex B", "Sample, Jr. Alex B",
		"Sample, Alex Jr B", "Sample, Alex B., Jr.", "Jr. Sample, Alex B"} {
		cases = append(cases, typedCase{"NAM", typed, "SAMPLE,ALEX B JR", ""})
	}
	checkTyped(t, "mefts", append(cases, []typedCase{
		{"NAM", "Sample III, Alex", "SAMPLE,ALEX III", ""}, {"NAM", "Sample, 3rd, Alex", "SAMPLE,ALEX III", ""},
		{"NAM", "Sample, V, Alex", "SAMPLE,ALEX V", ""}, {"NAM", "Sample, V Alex", "SAMPLE,V ALEX", ""},
		{"NAM", "Sample, J.R.", "SAMPLE,J R", ""}, {"NAM", "Sample, Junior", "SAMPLE,JUNIOR", ""},
		{"NAM", "Ii, Naoko", "II,NAOKO", ""}, {"NAM", "Sok, Iv", "SOK,IV", ""},
		{"NAM", "Alex Sample, Jr.", "", "E0002"}, {"NAM", "Alex Sample, II", "", "E0002"},
		{"AKA", "2Pac, X", "2PAC,X", ""}, {"NAM", "2Pac, X", "", "E0002"},
	}...))
	checkTyped(t, "int-i", []typedCase{
		{"NAM", "Sample, Jr., Alex", "SAMPLE/ALEX/JR.", ""}, {"NAM", "Sample Jr/Alex", "SAMPLE/ALEX/JR", ""},
		{"MNA", "DE LA TOUR", "DE LA TOUR/", ""}, {"MNA", "Garcia Lopez", "GARCIA LOPEZ/", "?rewritten"},
		{"NAM", "de la Tour", "DE LA TOUR/", "?rewritten"}, {"NAM", "Garcia Lopez,", "GARCIA LOPEZ/", ""},
		{"NAM", "Alex Sample, Jr", "", "E0002"},
	})
	for typed, want := range map[string]string{"Sukarno": `"SUKARNO, X"`, "Sukarno,": `"SUKARNO, X"`,
		"Big Al": `"BIG AL, X"`} {
		if _, found := mustLoad(t, "mefts").Field("AKA").Normalize(Plain(typed), now); len(found) != 1 ||
			!strings.Contains(found[0].Message, want) {
			t.Errorf("%s: %v", typed, found)
		}
	}
}
