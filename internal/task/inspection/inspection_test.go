package inspection_test

import (
	"bytes"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"livescan/internal/format/recordimage"
	"livescan/internal/task/inspection"
	"livescan/internal/testkit"
	"livescan/nistbuild"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

var now = time.Date(2026, 12, 19, 12, 0, 0, 0, time.UTC)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func public(t *testing.T, name string) *an2k.Transaction {
	return must(an2k.ReadFile(testkit.Shared(t, "corpus", "an2k", name)))
}

// booked builds a profile's sample form with the prints of NIST's card.
func booked(t *testing.T, profileName, formName string) (*an2k.Transaction, *profile.Profile) {
	t.Helper()
	p := must(profile.Load(profileName))
	form, _, _ := p.ParseForm(must(os.ReadFile(testkit.Shared(t, "forms", formName))))
	request := nistbuild.Request{Profile: p, Form: form, Now: now}
	thumb := public(t, "jet/sample.eft").First(4)
	info := must(recordimage.Describe(thumb))
	for position := range recordimage.Prints(public(t, "nist-2007/type-4-tpcard.an2")) {
		request.Prints = append(request.Prints, nistbuild.Print{
			Position: position, WSQ: thumb.Data, Width: info.Width, Height: info.Height,
		})
	}
	result := nistbuild.Build(request)
	if result.Data == nil {
		t.Fatal(result.Findings)
	}
	return must(an2k.Parse(result.Data)), p
}

func edit(t *testing.T, tx *an2k.Transaction, p *profile.Profile,
	assignments ...string) (*an2k.Transaction, finding.List) {
	t.Helper()
	changes, found, err := inspection.ParseChanges(tx, p, assignments)
	if err != nil {
		t.Fatal(err)
	}
	if found.HasErrors() {
		return nil, found
	}
	data, found := inspection.Edit(tx, p, changes, now)
	if data == nil {
		return nil, found
	}
	return must(an2k.Parse(data)), found
}

func TestEditReadsValuesAsPeopleTypeThem(t *testing.T) {
	tx, p := booked(t, "mefts", "mefts-car.json")
	edited, found := edit(t, tx, p, "nam=Sämple, Aléx J.", "DOB=4/13/1985", "2.27=5'11\"", "EYE=blue",
		"AKA=roe,jo", "AKA=doe,jo", "RES=",
		`ASL={"DOO": "2026-11-01", "AOL": "arson"}`, "ASL=trespass", "OCP=[none]")
	if edited == nil {
		t.Fatal(found)
	}
	for field, want := range map[int][][]string{
		18: {{"SAMPLE,ALEX J"}}, 22: {{"19850413"}}, 27: {{"511"}}, 31: {{"BLU"}},
		19: {{"ROE,JO"}, {"DOE,JO"}}, 41: nil,
		47: {{"20261101", "ARSON"}, {"", "TRESPASS"}}, 40: {{"[NONE]"}},
	} {
		if got := edited.First(2).Get(field); !reflect.DeepEqual(got, want) {
			t.Errorf("field %d is %q, want %q", field, got, want)
		}
	}
	if errors := p.Validate(edited, now).Errors(); errors != nil {
		t.Errorf("the edited file is invalid: %v", errors)
	}
	for i, r := range edited.Records {
		if r.Type != 2 && !bytes.Equal(r.Raw(), tx.Records[i].Raw()) {
			t.Errorf("record %d has changed", i+1)
		}
	}
}

func TestEditRefuses(t *testing.T) {
	tx, p := booked(t, "mefts", "mefts-car.json")
	for assignment, want := range map[string]string{
		"DOB=19850231":   "2.022",
		"DOB=20261215":   "lies before", // born after the arrest
		"NAM=":           "required",
		"TCN=":           "required",
		"OCP=A\x1dB":     "separator",
		"2.500=A\x1dB":   "separator",
		"NAME=DOE,JO":    "Did you mean NAM",
		"TOT=CAR":        "test transaction",
		"1.003=1":        "cannot be edited",
		"2.002=05":       "cannot be edited",
		"4.004@3=2":      "cannot be edited",
		"4.004=2":        "Choose one by its number",
		"10.020=F":       "no such Type-10",
		`ASL={"X": "y"}`: `no item "X"`,
	} {
		edited, found := edit(t, tx, p, assignment)
		if edited != nil || !strings.Contains(found[0].String(), want) {
			t.Errorf("%q: %v, want %q", assignment, found, want)
		}
	}
}

func TestEditOfAForeignFile(t *testing.T) {
	// This file breaks rules already; that must not stop a correction.
	tx := public(t, "jet/sample.eft")
	edited, found := edit(t, tx, inspection.Fitting(tx, nil, now), "NAM=roe, jo", "10.020=left profile",
		`2.306=[["1", "2"], ["3"]]`)
	if edited == nil || edited.Text(2, 18) != "ROE,JO" || edited.Text(10, 20) != "L" ||
		len(edited.First(2).Get(306)) != 2 {
		t.Fatalf("findings %v", found)
	}
	if !bytes.Equal(edited.First(10).Data, tx.First(10).Data) {
		t.Error("the photo has changed")
	}
	tx = public(t, "nist-2007/type-4-14-slaps.an2")
	bare := inspection.Fitting(tx, nil, now)
	if edited, found = edit(t, tx, bare, "14.020=Zoë"); edited == nil || edited.Text(14, 20) != "Zoë" ||
		edited.Text(1, an2k.FieldDCS) != "003" {
		t.Errorf("findings %v", found)
	}
	for _, assignment := range []string{"14.013=2", "14.006=100", "14.999=x"} {
		if edited, _ := edit(t, tx, bare, assignment); edited != nil {
			t.Errorf("%s is accepted", assignment)
		}
	}
}

func TestFitting(t *testing.T) {
	state, mefts := booked(t, "mefts", "mefts-car.json")
	abroad, _ := booked(t, "int-i", "int-i-cps.json")
	for want, tx := range map[string]*an2k.Transaction{
		"mefts": state, "int-i": abroad, "ansi-nist": public(t, "nist-2007/type-4-slaps.an2"),
	} {
		if got := inspection.Fitting(tx, nil, now).Name; got != want {
			t.Errorf("a file for %s is taken for %s", want, got)
		}
		if better := inspection.Better(tx, mefts, now); (better == nil) != (want == "mefts") ||
			better != nil && better.Name != want {
			t.Errorf("a file for %s gets the hint %v", want, better != nil)
		}
	}
	state.First(2).SetText(22, "19850231")
	if better := inspection.Better(must(an2k.Parse(must(state.Marshal()))), mefts, now); better != nil {
		t.Errorf("one wrong date brings the hint %s", better.Name)
	}
}

func TestDescribeNamesEveryFieldOfThe2007Samples(t *testing.T) {
	bare := must(profile.Load("ansi-nist"))
	for _, entry := range must(os.ReadDir(testkit.Shared(t, "corpus", "an2k", "nist-2007"))) {
		for _, r := range inspection.Describe(public(t, "nist-2007/"+entry.Name()), bare) {
			for _, f := range r.Fields {
				if vendorBlock := r.Type == 9 && f.Number > 12 && f.Number < 126; f.Label == "" && r.Type != 2 &&
					!vendorBlock {
					t.Errorf("%s: field %s has no name", entry.Name(), f.Tag)
				}
			}
		}
	}
	records := inspection.Describe(public(t, "nist-2007/type-14-amp-nqm-utf8.an2"), bare.In("fr"))
	index, field := inspection.Locate(records, finding.Finding{Field: "14.018", Position: 14})
	if got, want := records[index].Fields[field].Lines,
		[]string{"Doigt: 9 (Annulaire gauche) | Motif: XX (Amputé)"}; !slices.Equal(got, want) {
		t.Errorf("AMP reads %q, want %q", got, want)
	}
}
