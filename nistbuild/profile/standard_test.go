package profile_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"livescan/internal/testkit"
	"livescan/internal/testkit/filetest"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

var standardToday = time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)

func bareStandard(tb testing.TB) *profile.Profile {
	tb.Helper()
	p, err := profile.Load("ansi-nist")
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

func publicTransaction(tb testing.TB, name string) *an2k.Transaction {
	tb.Helper()
	t, err := an2k.ReadFile(testkit.Shared(tb, "corpus", "an2k", name))
	if err != nil {
		tb.Fatal(err)
	}
	return t
}

func writtenBytes(tb testing.TB, t *an2k.Transaction) []byte {
	tb.Helper()
	data, err := t.Marshal()
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func findingPlaces(found finding.List) []string {
	var places []string
	for _, f := range found {
		places = append(places, strings.TrimSpace(fmt.Sprint(f.Severity, " ", f.Code, " ", f.Field)))
	}
	return places
}

func TestStandardOnPublicFiles(t *testing.T) {
	testkit.Shared(t, "corpus", "an2k")
	t.Run("verdicts", standardJudgesNISTsSamples)
	t.Run("each fault", standardNamesEachFault)
	t.Run("structure", standardFindsFaultsThatNoWriterOfOursMakes)
	t.Run("images", func(t *testing.T) { halfAnImage(t, publicTransaction(t, "nist-2007/type-4-14-slaps.an2"), 5, 15) })
	t.Run("every profile", func(t *testing.T) {
		for _, name := range []string{"nist-2011/pass-type-1.an2", "nbis/sign_vec.an2", "jet/empty_image.eft",
			"libbiomeval/type9.an2", "nist-2007/type-8-sig-fax.an2"} {
			damageIsNeverAccepted(t, writtenBytes(t, publicTransaction(t, name)))
		}
	})
}

func standardJudgesNISTsSamples(t *testing.T) {
	root := testkit.Shared(t, "corpus", "an2k")
	paths, _ := filepath.Glob(filepath.Join(root, "*", "*"))
	for _, path := range paths {
		name, _ := filepath.Rel(root, path)
		errors := bareStandard(t).Validate(publicTransaction(t, name), standardToday).Errors()
		switch base := filepath.Base(name); {
		case strings.HasPrefix(base, "fail") && errors == nil:
			t.Errorf("%s is accepted", name)
		case (strings.HasPrefix(base, "pass") || strings.HasPrefix(name, "nist-2007")) && errors != nil:
			t.Errorf("%s is refused: %v", name, errors)
		}
	}
}

func standardNamesEachFault(t *testing.T) {
	const slaps, mixed = "nist-2007/type-4-14-slaps.an2", "nist-2007/type-9-10-14.an2"
	set := func(recordType, field int, items ...string) func(*an2k.Transaction) {
		return func(t *an2k.Transaction) { t.First(recordType).Set(field, [][]string{items}) }
	}
	remove := func(recordType, field int) func(*an2k.Transaction) {
		return func(t *an2k.Transaction) { t.First(recordType).Delete(field) }
	}
	tests := []struct {
		file, want string
		change     func(*an2k.Transaction)
	}{
		{slaps, "error E0006 4.006", set(4, 6, "1600")},
		{slaps, "error E0006 14.007", set(14, 7, "999")},
		{slaps, "error E0006 4.008", set(4, 8, "2")},
		{slaps, "error E0002 4.003", set(4, 3, "9")},
		{slaps, "error E0003 14.021", set(14, 21, "1", "0", "900", "0", "100")},
		{slaps, "error E0006 14.014", set(14, 13, "19")},
		{slaps, "error E0001 14.009", remove(14, 9)},
		{slaps, "warning E0005 14.020", set(14, 20, "")},
		{slaps, "warning E0006 1.012", set(1, 12, "00.00")},
		{slaps, "warning E0004 1.003", func(t *an2k.Transaction) { t.First(14).SetIDC(9) }},
		{slaps, "error L0009 4.009", func(t *an2k.Transaction) { t.First(4).Data = []byte("no image") }},
		{slaps, "error E0001 14.999", func(t *an2k.Transaction) { t.First(14).Data = nil }},
		{slaps, "", func(t *an2k.Transaction) { t.First(14).Data = nil; set(14, 18, "1", "XX")(t); remove(14, 6)(t) }},
		{slaps, "warning E0004", func(t *an2k.Transaction) { t.Trailing = []byte("\r\n") }},
		{slaps, "error E0004", func(t *an2k.Transaction) { t.Trailing = []byte("more") }},
		{mixed, "error E0006 9.010", set(9, 10, "47")},
		{mixed, "error E0006 9.011", remove(9, 11)},
		{mixed, "error E0001 10.013", remove(10, 13)},
		{mixed, "error E0001 10.040", set(10, 3, "SCAR")},
		{mixed, "error E0006 14.006", set(14, 7, "700")},
		{mixed, "error L0009 14.999", set(14, 7, "800")},
	}
	for _, test := range tests {
		tx := publicTransaction(t, test.file)
		test.change(tx)
		tx, _ = an2k.Parse(writtenBytes(t, tx))
		if found := bareStandard(t).Validate(tx, standardToday); strings.Join(findingPlaces(found), "; ") != test.want {
			t.Errorf("want %q, got %v", test.want, found)
		}
	}
}

func standardFindsFaultsThatNoWriterOfOursMakes(t *testing.T) {
	sound := writtenBytes(t, publicTransaction(t, "nist-2007/type-4-14-slaps.an2"))
	for _, test := range []struct{ from, to, want string }{
		{"1.003:1\x1f4", "1.003:1\x1f5", "error E0004 1.003"},
		{"\x1e14\x1f03", "\x1e13\x1f03", "error E0004 1.003"},
		{"2.002:00", "2.002:07", "error E0004 1.003"},
		{"2.001:57", "2.001:56", "error E0004 2.001"},
		{"2.001:57", "2.001:40", "error E0004"},
		{"2.003:dom", "2.002:000", "error E0005 2.002"},
		{"2.003:", "3.003:", "error E0005 2.003"},
		{"domain ", "domain\x1d", "error E0005"},
		{"domain ", "domain\x1c", "error E0005 2.003"},
		{"domain ", "domain\xe9", "warning E0002 2.003"},
	} {
		tx, _ := an2k.Parse(bytes.Replace(sound, []byte(test.from), []byte(test.to), 1))
		if found := profile.CheckStructure(tx); !slices.Equal(findingPlaces(found), []string{test.want}) {
			t.Errorf("%q: want %q, got %v", test.to, test.want, found)
		}
	}
}

func TestCheckImagesFindsWhatTheHeadersHide(t *testing.T) {
	tx, _ := an2k.Parse(filetest.Foreign(t))
	if found := bareStandard(t).Validate(tx, standardToday); found != nil {
		t.Errorf("a sound file: %v", found)
	}
	halfAnImage(t, tx, 4, finger.RightIndex)
}

// halfAnImage cuts the image of the first Type-14 record, which has that number in the file and that position.
func halfAnImage(t *testing.T, tx *an2k.Transaction, record int, position finger.Position) {
	if found := profile.CheckImages(tx); found != nil {
		t.Fatalf("sound images: %v", found)
	}
	thumbs := tx.First(14)
	thumbs.Data = thumbs.Data[:len(thumbs.Data)/2]
	tx, _ = an2k.Parse(writtenBytes(t, tx))
	found := append(profile.CheckStructure(tx), profile.CheckImages(tx)...)
	if len(found) != 1 || found[0].Code != "L0009" || found[0].Record != record || found[0].Position != position {
		t.Errorf("half an image: %+v", found)
	}
}

func FuzzStandard(f *testing.F) {
	file := filetest.Foreign(f)
	f.Add(file)
	f.Add(file[:400])
	f.Fuzz(damageIsNeverAccepted)
}

func damageIsNeverAccepted(t *testing.T, data []byte) {
	tx, damage := an2k.Parse(data)
	if tx == nil {
		return
	}
	for _, name := range profile.Names() {
		p, _ := profile.Load(name)
		if found := p.Validate(tx, standardToday); damage != nil && !found.HasErrors() {
			t.Fatalf("%s accepts a damaged file: %v", name, damage)
		}
	}
}

// BenchmarkReadAndValidate reads NIST's ten-print from a file and checks it without decoding pixels.
func BenchmarkReadAndValidate(b *testing.B) {
	p := bareStandard(b)
	for _, times := range []int{1, 10} {
		tx := publicTransaction(b, "nist-2007/type-4-tpcard.an2")
		tx.Records = append(tx.Records[:2], slices.Repeat(tx.All(4), times)...)
		path := filepath.Join(b.TempDir(), "tenprint.an2")
		if err := os.WriteFile(path, writtenBytes(b, tx), 0o600); err != nil {
			b.Fatal(err)
		}
		b.Run(fmt.Sprintf("%d prints", 14*times), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				tx, err := an2k.ReadFile(path)
				if err != nil || p.Validate(tx, standardToday).HasErrors() {
					b.Fatal("the ten-print is refused")
				}
			}
		})
	}
}
