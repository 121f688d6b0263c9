package offenses

import (
	"slices"
	"strings"
	"testing"

	"livescan/internal/station/settings"
	"livescan/nistbuild/profile"
)

func chargeItem(tb testing.TB) *profile.Item {
	rules, err := profile.Load("mefts")
	if err != nil {
		tb.Fatal(err)
	}
	return rules.Field("ASL").Items[1]
}

const clean = "Code,Wording\n266/30,\"Larceny, over $1200\"\n007,Trespass\n"

func TestListsAsPeopleSaveThem(t *testing.T) {
	want := settings.Offenses{{"266/30", "Larceny, over $1200"}, {"007", "Trespass"}}
	for _, text := range []string{
		clean, clean + clean,
		"sep=;\r\nOffense code list;;\r\n\r\n;Offense;Class;Offense Code\r\n;Larceny,  over $1200;F;266/30\r\n" +
			";Trespass ;M;=\"007\"\r\n;;;\r\n",
		"ID\tOffenseCode\tOffenseDescription\r1\t266/30\t\"Larceny,\rover $1200\"\r2\t007\tTrespass",
		"266/30;Larceny, over $1200\n007;Trespass", "Larceny, over $1200|266/30\nTrespass|007",
		"Our charges\nMGL;What\n266/30;Larceny, over $1200\n007;Trespass",
	} {
		if got, err := parse(text, chargeItem(t)); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q: %q, %v", text, []settings.Offense(got), err)
		}
	}
}

func TestDoubtfulListsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"": "No offenses", "Code,Wording\n": "No offenses", "1,2,3\n4,5,6": "No offenses",
		clean + "1,Assault, armed":                "Line 4: The row has more cells",
		clean + "1,\"Assault\n2,Battery\n3,Arson": "Line 4: A quotation mark",
		clean + "13-Mar,Assault":                  "Line 4: The spreadsheet has changed",
		clean + "2.65E+11,Assault":                "Line 4: The spreadsheet has changed",
		clean + "Â§13,Assault":                    "garbled", clean + "265/13": "has no wording",
		clean + "1,Кража": "Cyrillic", clean + "1," + strings.Repeat("x", 300): "at most 300",
		clean + strings.Repeat("1,x\n", 2*settings.MaxOffenses): "at most 20000",
	} {
		if _, err := parse(text, chargeItem(t)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80q: %v", text, err)
		}
	}
}

func FuzzList(f *testing.F) {
	f.Add(clean)
	f.Add("title\na;b\n1;x y\n2;z")
	item := chargeItem(f)
	f.Fuzz(func(t *testing.T, text string) {
		list, _ := parse(text, item)
		if slices.ContainsFunc(list, func(o settings.Offense) bool { return o[1] == "" }) {
			t.Errorf("an offense has no wording: %q", []settings.Offense(list))
		}
	})
}
