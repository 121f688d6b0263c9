// Package photo turns a camera's file into a JPEG that can go in a transaction.
package photo

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	_ "image/png" // a format that people bring
	"io"
	"os"
	"slices"

	"github.com/disintegration/imaging"

	"livescan/internal/sys/message"
)

// Limits on what is read; the largest phone cameras are within them.
const (
	MaxFileBytes = 64 << 20
	MaxPixels    = 110_000_000
)

const (
	// maxSide keeps a photo near half a megabyte, since receivers limit a file's size.
	maxSide = 2400
	quality = 92
)

// jfif is the header that ANSI/NIST asks of a JPEG and Go's encoder leaves out: version 1.02, square pixels.
const jfif = "\xff\xe0\x00\x10JFIF\x00\x01\x02\x00\x00\x01\x00\x01\x00\x00"

// Photo is an upright baseline JPEG in color that holds nothing but its pixels.
type Photo struct {
	JPEG          []byte
	Width, Height int
}

// Read reads a JPEG or PNG file.
func Read(path string) (Photo, error) {
	file, err := os.Open(path)
	if err != nil {
		return Photo{}, message.Errorf("The photo cannot be opened (%w). Check its name.", err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, MaxFileBytes+1))
	if err != nil {
		return Photo{}, message.Errorf("The photo cannot be read (%w). Choose a JPEG or PNG file.", err)
	}
	if len(data) > MaxFileBytes {
		return Photo{}, message.Errorf("The photo is over %d MB. Save it smaller.", MaxFileBytes>>20)
	}
	return convert(data)
}

// convert encodes the pixels anew, which is the sure way to lose every kind of metadata.
func convert(data []byte) (Photo, error) {
	config, format, err := image.DecodeConfig(bytes.NewReader(data))
	if err != nil || format != "jpeg" && format != "png" {
		return Photo{}, errors.New("This is not a JPEG or PNG photo. Set the camera to JPEG, or save the photo as one.")
	}
	if pixels := int64(config.Width) * int64(config.Height); pixels > MaxPixels || pixels == 0 {
		return Photo{}, message.Errorf("The photo is %d x %d pixels, and the limit is %d megapixels. Save it smaller.",
			config.Width, config.Height, MaxPixels/1_000_000)
	}
	img, err := imaging.Decode(bytes.NewReader(data), imaging.AutoOrientation(true))
	if err != nil {
		return Photo{}, message.Errorf("The photo is damaged (%w). Copy it from the camera again.", err)
	}
	return Encode(img)
}

// Encode makes a photo of an upright picture.
func Encode(img image.Image) (Photo, error) {
	if size := img.Bounds().Size(); max(size.X, size.Y) > maxSide {
		img = imaging.Fit(img, maxSide, maxSide, imaging.Lanczos)
	}
	if img.Bounds().Empty() {
		return Photo{}, errors.New("The photo is only a thin strip. Choose another.")
	}
	opaque := image.NewRGBA(image.Rectangle{Max: img.Bounds().Size()})
	draw.Draw(opaque, opaque.Rect, image.NewUniform(color.White), image.Point{}, draw.Src)
	draw.Draw(opaque, opaque.Rect, img, img.Bounds().Min, draw.Over)
	var encoded bytes.Buffer
	if err := jpeg.Encode(&encoded, opaque, &jpeg.Options{Quality: quality}); err != nil {
		return Photo{}, err
	}
	const startOfImage = 2
	return Photo{slices.Insert(encoded.Bytes(), startOfImage, []byte(jfif)...), opaque.Rect.Dx(), opaque.Rect.Dy()}, nil
}
