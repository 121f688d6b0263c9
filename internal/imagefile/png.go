package imagefile

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/png"
	"iter"
	"math"
	"slices"
)

const (
	pngSignature = "\x89PNG\r\n\x1a\n"
	// pngHeaderEnd is where the chunk after IHDR begins.
	pngHeaderEnd = len(pngSignature) + 12 + 13
)

func decodePNG(data []byte) (stored, error) {
	pixels, err := decodeWith(data, png.DecodeConfig, png.Decode)
	return stored{pixels, pngMetadata(data)}, err
}

// pngChunks yields each whole chunk's type and body.
func pngChunks(data []byte) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		for rest := data[len(pngSignature):]; len(rest) >= 12; {
			length := uint64(binary.BigEndian.Uint32(rest))
			if length > uint64(len(rest)-12) || !yield(string(rest[4:8]), rest[8:8+length]) {
				return
			}
			rest = rest[12+length:]
		}
	}
}

func pngMetadata(data []byte) metadata {
	var physical, exif metadata
	for kind, body := range pngChunks(data) {
		switch {
		case kind == "pHYs" && len(body) == 9 && body[8] == 1:
			physical.xPPI = float64(binary.BigEndian.Uint32(body)) * metresPerInch
			physical.yPPI = float64(binary.BigEndian.Uint32(body[4:])) * metresPerInch
		case kind == "eXIf":
			exif = exifMetadata(body)
		}
	}
	return physical.orElse(exif)
}

// EncodePNG returns img as a PNG file that states ppi, unless that is 0. The image must not be empty.
func EncodePNG(img *image.Gray, ppi float64) []byte {
	var file bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestSpeed}
	_ = encoder.Encode(&file, img) // a buffer cannot fail
	if ppi <= 0 || file.Len() < pngHeaderEnd {
		return file.Bytes()
	}
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(ppi/metresPerInch)))
	return slices.Insert(file.Bytes(), pngHeaderEnd, appendChunk(nil, "pHYs", slices.Concat(perMetre, perMetre, []byte{1}))...)
}

func appendChunk(file []byte, kind string, body []byte) []byte {
	file = binary.BigEndian.AppendUint32(file, uint32(len(body)))
	start := len(file)
	file = append(append(file, kind...), body...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[start:]))
}
