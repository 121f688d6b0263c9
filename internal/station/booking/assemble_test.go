package booking

import (
	"testing"

	"livescan/internal/station"
	"livescan/nistbuild/profile"
)

func TestABuildThatFailsUsesUpNoSerial(t *testing.T) {
	s := must(station.Open(t.TempDir(), false))
	if err := s.UseProfile("int-i"); err != nil {
		t.Fatal(err)
	}
	form := profile.Form{"TOT": profile.Plain("IRQ"), "ORI": profile.Plain("FR/LAB"), "DAI": profile.Plain("DE/LAB")}
	before := must(s.Store.NextSerial())
	form.Set("CRN", "FR/TEST0001")
	faulty := form.Clone()
	faulty.Set("DAT", "no date")
	if built := must(NewBuilder(s).Build(faulty, Material{}, "")); built.File != nil {
		t.Fatal("a faulty form was built")
	}
	built := must(NewBuilder(s).Build(form, Material{}, ""))
	if want := profile.InterpolControlNumber(s.Now().Year(), before+1); built.TCN != want {
		t.Errorf("TCN %q, want %s: %v", built.TCN, want, built.Findings)
	}
	if err := s.Store.ReturnSerial(before); err != nil || must(s.Store.NextSerial()) != before+2 {
		t.Errorf("an earlier serial was taken back, so one would be given twice (%v)", err)
	}
}
