package imagefile

import (
	"bytes"
	"testing"

	"livescan/internal/testkit"
)

func TestReadsThePublicCard(t *testing.T) {
	prints, findings, err := ReadPrintsFolder(testkit.CardDir(t))
	if err != nil || findings.HasErrors() || len(prints) != 14 {
		t.Fatalf("%d prints, %v, %v", len(prints), findings, err)
	}
	want := testkit.CardPrint(t, 3)
	for _, file := range [][]byte{EncodePNG(prints[3].Gray, 500), EncodePGM(prints[3].Gray)} {
		if got, err := Decode(file); err != nil || !bytes.Equal(got.Gray.Pix, want.Pix) {
			t.Errorf("%q does not give the print back: %v", file[:4], err)
		}
	}
}
