package transactions

import (
	"bytes"
	"os"
	"slices"
	"testing"

	"livescan/internal/station/audit"
	"livescan/internal/task/inspection"
	"livescan/internal/testkit/stationtest"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/profile"
)

func TestTheViewersUsesOfAFileAreLogged(t *testing.T) {
	st := stationtest.Staffed(t)
	stationtest.SignInAs(t, st, "4417")
	header, text := an2k.NewTagged(1, 0, 2), an2k.NewTagged(2, 0, 3)
	header.SetText(4, "CAR")
	header.SetText(9, "TCN-000001")
	file, err := (&an2k.Transaction{Records: []*an2k.Record{header, text}}).Marshal()
	if err != nil {
		t.Fatal(err)
	}
	files := New(st.Trail)
	doc, err := files.View("a.eft", file, st.Profile(), "en", st.Now())
	if err != nil {
		t.Fatal(err)
	}
	doc, findings := files.Change(doc, inspection.Change{Record: 1, Field: 18, Value: profile.Plain("DOE,JO")},
		st.Now())
	if doc == nil {
		t.Fatal(findings)
	}
	path, err := files.Export(doc, EditedCopy, t.TempDir())
	if saved, _ := os.ReadFile(path); err != nil || !bytes.Equal(saved, doc.Data) {
		t.Errorf("the copy differs (%v)", err)
	}
	if _, err := files.Export(doc, WholeFile, path); err == nil {
		t.Error("a file was taken for a folder")
	}
	want := []string{
		"4417 view transaction viewed", "4417 edit field 2.018", "4417 export edited transaction",
		"4417 export transaction",
	}
	if got := stationtest.Logged(t, st, audit.View, audit.Edit, audit.Export); !slices.Equal(got, want) {
		t.Errorf("logged %q", got)
	}
	last, err := st.AuditLog().Newest(audit.Query{}, 2)
	if err != nil || !last[0].Failed || last[1].Failed || last[0].Ref != "TCN-000001" {
		t.Errorf("the exports were logged as %+v (%v)", last, err)
	}
}
