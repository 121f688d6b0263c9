package pdfscan

// Image is an image as the file stores it.
type Image struct {
	Width, Height int
	// Channels is 1 for gray, 3 for RGB and 0 for any other color space.
	Channels int
	Bits     int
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

func (f *file) image(stream object, place Matrix) (Image, error) {
	if f.get(stream, "ImageMask").word == "true" || f.get(stream, "Mask").kind != null {
		return Image{}, ErrNotAScan
	}
	img := Image{
		Width: f.whole(stream, "Width"), Height: f.whole(stream, "Height"), Bits: f.whole(stream, "BitsPerComponent"),
		Channels: f.channels(f.list(stream, "ColorSpace")), Place: place,
		stored: f.streamData(stream), wrapping: f.list(stream, "Filter"),
	}
	if decode := f.list(stream, "Decode"); len(decode) >= 2 {
		img.Inverted = decode[0].number > decode[1].number
	}
	if last := len(img.wrapping) - 1; last >= 0 && img.wrapping[last].word != "ASCII85Decode" {
		img.Filter, img.wrapping = img.wrapping[last].word, img.wrapping[:last]
	}
	if parameters := f.list(stream, "DecodeParms"); len(parameters) > 0 {
		img.Predictor = f.whole(parameters[len(parameters)-1], "Predictor")
	}
	return img, nil
}

func (f *file) channels(space []object) int {
	if len(space) == 0 {
		return 0
	}
	switch space[0].word {
	case "DeviceGray", "CalGray":
		return 1
	case "DeviceRGB", "CalRGB":
		return 3
	case "ICCBased":
		if n := f.whole(space[len(space)-1], "N"); n == 1 || n == 3 {
			return n
		}
	}
	return 0
}
