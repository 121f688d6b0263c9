package nistbuild

import (
	"bytes"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"livescan/internal/testkit"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

var now = time.Date(2026, 12, 19, 15, 4, 5, 0, time.UTC)

// wsqHeader is a WSQ stream's start and frame header: all that the builder's checks read.
func wsqHeader(width, height int) []byte {
	return []byte{
		0xff, 0xa0, 0xff, 0xa2, 0, 17, 0, 255, byte(height >> 8), byte(height), byte(width >> 8), byte(width),
		0, 128, 0, 0, 1, 0, 2, 0, 0, 0xff, 0xa1,
	}
}

func prints(positions ...finger.Position) []Print {
	var set []Print
	for _, position := range positions {
		p := Print{Position: position, WSQ: wsqHeader(400, 500), Width: 400, Height: 500}
		if fingers := position.Fingers(); len(fingers) > 1 {
			for i, f := range fingers {
				p.Segments = append(p.Segments, Segment{
					Finger: f, Box: image.Rect(100*i, 20, 100*i+100, 200), Quality: 70, Certainty: 90,
				})
			}
		}
		set = append(set, p)
	}
	return set
}

func tenPrintWithout(missing ...finger.Position) []Print {
	return prints(slices.DeleteFunc(finger.TenPrint(), func(p finger.Position) bool {
		return slices.Contains(missing, p)
	})...)
}

// sample returns a request for a profile's sample form with 14 prints.
func sample(t testing.TB, name string) Request {
	t.Helper()
	p, err := profile.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	file := testkit.Form("mefts")
	if name == "int-i" || name == "ansi-nist" {
		file = testkit.Form("int-i")
	}
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	form, _, err := p.ParseForm(data)
	if err != nil {
		t.Fatal(err)
	}
	switch name {
	case "ebts":
		form.Set("TOT", "NFUF")
		form.Set("RFP", "Licensing")
	case "atf":
		for _, key := range []string{"TOT", "ORI", "DAI", "CRI", "RET"} {
			delete(form, key)
		}
	}
	return Request{Profile: p, Form: form, Prints: tenPrintWithout(), Now: now}
}

func mustBuild(t testing.TB, request Request) *an2k.Transaction {
	t.Helper()
	result := Build(request)
	if result.Data == nil {
		t.Fatalf("not built: %v", result.Findings)
	}
	tx, err := an2k.Parse(result.Data)
	if err != nil {
		t.Fatal(err)
	}
	return tx
}

func mustRefuse(t *testing.T, request Request, code string, position finger.Position) {
	t.Helper()
	result := Build(request)
	if result.Data != nil || !slices.ContainsFunc(result.Findings.Errors(), func(f finding.Finding) bool {
		return f.Code == code && f.Position == position
	}) {
		t.Errorf("want %s at %d and no file, got %d bytes and %v", code, position, len(result.Data), result.Findings)
	}
}

// flat writes a field with | between items and ; between occurrences.
func flat(record *an2k.Record, field int) string {
	var occurrences []string
	for _, items := range record.Get(field) {
		occurrences = append(occurrences, strings.Join(items, "|"))
	}
	return strings.Join(occurrences, ";")
}

func wantFields(t *testing.T, record *an2k.Record, want map[int]string) {
	t.Helper()
	for field, value := range want {
		if got := flat(record, field); got != value {
			t.Errorf("field %d: got %q, want %q", field, got, value)
		}
	}
}

func TestSampleFormsBuildWithoutFindings(t *testing.T) {
	for _, name := range []string{"mefts", "int-i"} {
		request := sample(t, name)
		if result := Build(request); result.Data == nil || result.Findings != nil {
			t.Errorf("%s: %v", name, result.Findings)
		}
		if found := request.Profile.Validate(mustBuild(t, request), now); found != nil {
			t.Errorf("%s: %v", name, found)
		}
	}
}

func TestMEFTSBytes(t *testing.T) {
	request := sample(t, "mefts")
	request.Device = Device{"Ünïted Scanners\x1d International Ltd", "Modèle 9", ""}
	request.Prints[0].Paper, request.Prints[12].Paper = true, true
	slices.Reverse(request.Prints)
	result := Build(request)
	for _, want := range []string{
		"\x1d1.02:0200\x1d1.03:1\x1f15\x1e2\x1f00\x1e4\x1f01\x1e", "\x1d1.04:CART\x1d1.05:20261219\x1d",
		"\x1d1.09:" + result.TCN + "\x1d1.11:19.69\x1d1.12:19.69\x1c",
		"\x1d2.002:00\x1d", "\x1d2.047:20261130\x1fLARCENY OVER $1200\x1e\x1fTRESPASS\x1d",
		"\x1fMODELE 9\x1fUNKNOWN\x1d", "2.382:TEST000000001\x1c",
	} {
		if !bytes.Contains(result.Data, []byte(want)) {
			t.Errorf("the file lacks %q; findings %v", want, result.Findings)
		}
	}
	impressions := ""
	for i, record := range mustBuild(t, request).All(4) {
		impressions += record.Text(3)
		if position, _ := record.Int(4); position != i+1 || record.IDC() != i+1 || record.Text(8) != "1" {
			t.Errorf("record %d has position %d, IDC %d, compression %s", i, position, record.IDC(), record.Text(8))
		}
	}
	if impressions != "31111111110020" {
		t.Errorf("impression types %s", impressions)
	}
	if _, changed := request.Form["TCN"]; changed || request.Prints[0].Position != finger.LeftFour {
		t.Error("Build changed its request")
	}
}

func TestMissingPrints(t *testing.T) {
	request := sample(t, "mefts")
	request.Prints = tenPrintWithout(finger.RightMiddle, finger.LeftRing)
	request.Form["AMP"] = profile.Value{{"3", "amputated"}}
	mustRefuse(t, request, "L0118", finger.LeftRing)
	request.Absences = finger.Absences{finger.LeftRing: finger.UnableToPrint}
	wantFields(t, mustBuild(t, request).First(2), map[int]string{84: "03|XX;09|UP"})
}

func TestMissingHandExplainsItsPlainImages(t *testing.T) {
	request := sample(t, "mefts")
	request.Prints = tenPrintWithout(6, 7, 8, 9, 10, 12, 14)
	request.Absences = finger.Absences{6: "XX", 7: "XX", 8: "XX", 9: "XX"}
	mustRefuse(t, request, "L0118", finger.LeftFour)
	request.Absences[10] = "XX"
	if tx := mustBuild(t, request); len(tx.All(4)) != 7 {
		t.Errorf("%d prints", len(tx.All(4)))
	}
}

func TestNoPrintableFinger(t *testing.T) {
	absences := finger.Absences{}
	for _, f := range finger.Rolls() {
		absences[f] = finger.Amputated
	}
	request := sample(t, "mefts")
	request.Prints, request.Absences = nil, absences
	mustRefuse(t, request, "L0033", 0)
	request = sample(t, "ebts")
	request.Prints, request.Absences = nil, absences
	wantFields(t, mustBuild(t, request).First(1), map[int]string{11: "00.00"})
}

func TestPrintOfAMarkedFinger(t *testing.T) {
	request := sample(t, "ebts")
	request.Absences = finger.Absences{finger.RightIndex: finger.Amputated}
	mustBuild(t, request)
	request.Absences[finger.RightIndex] = finger.UnableToPrint
	mustRefuse(t, request, "E0006", finger.RightIndex)
}

func TestWrongPrintsAreRefused(t *testing.T) {
	request := sample(t, "mefts")
	request.Prints[1].Width = 801
	mustRefuse(t, request, "E0003", finger.RightIndex)
	request.Prints = append(tenPrintWithout(), prints(finger.LeftThumb)...)
	mustRefuse(t, request, "L0059", finger.LeftThumb)
	request.Prints = append(tenPrintWithout(), prints(finger.BothThumbs)...)
	mustRefuse(t, request, "L0006", finger.BothThumbs)
	request.Prints = nil
	mustRefuse(t, request, "L0118", 0)
}

func TestType14TenPrint(t *testing.T) {
	request := sample(t, "ebts")
	request.Form.Set(profile.LayoutKey, "Type 14")
	tx := mustBuild(t, request)
	wantFields(t, tx.First(1), map[int]string{2: "0502", 11: "00.00", 13: "NORAM|EBTS 11.2"})
	wantFields(t, tx.First(14), map[int]string{
		3: "1", 4: "MA0000100", 5: "20261201", 8: "1", 9: "500", 11: "WSQ20", 12: "8", 13: "1",
	})
	if len(tx.All(14)) != 14 || tx.First(4) != nil {
		t.Errorf("%d Type-14 records", len(tx.All(14)))
	}
}

func TestFlats(t *testing.T) {
	request := sample(t, "ebts")
	request.Prints = prints(profile.Flats.Positions()...)
	request.Prints[2].Segments = request.Prints[2].Segments[1:]
	mustRefuse(t, request, "L0117", finger.BothThumbs)
	request.Absences = finger.Absences{finger.RightThumb: finger.Amputated}
	wantFields(t, mustBuild(t, request).All(14)[2], map[int]string{
		13: "15", 18: "1|XX", 21: "6|100|199|20|199", 23: "6|254|0000|1", 24: "6|254|0000|1",
	})
	request.Scorer = Scorer{Vendor: "00A1", Algorithm: 7}
	wantFields(t, mustBuild(t, request).All(14)[2], map[int]string{23: "6|90|00A1|7", 24: "6|70|00A1|7"})
	request.Form.Set("TOT", "CAR")
	mustRefuse(t, request, "L0006", finger.BothThumbs)
}

func TestATF(t *testing.T) {
	request := sample(t, "atf")
	tx := mustBuild(t, request)
	wantFields(t, tx.First(1), map[int]string{2: "0200", 4: "FAUF", 7: "WVIAFIS0Z", 8: "WVATF0800", 13: ""})
	wantFields(t, tx.First(2), map[int]string{5: "N", 37: "Firearms", 73: "WVATF0800"})
	request.Prints[0].WSQ = append(request.Prints[0].WSQ, make([]byte, 12e6)...)
	mustRefuse(t, request, "E0004", 0)
}

func TestInterpolListsAPartialSet(t *testing.T) {
	request := sample(t, "int-i")
	request.Prints = prints(finger.RightIndex, finger.LeftIndex)
	mustRefuse(t, request, "E0006", finger.RightThumb)
	delete(request.Form, "FNU")
	wantFields(t, mustBuild(t, request).First(2),
		map[int]string{3: "0300", 17: "I;2;7", 18: "01;01", 19: "20261201;20261201"})
}

func TestInterpolRequestWithoutPrints(t *testing.T) {
	request := sample(t, "int-i")
	request.Form.Set("TOT", "IRQ")
	mustRefuse(t, request, "E0004", 0)
	request.Prints = nil
	if tx := mustBuild(t, request); len(tx.Records) != 2 {
		t.Errorf("%d records", len(tx.Records))
	}
}

func readByNBIS(t *testing.T, request Request) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "out.eft")
	if err := os.WriteFile(path, Build(request).Data, 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := exec.Command(testkit.NBIS(t, "an2ktool"), "-print", "2", path).CombinedOutput()
	if err != nil || !bytes.Contains(out, []byte("SAMPLE")) {
		t.Errorf("an2ktool: %v\n%s", err, out)
	}
}

func TestNBISReadsEveryLayout(t *testing.T) {
	readByNBIS(t, withPhotosAndPalms(t))
	readByNBIS(t, withInterpolImages(t))
	for _, name := range []string{"mefts", "ebts", "atf", "int-i"} {
		readByNBIS(t, sample(t, name))
	}
	request := sample(t, "ebts")
	request.Form.Set(profile.LayoutKey, "type-14")
	readByNBIS(t, request)
	request.Form.Set(profile.LayoutKey, "flats")
	request.Prints = prints(profile.Flats.Positions()...)
	readByNBIS(t, request)
}
