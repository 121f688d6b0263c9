package imagefile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/jpeg"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
	"livescan/wsq"
)

func wantImage(t *testing.T, name string, data []byte, want *image.Gray, ppi, tolerance float64) {
	t.Helper()
	var got Image
	doc, err := OpenBytes(name, data)
	if err == nil {
		got, err = doc.Page(1)
	}
	if err != nil {
		t.Error(err)
	} else if difference := meanDifference(got.Gray, want); difference > tolerance || got.PPI != ppi {
		t.Errorf("%s: %v ppi, and pixels differ by %.2f", name, got.PPI, difference)
	}
}

func wantRefusal(t *testing.T, data []byte, want string) {
	t.Helper()
	doc, err := OpenBytes("file", data)
	if err == nil {
		_, err = doc.Page(1)
	}
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func load(tb testing.TB, path string) []byte {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// written returns the file that a program, given the words and a source, writes. One of the words is like out.tif.
func written(t *testing.T, source, words string) []byte {
	t.Helper()
	args := strings.Fields(strings.Replace(words, "SOURCE", source, 1))
	command := exec.Command(testkit.Program(t, args[0]), args[1:]...)
	command.Dir = t.TempDir()
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v: %s", words, err, output)
	}
	paths, _ := filepath.Glob(filepath.Join(command.Dir, "out.*"))
	return load(t, paths[0])
}

func jpegOf(tb testing.TB, img image.Image) []byte {
	var file bytes.Buffer
	if err := jpeg.Encode(&file, img, &jpeg.Options{Quality: 95}); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

func TestReadsWhatLibtiffWrites(t *testing.T) {
	want := rings(203, 151, 11)
	source := convert(t, save(t, t.TempDir(), "a.pgm", EncodePGM(want)),
		"-units PixelsPerInch -density 600 -type TrueColor a.tif")
	for _, words := range []string{
		"tiffcp -8 -B -t -w 48 -l 32 -c zip:2", "tiffcp -p separate -t -c lzw:2", "tiffcp -c jpeg:95 -t -w 64 -l 64",
		"tiffcp -c jpeg:r:95 -r 16", "tiffcp -c zstd",
	} {
		wantImage(t, words, written(t, source, words+" SOURCE out.tif"), want, 600, unseen)
	}
	for _, coding := range []string{"", "-j -q 95", "-z"} {
		wantImage(t, "tiff2pdf "+coding, written(t, source, "tiff2pdf "+coding+" -o out.pdf SOURCE"), want, 600, unseen)
	}
	rare := written(t, source, "tiffcp -c zstd SOURCE out.tif")
	t.Setenv("PATH", "")
	wantRefusal(t, rare, "Install the package libtiff-tools")
}

func TestAFaxKeepsItsPolarity(t *testing.T) {
	want := rings(203, 151, 11)
	for i, level := range want.Pix {
		want.Pix[i] = level >> 7 * 255
	}
	source := save(t, t.TempDir(), "a.pgm", EncodePGM(want))
	for _, words := range []string{"", "-define quantum:polarity=min-is-white"} {
		plain := convert(t, source, words+" -depth 1 -compress None a.tif")
		shown, _ := Decode(written(t, plain, "tiff2rgba SOURCE out.tif"))
		for _, coding := range []string{"none", "g4", "g3", "g3:2d", "g4 -8 -f lsb2msb"} {
			wantImage(t, words+coding, written(t, plain, "tiffcp -c "+coding+" SOURCE out.tif"), shown.Gray, 0, 0)
		}
	}
}

// oldJPEGInTags returns a TIFF file whose strips have bare coded data, with the tables where tags point.
func oldJPEGInTags(tb testing.TB, img *image.Gray, rows int) []byte {
	file := []byte("II*\x00\x00\x00\x00\x00")
	tags := map[uint16][]int{
		tagWidth: {img.Rect.Dx()}, tagHeight: {img.Rect.Dy()}, tagBitsPerSample: {8}, tagCompression: {tiffOldJPEG},
		tagPhotometric: {blackIsZero}, tagRowsPerStrip: {rows}, 512: {1},
	}
	add := func(tag uint16, data []byte) { tags[tag], file = append(tags[tag], len(file)), append(file, data...) }
	for y := 0; y < img.Rect.Dy(); y += rows {
		stream := jpegOf(tb, img.SubImage(image.Rect(0, y, img.Rect.Dx(), y+rows)))
		for s := range jpegSegments(stream) {
			switch {
			case s.marker == jpegQuant && y == 0:
				add(tagOldJPEGQuant, s.body[1:])
			case s.marker == jpegHuffman && y == 0:
				add(tagOldJPEGDC, s.body[1:29])
				add(tagOldJPEGAC, s.body[30:])
			case s.marker == jpegScanStart:
				add(tagStripOffsets, stream[s.end():len(stream)-2])
				tags[tagStripByteCounts] = append(tags[tagStripByteCounts], len(stream)-2-s.end())
			}
		}
	}
	order, entries := binary.LittleEndian, binary.LittleEndian.AppendUint16(nil, uint16(len(tags)))
	for _, tag := range slices.Sorted(maps.Keys(tags)) {
		value := tags[tag][0]
		if len(tags[tag]) > 1 {
			value = len(file)
			for _, number := range tags[tag] {
				file = order.AppendUint32(file, uint32(number))
			}
		}
		entries = order.AppendUint32(order.AppendUint16(order.AppendUint16(entries, tag), 4), uint32(len(tags[tag])))
		entries = order.AppendUint32(entries, uint32(value))
	}
	order.PutUint32(file[4:], uint32(len(file)))
	return slices.Concat(file, entries, make([]byte, 4))
}

func TestReadsOldStyleJPEGAsLibtiffDoes(t *testing.T) {
	want := rings(203, 151, 11)
	for _, rows := range []int{16, 160} {
		file := oldJPEGInTags(t, want, rows)
		wantImage(t, "ours", file, want, 0, unseen)
		wantImage(t, "libtiff's", written(t, save(t, t.TempDir(), "a.tif", file), "tiff2rgba SOURCE out.tif"),
			want, 0, unseen)
	}
}

func TestAJPEGsHeightMayFollowItsData(t *testing.T) {
	want := rings(203, 151, 11)
	whole := jpegOf(t, want)
	for _, stated := range []int{0, 0xffff, 7000} {
		f, _ := parseJPEG(bytes.Clone(whole))
		f.setHeight(stated)
		wantImage(t, fmt.Sprint(stated), slices.Insert(f.data, len(whole)-2, 0xff, 0xdc, 0, 4, 0, 151), want, 0, unseen)
	}
	arithmetic := written(t, save(t, t.TempDir(), "a.jpg", whole), "jpegtran -arithmetic -outfile out.jpg SOURCE")
	wantImage(t, "arithmetic", arithmetic, want, 0, unseen)
}

func TestMemoryIsWeighedFromTheHeader(t *testing.T) {
	t.Setenv("PATH", "")
	f, _ := parseJPEG(jpegOf(t, rings(16, 16, 9)))
	f.data[f.frame.at-3] = jpegProgressive
	f.setHeight(16800)
	binary.BigEndian.PutUint16(f.data[f.frame.at+3:], 10200)
	wantRefusal(t, f.data, "needs 817 MB of memory")
}

// onePagePDF has the images as /A, /B and so on, each given as its dictionary's entries and its data.
func onePagePDF(content string, images ...string) []byte {
	file, names := "", ""
	for i := 0; i < len(images); i += 2 {
		names += fmt.Sprintf("/%c %d 0 R", 'A'+i/2, 10+i)
		file += fmt.Sprintf("%d 0 obj <</Subtype/Image %s /Length %d>>\nstream\n%s\nendstream endobj\n", 10+i,
			images[i], len(images[i+1]), images[i+1])
	}
	return fmt.Appendf(nil, "%%PDF-1.5\n1 0 obj <</Pages 2 0 R>> endobj\n2 0 obj <</Contents 3 0 R /Resources "+
		"<</XObject <<%s>>>>>> endobj\n3 0 obj <<>>\nstream\n%s\nendstream endobj\n%strailer <</Root 1 0 R>>",
		names, content, file)
}

const (
	scanEntries = "/Width 100 /Height 100 /BitsPerComponent 8 "
	paintScan   = "q 12 0 0 12 0 0 cm /A Do Q "
)

func TestAPDFMayHaveALogo(t *testing.T) {
	want := rings(100, 100, 9)
	const logo, stencil = "/Width 2 /Height 1 /BitsPerComponent 8 /ColorSpace/DeviceGray", "/Width 8 /ImageMask true"
	page := func(content, other string) []byte {
		return onePagePDF(content, scanEntries+"/ColorSpace/DeviceGray", string(want.Pix), other, "ab")
	}
	for name, file := range map[string][]byte{
		"beside": page("q 3 0 0 2 0 13 cm /B Do Q "+paintScan, logo),
		"on":     page(paintScan+"2 0 0 1 10 0 cm /B Do", logo),
		"mask":   page(paintScan+"3 0 0 2 0 13 cm /B Do", stencil),
		"inline": page("q 1 0 0 1 0 13 cm BI /W 1 /H 1 ID ( EI Q "+paintScan, logo),
	} {
		wantImage(t, name, file, want, 600, 0)
	}
	// A second card, a patch over a print, and a layer of ink.
	for _, file := range [][]byte{page(paintScan+"12 0 0 12 0 13 cm /B Do", logo),
		page(paintScan+"4 0 0 4 4 4 cm /B Do", logo), page(paintScan+"1 0 0 1 4 4 cm /B Do", stencil)} {
		wantRefusal(t, file, "not one scanned image")
	}
}

func TestAPDFsColorsKeepTheirPolarity(t *testing.T) {
	want, negative := rings(100, 100, 9), rings(100, 100, 9)
	invert(negative.Pix)
	source, ramp := save(t, t.TempDir(), "a.pgm", EncodePGM(want)), ""
	for i := range 256 {
		ramp += fmt.Sprintf("\\%03o", 255-i)
	}
	for entries, data := range map[string][]byte{
		"/ColorSpace[/Indexed/DeviceGray 255(" + ramp + ")]":              negative.Pix,
		"/ColorSpace[/Separation/Black/DeviceGray null]/Filter/DCTDecode": jpegOf(t, negative),
		"/ColorSpace/DeviceGray/Decode[1 0]":                              negative.Pix,
		"/ColorSpace/DeviceCMYK": load(t,
			convert(t, source, "-colorspace CMYK -depth 8 a.cmyk")),
		"/ColorSpace/DeviceCMYK/Decode[1 0 1 0 1 0 1 0]/Filter/DCTDecode": load(t,
			convert(t, source, "-colorspace CMYK -quality 95 a.jpg")),
		"/Filter/JPXDecode": written(t, source, "opj_compress -n 3 -i SOURCE -o out.jp2"),
	} {
		wantImage(t, fmt.Sprintf("%.40s", entries), onePagePDF(paintScan, scanEntries+entries, string(data)), want, 600,
			unseen)
	}
}

func TestReadsJPEG2000WithItsResolution(t *testing.T) {
	want := rings(100, 100, 9)
	source := save(t, t.TempDir(), "a.pgm", EncodePGM(want))
	deep := convert(t, source, "-depth 16 a.ppm")
	wantImage(t, "color", written(t, deep, "opj_compress -n 3 -i SOURCE -o out.j2k"), want, 0, 0)
	file := written(t, source, "opj_compress -n 3 -i SOURCE -o out.jp2")
	wantRefusal(t, file[:len(file)/2], "JPEG 2000 image is damaged")

	// 23622 pixels a meter down and 11811 across.
	const resolution = "\x00\x00\x00\x1ares \x00\x00\x00\x12resc\x5c\x46\x00\x01\x2e\x23\x00\x01\x00\x00"
	at := bytes.Index(file, []byte("jp2h"))
	file[at-1] += byte(len(resolution))
	file = slices.Insert(file, bytes.Index(file, []byte("jp2c"))-4, []byte(resolution)...)
	wantImage(t, "oblong", file, gray.Reduce(want, 1, 2), 300, 0)
	t.Setenv("PATH", "")
	wantRefusal(t, file, "Install the package libopenjp2-tools")
}

func bigEndian(pairs ...int) (data []byte) {
	for ; len(pairs) > 0; pairs = pairs[2:] {
		data = append(data, binary.BigEndian.AppendUint64(nil, uint64(pairs[1]))[8-pairs[0]:]...)
	}
	return data
}

// fir2005 holds a right index finger at 197 pixels a centimeter, count times; raw unless coded is given.
func fir2005(count, cbeffBytes int, img *image.Gray, coded []byte) []byte {
	compression := 2
	if coded == nil {
		compression, coded = 0, img.Pix
	}
	view := append(bigEndian(4, 14+len(coded), 1, 2, 4, 0, 2, img.Rect.Dx(), 2, img.Rect.Dy(), 1, 0), coded...)
	return slices.Concat([]byte("FIR\x00010\x00"), bigEndian(6, 32+cbeffBytes+count*len(view), cbeffBytes, 0, 4, 31,
		1, count, 1, 2, 4, 0, 2, 197, 2, 197, 1, 8, 1, compression, 2, 0), bytes.Repeat(view, count))
}

// fir2011 holds a PNG image at 1000 ppi, after a quality block and a certification block.
func fir2011(img *image.Gray, coded []byte) []byte {
	return slices.Concat([]byte("FIR\x00020\x00"), bigEndian(4, 66+len(coded), 2, 1, 1, 1, 1, 1, 4, 50+len(coded),
		7, 0, 7, 0, 1, 1, 5, 0, 1, 1, 3, 0, 1, 2, 1, 0, 1, 1, 4, 0, 2, 1000, 2, 1000, 1, 8, 1, 6, 1, 0,
		2, img.Rect.Dx(), 2, img.Rect.Dy(), 4, len(coded)), coded)
}

func TestReadsFingerImageRecords(t *testing.T) {
	want := rings(96, 88, 9)
	wantImage(t, "2005", fir2005(1, 0, want, nil), want, 500.38, 0)
	wantImage(t, "INCITS", fir2005(1, 4, want, nil), want, 500.38, 0)
	wantImage(t, "2011", fir2011(want, EncodePNG(want, 0)), want, 1000, 0)
	wantRefusal(t, fir2011(want, EncodePNG(want, 500)), "states 1000 ppi, and the image in it 500")
	wantRefusal(t, fir2005(2, 0, want, nil), "holds 2 images")
	wantRefusal(t, fir2005(1, 0, want, nil)[:999], "cut short")

	coded := samples(t)["WSQ"]
	for name, warnings := range map[string]int{"02.fir": 0, "07.fir": 1, "print.fir": 0} {
		got, findings, err := ReadPrint(save(t, t.TempDir(), name, fir2005(1, 0, want, coded)))
		if err != nil || len(findings) != warnings || !bytes.Equal(got.WSQ, coded) {
			t.Errorf("%s: %v, %v", name, findings, err)
		}
	}
}

func TestAWSQWithoutItsThirdBlockIsReadButNotKept(t *testing.T) {
	whole := samples(t)["WSQ"]
	want, _ := wsq.DecodeGray(whole)
	file := slices.Concat(whole[:bytes.LastIndex(whole, []byte("\xff\xa3"))], []byte("\xff\xa1"))
	got, findings, err := ReadPrint(save(t, t.TempDir(), "01.wsq", file))
	if err != nil || got.WSQ != nil || !slices.Contains(findings, CoarseWSQ()) || meanDifference(got.Gray, want) > 5 {
		t.Errorf("%v, %v", findings, err)
	}
}

func TestReadsThePublicCases(t *testing.T) {
	for name, want := range map[string]struct {
		width, height int
		ppi           float64
	}{
		"bigtiff.tif": {425, 440, 0}, "jpeg-tiles.tif": {425, 440, 0}, "old-style-jpeg.tif": {500, 500, 500},
		"height-in-dnl-0.jpg": {500, 500, 500}, "height-in-dnl-ffff.jpg": {500, 500, 500},
		"jpeg2000.pdf": {4050, 4100, 500}, "iso-19794-4.fir": {800, 750, 500}, "no-third-block.wsq": {800, 750, 500},
	} {
		doc, err := Open(testkit.Shared(t, "cases", "images", name))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := doc.Page(1); err != nil || got.Gray.Rect.Size() != image.Pt(want.width, want.height) ||
			got.PPI != want.ppi {
			t.Errorf("%s: %v ppi, %v", name, got.PPI, err)
		}
	}
}
