package inspection_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"livescan/internal/task/inspection"
	"livescan/internal/testkit"
	"livescan/internal/testkit/filetest"
	"livescan/nistbuild/profile"
)

func publicBytes(tb testing.TB, name string) []byte {
	return must(os.ReadFile(testkit.Shared(tb, "corpus", "an2k", name)))
}

func TestEachExportGetsAFolderOfItsOwn(t *testing.T) { exportTwice(t, filetest.Foreign(t), 3) }

func exportTwice(t *testing.T, file []byte, images int) {
	doc := must(inspection.Open("../case.an2", file, nil, "en", now))
	parent := t.TempDir()
	for _, want := range []string{"case-export", "case-export-2"} {
		got := must(doc.Export(parent))
		if got != filepath.Join(parent, want) || len(must(os.ReadDir(got))) != images+1 {
			t.Errorf("exported to %s, want its images and a listing in %s", got, want)
		}
	}
	if _, err := doc.Export(filepath.Join(parent, "absent")); err == nil {
		t.Error("exported into a folder that does not exist")
	}
}

func FuzzDocument(f *testing.F) {
	file := filetest.Foreign(f)
	f.Add(file, "Zoë")
	f.Add(file[:400], "A")
	f.Fuzz(view)
}

// view does what the viewer does with a file: list it, place its findings and edit it.
func view(t *testing.T, data []byte, text string) {
	doc, err := inspection.Open("file", data, nil, "en", now)
	if err != nil {
		return
	}
	inspection.Listing(doc.Records)
	for _, found := range doc.Findings {
		if record, field := inspection.Locate(doc.Records, found); field >= len(doc.Records[record].Fields) {
			t.Fatalf("%v is placed outside its record", found)
		}
	}
	last := len(doc.Records) - 1
	inspection.Addable(doc.Transaction, doc.Profile, last)
	edited, _ := doc.With(inspection.Change{Record: last, Field: 200, Value: profile.Plain(text)}, now)
	if edited == nil {
		return
	}
	for i, r := range doc.Transaction.Records {
		if !bytes.Equal(r.Data, edited.Transaction.Records[i].Data) {
			t.Fatalf("the edit changed the image of record %d", i+1)
		}
	}
}
