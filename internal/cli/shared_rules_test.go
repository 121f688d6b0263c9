package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"image"
	"image/draw"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
	"livescan/internal/station/audit"
	"livescan/internal/testkit"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

// runAtHome returns the exit code and output of a command at the station in the present folder.
func runAtHome(line string) (int, []byte) {
	var out bytes.Buffer
	return Run(strings.Fields("--home home "+line), &out, io.Discard, nil), out.Bytes()
}

func writeFile(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, data, 0o600)); err != nil {
		t.Fatal(err)
	}
}

func TestQualityAndBuildJudgeTheSamePixels(t *testing.T) {
	roll, slap := testkit.Person(1).Print(finger.RightThumb), testkit.Person(1).Print(finger.RightFour)
	t.Chdir(t.TempDir())
	for name, img := range map[string]*image.Gray{"01": roll, "13": slap} {
		// A black smear lies beyond the size limit, where only a check of the whole file would see it.
		wide := gray.Filled(img.Rect.Dx()+700, img.Rect.Dy(), 255)
		draw.Draw(wide, img.Rect.Add(image.Pt(700, 0)), img, img.Rect.Min, draw.Src)
		draw.Draw(wide, image.Rect(0, 200, 150, 400), image.Black, image.Point{}, draw.Src)
		writeFile(t, "prints/"+name+".png", imagefile.EncodePNG(wide, 500))
	}
	writeFile(t, "form.json", []byte(`{"TOT": "CAR"}`))
	var built buildResult
	var checked []qualityResult
	_, fromBuild := runAtHome("build --json --form form.json --prints prints -o out.eft")
	_, fromQuality := runAtHome("quality --json --dump stages prints/01.png prints/13.png")
	if err := errors.Join(json.Unmarshal(fromBuild, &built), json.Unmarshal(fromQuality, &checked)); err != nil ||
		len(built.Prints) != 2 || len(checked) != 2 {
		t.Fatalf("%v\n%s\n%s", err, fromBuild, fromQuality)
	}
	rules, _ := profile.Load("")
	for i, want := range built.Prints {
		if got := checked[i]; got.Score != want.Score || got.DynamicRange != want.DynamicRange ||
			got.OK != (want.State != "failed") {
			t.Errorf("quality says %+v, build %+v", got, want)
		}
		marked, err := imagefile.Read("stages/" + fileStem(checked[i].File) + "-marked.png")
		if err != nil || marked.Gray.Rect.Dx() != rules.MaxImageSize(want.Position).X {
			t.Errorf("quality did not crop the %s to its limit (%v)", want.Position.Name(), err)
		}
	}
}

func TestEveryViewEditAndExportIsLoggedWithItsOutcome(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "form.json", []byte(
		`{"TOT": "IRQ", "ORI": "FR/LAB", "DAI": "DE/LAB", "CRN": "FR/TEST0001"}`))
	writeFile(t, "plain", nil) // nothing can be written below a file
	_, out := runAtHome("build --profile int-i --form form.json -o a.eft --queue")
	tcn := strings.TrimSpace(string(out))
	for _, c := range []struct{ command, want string }{
		{"inspect a.eft", "view inspect"},
		{"validate --profile int-i a.eft", "view validate"},
		{"edit a.eft --set CRN=FR/TEST0002 -o OUT", "edit fields CRN"},
		{"inspect a.eft --extract OUT", "export images extracted: 0"},
		{"outbox export " + tcn + " -o OUT", "export transaction in the outbox"},
		{"build --profile int-i --form form.json -o OUT", "export written to a file"},
		{"card align -o OUT", "export alignment page as PDF"},
		{"settings export -o OUT", "settings exported"},
		{"audit export --kind sign-in -o OUT", "review entries exported: 0"},
	} {
		for _, failing := range []bool{false, true} {
			if failing && !strings.Contains(c.command, "OUT") {
				continue
			}
			path := filepath.Join(t.TempDir(), "out")
			if failing {
				path = filepath.Join("plain", "out")
			}
			exit, _ := runAtHome(strings.Replace(c.command, "OUT", path, 1))
			last, err := audit.In("home").Newest(audit.Query{}, 1)
			if err != nil || len(last) != 1 {
				t.Fatal(last, err)
			}
			if e := last[0]; string(e.Kind)+" "+e.Detail != c.want || e.Failed != failing || (exit != 0) != failing {
				t.Errorf("%s, to %s: exit %d, logged %+v", c.command, path, exit, e)
			}
		}
	}
}
