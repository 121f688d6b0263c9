package imagefile

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"image/jpeg"

	"livescan/internal/format/imagefile/internal/jpegluma"
)

const (
	jpegJFIF      = 0xe0
	jpegExif      = 0xe1
	jpegScanStart = 0xda
)

func decodeJPEG(data []byte) (stored, error) {
	pixels, err := jpegPixels(data)
	return stored{pixels, jpegMetadata(data)}, err
}

// jpegPixels reads what scanners write by itself, and leaves progressive, RGB, CMYK and damaged files to image/jpeg.
func jpegPixels(data []byte) (*image.Gray, error) {
	declared, err := jpeg.DecodeConfig(bytes.NewReader(data))
	hasLuma := declared.ColorModel == color.GrayModel || declared.ColorModel == color.YCbCrModel
	if err == nil && hasLuma && checkSize(declared.Width, declared.Height) == nil {
		if pixels := jpegluma.Decode(data); pixels != nil {
			return packed(pixels), nil
		}
	}
	return decodeWith(data, jpeg.DecodeConfig, jpeg.Decode)
}

func jpegMetadata(data []byte) metadata {
	var jfif, exif metadata
	for rest := data[2:]; len(rest) >= 4 && rest[0] == 0xff && rest[1] != jpegScanStart; {
		if rest[1] == 0xff { // a fill byte
			rest = rest[1:]
			continue
		}
		end := 2 + int(binary.BigEndian.Uint16(rest[2:]))
		if end < 4 || end > len(rest) {
			break
		}
		switch body := rest[4:end]; {
		case rest[1] == jpegJFIF && len(body) >= 12 && bytes.HasPrefix(body, []byte("JFIF\x00")):
			perInch := map[byte]float64{1: 1, 2: centimetersPerInch}[body[7]]
			jfif.xPPI = float64(binary.BigEndian.Uint16(body[8:])) * perInch
			jfif.yPPI = float64(binary.BigEndian.Uint16(body[10:])) * perInch
		case rest[1] == jpegExif && bytes.HasPrefix(body, []byte(exifPrefix)):
			exif = exifMetadata(body)
		}
		rest = rest[end:]
	}
	if IsPlaceholderPPI(jfif.xPPI) {
		return exif.orElse(jfif)
	}
	return jfif.orElse(exif)
}
