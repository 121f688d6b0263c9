// Package filetest makes the files that users bring, from synthetic prints: folders of prints and transactions.
package filetest

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
	"livescan/nistbuild"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
	"livescan/wsq"
)

// built is when the transactions were built: the day after the arrest on the forms.
var built = time.Date(2026, 12, 2, 12, 0, 0, 0, time.UTC)

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// Save writes a file in a new temporary folder, and returns its path.
func Save(tb testing.TB, name string, data []byte) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	check(tb, os.WriteFile(path, data, 0o600))
	return path
}

// PrintsFolder saves prints as 01.png to 15.png in a new temporary folder, and returns its path.
func PrintsFolder(tb testing.TB, prints map[finger.Position]*image.Gray) string {
	tb.Helper()
	dir := tb.TempDir()
	for p, img := range prints {
		path := filepath.Join(dir, fmt.Sprintf("%02d.png", int(p)))
		check(tb, os.WriteFile(path, imagefile.EncodePNG(img, imagefile.PrintPPI), 0o600))
	}
	return dir
}

// WSQ compresses a print.
func WSQ(tb testing.TB, img *image.Gray) []byte {
	tb.Helper()
	var file bytes.Buffer
	check(tb, wsq.Encode(&file, img, &wsq.Options{PPI: imagefile.PrintPPI}))
	return file.Bytes()
}

// Transaction returns a valid file of the profile mefts or int-i, with testkit.Form and 14 prints.
func Transaction(tb testing.TB, profileName string, prints map[finger.Position]*image.Gray) []byte {
	tb.Helper()
	rules, err := profile.Load(profileName)
	check(tb, err)
	text, err := os.ReadFile(testkit.Form(profileName))
	check(tb, err)
	form, _, err := rules.ParseForm(text)
	check(tb, err)
	request := nistbuild.Request{Profile: rules, Form: form, Now: built}
	for p, img := range prints {
		request.Prints = append(request.Prints,
			nistbuild.Print{Position: p, WSQ: WSQ(tb, img), Width: img.Rect.Dx(), Height: img.Rect.Dy()})
	}
	result := nistbuild.Build(request)
	if result.Data == nil {
		tb.Fatal(result.Findings)
	}
	return result.Data
}

// Foreign returns a small file as another vendor might write it, valid under the bare standard but under no agency's
// profile. Its records are Type-1, Type-2 (DOE,JOHN), Type-4 (right thumb), Type-14 (right index) and Type-10 (face).
func Foreign(tb testing.TB) []byte {
	tb.Helper()
	const side = 320
	middle := func(p finger.Position) []byte {
		return WSQ(tb, gray.Crop(testkit.Person(1).Print(p), image.Rect(240, 200, 240+side, 200+side)))
	}
	var face bytes.Buffer
	check(tb, jpeg.Encode(&face, gray.Filled(side, side, 128), nil))
	header := filled(an2k.NewTagged(1, 0, 3), nil, map[int]string{
		2: "0400", 4: "DEMO", 5: "20251201", 7: "DAI000000", 8: "ORI000000", 9: "FOREIGN-0001",
		11: "19.69", 12: "19.69",
	})
	thumb := filled(an2k.NewBinary(4, 1), middle(finger.RightThumb),
		map[int]string{3: "1", 4: "1", 5: "0", 6: fmt.Sprint(side), 7: fmt.Sprint(side), 8: "1"})
	picture := func(recordType, idc int, data []byte, fields map[int]string) *an2k.Record {
		return filled(filled(an2k.NewTagged(recordType, idc, 3), data, map[int]string{
			4: "ORI000000", 5: "20251201", 6: fmt.Sprint(side), 7: fmt.Sprint(side), 8: "1", 9: "500", 10: "500",
		}), data, fields)
	}
	tx := an2k.Transaction{Records: []*an2k.Record{
		header,
		filled(an2k.NewTagged(2, 0, 3), nil, map[int]string{18: "DOE,JOHN", 22: "19800101"}),
		thumb,
		picture(14, 2, middle(finger.RightIndex), map[int]string{3: "1", 11: "WSQ20", 12: "8", 13: "2"}),
		picture(10, 3, face.Bytes(), map[int]string{3: "FACE", 11: "JPEGB", 12: "GRAY", 13: "0", 20: "F"}),
	}}
	data, err := tx.Marshal()
	check(tb, err)
	return data
}

func filled(r *an2k.Record, data []byte, fields map[int]string) *an2k.Record {
	for _, field := range slices.Sorted(maps.Keys(fields)) {
		r.SetText(field, fields[field])
	}
	r.Data = data
	return r
}
