package imagefile

import (
	"bytes"
	"errors"
	"image"
	"io"
	"slices"

	"golang.org/x/image/tiff"

	"livescan/internal/sys/parallel"
)

// TIFF compression schemes.
const (
	tiffRaw        = 1
	tiffLZW        = 5
	tiffJPEG       = 7
	tiffDeflate    = 8
	tiffOldDeflate = 32946
)

// TIFF photometric interpretations.
const (
	blackIsZero = 1
	rgb         = 2
)

func decodeTIFF(data []byte) (stored, error) {
	pages, err := tiffPages(data)
	if err != nil {
		return stored{}, err
	}
	return pages[0].decode()
}

// tiffPages returns the directories that are pages and not thumbnails: at least one, or an error.
func tiffPages(data []byte) ([]directory, error) {
	const thumbnailOrMask = 1 | 4
	var pages []directory
	seen := map[uint32]bool{}
	d, ok := firstDirectory(data)
	for ok && !seen[d.offset] {
		if seen[d.offset] = true; len(seen) > 2*MaxPages {
			return nil, errTooManyPages()
		}
		if d.whole(tagSubfileType, 0)&thumbnailOrMask == 0 {
			pages = append(pages, d)
		}
		next := d.nextOffset()
		if next == 0 && len(pages) > 0 {
			return pages, nil
		}
		d, ok = d.at(next)
	}
	return nil, io.ErrUnexpectedEOF
}

// decode reads the strips that scanners write on all cores, and leaves tiles,
// palettes, fax coding and other depths to the library.
func (d directory) decode() (stored, error) {
	if err := checkSize(d.whole(tagWidth, 0), d.whole(tagHeight, 0)); err != nil {
		return stored{}, err
	}
	if d.whole(tagPlanar, 1) != 1 && d.whole(tagSamplesPerPixel, 1) > 1 {
		return stored{}, errors.New("its colors are in separate planes")
	}
	picture := stored{meta: d.metadata()}
	var err error
	if decodeStrip := d.stripDecoder(); decodeStrip != nil {
		picture.gray, err = d.decodeStrips(decodeStrip)
		return picture, err
	}
	img, err := tiff.Decode(io.NewSectionReader(pageView{d}, 0, int64(len(d.file))))
	if err != nil {
		return stored{}, err
	}
	picture.gray = toGray(img)
	return picture, nil
}

// pageView shows the file as if this directory were its first, the only one that the library reads.
type pageView struct{ directory }

func (v pageView) ReadAt(out []byte, offset int64) (int, error) {
	n, err := bytes.NewReader(v.file).ReadAt(out, offset)
	if header := [8]byte(v.file); offset >= 0 && offset < int64(len(header)) {
		v.order.PutUint32(header[4:], v.offset)
		copy(out, header[offset:])
	}
	return n, err
}

type stripDecoder func(out *image.Gray, strip []byte) error

// stripDecoder returns nil for a page that the library should read.
func (d directory) stripDecoder() stripDecoder {
	if d.whole(tagStripOffsets, 0) == 0 {
		return nil
	}
	compression := d.whole(tagCompression, tiffRaw)
	if compression == tiffJPEG {
		return d.decodeJPEGStrip
	}
	channels := map[int]int{blackIsZero: 1, rgb: 3}[d.whole(tagPhotometric, 0)]
	const straightAlpha = 2
	if channels > 0 && d.whole(tagExtraSamples, 0) == straightAlpha {
		channels++
	}
	prediction, known := map[int]predictor{1: noPredictor, 2: leftPredictor}[d.whole(tagPredictor, 1)]
	decompress := stripDecompressors[compression]
	plain := d.whole(tagBitsPerSample, 1) == 8 && d.whole(tagFillOrder, 1) == 1 && d.whole(tagSampleFormat, 1) == 1
	if !plain || !known || decompress == nil || channels == 0 || channels != d.whole(tagSamplesPerPixel, 1) {
		return nil
	}
	return func(out *image.Gray, strip []byte) error {
		return rowFormat{sampleLayout{channels, 1}, prediction}.fill(out,
			func(w io.Writer) error { return decompress(w, strip) })
	}
}

var stripDecompressors = map[int]func(io.Writer, []byte) error{
	tiffRaw: writeRaw, tiffLZW: writeLZW, tiffDeflate: writeInflated, tiffOldDeflate: writeInflated,
}

func writeRaw(w io.Writer, data []byte) error {
	_, err := w.Write(data)
	return err
}

func (d directory) decodeStrips(decodeStrip stripDecoder) (*image.Gray, error) {
	width, height := d.whole(tagWidth, 0), d.whole(tagHeight, 0)
	out, err := blank(width, height, len(d.file))
	if err != nil {
		return nil, err
	}
	rows := max(1, min(d.whole(tagRowsPerStrip, height), height))
	return out, parallel.For((height+rows-1)/rows, func(i int) error {
		strip := d.span(uint32(d.number(tagStripOffsets, i, 0)), uint64(d.number(tagStripByteCounts, i, 0)))
		return decodeStrip(out.SubImage(image.Rect(0, i*rows, width, (i+1)*rows)).(*image.Gray), strip)
	})
}

// decodeJPEGStrip reads a strip that is a JPEG stream, whose tables may be shared with the others.
func (d directory) decodeJPEGStrip(out *image.Gray, strip []byte) error {
	const markerSize = 2
	if len(strip) < markerSize {
		return io.ErrUnexpectedEOF
	}
	var colorSpace []byte
	if d.whole(tagPhotometric, 0) == rgb {
		colorSpace = []byte("\xff\xee\x00\x0eAdobe\x00\x64\x00\x00\x00\x00\x00") // says RGB, not YCbCr
	}
	tables, _ := d.value(tagJPEGTables)
	tables = bytes.TrimSuffix(bytes.TrimPrefix(tables, []byte("\xff\xd8")), []byte("\xff\xd9"))
	picture, err := decodeJPEG(slices.Concat(strip[:markerSize], colorSpace, tables, strip[markerSize:]))
	if err != nil {
		return err
	}
	if picture.gray.Rect.Dx() != out.Rect.Dx() || picture.gray.Rect.Dy() < out.Rect.Dy() {
		return errors.New("a strip has the wrong size")
	}
	copy(out.Pix[:out.Rect.Dx()*out.Rect.Dy()], picture.gray.Pix)
	return nil
}
