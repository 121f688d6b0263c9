package profile

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"livescan/internal/testkit"
	"livescan/nistbuild/finding"
)

var now = time.Date(2026, 12, 19, 15, 4, 5, 0, time.UTC)

func mustLoad(t testing.TB, name string) *Profile {
	t.Helper()
	p, err := Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func writeFile(t *testing.T, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// summary writes findings as "E0002@2.018", with a question mark before a warning.
func summary(found finding.List) string {
	var parts []string
	for _, f := range found {
		part := f.Code + "@" + f.Field
		if !f.IsError() {
			part = "?" + part
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " ")
}

func TestBuiltInProfilesAreComplete(t *testing.T) {
	for _, name := range Names() {
		p := mustLoad(t, name)
		for _, e := range p.spec.types {
			if e.value.Label == "" || e.value.LabelFR == "" {
				t.Errorf("%s: type %s lacks a label", name, e.key)
			}
		}
		for _, f := range p.fields {
			sameInFrench := slices.Contains([]string{"Alias", "Message", "Note", "Contact"}, f.Label)
			if french := p.In("fr").Field(f.Mnemonic).Label; french == f.Label && !sameInFrench {
				t.Errorf("%s: %s has no French label", name, f.Mnemonic)
			}
		}
		for _, kind := range p.Types() {
			for _, f := range kind.Fields() {
				if kind.Compose && f.Required && f.Record == 2 && f.group == "" && !f.HasDefault() {
					t.Errorf("%s %s: %s is required but not on the form", name, kind.Code, f.Mnemonic)
				}
			}
		}
	}
}

func TestEveryHintIsAccepted(t *testing.T) {
	for _, name := range Names() {
		for _, p := range []*Profile{mustLoad(t, name), mustLoad(t, name).In("fr")} {
			for _, f := range p.fields {
				for _, item := range f.Items {
					if _, found := item.Normalize(item.Hint, now); found.HasErrors() {
						t.Errorf("%s: %v", name, found)
					}
				}
			}
		}
	}
}

func TestInterpolIsWhole(t *testing.T) {
	p := mustLoad(t, "int-i")
	for number := 1; number <= 74; number++ {
		if p.FieldAt(2, number) == nil {
			t.Errorf("no field 2.%03d", number)
		}
	}
	// Table 1, for record types 4, 7, 8, 9 and 10.
	table := map[string]string{
		"IRQ DBS USR DFP DIP CPR DPC ERR": "-----", "IMR CPS NPS PMS": "OOO--", "MPS MMS": "OO-O-",
		"SRE": "OOO-O", "USA": "OO---",
		"ATP": "MOO--", "SUP": "M----", "PHR CPP NPP": "----M", "APC": "OOO-M", "UPR": "OOOOO",
	}
	for codes, want := range table {
		for code := range strings.FieldsSeq(codes) {
			got := ""
			for _, record := range []int{4, 7, 8, 9, 10} {
				count := p.Type(code).Records[record]
				got += string("-OM"[min(count.Max, 1)+count.Min])
			}
			if got != want {
				t.Errorf("%s takes %s, want %s", code, got, want)
			}
		}
	}
	if len(p.Types()) != 23 {
		t.Errorf("%d types", len(p.Types()))
	}
}

func TestTypesAndTwins(t *testing.T) {
	p := mustLoad(t, "")
	car, cart, errt := p.DefaultType(), p.Type("cart"), p.Type("ERRT")
	if car.Code != "CAR" || car.Test || car.Twin != "CART" || !cart.Test || cart.Twin != "CAR" || errt.Test ||
		errt.Response != ErrorResponse || errt.Compose {
		t.Errorf("%+v\n%+v\n%+v", car, cart, errt)
	}
	if p.Type("ERR") != nil || car.Takes(Face) || !mustLoad(t, "ebts").Type("CAR").Takes(Face) ||
		mustLoad(t, "ebts").Type("CAR").Twin != "" {
		t.Error("a type has what it should not, or the reverse")
	}
	var names []string
	for _, group := range car.Groups() {
		names = append(names, group.Name+":"+group.Fields[0].Mnemonic)
	}
	if got := strings.Join(names, " "); got != "subject:NAM description:SEX arrest:DOA agency:OCA" {
		t.Errorf("groups %s", got)
	}
	if french := p.In("fr-CA"); french.Field("DOB").Label != "Date de naissance" || french.In("en") != p {
		t.Error("the French profile is wrong")
	}
}

const header = "format = 1\nextends = \"mefts\"\n"

func TestFaultyProfileNamesLineAndCause(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"label = \"x\"\n", "line 1: A profile must begin"},
		{"\nformat = 2\n", "line 2: The file has format 2"},
		{"format = 1\n", "lacks the header field"},
		{"format = 1\nextends = \"nowhere\"\n", "line 2: The profile \"nowhere\""},
		{"format = 1\nextends = \"own.toml\"\n", "line 2: The profiles extend each other"},
		{header + "label = \"open\n", "line 3: "},
		{header + "default_type = \"XYZ\"\n", "line 3: There is no transaction type \"XYZ\""},
		{header + "[input]\n\ndates = \"american\"\n",
			"line 5: \"american\" is not allowed here. Give one of: month-first, day-first."},
		{header + "[field.\"2.018\"]\nlabel = \"N\"\nmaxx = 3\n",
			"line 5: \"maxx\" is not a key of a profile. Did you mean \"max\"?"},
		{header + "[field.\"2.018\"]\nlabel = \"N\"\nmax = \"long\"\n",
			"line 5: field.\"2.018\".max has the wrong kind of value"},
		{header + "[field.\"2.018\"]\nmin = 9\nmax = 3\n", "line 5: A length from 9 to 3"},
		{header + "[field.\"2.018\"]\n# why\npattern = '('\n", "line 5: The pattern is not"},
		{header + "[field]\n\"2.018\" = { max = 40 }\n\"2.031\" = { codes = \"iris\" }\n",
			"line 5: There is no code table \"iris\""},
		{header + "[field.\"2.18\"]\nmax = 3\n", "line 3: \"2.18\" is not a tag"},
		{header + "[field.2.018]\nmax = 3\n", "line 3: "},
		{header + "[field.\"2.900\"]\nmax = 3\n", "line 3: Field 2.900 needs a mnemonic"},
		{header + "[field.\"2.900\"]\nmnemonic = \"NAM\"\n", "line 4: The mnemonic NAM is already"},
		{header + "[field.\"2.900\"]\nmnemonic = \"BDG\"\n", "line 3: No transaction type uses BDG"},
		{header + "[type.CAR]\nlabel = \"x\"\nrequired = [\"NMA\"]\n",
			"line 5: No Type-1 or Type-2 field has the mnemonic \"NMA\""},
		{header + "[type.CAR]\nlayouts = [\"flats\"]\n", "line 3: The layout flats needs Type-14"},
		{header + "[[type]]\nlabel = \"x\"\n", "line 3: "},
		{header + "[rule.x]\nfield = \"DOB\"\nneeds = [\"ZZZ\"]\n", "line 5: There is no field \"ZZZ\""},
		{header + "[codes.x]\nfile = \"absent.tsv\"\n", "line 4: The code table absent.tsv cannot be read"},
		{header + "a = " + strings.Repeat("{a=", 5000), "line 3: The keys or tables here are nested too deeply"},
		{header + strings.Repeat("#", maxProfileBytes), "larger than the limit"},
	} {
		_, err := Load(writeFile(t, t.TempDir(), "own.toml", c.text))
		if err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), "own.toml") {
			t.Errorf("%.90q:\ngot  %v\nwant %s", c.text, err, c.want)
		}
	}
	if _, err := Load("efts"); err == nil || !strings.Contains(err.Error(), "mefts, ebts") {
		t.Errorf("an unknown name: %v", err)
	}
}

func TestRemovedFieldTakesItsRulesAlong(t *testing.T) {
	p := mustLoad(t, writeFile(t, t.TempDir(), "own.toml", "\uFEFF"+header+"[field]\r\n\"2.045\".remove = true\r\n"))
	form := arrest()
	delete(form, "DOA")
	if _, found := p.Normalize(form, now); found != nil || p.Name != "own" || mustLoad(t, "mefts").Field("DOA") == nil {
		t.Errorf("%s: %v", p.Name, found)
	}
}

// The guide's examples are the files that people will copy.
func TestGuideExamplesLoad(t *testing.T) {
	guide, err := os.ReadFile(testkit.Root("docs", "writing-a-profile.md"))
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```toml\n(.*?)```").
		FindAllStringSubmatch(strings.ReplaceAll(string(guide), "\r\n", "\n"), -1)
	atf, _ := builtInSource("atf")
	if len(blocks) != 2 || !strings.HasSuffix(strings.ReplaceAll(atf.text, "\r\n", "\n"), blocks[0][1]) {
		t.Fatal("the guide's first example is not the built-in atf profile")
	}
	dir := t.TempDir()
	writeFile(t, dir, "counties.tsv", "code\tmeaning\r\n01\tAdams\r\n02\tLake\r\n")
	p := mustLoad(t, writeFile(t, dir, "mystate.toml", blocks[1][1]))
	form := arrest()
	for _, key := range []string{"OBT", "DPR"} {
		delete(form, key)
	}
	form.Set("TOT", "CAR")
	form.Set("JUV", "yes")
	if _, found := p.Normalize(form, now); summary(found) != "L0131@2.901 E0006@2.903" {
		t.Errorf("%v", found)
	}
	form.Set("COUNTY", "lake")
	form.Set("GUARD", "Doe, Jane")
	if form, found := p.Normalize(form, now); found != nil || form.Get("COUNTY") != "02" {
		t.Errorf("%v, %v", form, found)
	}
}

func FuzzProfile(f *testing.F) {
	atf, _ := builtInSource("atf")
	// Without a parent to parse, each run is quick.
	base := "format = 1\n[field]\n"
	for i, mnemonic := range []string{"TOT", "DAT", "PRY", "DAI", "ORI", "TCN"} {
		base += `"` + formatTag(1, i+4) + `" = {mnemonic = "` + mnemonic + "\"}\n"
	}
	f.Add(atf.text)
	f.Add(base + `"2.018" = {mnemonic = "NAM", kind = "name", max = 3, default = "A,B", pattern = 'A.*', role = "name"}
"2.084" = {mnemonic = "AMP", role = "absences", repeat = 2, items = [
  {mnemonic = "A", codes = "c", default = "1"}, {mnemonic = "B", numbers = "1..3"}]}
[input]
names = "slash"
[codes]
c.list = [["1", "One"]]
[type.CAR]
test = "CART"
prints = "optional"
records = {4 = [0, 1]}
required = ["NAM"]
[rule.r]
field = "AMP.A"
needs = ["NAM"]
not_before = "DAT"
`)
	f.Fuzz(func(t *testing.T, text string) {
		p, err := load("fuzz", &source{name: "fuzz", text: text})
		if err != nil {
			if !strings.Contains(err.Error(), " on line ") {
				t.Errorf("no line in %q", err)
			}
			return
		}
		for _, kind := range p.In("fr").Types() {
			kind.Groups()
			form, _ := p.Normalize(kind.Prefill(arrest(), now), now)
			kind.CheckPrints(kind.LayoutOf(form), nil, p.Absences(form))
		}
	})
}

func BenchmarkLoad(b *testing.B) {
	for _, name := range Names() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				loaded.Clear()
				mustLoad(b, name)
			}
		})
	}
}
