package imagefile

import (
	"bytes"
	"image"
	"image/png"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
)

// Header is what a file says of its first image.
type Header struct {
	Width, Height int
	// LosslessJPEG is true of a JPEG file of the lossless process.
	LosslessJPEG bool
}

// ReadHeader returns the stored size of a PNG, JPEG, JPEG 2000, TIFF or BMP image. Its errors are a decoder's own.
func ReadHeader(data []byte) (h Header, err error) {
	var config image.Config
	switch FormatName(data) {
	case "JPEG":
		f, err := parseJPEG(data)
		return Header{f.width, f.height, f.frame.marker == jpegLossless}, err
	case jpeg2000Name:
		h.Width, h.Height, _, err = jpeg2000Size(data)
		return h, err
	case "TIFF":
		pages, err := tiffPages(data)
		if err == nil {
			h.Width, h.Height = pages[0].size()
		}
		return h, err
	case "PNG":
		config, err = png.DecodeConfig(bytes.NewReader(data))
	default:
		config, err = bmp.DecodeConfig(bytes.NewReader(data))
	}
	return Header{Width: config.Width, Height: config.Height}, err
}

// DecodeForViewing returns an image whose header has been accepted as it is stored, neither turned nor rescaled.
// It is in color, except for the rarer kinds. Its errors are a decoder's own, unless IsLimit.
func DecodeForViewing(data []byte) (img image.Image, err error) {
	f, known := formatOf(data)
	switch f.name {
	case "PNG":
		return png.Decode(bytes.NewReader(data))
	case jpeg2000Name:
		if data, err = convertJPEG2000(data, false); err != nil {
			return nil, err
		}
		return png.Decode(bytes.NewReader(data))
	case "JPEG":
		if file, failure := parseJPEG(data); failure == nil {
			img, err = file.decode()
		}
	case "TIFF":
		// The library reads only the first directory, and mistakes planes and some faxes for other things.
		if pages, _ := tiffPages(data); pages != nil && pages[0].isFirst() && pages[0].planes() == 1 &&
			!pages[0].isFax() {
			img, err = tiff.Decode(bytes.NewReader(data))
		}
	case "BMP":
		img, err = bmp.Decode(bytes.NewReader(data))
	}
	if !known {
		return nil, unknownFormat(data)
	}
	if img != nil && err == nil {
		return img, nil
	}
	picture, err := f.decode(data)
	if err != nil {
		return nil, err
	}
	return picture.gray, nil
}
