package imagefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"io"
	"iter"
	"slices"

	"livescan/internal/format/imagefile/internal/jpegluma"
	"livescan/internal/format/imagefile/internal/losslessjpeg"
)

// Markers of ITU-T T.81.
const (
	jpegBaseline, jpegProgressive, jpegLossless = 0xc0, 0xc2, 0xc3
	jpegHuffman, jpegArithmetic, jpegLastFrame  = 0xc4, 0xcc, 0xcf
	jpegScanStart, jpegQuant, jpegRestarts      = 0xda, 0xdb, 0xdd
	jpegJFIF, jpegExif, jpegAdobe               = 0xe0, 0xe1, 0xee

	jpegStart, jpegEnd = "\xff\xd8", "\xff\xd9"
	// jpegAsStored is Adobe's note that the components are RGB or CMYK, and not YCbCr.
	jpegAsStored = "\xff\xee\x00\x0eAdobe\x00\x64\x00\x00\x00\x00\x00"
)

// jpegSegment is a marker and its body, which begins at an offset of the file.
type jpegSegment struct {
	marker byte
	at     int
	body   []byte
}

func (s jpegSegment) end() int { return s.at + len(s.body) }

func (s jpegSegment) isFrame() bool {
	return s.marker >= jpegBaseline && s.marker <= jpegLastFrame && s.marker != jpegHuffman &&
		s.marker != jpegArithmetic
}

// jpegSegments yields the segments up to and including the first scan's header.
func jpegSegments(data []byte) iter.Seq[jpegSegment] {
	return func(yield func(jpegSegment) bool) {
		for at := 0; at+4 <= len(data); {
			marker, end := data[at+1], at+2+int(binary.BigEndian.Uint16(data[at+2:]))
			switch {
			case data[at] != 0xff || marker == 0xff || marker == jpegStart[1]:
				at++
			case end < at+4 || end > len(data) || !yield(jpegSegment{marker, at + 4, data[at+4 : end]}) ||
				marker == jpegScanStart:
				return
			default:
				at = end
			}
		}
	}
}

// jpegFile is a file whose frame header has been found.
type jpegFile struct {
	data          []byte
	frame         jpegSegment
	width, height int
	components    int
	hasAdobe      bool
}

// parseJPEG reads the headers. A sheet feeder knows the height only at the page's end and gives it there, in a DNL
// segment; the result has it in the frame header, where decoders look.
func parseJPEG(data []byte) (jpegFile, error) {
	const lineCount = "\xff\xdc\x00\x04"
	f, coded := jpegFile{data: data}, len(data)
	for s := range jpegSegments(data) {
		switch {
		case s.isFrame() && len(s.body) >= 6 && len(s.body) >= 6+3*int(s.body[5]) && f.frame.body == nil:
			f.frame, f.components = s, int(s.body[5])
			f.height, f.width = int(binary.BigEndian.Uint16(s.body[1:])), int(binary.BigEndian.Uint16(s.body[3:]))
		case s.marker == jpegAdobe:
			f.hasAdobe = true
		case s.marker == jpegScanStart:
			coded = s.end()
		}
	}
	if f.frame.body == nil {
		return f, io.ErrUnexpectedEOF
	}
	at := coded + bytes.Index(data[coded:], []byte(lineCount))
	if at >= coded && at+6 <= len(data) && !bytes.Contains(data[coded:at], []byte(jpegEnd)) {
		f.data = slices.Concat(data[:at], data[at+6:])
		f.setHeight(int(binary.BigEndian.Uint16(data[at+4:])))
	}
	return f, nil
}

// setHeight changes data, which must be a copy.
func (f *jpegFile) setHeight(height int) {
	f.height = height
	binary.BigEndian.PutUint16(f.data[f.frame.at+1:], uint16(height))
}

// samples returns the number of samples in all components.
func (f jpegFile) samples() int {
	blocks, mostAcross, mostDown := 0, 1, 1
	for c := range f.components {
		across, down := int(f.frame.body[7+3*c]>>4), int(f.frame.body[7+3*c]&15)
		blocks, mostAcross, mostDown = blocks+across*down, max(mostAcross, across), max(mostDown, down)
	}
	return f.width * f.height * blocks / (mostAcross * mostDown)
}

func decodeJPEG(data []byte) (stored, error) {
	f, err := parseJPEG(data)
	if err != nil {
		return stored{}, err
	}
	pixels, err := f.gray()
	return stored{gray: pixels, meta: jpegMetadata(data)}, err
}

// embeddedJPEG decodes a stream within a TIFF or PDF file. There CMYK samples count ink, whereas
// a JPEG file's count the lack of it, and the height may be known only to the container.
func embeddedJPEG(data []byte, height int, inverted bool) (*image.Gray, error) {
	f, err := parseJPEG(data)
	if err == nil && f.components == 4 && !f.hasAdobe {
		f, err = parseJPEG(slices.Concat([]byte(jpegStart+jpegAsStored), data[len(jpegStart):]))
	}
	if err != nil {
		return nil, err
	}
	if f.height == 0 || f.height > MaxSide {
		f.data = slices.Clone(f.data)
		f.setHeight(height)
	}
	if f.components != 4 {
		out, err := f.gray()
		if err == nil && inverted {
			invert(out.Pix)
		}
		return out, err
	}
	img, err := f.decode()
	if err != nil {
		return nil, err
	}
	if inks, ok := img.(*image.CMYK); ok && !inverted {
		invert(inks.Pix)
	}
	return toGray(img), nil
}

// gray reads what scanners write by itself, and leaves the rest to decode. If that lacks the memory, or the file
// has arithmetic coding, libjpeg is asked, which needs less than half as much.
func (f jpegFile) gray() (out *image.Gray, err error) {
	if err := checkSize(f.width, f.height); err != nil {
		return nil, err
	}
	declared, err := jpeg.DecodeConfig(bytes.NewReader(f.data))
	if err == nil && f.frame.marker < jpegProgressive &&
		(declared.ColorModel == color.GrayModel || declared.ColorModel == color.YCbCrModel) {
		err := withMemory(f.width*f.height+len(f.data), func() error {
			out = jpegluma.Decode(f.data)
			return nil
		})
		if err != nil {
			return nil, err
		}
		if out != nil {
			return packed(out), nil
		}
	}
	if f.frame.marker > jpegHuffman {
		return f.grayFromLibjpeg()
	}
	img, err := f.decode()
	_, unusual := errors.AsType[jpeg.UnsupportedError](err)
	if (IsLimit(err) && 2*f.samples() <= MaxWorkingBytes || unusual) && f.components < 4 && libjpeg.installed() {
		return f.grayFromLibjpeg()
	}
	if err != nil {
		return nil, err
	}
	return toGray(img), nil
}

func (f jpegFile) grayFromLibjpeg() (*image.Gray, error) {
	converted, err := libjpeg.convert("JPEG", f.data, "in.jpg", "out.pgm", "-grayscale", "-outfile",
		"out.pgm", "in.jpg")
	if err != nil {
		return nil, err
	}
	if len(converted) < 2 {
		return nil, io.ErrUnexpectedEOF
	}
	picture, err := decodePGM(converted)
	return picture.gray, err
}

// decode keeps the color.
func (f jpegFile) decode() (img image.Image, err error) {
	if err := checkSize(f.width, f.height); err != nil {
		return nil, err
	}
	need := f.samples()
	if f.frame.marker == jpegProgressive || f.frame.marker == jpegLossless {
		need *= 5 // every coefficient is kept until the last scan
	}
	if f.components == 4 || f.hasAdobe {
		need += 5 * f.width * f.height // interleaved, and then gray
	}
	err = withMemory(need, func() (err error) {
		if f.frame.marker == jpegLossless {
			img, err = losslessjpeg.Decode(f.data, MaxPixels)
		} else {
			img, err = jpeg.Decode(bytes.NewReader(f.data))
		}
		return err
	})
	return img, err
}

func jpegMetadata(data []byte) metadata {
	var jfif, exif metadata
	for s := range jpegSegments(data) {
		switch body := s.body; {
		case s.marker == jpegJFIF && len(body) >= 12 && bytes.HasPrefix(body, []byte("JFIF\x00")):
			perInch := map[byte]float64{1: 1, 2: centimetersPerInch}[body[7]]
			jfif.xPPI = float64(binary.BigEndian.Uint16(body[8:])) * perInch
			jfif.yPPI = float64(binary.BigEndian.Uint16(body[10:])) * perInch
		case s.marker == jpegExif && bytes.HasPrefix(body, []byte(exifPrefix)):
			exif = exifMetadata(body)
		}
	}
	if IsPlaceholderPPI(jfif.xPPI) {
		return exif.orElse(jfif)
	}
	return jfif.orElse(exif)
}
