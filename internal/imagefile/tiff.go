package imagefile

import (
	"golang.org/x/image/tiff"
)

func decodeTIFF(data []byte) (stored, error) {
	pixels, err := decodeWith(data, tiff.DecodeConfig, tiff.Decode)
	return stored{pixels, exifMetadata(data)}, err
}
