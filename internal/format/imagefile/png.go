package imagefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/png"
	"io"
	"iter"
	"math"
	"slices"

	"livescan/internal/pixel/gray"
)

const pngSignature = "\x89PNG\r\n\x1a\n"

// pngFile is the chunks of a PNG file that matter here.
type pngFile struct {
	header         []byte
	data           [][]byte
	physical, exif metadata
	colorKey       bool
}

// decodePNG reads what scanners write by itself, and leaves palettes,
// interlacing, color keys and depths under 8 bits to image/png.
func decodePNG(data []byte) (stored, error) {
	file, err := readPNGChunks(data)
	if err != nil {
		return stored{}, err
	}
	picture := stored{meta: file.physical.orElse(file.exif)}
	depth, colorType, methods := file.header[8], file.header[9], file.header[10:]
	channels := map[byte]int{0: 1, 4: 2, 2: 3, 6: 4}[colorType]
	if channels == 0 || depth != 8 && depth != 16 || string(methods) != "\x00\x00\x00" || file.colorKey {
		picture.gray, err = decodeWith(data, png.DecodeConfig, png.Decode)
		return picture, err
	}
	width, height := file.size()
	if picture.gray, err = blank(width, height, len(data)); err != nil {
		return stored{}, err
	}
	rows := rowFormat{sampleLayout: sampleLayout{channels, int(depth / 8)}, predictor: pngPredictor}
	return picture, rows.fill(picture.gray, func(w io.Writer) error { return writePNGData(w, file.data) })
}

func (f pngFile) size() (width, height int) {
	return int(binary.BigEndian.Uint32(f.header)), int(binary.BigEndian.Uint32(f.header[4:]))
}

func readPNGChunks(data []byte) (pngFile, error) {
	var file pngFile
	for rest := data[len(pngSignature):]; len(rest) >= 12; {
		length := uint64(binary.BigEndian.Uint32(rest))
		if length > uint64(len(rest)-12) {
			break
		}
		kind, body := string(rest[4:8]), rest[8:8+length]
		if file.header == nil {
			if kind != "IHDR" || length != 13 {
				return file, errors.New("its header is missing")
			}
			file.header = body
			if err := checkSize(file.size()); err != nil {
				return file, err
			}
		}
		if crc32.ChecksumIEEE(rest[4:8+length]) != binary.BigEndian.Uint32(rest[8+length:]) {
			return file, errors.New("a checksum is wrong")
		}
		if kind == "IEND" {
			return file, nil
		}
		file.add(kind, body)
		rest = rest[12+length:]
	}
	return file, io.ErrUnexpectedEOF
}

func (f *pngFile) add(kind string, body []byte) {
	const perMeter = 1
	switch {
	case kind == "IDAT":
		f.data = append(f.data, body)
	case kind == "tRNS":
		f.colorKey = true
	case kind == "eXIf":
		f.exif = exifMetadata(body)
	case kind == "pHYs" && len(body) == 9 && body[8] == perMeter:
		f.physical.xPPI = float64(binary.BigEndian.Uint32(body)) * metersPerInch
		f.physical.yPPI = float64(binary.BigEndian.Uint32(body[4:])) * metersPerInch
	}
}

// EncodePNG returns img as a PNG file that states ppi, unless that is 0. The image must not be empty.
func EncodePNG(img *image.Gray, ppi float64) []byte {
	return AppendPNG(make([]byte, 0, img.Rect.Dx()*img.Rect.Dy()), img, ppi)
}

// AppendPNG is EncodePNG for callers that reuse a buffer.
func AppendPNG(file []byte, img *image.Gray, ppi float64) []byte {
	number := func(n int) []byte { return binary.BigEndian.AppendUint32(nil, uint32(n)) }
	file = appendChunk(append(file, pngSignature...), "IHDR",
		slices.Concat(number(img.Rect.Dx()), number(img.Rect.Dy()), []byte{8, 0, 0, 0, 0}))
	if ppi > 0 {
		perMeter := number(int(math.Round(ppi / metersPerInch)))
		file = appendChunk(file, "pHYs", slices.Concat(perMeter, perMeter, []byte{1}))
	}
	file = closeChunk(appendZlib(openChunk(file, "IDAT"), filteredRows(img)), len(file))
	return appendChunk(file, "IEND", nil)
}

// WithPNGComment returns a file from EncodePNG with a comment in ASCII added.
func WithPNGComment(file []byte, comment string) []byte { return withText(file, "Comment\x00"+comment) }

const (
	endChunkBytes = 12
	fromCardText  = "Source\x00Ten-print card"
)

// MarkFromCard returns a file from EncodePNG with a last note that it was cut from a paper card.
func MarkFromCard(file []byte) []byte { return withText(file, fromCardText) }

func markedFromCard(file []byte) bool {
	return bytes.HasSuffix(file[:max(0, len(file)-endChunkBytes)], appendChunk(nil, "tEXt", []byte(fromCardText)))
}

func withText(file []byte, text string) []byte {
	end := len(file) - endChunkBytes
	return append(appendChunk(slices.Clip(file[:end]), "tEXt", []byte(text)), file[end:]...)
}

// filteredRows yields img in bands, each row as its difference from the one above.
func filteredRows(img *image.Gray) iter.Seq[[]byte] {
	const bandBytes = 128 << 10 // fits the processor's cache
	return func(yield func([]byte) bool) {
		size, height := 1+img.Rect.Dx(), img.Rect.Dy()
		rows := min(1+bandBytes/size, height)
		buffer, above := make([]byte, rows*size), make([]byte, size-1)
		for y := 0; y < height; {
			band := buffer[:min(rows, height-y)*size]
			for coded := range slices.Chunk(band, size) {
				coded[0] = filterUp
				subtractRows(coded[1:], gray.Row(img, y), above)
				above, y = gray.Row(img, y), y+1
			}
			if !yield(band) {
				return
			}
		}
	}
}

func appendChunk(file []byte, kind string, body []byte) []byte {
	return closeChunk(append(openChunk(file, kind), body...), len(file))
}

func openChunk(file []byte, kind string) []byte { return append(append(file, 0, 0, 0, 0), kind...) }

// closeChunk gives the chunk that was opened at start its length and checksum.
func closeChunk(file []byte, start int) []byte {
	binary.BigEndian.PutUint32(file[start:], uint32(len(file)-start-8))
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[start+4:]))
}
