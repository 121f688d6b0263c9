package recordimage

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/png"
	"io"
	"slices"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"

	"livescan/wsq"
)

// signature is how a kind of file begins.
type signature struct {
	start     string
	format    Format
	extension string
}

const jpeg2000Codestream = "\xff\x4f\xff\x51"

var signatures = []signature{
	{"\xff\xa0\xff", WSQ, ".wsq"},
	{"\xff\xd8\xff", JPEG, ".jpg"},
	{"\x89PNG\r\n\x1a\n", PNG, ".png"},
	{"\x00\x00\x00\x0cjP  ", JPEG2000, ".jp2"},
	{jpeg2000Codestream, JPEG2000, ".j2k"},
	{"II*\x00", TIFF, ".tif"},
	{"MM\x00*", TIFF, ".tif"},
	{"BM", BMP, ".bmp"},
	{"%PDF-", Unknown, ".pdf"},
	{"GIF8", Unknown, ".gif"},
}

func signatureOf(data []byte) signature {
	for _, s := range signatures {
		// Two letters are too common a start; a BMP file also has four reserved zeros.
		if bytes.HasPrefix(data, []byte(s.start)) &&
			(s.format != BMP || len(data) > 10 && string(data[6:10]) == "\x00\x00\x00\x00") {
			return s
		}
	}
	return signature{extension: ".bin"}
}

func sniff(data []byte) Format { return signatureOf(data).format }

// Extension returns the ending, with its dot, for a file that holds data as it is.
func Extension(data []byte) string { return signatureOf(data).extension }

func hasSignature(format Format) bool {
	return format == LosslessJPEG ||
		slices.ContainsFunc(signatures, func(s signature) bool { return s.format == format })
}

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
