package recordimage

import (
	"bytes"
	"cmp"

	"livescan/internal/format/imagefile"
	"livescan/wsq"
)

const jpeg2000Codestream = "\xff\x4f\xff\x51"

// extensions lists the formats that are known by their first bytes.
var extensions = map[Format]string{WSQ: ".wsq", JPEG: ".jpg", PNG: ".png", JPEG2000: ".jp2", TIFF: ".tif", BMP: ".bmp"}

func holdsAt(data []byte, offset int, want string) bool {
	return len(data) >= offset && bytes.HasPrefix(data[offset:], []byte(want))
}

func sniff(data []byte) Format {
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
	if info.Format == WSQ {
		header, err := wsq.ReadHeader(data)
		info.Width, info.Height = header.Width, header.Height
		return err
	}
	header, err := imagefile.ReadHeader(data)
	if info.Width, info.Height = header.Width, header.Height; header.LosslessJPEG {
		info.Format = LosslessJPEG
	}
	return err
}
