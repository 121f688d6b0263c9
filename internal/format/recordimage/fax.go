package recordimage

import (
	"bytes"
	"encoding/binary"
	"image"
	"slices"

	"golang.org/x/image/ccitt"
	"golang.org/x/image/tiff"
)

func decodeGroup4(data []byte, info Info) (image.Image, error) {
	img := image.NewGray(image.Rect(0, 0, info.Width, info.Height))
	return img, ccitt.DecodeIntoGray(img, bytes.NewReader(data), ccitt.MSB, ccitt.Group4, nil)
}

// decodeTIFF reads the TIFF file in which many writers wrap a Group 4 signature.
func decodeTIFF(data []byte) (image.Image, error) {
	const (
		compressionTag, group3, group4 = 259, 3, 4
		photometricTag, blackIsZero    = 262, 1
	)
	img, err := tiff.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	// Package tiff paints a fax's white runs white even where the file says that they are black.
	compression := tiffShort(data, compressionTag)
	if plane, ok := img.(*image.Gray); ok && (compression == group3 || compression == group4) &&
		tiffShort(data, photometricTag) == blackIsZero {
		plane.Pix = inverted(plane.Pix)
	}
	return img, nil
}

// tiffShort returns a 16-bit value of the first directory of a file that has decoded, or 0.
func tiffShort(data []byte, tag uint16) uint16 {
	const entrySize = 12
	var order binary.ByteOrder = binary.BigEndian
	if data[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := data[order.Uint32(data[4:]):]
	for entry := range slices.Chunk(directory[2:][:entrySize*int(order.Uint16(directory))], entrySize) {
		if order.Uint16(entry) == tag {
			return order.Uint16(entry[8:])
		}
	}
	return 0
}
