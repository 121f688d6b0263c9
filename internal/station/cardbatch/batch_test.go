package cardbatch

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"image"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"livescan/internal/pixel/gray"
	"livescan/internal/station"
	"livescan/internal/testkit/cardtest"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/outbox"
)

func must[V any](value V, err error) V {
	if err != nil {
		panic(err)
	}
	return value
}

func write(t testing.TB, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func newBatch(t testing.TB) Batch {
	st := must(station.Open(t.TempDir(), false))
	if err := st.UseProfile("int-i"); err != nil {
		t.Fatal(err)
	}
	return Batch{
		Station: st, Scans: t.TempDir(), Sheet: filepath.Join(t.TempDir(), "cards.csv"), Output: t.TempDir(),
		Layouts: must(st.ScanLayouts("")), Override: "TEST",
	}
}

// setRows writes a sheet of rows that are each "file,page,name".
func setRows(t testing.TB, b Batch, rows ...string) {
	const rest = ",CPS,FR/TESTLAB,DE/TESTLAB,FR/TEST0001,01,20261201,19850412,M\n"
	write(t, b.Sheet, "file,page,NAM,TOT,ORI,DAI,CRN,FIB,DPR,DOB,SEX\n"+strings.Join(rows, rest)+rest)
}

// expect runs the batch and compares each card's status, or its first error's code.
func expect(t *testing.T, b Batch, want map[string]string) Report {
	t.Helper()
	report, got := must(b.Run(t.Context())), map[string]string{}
	for _, o := range report.Cards {
		name := fmt.Sprint(o.File, o.Page)
		if got[name] = string(o.Status); o.Status == NeedsPerson {
			got[name] = o.Findings.Errors()[0].Code
		}
	}
	if !maps.Equal(got, want) {
		t.Fatalf("got %v, want %v\n%s", got, want, report.CSV())
	}
	return report
}

// twoFingers is a card that is quick to build.
func twoFingers(t *testing.T) *image.Gray {
	if testing.Short() {
		t.Skip("scans whole cards")
	}
	tidy := cardtest.Tidy(t)
	return cardtest.Card{Prints: map[finger.Position]*image.Gray{1: tidy[1], 2: tidy[2]}, Ink: cardtest.BlueInk}.Draw()
}

func TestBadCardsAreReportedAndTheRestAreBuilt(t *testing.T) {
	b, card, back := newBatch(t), twoFingers(t), gray.Filled(400, 400, 250)
	cardtest.SavePages(t, filepath.Join(b.Scans, "Stack.TIF"), card, back, card)
	cardtest.SavePages(t, filepath.Join(b.Scans, "blank.tif"), back)
	cardtest.SavePages(t, filepath.Join(b.Scans, "back.tif"),
		cardtest.Ruled(b.Layouts[1], 125, b.Layouts[1].Back.Rules))
	for name, text := range map[string]string{
		"torn.png": "x", "copy1.png": "y", "copy2.png": "y", "=spare.png": "z", "Thumbs.db": "", "._torn.png": "",
	} {
		write(t, filepath.Join(b.Scans, name), text)
	}
	setRows(t, b, "stack,1,SAMPLE/ALEX", "stack,9,A/B", "blank,,A/B", "torn.png,,A/B", "../lost,,A/B",
		"copy1,,A/B", "copy2,,C/D")
	var steps []int
	b.Progress = func(done, _ int) { steps = append(steps, done) }
	report := expect(t, b, map[string]string{
		"Stack.TIF1": string(Built), "Stack.TIF3": codeNoRow, "Stack.TIF9": codeUnreadable, "blank.tif0": "not-a-card",
		"torn.png0": codeUnreadable,
		"../lost0":  codeNoScan, "copy1.png0": codeRepeated, "copy2.png0": codeRepeated, "=spare.png0": codeNoRow,
	})
	if files := must(os.ReadDir(b.Output)); len(files) != 2 || files[0].Name() != "Stack.page-1.eft" ||
		report.GrayRange.Prints != 2 || len(steps) != 12 || !slices.IsSorted(steps) {
		t.Error(files, report.GrayRange, steps)
	}
}

func TestRunningAgainNeverMakesADuplicate(t *testing.T) {
	b := newBatch(t)
	cardtest.SavePages(t, filepath.Join(b.Scans, "a.tif"), twoFingers(t))
	setRows(t, b, "a,,SAMPLE/ALEX")
	stopped, stop := context.WithCancel(t.Context())
	b.Progress = func(int, int) { stop() }
	if report := must(b.Run(stopped)); report.Count(NotStarted) != 1 {
		t.Fatal(report)
	}
	first := expect(t, b, map[string]string{"a.tif0": string(Built)})
	setRows(t, b, "A.TIF,,sample/alex")
	if again := expect(t, b, map[string]string{"a.tif0": string(DoneBefore)}); again.GrayRange != first.GrayRange {
		t.Error(again.GrayRange, first.GrayRange)
	}

	b.Queue = true
	setRows(t, b, "a,,SAMPLE/ALEXA")
	expect(t, b, map[string]string{"a.tif0": string(Built)})
	queued := must(os.ReadFile(filepath.Join(b.Output, "a.eft")))
	if journal := must(os.ReadFile(filepath.Join(b.Station.Home,
		station.BatchJournal))); regexp.MustCompile(`(?i)SAMPLE|ALEX|19850412|a\.tif`).Match(journal) {
		t.Error("the journal names the subject or the scan")
	}
	b.Output = t.TempDir() // as after a crash between queueing and saving
	expect(t, b, map[string]string{"a.tif0": string(DoneBefore)})
	if !bytes.Equal(queued, must(os.ReadFile(filepath.Join(b.Output, "a.eft")))) ||
		!bytes.Contains(queued, []byte("SAMPLE/ALEXA")) {
		t.Error("the file is not the corrected one that was queued")
	}
	setRows(t, b, "a,,OTHER/NAME")
	expect(t, b, map[string]string{"a.tif0": codeRepeated})
	if entries, _, err := b.Station.Store.List(outbox.Query{}); err != nil || len(entries) != 1 ||
		entries[0].TCN != first.Cards[0].TCN {
		t.Error(entries, err)
	}
}

func TestTheReportIsSafeAndGivesAppendixCsFigures(t *testing.T) {
	ranges := slices.Concat(slices.Repeat([]int{200}, 80), slices.Repeat([]int{128}, 19), []int{127})
	report := newReport([]Outcome{
		{File: "good.png", Status: Built, TCN: "2612190000000001", Ranges: ranges},
		{File: "=1+1;=2+2\n@x.png", Status: NeedsPerson, Findings: finding.List{finding.Errorf("x", " -3")}},
	})
	if want := (GrayRange{100, 80, 99, true}); report.GrayRange != want ||
		newReport([]Outcome{{Ranges: ranges[1:]}}).GrayRange.OK {
		t.Error(report.GrayRange)
	}
	rows := must(csv.NewReader(bytes.NewReader(report.CSV())).ReadAll())
	if rows[1][0] != "'=1+1,=2+2 @x.png" || rows[1][8] != "' -3" || rows[2][4] != "'2612190000000001" ||
		!strings.Contains(rows[3][8], "80.0%") {
		t.Errorf("%q", rows)
	}
}
