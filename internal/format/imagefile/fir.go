package imagefile

import (
	"encoding/binary"
	"errors"
	"image"
	"io"
	"math"

	"livescan/internal/sys/message"
	"livescan/nistbuild/finger"
)

// A finger image record is that of ISO/IEC 19794-4, in its edition of 2005 or 2011, or of INCITS 381.
const firSignature = "FIR\x00"

// fingerImage is one image of a record, with what the headers say of it.
type fingerImage struct {
	position, impression, units, depth, compression int
	xRate, yRate, width, height                     int
	data                                            []byte
}

// fields reads big-endian numbers one after another.
type fields struct {
	rest  []byte
	short bool
}

func (f *fields) take(size int) []byte {
	if size < 0 || size > len(f.rest) {
		f.rest, f.short = nil, true
		return nil
	}
	taken := f.rest[:size]
	f.rest = f.rest[size:]
	return taken
}

func (f *fields) number(size int) (n int) {
	for _, b := range f.take(size) {
		n = n<<8 | int(b)
	}
	return n
}

func decodeFIR(data []byte) (stored, error) {
	var images []fingerImage
	var err error
	switch record := (fields{rest: data[len(firSignature):]}); string(record.take(4)) {
	case "010\x00":
		const cbeffBytes = 4 // which only INCITS 381 has, under the same version
		if images, err = readFIR2005(record, 0); err != nil {
			images, err = readFIR2005(record, cbeffBytes)
		}
	case "020\x00":
		images, err = readFIR2011(record)
	default:
		err = errors.New("its version is unknown")
	}
	if err != nil {
		return stored{}, err
	}
	if len(images) != 1 {
		return stored{}, refusal{message.Errorf(
			"The ISO 19794-4 file holds %d images. Export each print to a file of its own.", len(images))}
	}
	return images[0].decode()
}

func readFIR2005(record fields, extra int) (images []fingerImage, _ error) {
	var common fingerImage
	record.take(6 + extra + 2 + 2 + 1) // length, device, acquisition level, count
	common.units = record.number(1)
	record.take(4) // the scanner's resolution
	common.xRate, common.yRate = record.number(2), record.number(2)
	common.depth, common.compression = record.number(1), record.number(1)
	for record.take(2); len(record.rest) > 0 && len(images) < MaxPages; {
		im, view := common, fields{rest: record.take(record.number(4) - 4)}
		im.position = view.number(1)
		view.take(3) // count of views, view, quality
		im.impression, im.width, im.height = view.number(1), view.number(2), view.number(2)
		view.take(1)
		im.data, record.short = view.rest, record.short || view.short
		images = append(images, im)
	}
	if record.short {
		return nil, io.ErrUnexpectedEOF
	}
	return images, nil
}

func readFIR2011(record fields) (images []fingerImage, _ error) {
	record.take(4)
	count, certified := record.number(2), record.number(1) == 1
	for record.take(1); len(images) < count && !record.short; {
		var im fingerImage
		view := fields{rest: record.take(record.number(4) - 4)}
		view.take(9 + 5)              // date and device
		view.take(5 * view.number(1)) // qualities
		if certified {
			view.take(3 * view.number(1))
		}
		im.position, _, im.units, _ = view.number(1), view.take(1), view.number(1), view.take(4)
		im.xRate, im.yRate, im.depth, im.compression = view.number(2), view.number(2), view.number(1), view.number(1)
		im.impression, im.width, im.height = view.number(1), view.number(2), view.number(2)
		im.data = view.take(view.number(4))
		images, record.short = append(images, im), record.short || view.short
	}
	if record.short {
		return nil, io.ErrUnexpectedEOF
	}
	return images, nil
}

func (im fingerImage) decode() (stored, error) {
	const bitPacked = 1 // and 0 is raw
	decode := map[string]func([]byte) (stored, error){
		"WSQ": decodeWSQ, "JPEG": decodeJPEG, "PNG": decodePNG, jpeg2000Name: decodeJPEG2000,
	}[FormatName(im.data)]
	if im.compression <= bitPacked {
		decode = im.decodeRaw
	}
	if decode == nil {
		return stored{}, errors.New("its compression is unknown")
	}
	picture, err := decode(im.data)
	if err != nil {
		return stored{}, err
	}
	perInch := map[int]float64{1: 1, 2: centimetersPerInch}[im.units]
	stated, own := metadata{xPPI: float64(im.xRate) * perInch, yPPI: float64(im.yRate) * perInch}, picture.meta
	if stated.statesResolution() && own.statesResolution() && !IsPlaceholderPPI(own.xPPI) &&
		math.Abs(own.xPPI/stated.xPPI-1) > ppiTolerance {
		return stored{}, refusal{message.Errorf("The ISO 19794-4 file states %.0f ppi, and the image in it %.0f ppi. "+
			"Export the print again.", stated.xPPI, own.xPPI)}
	}
	picture.meta, picture.position = stated.orElse(own), finger.Position(im.position)
	return picture, nil
}

func (im fingerImage) decodeRaw(data []byte) (stored, error) {
	if err := checkSize(im.width, im.height); err != nil {
		return stored{}, err
	}
	count := im.width * im.height
	switch {
	case im.depth == 8 && len(data) >= count:
		return stored{gray: &image.Gray{
			Pix: data[:count:count], Stride: im.width, Rect: image.Rect(0, 0, im.width, im.height),
		}}, nil
	case im.depth > 8 && im.depth <= 16 && len(data) == 2*count:
		out, err := newGray(im.width, im.height)
		for i := 0; err == nil && i < count; i++ {
			out.Pix[i] = uint8(min(binary.BigEndian.Uint16(data[2*i:])>>(im.depth-8), 255))
		}
		return stored{gray: out}, err
	case im.depth == 8:
		return stored{}, io.ErrUnexpectedEOF
	}
	return stored{}, message.Errorf("it has %d bits a sample: %w", im.depth, errors.ErrUnsupported)
}
