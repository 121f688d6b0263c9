package imagefile

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/jpeg"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"

	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
	"livescan/wsq"
)

// unseen is a mean difference that nobody can see: under 1% of the gray scale.
const unseen = 2

// rings looks like ridges around a point off the center, so that no turn or mirroring leaves it alike.
func rings(width, height int, period float64) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, width, height))
	for i := range img.Pix {
		distance := math.Hypot(float64(i%width)+0.5-0.3*float64(width), float64(i/width)+0.5-0.2*float64(height))
		img.Pix[i] = uint8(128 + 110*math.Cos(2*math.Pi*distance/period))
	}
	return img
}

func meanDifference(a, b *image.Gray) float64 {
	if a.Rect != b.Rect {
		return math.Inf(1)
	}
	total := 0.0
	for i := range a.Pix {
		total += math.Abs(float64(a.Pix[i]) - float64(b.Pix[i]))
	}
	return total / float64(len(a.Pix))
}

func save(t *testing.T, dir, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// convert has ImageMagick, an independent writer, make a file. The last of the words names it.
func convert(t *testing.T, source, words string) string {
	t.Helper()
	args := strings.Fields(words)
	command := exec.Command(testkit.Program(t, "convert"), append([]string{source}, args...)...)
	command.Dir = t.TempDir()
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("convert %s: %v: %s", words, err, output)
	}
	name := args[len(args)-1]
	return filepath.Join(command.Dir, name[strings.Index(name, ":")+1:])
}

func TestReadsWhatAnotherProgramWrites(t *testing.T) {
	want := rings(203, 151, 11)
	source := save(t, t.TempDir(), "source.pgm", EncodePGM(want))
	for _, c := range []struct {
		words     string
		tolerance float64
	}{
		{"a.png", 0}, {"-quality 91 a.png", 0}, {"-quality 92 a.png", 0}, {"-quality 93 PNG24:a.png", 0},
		{"-quality 94 a.png", 0},
		{"-quality 94 PNG24:a.png", 0}, {"PNG32:a.png", 0}, {"PNG48:a.png", 0}, {"PNG64:a.png", 0}, {"PNG8:a.png", 0},
		{"-define png:bit-depth=16 a.png", 0}, {"-define png:color-type=4 a.png", 0}, {"-interlace PNG a.png", 0},
		{"-quality 95 a.jpg", 2}, {"-type TrueColor -interlace JPEG -quality 95 a.jpg", 2},
		{"-colorspace CMYK -quality 95 a.jpg", 2},
		{"a.bmp", 0}, {"-type TrueColor BMP3:a.bmp", 0}, {"-type Palette -compress RLE BMP3:a.bmp", 2},
		{"-type TrueColorAlpha a.bmp", 0},
		{"-compress None a.tif", 0}, {"-compress LZW -define tiff:rows-per-strip=7 a.tif", 0},
		{"-type TrueColor -compress Zip a.tif", 0},
		{"-compress RLE a.tif", 0}, {"-depth 16 a.tif", 0},
		{"-depth 16 -type TrueColor -define tiff:endian=msb a.tif", 0},
		{"-type GrayscaleAlpha a.tif", 0}, {"-type TrueColorAlpha a.tif", 0}, {"-type Palette a.tif", 2},
		{"-define tiff:tile-geometry=64x64 a.tif", 0},
		{"-compress JPEG -define tiff:rows-per-strip=16 a.tif", 2}, {"-type TrueColor -compress JPEG a.tif", 2},
		{"-negate -define quantum:polarity=min-is-white a.tif", 0},
		{"TIFF64:a.tif", 0}, {"-define tiff:endian=msb -compress LZW -depth 16 TIFF64:a.tif", 0},
		{"-colorspace CMYK a.tif", 1}, {"-colorspace CMYK -compress JPEG a.tif", 2},
		{"-type TrueColor -interlace plane -compress LZW a.tif", 0}, {"-colorspace CMYK -interlace plane a.tif", 1},
		{"-type TrueColor -interlace plane -compress JPEG a.tif", 2},
		{"-compress JPEG -define tiff:tile-geometry=64x48 -quality 95 a.tif", 2},
		{"-negate -define quantum:polarity=min-is-white -compress JPEG a.tif", 2},
		{"-define tiff:fill-order=lsb -compress LZW a.tif", 0}, {"-depth 4 a.tif", 9},
		{"-depth 16 a.pgm", 0}, {"-compress None a.pgm", 0}, {"a.ppm", 0},
	} {
		path := convert(t, source, "-units PixelsPerInch -density 500 "+c.words)
		got, err := Read(path)
		if err != nil {
			t.Errorf("%s: %v", c.words, err)
			continue
		}
		if difference := meanDifference(got.Gray, want); difference > c.tolerance {
			t.Errorf("%s: pixels differ by %.2f", c.words, difference)
		}
		if got.PPI != 500 && !strings.HasSuffix(path, "m") {
			t.Errorf("%s: %v ppi", c.words, got.PPI)
		}
	}
}

func TestHonorsEveryOrientationAsAViewerDoes(t *testing.T) {
	source := save(t, t.TempDir(), "source.pgm", EncodePGM(rings(40, 30, 9)))
	for _, name := range strings.Fields(
		"TopLeft TopRight BottomRight BottomLeft LeftTop RightTop RightBottom LeftBottom") {
		tagged := convert(t, source, "-orient "+name+" a.tif")
		got, err := Read(tagged)
		want, _ := Read(convert(t, source, "-orient "+name+" -auto-orient a.pgm"))
		if err != nil || meanDifference(got.Gray, want.Gray) != 0 {
			t.Errorf("%s is not shown as a viewer shows it: %v", name, err)
		}
	}
}

func TestUndoesAMirroringThatExifStates(t *testing.T) {
	want := rings(48, 32, 12)
	var file bytes.Buffer
	if err := jpeg.Encode(&file, gray.Orient(want, 2), &jpeg.Options{Quality: 98}); err != nil {
		t.Fatal(err)
	}
	exif := exifPrefix +
		"MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x02\x00\x00\x00\x00\x00\x00"
	got, err := Decode(slices.Insert(file.Bytes(), 2,
		append([]byte{0xff, jpegExif, 0, byte(2 + len(exif))}, exif...)...))
	if err != nil || meanDifference(got.Gray, want) > unseen {
		t.Errorf("the print is still mirrored: %v", err)
	}
}

func TestTransparencyIsWhitePaper(t *testing.T) {
	for _, name := range []string{"PNG32:a.png", "PNG8:a.png", "-depth 8 a.tif"} {
		got, err := Read(convert(t, "xc:none", name))
		if err != nil || got.Gray.Pix[0] != 255 {
			t.Errorf("%s: %v, %v", name, got.Gray, err)
		}
	}
}

func TestOblongPixelsAreMadeSquareDownwards(t *testing.T) {
	want := rings(120, 90, 16)
	got, err := Read(convert(t, save(t, t.TempDir(), "a.pgm", EncodePGM(want)),
		"-resize 100%x200% -units PixelsPerInch -density 500x1000 a.tif"))
	if err != nil || got.PPI != 500 || meanDifference(got.Gray, want) > unseen {
		t.Errorf("%v ppi, %v", got.PPI, err)
	}
}

func TestEncodersGiveBackAnyPartOfAnImage(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	whole := image.NewGray(image.Rect(0, 0, 90, 90))
	for i := range whole.Pix {
		whole.Pix[i] = uint8(random.Uint32())
	}
	for range 30 {
		area := image.Rect(random.IntN(45), random.IntN(45), 45+random.IntN(45), 45+random.IntN(45))
		part := whole.SubImage(area).(*image.Gray)
		byStandardLibrary := testkit.PNG(t, save(t, t.TempDir(), "a.png", EncodePNG(part, 500)))
		pgm, err := Decode(EncodePGM(part))
		if want := gray.Crop(whole, area); err != nil ||
			meanDifference(pgm.Gray, want)+meanDifference(byStandardLibrary, want) != 0 {
			t.Fatalf("%v: %v", area, err)
		}
	}
}

func TestPaethAgreesWithItsDefinition(t *testing.T) {
	distance := func(a, b int32) int32 { return max(a-b, b-a) }
	for i := int32(0); i < 1<<24; i += 7 {
		left, up, corner := i&255, i>>8&255, i>>16
		want := left
		for _, other := range []int32{up, corner} {
			if distance(other, left+up-corner) < distance(want, left+up-corner) {
				want = other
			}
		}
		if got := paeth(left, up, corner); got != want {
			t.Fatalf("paeth(%d, %d, %d) = %d, want %d", left, up, corner, got, want)
		}
	}
}

func samples(tb testing.TB) map[string][]byte {
	img := rings(88, 88, 9)
	var asJPEG, asBMP, asTIFF, asWSQ bytes.Buffer
	for _, err := range []error{jpeg.Encode(&asJPEG, img, nil), bmp.Encode(&asBMP, img),
		tiff.Encode(&asTIFF, img, &tiff.Options{Compression: tiff.Deflate}), wsq.Encode(&asWSQ, img, nil)} {
		if err != nil {
			tb.Fatal(err)
		}
	}
	return map[string][]byte{
		"PNG": EncodePNG(img, 500), "PGM": EncodePGM(img), "JPEG": asJPEG.Bytes(), "BMP": asBMP.Bytes(),
		"TIFF": asTIFF.Bytes(), "WSQ": asWSQ.Bytes(),
	}
}

func TestAFileCutShortIsRefusedByItsFormat(t *testing.T) {
	for name, data := range samples(t) {
		for length := 8; length < len(data)*3/4; length += 37 {
			if _, err := Decode(data[:length]); err == nil || !strings.Contains(err.Error(), name) {
				t.Fatalf("%s cut at %d: %v", name, length, err)
			}
		}
	}
}

func TestADeclaredSizeTakesNoMemory(t *testing.T) {
	hugeBMP := samples(t)["BMP"]
	binary.LittleEndian.PutUint64(hugeBMP[18:], 60000<<32|60000)
	hollowPNG := func(side uint32) []byte {
		header := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, side), side)
		return appendChunk(appendChunk([]byte(pngSignature), "IHDR", append(header, 8, 0, 0, 0, 0)), "IEND", nil)
	}
	for i, c := range []struct {
		data []byte
		want string
	}{
		{hugeBMP, "too large"}, {hollowPNG(1 << 31), "too large"}, {hollowPNG(13000), "cut short"},
		{[]byte("P5 99999999999999999999 9 255 "), "too large"}, {[]byte("P5 13000 13000 255 x"), "cut short"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Decode(c.data)
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), c.want) ||
			taken > 1<<20 {
			t.Errorf("case %d: %v after taking %d bytes", i, err, taken)
		}
	}
}

func FuzzPages(f *testing.F) {
	for _, data := range samples(f) {
		f.Add(data)
	}
	f.Add(fir2005(1, 0, rings(8, 8, 4), nil))
	f.Add(fir2011(rings(8, 8, 4), EncodePNG(rings(8, 8, 4), 0)))
	f.Add(oldJPEGInTags(f, rings(16, 16, 9), 8))
	f.Setenv("PATH", "")
	f.Add(stripPDF(rings(8, 8, 4), "q 8 0 0 4 0 4 cm /A Do Q 8 0 0 4 0 0 cm /B Do"))
	f.Fuzz(func(t *testing.T, data []byte) {
		doc, err := OpenBytes("fuzz", data)
		if err != nil {
			return
		}
		img, err := doc.Page(doc.Pages())
		if err == nil && (img.Gray.Rect.Empty() || len(img.Gray.Pix) != img.Gray.Rect.Dx()*img.Gray.Rect.Dy()) {
			t.Errorf("%v with %d pixels", img.Gray.Rect, len(img.Gray.Pix))
		}
	})
}
