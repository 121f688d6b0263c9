package inspection_test

import (
	"bytes"
	"image"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"livescan/internal/pixel/gray"
	"livescan/internal/task/inspection"
	"livescan/internal/testkit"
	"livescan/internal/testkit/filetest"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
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

// booked builds a profile's sample form, with one small print at every position.
func booked(t *testing.T, profileName string) (*an2k.Transaction, *profile.Profile) {
	t.Helper()
	prints, thumb := map[finger.Position]*image.Gray{}, testkit.Person(1).Print(finger.RightThumb)
	for _, p := range finger.TenPrint() {
		prints[p] = gray.Crop(thumb, image.Rect(240, 200, 560, 520))
	}
	return must(an2k.Parse(filetest.Transaction(t, profileName, prints))), must(profile.Load(profileName))
}

func TestOnPublicFiles(t *testing.T) {
	testkit.Shared(t, "corpus", "an2k")
	t.Run("edit", func(t *testing.T) {
		editForeign(t, public(t, "jet/sample.eft"), public(t, "nist-2007/type-4-14-slaps.an2"))
	})
	t.Run("fitting", func(t *testing.T) { fitting(t, public(t, "nist-2007/type-4-slaps.an2")) })
	t.Run("export", func(t *testing.T) { exportTwice(t, publicBytes(t, "nbis/sign_vec.an2"), 1) })
	t.Run("field names", describeNamesEveryFieldOfThe2007Samples)
	t.Run("viewing", func(t *testing.T) {
		for _, name := range []string{"nbis/sign_vec.an2", "jet/empty_image.eft", "libbiomeval/type9.an2",
			"nist-2011/fail-type-1-L1.an2"} {
			view(t, publicBytes(t, name), "Zoë")
		}
	})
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
	tx, p := booked(t, "mefts")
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
	tx, p := booked(t, "mefts")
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
	sound, broken := must(an2k.Parse(filetest.Foreign(t))), must(an2k.Parse(filetest.Foreign(t)))
	broken.First(4).SetInt(6, 800)
	editForeign(t, must(an2k.Parse(must(broken.Marshal()))), sound)
}

// editForeign edits tx, which has a photo and breaks rules already: that must not stop a correction.
// Then it edits the Type-14 record of another file.
func editForeign(t *testing.T, tx, withType14 *an2k.Transaction) {
	edited, found := edit(t, tx, inspection.Fitting(tx, nil, now), "NAM=roe, jo", "10.020=left profile",
		`2.306=[["1", "2"], ["3"]]`)
	if edited == nil || edited.Text(2, 18) != "ROE,JO" || edited.Text(10, 20) != "L" ||
		len(edited.First(2).Get(306)) != 2 {
		t.Fatalf("findings %v", found)
	}
	if !bytes.Equal(edited.First(10).Data, tx.First(10).Data) {
		t.Error("the photo has changed")
	}
	tx = withType14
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

func TestFitting(t *testing.T) { fitting(t, must(an2k.Parse(filetest.Foreign(t)))) }

func fitting(t *testing.T, foreign *an2k.Transaction) {
	state, mefts := booked(t, "mefts")
	abroad, _ := booked(t, "int-i")
	for want, tx := range map[string]*an2k.Transaction{
		"mefts": state, "int-i": abroad, "ansi-nist": foreign,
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

func describeNamesEveryFieldOfThe2007Samples(t *testing.T) {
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
