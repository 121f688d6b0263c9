package cli

import (
	"bytes"
	"encoding/json"
	"image"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
	"livescan/internal/testkit/cardtest"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
)

// cardDesk runs commands in an empty folder, and returns what they print.
func cardDesk(t *testing.T) func(code int, line string, more ...string) string {
	if testing.Short() {
		t.Skip("scans whole cards")
	}
	t.Chdir(t.TempDir())
	return func(code int, line string, more ...string) string {
		t.Helper()
		var out bytes.Buffer
		if got := Run(append(strings.Fields("--home home "+line), more...), &out, &out, nil); got != code {
			t.Fatalf("%s: exit %d, want %d\n%s", line, got, code, &out)
		}
		return out.String()
	}
}

func TestCardScanLeavesOnlyThisCardsPrints(t *testing.T) {
	prints, back := cardtest.Tidy(t), gray.Filled(400, 400, 250)
	maps.DeleteFunc(prints, func(p finger.Position, _ *image.Gray) bool { return p > 1 && p <= 10 })
	run := cardDesk(t)
	cardtest.SavePages(t, "card.tif", back, cardtest.Card{Prints: prints, Ink: cardtest.RedInk}.Draw())
	run(1, "card scan card.tif --page 1 -o out")
	run(2, "card scan card.tif --page 3 -o out")
	run(2, "card scan missing.tif -o out")
	if err := os.Mkdir("out", 0o700); err != nil {
		t.Fatal("a refusal left a folder: ", err)
	}
	cardtest.SavePages(t, "out/04.png", back)
	var result cardScanResult
	if err := json.Unmarshal([]byte(run(0, "card scan card.tif -o out --json")), &result); err != nil {
		t.Fatal(err)
	}
	files, _ := filepath.Glob("out/*")
	if asked := result.Findings[len(result.Findings)-1]; len(files) != 5 || result.Page != 2 || asked.Position != 10 ||
		!strings.Contains(asked.Message, "AMP") {
		t.Error(files, result)
	}
	cardtest.SavePages(t, "out/04.tif", back)
	run(2, "card scan card.tif -o out")
}

func TestBuildFromACard(t *testing.T) {
	drawn := cardtest.Card{
		Prints: map[finger.Position]*image.Gray{1: cardtest.Tidy(t)[1]}, Ink: cardtest.BlueInk,
	}.Draw()
	run := cardDesk(t)
	cardtest.SavePages(t, "one.tif", drawn)
	cardtest.SavePages(t, "two.tif", drawn, drawn)
	const build = "build --override TEST -o out.eft "
	if said := run(1, build+"--card one.tif --form", testkit.Form("mefts")); !strings.Contains(said,
		"AMP") {
		t.Error(said)
	}
	form, _ := os.ReadFile(testkit.Form("int-i"))
	if err := os.WriteFile("any-fingers.json", bytes.Replace(form, []byte(`"FNU": "F",`), nil, 1), 0o600); err != nil {
		t.Fatal(err)
	}
	interpol := []string{"--profile", "int-i", "--form", "any-fingers.json"}
	if said := run(1, build+"--card two.tif", interpol...); !strings.Contains(said, "more than one card") {
		t.Error(said)
	}
	run(2, build+"--card one.tif --prints .", interpol...)
	run(0, build+"--card one.tif --whole-card", interpol...)
	run(0, "validate out.eft --profile int-i")
	file, _ := os.ReadFile("out.eft")
	tx, _ := an2k.Parse(file)
	const impression, paperRolled, description, wholeForm = 3, "3", 4, "47"
	if tx.First(4).Text(impression) != paperRolled || tx.First(7).Text(description) != wholeForm {
		t.Error("no paper impression, or no image of the whole form")
	}
}

func TestCardsFromAFeeder(t *testing.T) {
	run := cardDesk(t)
	testkit.SANE(t, "geometry_max 20.0")
	if said := run(0, "card scanners") + run(0, "card acquire --feeder -o scans"); !strings.Contains(said, "test:0") ||
		!strings.Contains(said, "card-0010.png") {
		t.Error(said)
	}
	if err := os.WriteFile("cards.csv", []byte("file,NAM\ncard-0001,X\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if said := run(1, "card batch scans cards.csv -o done"); !strings.Contains(said, "10 of 10 cards") ||
		!strings.Contains(said, "10 need a person") {
		t.Error(said)
	}
	testkit.SANE(t, "geometry_max 20.0", `read-status-code "SANE_STATUS_JAMMED"`)
	if said := run(2, "card acquire --feeder -o scans"); !strings.Contains(said, "jammed") {
		t.Error(said)
	}
}
