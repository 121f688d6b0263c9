package recordimage

import (
	"bytes"
	"image"

	"golang.org/x/image/ccitt"
	"golang.org/x/image/tiff"

	"livescan/internal/format/imagefile"
)

func decodeGroup4(data []byte, info Info) (image.Image, error) {
	img := image.NewGray(image.Rect(0, 0, info.Width, info.Height))
	return img, ccitt.DecodeIntoGray(img, bytes.NewReader(data), ccitt.MSB, ccitt.Group4, nil)
}

// decodeTIFF reads the TIFF file in which many writers wrap a Group 4 signature.
func decodeTIFF(data []byte) (image.Image, error) {
	img, err := tiff.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	// Package tiff paints a fax's white runs white even where the file says that they are black.
	if plane, ok := img.(*image.Gray); ok && imagefile.IsBlackIsZeroFax(data) {
		plane.Pix = inverted(plane.Pix)
	}
	return img, nil
}
