package nistbuild

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"livescan/internal/testkit"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/profile"
)

// These tests of profile.Validate live here because they spoil files that Build wrote.

func validate(t *testing.T, p *profile.Profile, tx *an2k.Transaction) string {
	t.Helper()
	data, err := tx.Marshal()
	if err == nil {
		tx, err = an2k.Parse(data)
	}
	if err != nil {
		t.Fatal(err)
	}
	var parts []string
	for _, f := range p.Validate(tx, now) {
		parts = append(parts, fmt.Sprintf("%.1s %s %s", f.Severity, f.Code, f.Field))
	}
	return strings.Join(parts, ", ")
}

func TestValidateSpoiledFields(t *testing.T) {
	for _, c := range []struct{ profile, tag, value, want string }{
		{"mefts", "1.002", "0400", "e H0002 1.002"},
		{"mefts", "1.004", "cart", "e H0002 1.004"},
		{"mefts", "1.005", "20261221", "e H0003 1.005"},
		{"mefts", "1.005", "20261220", ""}, // tomorrow has begun further east
		{"mefts", "1.009", "", "e H0001 1.009"},
		{"mefts", "2.018", "SAMPLE, ALEX J", "w E0002 2.018"},
		{"mefts", "2.018", "SAMPLE ,ALEX", "e E0002 2.018"},
		{"mefts", "2.018", "SÄMPLE,ALEX", "e E0002 2.018"},
		{"mefts", "2.022", "1985-04-12", "e E0002 2.022"},
		{"mefts", "2.027", "311", "e E0003 2.027"},
		{"mefts", "1.012", "39.37", "e H0003 1.012"},
		{"mefts", "2.027", "ABC", "e E0002 2.027"},
		{"mefts", "2.040", "NIGHT\tPORTER", ""},
		{"mefts", "2.029", "500", "e E0003 2.029"},
		{"mefts", "2.031", "BROWN", "e E0002 2.031"},
		{"mefts", "2.047", "DUI;19990920|POSSESSION", ""},
		{"mefts", "2.047", "| DUI", "e E0002 2.047"},
		{"mefts", "2.382", "", "e L0131 2.382"},
		{"mefts", "2.037", "GUN PERMIT", "w unused-field 2.037"},
		{"mefts", "2.900", "LOCAL", "w unused-field 2.900"},
		{"mefts", "4.003", "4", "e E0002 4.003, e L0118 2.084"},
		{"mefts", "4.004", "2", "e L0059 4.004, e L0118 2.084"},
		{"ebts", "1.013", "", "e H0001 1.013"},
		{"int-i", "1.009", "2600000001A", "e H0002 1.009"},
		{"int-i", "1.004", "IRQ", "e E0004 1.003"},
		{"int-i", "1.004", "APC", "e E0004 1.003"},
		{"int-i", "2.003", "", "e L0131 2.003"},
		{"int-i", "2.041", "178", "e E0003 2.041"},
	} {
		request := sample(t, c.profile)
		tx := mustBuild(t, request)
		var record, field int
		if _, err := fmt.Sscanf(c.tag, "%d.%d", &record, &field); err != nil {
			t.Fatal(err)
		}
		var value [][]string
		for occurrence := range strings.FieldsFuncSeq(c.value, func(r rune) bool { return r == ';' }) {
			value = append(value, strings.Split(occurrence, "|"))
		}
		tx.First(record).Set(field, value)
		if got := validate(t, request.Profile, tx); got != c.want {
			t.Errorf("%s %s=%s: got %q, want %q", c.profile, c.tag, c.value, got, c.want)
		}
	}
}

func TestValidateSpoiledImages(t *testing.T) {
	request := sample(t, "mefts")
	tx := mustBuild(t, request)
	tx.Records = tx.Records[:15]
	tx.First(4).SetInt(6, 804)
	tx.First(4).Data = wsqHeader(804, 500)
	if got := validate(t, request.Profile, tx); got != "e E0003 4.006, e L0118 2.084" {
		t.Errorf("an oversize print and a missing one: %s", got)
	}

	request = sample(t, "atf")
	rolled := mustBuild(t, request).First(4)
	request.Prints = prints(profile.Flats.Positions()...)
	tx = mustBuild(t, request)
	tx.First(14).Delete(24)
	if got := validate(t, request.Profile, tx); got != "e E0001 14.024" {
		t.Errorf("flats without scores: %s", got)
	}
	tx.Records = slices.Insert(tx.Records, 2, rolled)
	if got := validate(t, request.Profile, tx); !strings.Contains(got, "e E0004 1.003") {
		t.Errorf("a mix of record types: %s", got)
	}
}

func TestResponsesReadBack(t *testing.T) {
	p := sample(t, "mefts").Profile
	sheet := strings.Repeat("Line of  a rap sheet\r\n", 9090) + "End"
	form := profile.Form{"ERS": profile.Plain(sheet)}
	for mnemonic, text := range map[string]string{
		"TOT": "SRE", "ORI": "MA0000000", "DAI": "MA0000100", "NAM": "DOE,JANE", "SRF": "I",
	} {
		form.Set(mnemonic, text)
	}
	mustRefuse(t, Request{Profile: p, Form: form, Now: now}, "H0001", 0)
	form.Set("TCR", "1234567890")
	read := p.FormOf(mustBuild(t, Request{Profile: p, Form: form, Now: now}))
	if p.TypeOf(read).Response != profile.ResultResponse || p.Text(read, profile.RoleResult) != "I" ||
		p.Text(read, profile.RoleRapSheet) != sheet {
		t.Errorf("%.200v", read)
	}
}

func TestAgencyProfilesJudgeEveryPublicFile(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testkit.Shared(t, "corpus", "an2k"), "*", "*"))
	for _, path := range paths {
		data, _ := os.ReadFile(path)
		tx, _ := an2k.Parse(data)
		for _, name := range []string{"mefts", "atf", "int-i"} {
			// None was written for these agencies.
			if p, _ := profile.Load(name); tx != nil && !p.Validate(tx, now).HasErrors() {
				t.Errorf("%s accepts %s", name, path)
			}
		}
	}
}

func FuzzValidate(f *testing.F) {
	var profiles []*profile.Profile
	for _, name := range []string{"mefts", "ebts", "int-i"} {
		request := sample(f, name)
		if name == "ebts" {
			request.Prints = prints(profile.Flats.Positions()...)
		}
		profiles = append(profiles, request.Profile)
		f.Add(Build(request).Data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		tx, err := an2k.Parse(data)
		for _, p := range profiles {
			if tx != nil && !p.Validate(tx, now).HasErrors() && err != nil {
				t.Errorf("%s accepts a damaged file: %v", p.Name, err)
			}
		}
	})
}

func BenchmarkReadAndValidate(b *testing.B) {
	request := sample(b, "mefts")
	data := Build(request).Data
	for b.Loop() {
		tx, _ := an2k.Parse(data)
		request.Profile.Validate(tx, now)
	}
}

func BenchmarkBuild(b *testing.B) {
	request := sample(b, "mefts")
	for b.Loop() {
		Build(request)
	}
}
