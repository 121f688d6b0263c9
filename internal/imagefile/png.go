package imagefile

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/png"
	"io"
	"math"
	"slices"

	"livescan/internal/gray"
	"livescan/internal/imagefile/internal/inflate"
)

const pngSignature = "\x89PNG\r\n\x1a\n"

// pngFile is the chunks of a PNG file that matter here.
type pngFile struct {
	header         []byte
	data           [][]byte
	physical, exif metadata
	colourKey      bool
}

// decodePNG reads what scanners write by itself, and leaves palettes,
// interlacing, colour keys and depths under 8 bits to image/png.
func decodePNG(data []byte) (stored, error) {
	file, err := readPNGChunks(data)
	if err != nil {
		return stored{}, err
	}
	picture := stored{meta: file.physical.orElse(file.exif)}
	depth, colourType, methods := file.header[8], file.header[9], file.header[10:]
	channels := map[byte]int{0: 1, 4: 2, 2: 3, 6: 4}[colourType]
	if channels == 0 || depth != 8 && depth != 16 || string(methods) != "\x00\x00\x00" || file.colourKey {
		picture.gray, err = decodeWith(data, png.DecodeConfig, png.Decode)
		return picture, err
	}
	width, height := file.size()
	if picture.gray, err = blank(width, height, len(data)); err != nil {
		return stored{}, err
	}
	rows := rowFormat{sampleLayout{channels, int(depth / 8)}, pngPredictor}
	return picture, rows.fill(picture.gray, func(w io.Writer) error { return inflate.ZlibUnverified(w, file.data...) })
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
	const perMetre = 1
	switch {
	case kind == "IDAT":
		f.data = append(f.data, body)
	case kind == "tRNS":
		f.colourKey = true
	case kind == "eXIf":
		f.exif = exifMetadata(body)
	case kind == "pHYs" && len(body) == 9 && body[8] == perMetre:
		f.physical.xPPI = float64(binary.BigEndian.Uint32(body)) * metresPerInch
		f.physical.yPPI = float64(binary.BigEndian.Uint32(body[4:])) * metresPerInch
	}
}

// EncodePNG returns img as a PNG file that states ppi, unless that is 0. The image must not be empty.
func EncodePNG(img *image.Gray, ppi float64) []byte {
	number := func(n int) []byte { return binary.BigEndian.AppendUint32(nil, uint32(n)) }
	file := appendChunk([]byte(pngSignature), "IHDR", slices.Concat(number(img.Rect.Dx()), number(img.Rect.Dy()), []byte{8, 0, 0, 0, 0}))
	if ppi > 0 {
		perMetre := number(int(math.Round(ppi / metresPerInch)))
		file = appendChunk(file, "pHYs", slices.Concat(perMetre, perMetre, []byte{1}))
	}
	rows := compressRows(img)
	return appendChunk(appendChunk(slices.Grow(file, len(rows)+24), "IDAT", rows), "IEND", nil)
}

// WithPNGComment returns a file from EncodePNG with a comment in ASCII added.
func WithPNGComment(file []byte, comment string) []byte {
	const endChunk = 12
	end := len(file) - endChunk
	return append(appendChunk(slices.Clip(file[:end]), "tEXt", []byte("Comment\x00"+comment)), file[end:]...)
}

// compressRows searches for no repeats: ridges have next to none, and the search takes most of the time.
func compressRows(img *image.Gray) []byte {
	packed := bytes.NewBuffer(make([]byte, 0, img.Rect.Dx()*img.Rect.Dy()))
	writer, _ := zlib.NewWriterLevel(packed, zlib.HuffmanOnly)
	coded, above := make([]byte, 1+img.Rect.Dx()), make([]byte, img.Rect.Dx())
	coded[0] = filterUp
	for y := range img.Rect.Dy() {
		subtractRows(coded[1:], gray.Row(img, y), above)
		_, _ = writer.Write(coded) // a buffer cannot fail
		above = gray.Row(img, y)
	}
	_ = writer.Close()
	return packed.Bytes()
}

func appendChunk(file []byte, kind string, body []byte) []byte {
	file = binary.BigEndian.AppendUint32(file, uint32(len(body)))
	start := len(file)
	file = append(append(file, kind...), body...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[start:]))
}
