package recordimage_test

import (
	"errors"
	"image"
	"image/color"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"livescan/internal/format/imagefile"
	"livescan/internal/format/recordimage"
	"livescan/internal/testkit"
	"livescan/internal/testkit/filetest"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
	"livescan/wsq"
)

func open(tb testing.TB, name string) *an2k.Transaction {
	tb.Helper()
	t, err := an2k.ReadFile(testkit.Shared(tb, "corpus", "an2k", name))
	if err != nil {
		tb.Fatal(err)
	}
	return t
}

func decodeGray(tb testing.TB, r *an2k.Record) *image.Gray {
	tb.Helper()
	img, err := recordimage.DecodeGray(r)
	if err != nil {
		tb.Fatal(err)
	}
	return img
}

func tagged(recordType, width, height int, compression string, bits int, data string) *an2k.Record {
	r := an2k.NewTagged(recordType, 1, 3)
	r.SetInt(6, width)
	r.SetInt(7, height)
	r.SetText(11, compression)
	r.SetInt(12, bits)
	r.Data = []byte(data)
	return r
}

func binary(recordType, width, height, compression int, data string) *an2k.Record {
	r := an2k.NewBinary(recordType, 1)
	fields := recordimage.FieldsOf(r)
	r.SetInt(fields.Width, width)
	r.SetInt(fields.Height, height)
	r.SetInt(fields.Compression, compression)
	r.Data = []byte(data)
	return r
}

func TestOnPublicFiles(t *testing.T) {
	testkit.Shared(t, "corpus", "an2k")
	t.Run("formats", publicImages)
	t.Run("fax signature", faxSignatureMatchesItsUncompressedTwin)
	t.Run("JPEG 2000", jpeg2000)
	t.Run("bad images", func(t *testing.T) { badImagesAreNamed(t, open(t, "nist-2007/type-4-slaps.an2")) })
	t.Run("extract", func(t *testing.T) {
		extract(t, open(t, "nist-2007/type-4-tpcard.an2"), testkit.CardPrint(t, finger.RightThumb))
	})
	t.Run("odd sizes", func(t *testing.T) {
		t.Setenv("PATH", "")
		decodesAsDescribed(t, 8, 200, 60, 1, open(t, "nist-2007/type-8-sig-fax.an2").First(8).Data)
		decodesAsDescribed(t, 4, 1, 1, 3, open(t, "nist-2007/type-10-14-17-piv-index-iris.an2").First(14).Data[:400])
		decodesAsDescribed(t, 4, 1, 1, 4, open(t, "nist-2007/type-15-palms.an2").All(15)[1].Data[:200])
	})
}

func foreign(tb testing.TB) *an2k.Transaction {
	tb.Helper()
	t, err := an2k.Parse(filetest.Foreign(tb))
	if err != nil {
		tb.Fatal(err)
	}
	return t
}

func publicImages(t *testing.T) {
	tests := []struct {
		file       string
		recordType int
		want       recordimage.Info
		ppi        float64
	}{
		{"nist-2007/type-3.an2", 3, recordimage.Info{Format: recordimage.Raw, Width: 402, Height: 376}, 250},
		{"nist-2007/type-6.an2", 6, recordimage.Info{Format: recordimage.OneBit, Width: 804, Height: 752}, 500},
		{"nist-2007/type-7-latent.an2", 7, recordimage.Info{Format: recordimage.Raw, Width: 800, Height: 768}, 500},
		{"nist-2007/type-14-tpcard-nqm.an2", 14, recordimage.Info{Format: recordimage.WSQ, Width: 804, Height: 752},
			500},
		{"nist-2007/type-10-14-17-piv-index-iris.an2", 14,
			recordimage.Info{Format: recordimage.LosslessJPEG, Width: 288, Height: 512}, 500},
		{"nist-2007/type-10-14-17-piv-index-iris.an2", 17,
			recordimage.Info{Format: recordimage.PNG, Width: 449, Height: 312}, 1000},
		{"nist-2007/type-10-14-17-piv-index-iris.an2", 10,
			recordimage.Info{Format: recordimage.JPEG, Width: 480, Height: 640}, 0},
		// the header says 1800 by 1000
		{"nbis/valid1.8.an2", 14, recordimage.Info{Format: recordimage.WSQ, Width: 1600, Height: 976}, 500},
		// a block ends in a whole byte of padding
		{"nbis/valid1.9.an2", 4, recordimage.Info{Format: recordimage.WSQ, Width: 800, Height: 800}, 500},
		{"nbis/valid1.11.an2", 14, recordimage.Info{Format: recordimage.WSQ, Width: 1600, Height: 976}, 500},
	}
	for _, test := range tests {
		tx := open(t, test.file)
		r := tx.First(test.recordType)
		if got, err := recordimage.Describe(r); got != test.want || err != nil {
			t.Errorf("%s: %v, %v; want %v", test.file, got, err, test.want)
		}
		if got := decodeGray(t, r).Rect.Size(); got != image.Pt(test.want.Width, test.want.Height) {
			t.Errorf("%s decodes to %v", test.file, got)
		}
		if got := recordimage.PPI(tx, r); got != test.ppi {
			t.Errorf("%s: %v ppi, want %v", test.file, got, test.ppi)
		}
	}
}

// NIST's samples hold one signature both uncompressed and as Group 4 in a TIFF file.
// Decoded by libtiff, the two differ in 63 of their 12,000 pixels.
func faxSignatureMatchesItsUncompressedTwin(t *testing.T) {
	twin := decodeGray(t, open(t, "nist-2011/pass-all-supported-types.an2").First(8))
	differing := func(r *an2k.Record) (count int) {
		for i, level := range decodeGray(t, r).Pix {
			if level != twin.Pix[i] {
				count++
			}
		}
		return count
	}
	wrapped := open(t, "nist-2007/type-8-sig-fax.an2").First(8)
	if got := differing(wrapped); got != 63 {
		t.Errorf("the TIFF form differs in %d pixels", got)
	}
	// That file's strip is bare Group 4, with the colors exchanged.
	if got := differing(binary(8, 200, 60, 1, string(wrapped.Data[8:233]))); got != 12_000-63 {
		t.Errorf("the bare form differs in %d pixels", got)
	}
}

func TestUncompressedPixels(t *testing.T) {
	negative := binary(7, 2, 1, 0, "\x00\xf0")
	negative.Set(6, [][]string{{"1968", "1", "0", "255"}})
	tests := map[string]struct {
		record *an2k.Record
		want   string
	}{
		"begins like a JPEG":  {binary(4, 3, 1, 0, "\xff\xd8\xff"), "\xff\xd8\xff"},
		"surplus bytes":       {binary(4, 2, 1, 0, "abcd"), "ab"},
		"12 bits":             {tagged(13, 2, 1, "NONE", 12, "\x0f\xff\x08\x00"), "\xff\x80"},
		"one bit, padded":     {binary(6, 3, 2, 0, "\xa0\x40"), "\x00\xff\x00\xff\x00\xff"},
		"one bit, continuous": {tagged(14, 3, 2, "none", 1, "\xa8"), "\x00\xff\x00\xff\x00\xff"},
		"white is zero":       {negative, "\xff\x0f"},
	}
	for name, test := range tests {
		if got := string(decodeGray(t, test.record).Pix); got != test.want {
			t.Errorf("%s: pixels %q, want %q", name, got, test.want)
		}
	}
	for _, data := range []string{"\x01\x02\x03", "\x01x\x02x\x03x"} {
		if img, err := recordimage.Decode(tagged(10, 1, 1, "NONE", 0, data)); err != nil ||
			img.At(0, 0) != (color.RGBA{1, 2, 3, 255}) {
			t.Errorf("color %q: %v, %v", data, img, err)
		}
	}
}

func TestVectorsAreDrawnFromTheBottomLeft(t *testing.T) {
	// An L: down the left side and along the bottom; then the pen moves up unseen.
	img := decodeGray(t,
		binary(8, 0, 0, 2, "\x00\x00\x03\xe7\x09"+"\x00\x00\x00\x00\x09"+"\x03\xe7\x00\x00\x00"+"\x03\xe7\x03\xe7\x00"+
			"\x00\x00\x00\x00\xff"))
	inked := func(x, y int) bool { return img.GrayAt(x, y).Y == 0 }
	if !inked(21, 500) || !inked(500, 1020) || inked(1020, 500) || inked(500, 21) || inked(520, 520) {
		t.Error("the signature is not an L")
	}
}

func jpeg2000(t *testing.T) {
	palm := open(t, "nist-2007/type-15-palms.an2").All(15)[1]
	t.Run("without OpenJPEG", func(t *testing.T) {
		t.Setenv("PATH", "")
		_, err := recordimage.Decode(palm)
		if _, unsupported := errors.AsType[recordimage.UnsupportedError](err); !unsupported ||
			!strings.Contains(err.Error(), "libopenjp2-tools") {
			t.Errorf("error %v", err)
		}
	})
	testkit.Program(t, "opj_decompress")
	if got := decodeGray(t, palm).Rect.Size(); got != image.Pt(2750, 2750) {
		t.Errorf("size %v", got)
	}
}

func TestBadImagesAreNamed(t *testing.T) { badImagesAreNamed(t, foreign(t)) }

func badImagesAreNamed(t *testing.T, tx *an2k.Transaction) {
	whole := tx.First(4).Data
	for want, r := range map[string]*an2k.Record{
		"too few for 10 by 10":   binary(4, 10, 10, 0, "abc"),
		"states a WSQ image":     binary(4, 10, 10, 1, "abc"),
		"WSQ image is cut short": binary(4, 10, 10, 1, string(whole[:len(whole)/2])),
		"too large":              binary(6, 65535, 65535, 1, "abc"),
		"no width":               binary(4, 0, 10, 0, "abc"),
		"known format":           tagged(16, 1, 1, "ODD", 8, "abc"),
	} {
		if _, err := recordimage.Decode(r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

func TestExtract(t *testing.T) {
	tx := foreign(t)
	want, err := wsq.DecodeGray(tx.First(4).Data)
	if err != nil {
		t.Fatal(err)
	}
	extract(t, tx, want)
}

// extract checks the right thumb of tx against want, within the one gray level that WSQ decoders may differ by.
func extract(t *testing.T, tx *an2k.Transaction, want *image.Gray) {
	thumb := recordimage.Prints(tx)[finger.RightThumb]
	tx.Records = []*an2k.Record{tx.Records[0], thumb, thumb.Clone(), tagged(99, 0, 0, "", 0, "%PDF-1")}
	dir := t.TempDir()
	if _, err := recordimage.Extract(tx, dir); err != nil {
		t.Fatal(err)
	}
	names := func() string {
		paths, _ := filepath.Glob(filepath.Join(dir, "*"))
		return strings.ReplaceAll(strings.Join(paths, " "), dir+string(filepath.Separator), "")
	}
	if want := "01.png record-03-type-4.png record-04-type-99.pdf"; names() != want {
		t.Errorf("files %s, want %s", names(), want)
	}
	got, err := imagefile.Read(filepath.Join(dir, "01.png"))
	if err != nil || got.PPI < 499 || got.PPI > 501 {
		t.Fatalf("%v ppi, %v", got.PPI, err)
	}
	for i, level := range want.Pix {
		if difference := int(level) - int(got.Gray.Pix[i]); difference < -1 || difference > 1 {
			t.Fatalf("pixel %d differs by %d", i, difference)
		}
	}

	dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "07.png"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := recordimage.Extract(tx, dir); err == nil || names() != "07.png" {
		t.Errorf("beside another person's print: error %v, files %s", err, names())
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(uint8(8), uint8(8), uint8(2), uint8(1), []byte("\xc0\x04\x00\x40")) // two white rows in Group 4
	f.Add(uint8(8), uint8(0), uint8(0), uint8(2), []byte("\x00\x00\x03\xe7\x09\x00\x09\x00\x00\x09"))
	f.Add(uint8(7), uint8(2), uint8(1), uint8(0), []byte("abcd"))
	f.Add(uint8(4), uint8(1), uint8(1), uint8(1), foreign(f).First(4).Data)
	f.Add(uint8(4), uint8(1), uint8(1), uint8(2), foreign(f).First(10).Data)
	f.Setenv("PATH", "")
	f.Fuzz(decodesAsDescribed)
}

func decodesAsDescribed(t *testing.T, recordType, width, height, compression uint8, data []byte) {
	r := binary(3+int(recordType-3)%6, int(width), int(height), int(compression), string(data))
	info, err := recordimage.Describe(r)
	if err != nil || info.Width*info.Height > 1<<21 {
		return
	}
	if img, err := recordimage.Decode(r); err == nil && img.Bounds().Size() != image.Pt(info.Width, info.Height) {
		t.Fatalf("described as %v, decoded to %v", info, img.Bounds())
	}
}
