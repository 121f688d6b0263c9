package pdfscan

import (
	"encoding/hex"
	"strings"
)

// Space is a color space.
type Space int

// The color spaces. A JPEG 2000 image may leave its own Unstated.
const (
	Other Space = iota
	Unstated
	Gray
	RGB
	CMYK
)

// Image is an image as the file stores it.
type Image struct {
	Width, Height int
	Space         Space
	// Palette, if there is one, has the color in Space of each value of a sample.
	Palette []byte
	// Masked says that the image is a stencil, or shows only through one.
	Masked bool
	Bits   int
	// Inverted says that samples run from white to black.
	Inverted bool
	// Place maps the unit square to the page, in points with y upwards. The first row is at y = 1.
	Place Matrix
	// Filter is the compression that Data is still in, or "".
	Filter    string
	Predictor int

	stored   []byte
	wrapping []object
}

// Data returns the image's samples, compressed by Filter.
func (img Image) Data() ([]byte, error) { return undo(img.stored, img.wrapping, maxWrappedBytes) }

func (f *file) image(stream object, place Matrix) Image {
	img := Image{
		Width: f.whole(stream, "Width"), Height: f.whole(stream, "Height"), Bits: f.whole(stream, "BitsPerComponent"),
		Masked: f.get(stream, "ImageMask").word == "true" || f.get(stream, "Mask").kind != null, Place: place,
		stored: f.streamData(stream), wrapping: f.list(stream, "Filter"),
	}
	switch space := f.list(stream, "ColorSpace"); {
	case len(space) == 4 && space[0].word == "Indexed":
		if img.Palette = f.table(space[3]); len(img.Palette) > 0 {
			img.Space = f.space(f.items(space[1]))
		}
	case len(space) > 1 && space[0].word == "Separation" && space[1].word == "Black":
		img.Space, img.Inverted = Gray, true // its samples count ink
	default:
		img.Space = f.space(space)
	}
	if decode := f.list(stream, "Decode"); len(decode) >= 2 && decode[0].number > decode[1].number {
		img.Inverted = !img.Inverted
	}
	if last := len(img.wrapping) - 1; last >= 0 && img.wrapping[last].word != "ASCII85Decode" {
		img.Filter, img.wrapping = img.wrapping[last].word, img.wrapping[:last]
	}
	if parameters := f.list(stream, "DecodeParms"); len(parameters) > 0 {
		img.Predictor = f.whole(parameters[len(parameters)-1], "Predictor")
	}
	return img
}

func (f *file) space(space []object) Space {
	if len(space) == 0 {
		return Unstated
	}
	switch space[0].word {
	case "DeviceGray", "CalGray":
		return Gray
	case "DeviceRGB", "CalRGB":
		return RGB
	case "DeviceCMYK":
		return CMYK
	case "ICCBased":
		return map[int]Space{1: Gray, 3: RGB, 4: CMYK}[f.whole(space[len(space)-1], "N")]
	}
	return Other
}

// table returns the bytes of a stream or a string, or nil.
func (f *file) table(value object) (data []byte) {
	switch {
	case value.stream != nil:
		data, _ = f.plainData(value)
	case value.kind == literal:
		data = unescape(value.word)
	default:
		data, _ = hex.DecodeString(strings.Join(strings.Fields(value.word), ""))
	}
	return data
}
