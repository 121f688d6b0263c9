package booking

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"livescan/internal/station"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

// queueOneFinger queues the example arrest, with all fingers but a thumb bandaged.
func queueOneFinger(t *testing.T, s *station.Station, charge string) Built {
	b := exampleBooking(t, s)
	form, absent := b.View().Form.Clone(), finger.Absences{}
	form["ASL"] = profile.Value{{"", charge}}
	for _, f := range finger.Rolls()[1:] {
		absent[f] = finger.UnableToPrint
	}
	if b.SetForm(form) != nil || b.SetAbsences(absent) != nil {
		t.Fatal("not saved")
	}
	placeAll(b)
	built := must(b.Finish())
	if built.File == nil {
		t.Fatal(built.Findings)
	}
	return built
}

func TestAnotherArrestCopiesTheSubjectAndRecallsCharges(t *testing.T) {
	printtest.Heavy(t)
	s := must(station.Open(t.TempDir(), true))
	queueOneFinger(t, s, "trespass")
	queueOneFinger(t, s, "Larceny")
	last := queueOneFinger(t, s, "LARCENY")
	if got := must(NewForms(s).RecentCharges()); !slices.Equal(got, []string{"LARCENY", "TRESPASS"}) {
		t.Errorf("recent charges: %q", got)
	}
	view := NewDesk(s).NewBooking(must(NewForms(s).SameSubject(last.TCN))).View()
	if view.Form.Get("NAM") == "" || view.Form.Get("EYE") == "" || len(view.Prints.Absences) > 0 {
		t.Errorf("form %v, absences %v", view.Form, view.Prints.Absences)
	}
	for _, mnemonic := range []string{"TCN", "OBT", "ASL", "AMP", "IMA"} {
		if !view.Form[mnemonic].IsEmpty() {
			t.Errorf("%s was copied", mnemonic)
		}
	}
}

func TestALicenseFillsEveryProfileAndNamesWhatItReplaces(t *testing.T) {
	const barcode = "@\nANSI 636002090001DL00310100DLDAQ1\nDCSSAMPLE\nDACALEX\nDBB04121985\nDBC2\nDAU070 in\n" +
		"DAYDIC\nDAZBAL\nDAW175\n"
	for _, name := range []string{"mefts", "ebts", "int-i"} {
		rules := must(profile.Load(name))
		filling := must(FillFromLicense(rules, profile.Form{
			"NAM": profile.Plain("Other, Name"), "DOB": profile.Plain("12 Apr 1985"),
		}, barcode, time.Now()))
		if len(filling.Replaced) != 1 || filling.Replaced[0].Mnemonic != "NAM" {
			t.Errorf("%s: replaced %v", name, filling.Replaced)
		}
		for mnemonic, value := range filling.Form {
			if _, findings := rules.Field(mnemonic).Normalize(value, time.Now()); findings.HasErrors() {
				t.Errorf("%s: %v", name, findings)
			}
		}
	}
}

func TestALicenseNamesWhatItLeavesEmpty(t *testing.T) {
	const barcode = "@\nANSI 636002090001DL00310100DLDAQ1\nDCSSAMPLE\nDACALEX\nDBB04122999\nDAYGR\nDAZBLK\n"
	filling := must(FillFromLicense(must(profile.Load("mefts")), profile.Form{"EYE": profile.Plain("GRN")},
		barcode, time.Now()))
	if form := filling.Form; form["DOB"] != nil || form.Get("EYE") != "GRN" || form.Get("HAI") != "black" {
		t.Errorf("the form is %v", form)
	}
	if w := filling.Warnings; len(w) != 2 || w[0].Field != "2.022" || w[1].Field != "2.031" {
		t.Errorf("the warnings are %v", w)
	}
}

func TestIntakeTakesEachFinishedFormOnce(t *testing.T) {
	s, dir := must(station.Open(t.TempDir(), false)), t.TempDir()
	s.Settings.IntakeFolder = dir
	drop := func(name, text string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	drop("good.JSON", "\ufeff"+`{"nam": "Doe, Jane", "HGT": 57}`)
	drop("unknown.json", `{"NAME2": "Doe, Jane"}`)
	drop("notes.txt", "left alone")
	written := must(os.Stat(filepath.Join(dir, "good.JSON"))).ModTime()
	s.Now = func() time.Time { return written }
	if got := must(NewIntake(s).TakeIn()); len(got.Started)+got.Refused != 0 {
		t.Fatalf("a file still being written was taken: %+v", got)
	}
	s.Now = func() time.Time { return written.Add(time.Hour) }
	got := must(NewIntake(s).TakeIn())
	if len(got.Started) != 1 || got.Refused != 1 {
		t.Fatalf("got %+v", got)
	}

	// As if the station had died between saving the draft and removing the file.
	drop("good.JSON."+got.Started[0]+NewIntake(s).claimSuffix(), `{"NAM": "Would, Overwrite"}`)
	if again := must(NewIntake(s).TakeIn()); len(again.Started) != 0 || again.Refused != 1 {
		t.Errorf("then %+v", again)
	}
	if drafts := must(NewDesk(s).Drafts()); len(drafts) != 1 || drafts[0].Name != "Doe, Jane" {
		t.Errorf("drafts: %+v", drafts)
	}
	if left := must(os.ReadDir(dir)); len(left) != 3 {
		t.Errorf("want the notes, the refused file and its reason: %v", left)
	}
}
