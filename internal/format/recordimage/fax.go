package recordimage

import (
	"bytes"
	"image"

	"golang.org/x/image/ccitt"
)

func decodeGroup4(data []byte, info Info) (image.Image, error) {
	img := image.NewGray(image.Rect(0, 0, info.Width, info.Height))
	return img, ccitt.DecodeIntoGray(img, bytes.NewReader(data), ccitt.MSB, ccitt.Group4, nil)
}
