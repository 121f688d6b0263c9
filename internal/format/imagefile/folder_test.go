package imagefile

import (
	"bytes"
	"maps"
	"slices"
	"strings"
	"testing"

	"livescan/internal/testkit"
	"livescan/nistbuild/finger"
)

func TestReadsThePublicCard(t *testing.T) {
	prints, findings, err := ReadPrintsFolder(testkit.CardDir(t))
	if err != nil || findings.HasErrors() || len(prints) != 14 {
		t.Fatalf("%d prints, %v, %v", len(prints), findings, err)
	}
	for position, got := range prints {
		if meanDifference(got.Gray, testkit.CardPrint(t, position)) != 0 {
			t.Errorf("print %d differs from what image/png reads", position)
		}
	}
}

func TestListsPrintsAmongStrayFiles(t *testing.T) {
	dir := t.TempDir()
	for _, name := range strings.Fields(
		"1.png 02.PNG 14.Tiff 15.wsq 16.png 00.png 02.txt 1.bak 14.old.png ._05.png Thumbs.db +6.png") {
		save(t, dir, name, nil)
	}
	paths, err := ListPrintsFolder(dir)
	if got := slices.Sorted(maps.Keys(paths)); err != nil || !slices.Equal(got, []finger.Position{1, 2, 14, 15}) {
		t.Errorf("%v, %v", got, err)
	}
	save(t, dir, "01.jpg", nil)
	if _, err := ListPrintsFolder(dir); err == nil || !strings.Contains(err.Error(), "01.jpg and 1.png") {
		t.Errorf("two images for one position gave %v", err)
	}
}

func TestAFileNamedForAPositionIsNeverSkipped(t *testing.T) {
	for name, want := range map[string]string{
		"03.gif": "(GIF)", "03.txt": "03.txt is named for", "03.png.png": "like 03.png", "01.heic": "two images",
	} {
		dir := t.TempDir()
		save(t, dir, "01.png", samples(t)["PNG"])
		save(t, dir, name, []byte("GIF89a"))
		if _, _, err := ReadPrintsFolder(dir); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestPrintsAreBroughtTo500PPIAndNeverEnlarged(t *testing.T) {
	for _, c := range []struct {
		ppi         float64
		side, after int
		code        string
	}{
		{500, 400, 400, ""}, {504, 400, 400, ""}, {496, 400, 400, ""}, {1000, 800, 400, ""}, {600, 480, 400, ""},
		{0, 400, 400, CodeAssumedResolution}, {96, 400, 400, CodeAssumedResolution},
		{96, 150, 150, CodeLowResolution}, {300, 400, 400, CodeLowResolution}, {490, 400, 400, CodeLowResolution},
	} {
		got, findings, err := ReadPrint(save(t, t.TempDir(), "a.png",
			EncodePNG(rings(c.side, c.side, float64(c.side)/40), c.ppi)))
		if err != nil {
			t.Fatal(err)
		}
		code := ""
		if len(findings) > 0 {
			code = findings[0].Code
		}
		difference := meanDifference(got.Gray, rings(c.after, c.after, float64(c.after)/40))
		// Under 1% of the gray scale cannot be seen; ridges moved by a pixel differ by many times that.
		if code != c.code || findings.HasErrors() != (code == CodeLowResolution) || difference > 1.5 {
			t.Errorf("%v ppi: %v; pixels differ by %.2f", c.ppi, findings, difference)
		}
	}
}

func TestAWSQPrintKeepsItsBytes(t *testing.T) {
	data := samples(t)["WSQ"]
	got, _, err := ReadPrint(save(t, t.TempDir(), "misnamed.png", data))
	if err != nil || !bytes.Equal(got.WSQ, data) {
		t.Errorf("the bytes were not kept: %v", err)
	}
}
