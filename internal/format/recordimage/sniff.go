package recordimage

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"image"
	"image/png"
	"io"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"

	"livescan/internal/format/imagefile"
	"livescan/wsq"
)

const (
	jpeg2000File       = "\x00\x00\x00\x0cjP  "
	jpeg2000Codestream = "\xff\x4f\xff\x51"
)

// extensions lists the formats that are known by their first bytes.
var extensions = map[Format]string{WSQ: ".wsq", JPEG: ".jpg", PNG: ".png", JPEG2000: ".jp2", TIFF: ".tif", BMP: ".bmp"}

func holdsAt(data []byte, offset int, want string) bool {
	return len(data) >= offset && bytes.HasPrefix(data[offset:], []byte(want))
}

func sniff(data []byte) Format {
	if holdsAt(data, 0, jpeg2000File) || holdsAt(data, 0, jpeg2000Codestream) {
		return JPEG2000
	}
	// In a record, two bytes are too common a start. WSQ goes on with a marker, and BMP has four reserved zeros.
	format := Format(imagefile.FormatName(data))
	if !hasSignature(format) || format == WSQ && !holdsAt(data, 2, "\xff") ||
		format == BMP && !holdsAt(data, 6, "\x00\x00\x00\x00") {
		return Unknown
	}
	return format
}

// Extension returns the ending, with its dot, for a file that holds data as it is.
func Extension(data []byte) string {
	switch {
	case holdsAt(data, 0, jpeg2000Codestream):
		return ".j2k"
	case holdsAt(data, 0, "GIF8"):
		return ".gif"
	case imagefile.FormatName(data) == "PDF":
		return ".pdf"
	}
	return cmp.Or(extensions[sniff(data)], ".bin")
}

func hasSignature(format Format) bool { return format == LosslessJPEG || extensions[format] != "" }

// readHeader fills in the size that an image gives itself.
func readHeader(info *Info, data []byte) error {
	var config image.Config
	var err error
	switch info.Format {
	case WSQ:
		header, err := wsq.ReadHeader(data)
		info.Width, info.Height = header.Width, header.Height
		return err
	case JPEG:
		return readJPEGHeader(info, data)
	case JPEG2000:
		return readJPEG2000Header(info, data)
	case PNG:
		config, err = png.DecodeConfig(bytes.NewReader(data))
	case TIFF:
		config, err = tiff.DecodeConfig(bytes.NewReader(data))
	default:
		config, err = bmp.DecodeConfig(bytes.NewReader(data))
	}
	info.Width, info.Height = config.Width, config.Height
	return err
}

// readJPEGHeader finds the frame header, which also tells the lossless process from the others.
func readJPEGHeader(info *Info, data []byte) error {
	const (
		firstFrame, lastFrame = 0xc0, 0xcf
		losslessFrame         = 0xc3
		huffman, arithmetic   = 0xc4, 0xcc // tables, whose markers lie among those of the frames
	)
	for rest := data[2:]; len(rest) >= 9; {
		marker := rest[1]
		switch {
		case rest[0] != 0xff || marker == 0xff:
			rest = rest[1:]
		case marker >= firstFrame && marker <= lastFrame && marker != huffman && marker != arithmetic:
			info.Height, info.Width = int(binary.BigEndian.Uint16(rest[5:])), int(binary.BigEndian.Uint16(rest[7:]))
			if marker == losslessFrame {
				info.Format = LosslessJPEG
			}
			return nil
		default:
			rest = rest[min(2+int(binary.BigEndian.Uint16(rest[2:])), len(rest)):]
		}
	}
	return io.ErrUnexpectedEOF
}
