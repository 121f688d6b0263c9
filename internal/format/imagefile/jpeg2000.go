package imagefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"

	"livescan/internal/sys/message"
)

const (
	jp2Signature        = "\x00\x00\x00\x0cjP  "
	codestreamSignature = "\xff\x4f\xff\x51"
	jpeg2000Name        = "JPEG 2000"
)

// jp2Box returns the content of the box that a path of types leads to, or nil.
func jp2Box(data []byte, path ...string) []byte {
	if len(path) == 0 {
		return data
	}
	for len(data) >= 16 {
		size, header := uint64(binary.BigEndian.Uint32(data)), uint64(8)
		if size == 1 {
			size, header = binary.BigEndian.Uint64(data[8:]), 16
		}
		if size < header || size > uint64(len(data)) { // 0 means to the end of the file
			size = uint64(len(data))
		}
		if string(data[4:8]) == path[0] {
			return jp2Box(data[header:size], path[1:]...)
		}
		data = data[size:]
	}
	return nil
}

// jpeg2000Size reads the codestream's SIZ segment, which is what a decoder obeys.
func jpeg2000Size(data []byte) (width, height, components int, err error) {
	const maxComponents = 4
	siz := data
	if !bytes.HasPrefix(data, []byte(codestreamSignature)) {
		siz = jp2Box(data, "jp2c")
	}
	if len(siz) < 42 {
		return 0, 0, 0, io.ErrUnexpectedEOF
	}
	word := func(at int) int { return int(binary.BigEndian.Uint32(siz[at:]) & math.MaxInt32) }
	if components = int(binary.BigEndian.Uint16(siz[40:])); components > maxComponents {
		err = message.Errorf("%d components: %w", components, errors.ErrUnsupported)
	}
	return word(8) - word(16), word(12) - word(20), components, err
}

// convertJPEG2000 returns the image as a PNG file or, if that is allowed and it has no alpha, as a faster Netpbm one.
func convertJPEG2000(data []byte, netpbm bool) (converted []byte, err error) {
	const bytesPerSample = 6 // OpenJPEG holds 4, besides its tables and the file
	width, height, components, err := jpeg2000Size(data)
	if err == nil {
		err = checkSize(width, height)
	}
	if err != nil {
		return nil, err
	}
	if need := width * height * components * bytesPerSample; need > MaxWorkingBytes {
		return nil, errMemory(need, MaxWorkingBytes)
	}
	in, out := "in.jp2", "out.png"
	if bytes.HasPrefix(data, []byte(codestreamSignature)) {
		in = "in.j2k"
	}
	if netpbm && components%2 == 1 {
		out = "out.pnm"
	}
	return openJPEG.convert(jpeg2000Name, data, in, out, "-i", in, "-o", out, "-upsample")
}

func decodeJPEG2000(data []byte) (picture stored, err error) {
	converted, err := convertJPEG2000(data, true)
	switch {
	case err != nil:
	case bytes.HasPrefix(converted, []byte(pngSignature)):
		picture, err = decodePNG(converted)
	case len(converted) > 2:
		picture, err = decodePGM(converted)
	default:
		err = io.ErrUnexpectedEOF
	}
	picture.meta = jp2Resolution(data, "resc").orElse(jp2Resolution(data, "resd"))
	return picture, err
}

// jp2Resolution reads the capture or the display resolution: two fractions and two powers of ten, vertical first.
func jp2Resolution(data []byte, kind string) metadata {
	box := jp2Box(data, "jp2h", "res ", kind)
	if len(box) < 10 {
		return metadata{}
	}
	ppi := func(axis int) float64 {
		numerator, denominator := binary.BigEndian.Uint16(box[4*axis:]), binary.BigEndian.Uint16(box[4*axis+2:])
		return float64(numerator) / float64(denominator) * math.Pow10(int(int8(box[8+axis]))) * metersPerInch
	}
	return metadata{yPPI: ppi(0), xPPI: ppi(1)}
}
