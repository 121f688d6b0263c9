package wsq

import (
	"bytes"
	"errors"
	"image"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"livescan/internal/testkit"
	"livescan/wsq/internal/wavelet"
)

func corpusHeadersAndFidelity(t *testing.T) {
	rows := strings.Split(strings.TrimSpace(string(readFile(t, testkit.Shared(t, "corpus", "expected", "wsq.tsv")))),
		"\n")[1:]
	if testing.Short() {
		rows = rows[len(rows)-8:]
	}
	for _, row := range rows {
		cells := strings.Split(row, "\t")
		number := func(i int) float64 { n, _ := strconv.ParseFloat(cells[i], 64); return max(n, 0) }
		file := readFile(t, testkit.Shared(t, "corpus", cells[0]))
		want := Header{Width: int(number(1)), Height: int(number(2)), PPI: int(number(3))}
		if got, err := ReadHeader(file); got != want || err != nil {
			t.Errorf("%s: header %v, error %v; want %v", cells[0], got, err, want)
		}
		if img := decode(t, file); number(5) > 0 {
			original := testkit.PNG(t, testkit.Shared(t, "corpus", "wsq", "nist-originals", stem(cells[0])+".png"))
			if got := psnr(original, img); math.Abs(got-number(5)) > 0.01 {
				t.Errorf("%s: PSNR %.3f dB, NBIS's is %s", cells[0], got, cells[5])
			}
		}
	}
}

func TestFormatIsRegistered(t *testing.T) {
	file := encode(t, ridges(120, 90), nil)
	config, name, err := image.DecodeConfig(bytes.NewReader(file))
	if err != nil || name != "wsq" || config.Width != 120 || config.Height != 90 {
		t.Errorf("config %v, format %q, error %v", config, name, err)
	}
	img, _, err := image.Decode(iotest.OneByteReader(bytes.NewReader(file)))
	if err != nil || !bytes.Equal(img.(*image.Gray).Pix, decode(t, file).Pix) {
		t.Errorf("image.Decode differs from DecodeGray; error %v", err)
	}
}

func TestDecodeReturnsTheReadersError(t *testing.T) {
	file := encode(t, ridges(300, 300), nil)
	for _, n := range []int{0, 300, len(file) - 1} {
		img, err := Decode(io.MultiReader(bytes.NewReader(file[:n]), iotest.ErrReader(io.ErrClosedPipe)))
		if img != nil || !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("after %d bytes: error %v", n, err)
		}
	}
}

func TestAppendPixelsKeepsWhatIsThere(t *testing.T) {
	file := encode(t, ridges(100, 90), nil)
	want := append([]byte("P5"), decode(t, file).Pix...)
	for _, room := range []int{0, len(want)} {
		if got, err := AppendPixels(append(make([]byte, 0, room), "P5"...), file); err != nil ||
			!bytes.Equal(got, want) {
			t.Errorf("with room for %d: wrong bytes, error %v", room, err)
		}
	}
}

func TestResolutionComesFromNISTsComment(t *testing.T) {
	img := ridges(100, 100)
	unknown := encode(t, img, nil)
	comment := func(at int, text string) []byte {
		return edit(func(p [][]byte) { p[at] = append(segment(markerComment, text), p[at]...) }).of(t, unknown)
	}
	for name, c := range map[string]struct {
		file []byte
		want int
	}{
		"unknown":          {unknown, 0},
		"stated":           {encode(t, img, &Options{PPI: 1000}), 1000},
		"after the blocks": {comment(atEnd, "NIST_COM 2\nPPI 500"), 500},
		"CRLF and NUL":     {comment(atFilters, "NIST_COM 2\r\nPPI 500\r\n\x00"), 500},
		"someone's note":   {comment(atFilters, "scanned at\nPPI 300"), 0},
		"not a number":     {comment(atFilters, "NIST_COM 2\nPPI high"), 0},
	} {
		if header, err := ReadHeader(c.file); err != nil || header.PPI != c.want {
			t.Errorf("%s: header %v, error %v", name, header, err)
		}
	}
}

func TestOtherEncodersLayoutsGiveTheSamePixels(t *testing.T) {
	file := encode(t, ridges(200, 180), nil)
	want := decode(t, file).Pix
	const blockHeaderLen = 5
	for name, change := range map[string]edit{
		"no comment":     replace(atComment, nil),
		"long comment":   replace(atComment, segment(markerComment, strings.Repeat("\xff\xa1", 30000))),
		"late comment":   func(p [][]byte) { p[atBlock3] = append(p[atBlock3], p[atComment]...) },
		"frame first":    func(p [][]byte) { p[atComment], p[atFrame] = p[atFrame], p[atComment] },
		"encoder zero":   overwrite(atFrame, 16, 0),
		"trailing bytes": replace(atEnd, []byte("\xff\xa1\x1c\x00more")),
		"fill bytes": func(p [][]byte) {
			for i := range p[:atEnd] {
				p[i] = append(p[i], 0xFF, 0xFF)
			}
		},
		"both tables in one segment": func(p [][]byte) {
			p[atCodes0], p[atCodes1] = segment(markerCodes, string(p[atCodes0][4:])+string(p[atCodes1][4:])), nil
		},
		"table defined again": func(p [][]byte) { p[atCodes1][4], p[atBlock2][4], p[atBlock3][4] = 0, 0, 0 },
		"four blocks":         func(p [][]byte) { p[atBlock3] = append(p[atBlock3], p[atBlock3][:blockHeaderLen]...) },
		"restart": func(p [][]byte) {
			p[atComment] = segment(markerRestartInterval, "\x10\x00")
			p[atBlock3] = slices.Concat([]byte{0xFF, markerFirstRestart}, p[atBlock3][blockHeaderLen:])
		},
	} {
		img, err := Decode(bytes.NewReader(change.of(t, file)))
		if err != nil || !bytes.Equal(img.(*image.Gray).Pix, want) {
			t.Errorf("%s: wrong pixels, error %v", name, err)
		}
	}
}

func TestDamageIsNamed(t *testing.T) {
	file := encode(t, ridges(200, 180), nil)
	for name, c := range map[string]struct {
		change edit
		want   error
	}{
		"JPEG":                    {overwrite(0, 1, 0xD8), errNotWSQ},
		"unknown marker":          {overwrite(atBins, 1, 0xC0), errMarker},
		"stray byte":              {replace(atComment, append(segment(markerComment, ""), 0)), errMarker},
		"length below two":        {overwrite(atComment, 2, 0, 1), errMarker},
		"restart outside a block": {replace(atComment, []byte{0xFF, markerFirstRestart}), errMarker},
		"no frame":                {replace(atFrame, nil), errFrame},
		"short frame":             {replace(atFrame, segment(markerFrame, "abc")), errFrame},
		"two frames":              {func(p [][]byte) { p[atComment] = p[atFrame] }, errFrame},
		"no width":                {declare(0, 180), errFrame},
		"no filters":              {replace(atFilters, nil), errFilters},
		"empty filter":            {overwrite(atFilters, 4, 0, 0), errFilters},
		"long filter":             {overwrite(atFilters, 4, 33), errFilters},
		"mixed parity":            {overwrite(atFilters, 4, 8), errFilters},
		"missing taps":            {overwrite(atFilters, 4, 31), errFilters},
		"no bins":                 {replace(atBins, nil), errBins},
		"short bins":              {replace(atBins, segment(markerBins, "abc")), errBins},
		"no table":                {replace(atCodes1, nil), errCodes},
		"table number":            {overwrite(atCodes0, 4, 8), errCodes},
		"block's table number":    {overwrite(atBlock1, 4, 200), errCodes},
		"over-full table":         {overwrite(atCodes0, 5, 3), errCodes},
		"invalid symbol":          {overwrite(atCodes0, 21, 0), errBlock},
		"missing block":           {replace(atBlock2, nil), errTooLittle},
		"larger than its data":    {declare(201, 180), errTooLittle},
		"smaller than its data":   {declare(200, 170), errTooMuch},
		"repeated block":          {func(p [][]byte) { p[atBlock3] = append(p[atBlock3], p[atBlock2]...) }, errTooMuch},
		"endless empty blocks":    {replace(atEnd, bytes.Repeat(segment(markerBlock, "\x00"), 2000)), errTooMuch},
	} {
		if _, err := DecodeGray(c.change.of(t, file)); !errors.Is(err, c.want) {
			t.Errorf("%s: error %v, want %v", name, err, c.want)
		}
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	file := encode(t, ridges(100, 100), nil)
	for n := len(signature); n < len(file); n++ {
		if _, err := Decode(bytes.NewReader(file[:n])); !errors.Is(err, errCutShort) {
			t.Fatalf("%d of %d bytes: error %v", n, len(file), err)
		}
	}
}

func TestOnlyOneEncodersShortBlocksAreCompleted(t *testing.T) {
	var e encoder
	e.transform(ridges(256, 256))
	for k := range wavelet.SentBands {
		e.bins.width[k], e.bins.zero[k] = 1, 1
	}
	withZeros := func(counts ...int) []byte {
		for i, count := range counts {
			e.blocks[i].Reset(0)
			e.blocks[i].Quantize(make([]float32, count), 1, 1)
			e.blocks[i].Close()
		}
		e.assemble(Options{})
		return e.file
	}
	const first, second, third = 4096, 12288, 32768
	want := decode(t, withZeros(first, second, third)).Pix
	if !bytes.Equal(decode(t, withZeros(first, second-first, third-second-first)).Pix, want) {
		t.Error("what is missing is not zeros")
	}
	for _, counts := range [][]int{{first, second, third - second - first},
		{first, second - first, third - second - first + 1}} {
		if _, err := DecodeGray(withZeros(counts...)); !errors.Is(err, errTooLittle) {
			t.Errorf("blocks of %v: error %v", counts, err)
		}
	}
}
