package imagefile

import (
	"encoding/binary"
	"errors"

	"github.com/jsummers/gobmp"
	"golang.org/x/image/bmp"
)

func decodeBMP(data []byte) (stored, error) {
	pixels, err := decodeWith(data, bmp.DecodeConfig, bmp.Decode)
	if errors.Is(err, bmp.ErrUnsupported) {
		// The slower library also reads run-length, 16-bit and OS/2 files.
		pixels, err = decodeWith(data, gobmp.DecodeConfig, gobmp.Decode)
	}
	return stored{gray: pixels, meta: bmpMetadata(data)}, err
}

func bmpMetadata(data []byte) metadata {
	const headerSizeAt, resolutionAt, windowsHeaderSize = 14, 38, 40
	if len(data) < resolutionAt+8 || binary.LittleEndian.Uint32(data[headerSizeAt:]) < windowsHeaderSize {
		return metadata{}
	}
	return metadata{
		xPPI: float64(binary.LittleEndian.Uint32(data[resolutionAt:])) * metersPerInch,
		yPPI: float64(binary.LittleEndian.Uint32(data[resolutionAt+4:])) * metersPerInch,
	}
}
