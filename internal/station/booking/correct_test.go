package booking

import (
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"livescan/capture"
	"livescan/capture/card"
	"livescan/internal/station"
	"livescan/internal/task/examine"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

func materialOf(positions ...finger.Position) Material {
	material := Material{Scans: examine.Scans{}}
	for _, p := range positions {
		material.Scans[p] = examine.Scan{Image: subjectPrints()[p], PPI: 500, Source: capture.Live}
	}
	return material
}

// oneFingered builds a transaction with every finger but the right thumb marked as amputated.
func oneFingered(t *testing.T, profileName, kind string, more finger.Absences,
	material Material) (*station.Station, Built) {
	t.Helper()
	printtest.Heavy(t)
	s := must(station.Open(t.TempDir(), false))
	if err := s.UseProfile(profileName); err != nil {
		t.Fatal(err)
	}
	absent := finger.Absences{}
	for _, f := range finger.Rolls()[1:] {
		absent[f] = finger.Amputated
	}
	maps.Copy(absent, more)
	form := WithExamples(s.Profile(), NewForms(s).startingForm(profile.Form{
		"TOT": profile.Plain(kind), "ORI": profile.Plain("MA0000100"), "DAI": profile.Plain("MA0000000"),
	}))
	built := must(NewBuilder(s).Build(s.Profile().WithAbsences(form, absent), material, "TEST"))
	if built.File == nil {
		t.Fatal(built.Findings)
	}
	return s, built
}

func resubmitted(t *testing.T, s *station.Station, tcn string, c Correction) Built {
	t.Helper()
	c.Override = "TEST"
	built := must(NewDesk(s).Resubmit(tcn, c))
	if built.File == nil {
		t.Fatal(built.Findings)
	}
	return built
}

func TestACorrectionOfTextKeepsEveryPrint(t *testing.T) {
	thumb := materialOf(finger.PlainRightThumb).Scans[finger.PlainRightThumb]
	thumbs := Material{Scans: examine.Scans{finger.BothThumbs: thumb}}
	for name, c := range map[string]struct {
		profile, kind string
		absent        finger.Absences
		material      Material
	}{
		"part of a finger remains": {"mefts", "CAR", nil,
			materialOf(finger.RightThumb, finger.RightIndex, finger.PlainRightThumb)},
		"a plain image is explained": {"ebts", "CAR", finger.Absences{finger.PlainRightThumb: finger.UnableToPrint},
			materialOf(finger.RightThumb)},
		"the images implied the flats": {"ebts", "FAUF", nil, thumbs},
	} {
		t.Run(name, func(t *testing.T) {
			s, first := oneFingered(t, c.profile, c.kind, c.absent, c.material)
			must(NewBuilder(s).Queue(first))
			again := resubmitted(t, s, first.TCN, Correction{Assignments: []string{"NAM=Other, Name"}})
			if !maps.EqualFunc(imagesOf(again.File), imagesOf(first.File), bytes.Equal) {
				t.Errorf("the correction has prints at %v", slices.Sorted(maps.Keys(imagesOf(again.File))))
			}
		})
	}
}

func TestACorrectionReplacesTheMarksAndSendsEveryRetake(t *testing.T) {
	s, built := oneFingered(t, "mefts", "CAR", nil, materialOf(finger.RightThumb, finger.PlainRightThumb))
	must(NewBuilder(s).Queue(built))
	built = resubmitted(t, s, built.TCN, Correction{Retaken: materialOf(finger.LeftThumb, finger.PlainLeftThumb)})
	if images := imagesOf(built.File); len(images) != 4 {
		t.Errorf("retakes of a marked finger were left out: %v", slices.Sorted(maps.Keys(images)))
	}

	marks := `{"FGP": 1, "AMPCD": "XX"}`
	for _, f := range strings.Fields("2 3 4 5 7 8 9 10") {
		marks += `, {"FGP": ` + f + `, "AMPCD": "XX"}`
	}
	built = resubmitted(t, s, built.TCN, Correction{Assignments: []string{"AMP=[" + marks + "]"}})
	absent := s.Profile().Absences(s.Profile().FormOf(must(an2k.Parse(built.File))))
	if kept := slices.Sorted(maps.Keys(imagesOf(built.File))); absent[finger.LeftThumb] != "" ||
		!slices.Equal(kept, []finger.Position{finger.LeftThumb, finger.PlainLeftThumb}) {
		t.Errorf("with the mark moved to the right thumb, prints are at %v and marks at %v", kept, absent)
	}
}

func TestAFileMadeElsewhereNeitherBecomesRealNorLosesText(t *testing.T) {
	s, built := oneFingered(t, "mefts", "CART", nil, materialOf(finger.RightThumb, finger.PlainRightThumb))
	add := func(file []byte) string {
		entry, _, err := s.Store.Add(file, DetailsOf(s.Profile(), s.Profile().FormOf(must(an2k.Parse(file)))))
		if err != nil {
			t.Fatal(err)
		}
		return entry.TCN
	}
	stillTest := resubmitted(t, s, add(built.File), Correction{})
	if promoted := must(NewDesk(s).Resubmit(stillTest.TCN,
		Correction{Assignments: []string{"TOT=CAR"}, Override: "TEST"})); promoted.File != nil {
		t.Error("a test transaction became a real one")
	}

	tx := must(an2k.Parse(built.File))
	tx.Records[0].SetText(9, "ANOTHER-0001")
	tx.Records[1].SetText(901, "A VENDOR'S FIELD")
	if _, err := NewDesk(s).Resubmit(add(must(tx.Marshal())), Correction{}); err == nil ||
		!strings.Contains(err.Error(), "does not know") {
		t.Errorf("correcting a file with an unknown field: %v", err)
	}
}

func TestPrintsCutFromACardStayPaperInAFolder(t *testing.T) {
	printtest.Heavy(t)
	dir, cut := t.TempDir(), card.Print{
		Image: subjectPrints()[finger.RightThumb], Stretch: &capture.Stretch{A: 90, B: 200},
	}
	if err := os.WriteFile(filepath.Join(dir, "01.png"), cut.PNG(), 0o600); err != nil {
		t.Fatal(err)
	}
	if source := must(ReadPrints(dir, capture.Live)).Scans[finger.RightThumb].Source; source != capture.Paper {
		t.Errorf("source = %q", source)
	}
}
