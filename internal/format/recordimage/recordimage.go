// Package recordimage decodes the images that the records of a transaction hold.
// Where a record's header disagrees with its image, the image is trusted.
package recordimage

import (
	"errors"
	"image"
	"image/draw"
	"image/jpeg"

	"golang.org/x/image/bmp"

	"livescan/internal/format/imagefile"
	"livescan/internal/sys/message"
	"livescan/nistbuild/an2k"
	"livescan/wsq"
)

// Limits on what is decoded. A full palm at 1000 ppi has 47 million pixels.
const (
	MaxPixels      = wsq.MaxPixels // in one image
	MaxTotalPixels = 1_000_000_000 // in all the images of a transaction
)

// Format is the way in which an image is stored. Its value is its name for people.
type Format string

// The formats. Unknown is any other content.
const (
	Unknown      Format = ""
	Raw          Format = "raw"
	OneBit       Format = "one-bit"
	Group4       Format = "Group 4"
	Vectors      Format = "vector"
	WSQ          Format = "WSQ"
	JPEG         Format = "JPEG"
	LosslessJPEG Format = "lossless JPEG"
	JPEG2000     Format = "JPEG 2000"
	PNG          Format = "PNG"
	TIFF         Format = "TIFF"
	BMP          Format = "BMP"
)

// UnsupportedError says that an image may well be sound, but cannot be decoded here.
type UnsupportedError string

func (e UnsupportedError) Error() string { return string(e) }

func unsupportedf(format string, args ...any) error {
	text := message.Sprintf(format, args...)
	return text.Wrap(UnsupportedError(text.English))
}

// Info is an image's format and its size in pixels.
type Info struct {
	Format        Format
	Width, Height int
}

// Has reports whether a record holds binary content, which need not be an image.
func Has(r *an2k.Record) bool { return r != nil && len(r.Data) > 0 }

// Describe says what a record's image is, without decoding it. The format is known even with an error.
func Describe(r *an2k.Record) (Info, error) {
	info := Stated(r)
	switch found := sniff(r.Data); {
	case info.Format == Raw && rawPixelBytes(info, len(r.Data)) > 0, info.Format == Vectors &&
		len(r.Data)%vectorSize == 0:
		// Pixels can begin like any file; their count tells them apart.
	case found != Unknown:
		info = Info{Format: found}
		if err := readHeader(&info, r.Data); err != nil {
			return info, explain(info.Format, err)
		}
	case info.Format == Unknown:
		return Info{}, unsupportedf(
			"The content (%d bytes) is not an image of a known format. It can be saved as it is.", len(r.Data))
	case hasSignature(info.Format):
		return Info{}, message.Errorf(
			"The record states a %s image, but its data is not one. Ask the sender for an undamaged file.", info.Format)
	}
	if info.Format == Vectors {
		return describeVectors(r.Data)
	}
	return info, checkSize(info, len(r.Data))
}

func checkSize(info Info, dataSize int) error {
	switch {
	case info.Width <= 0 || info.Height <= 0:
		return message.Errorf("The %s image has no width or no height. Ask the sender for an undamaged file.",
			info.Format)
	case info.Width > MaxPixels/info.Height:
		return message.Errorf("The %s image is too large at %d by %d pixels: the limit is %d million. "+
			"Ask the sender for a smaller one.",
			info.Format, info.Width, info.Height, MaxPixels/1_000_000)
	case info.Format == Raw && dataSize < info.Width*info.Height, info.Format == OneBit &&
		dataSize*8 < info.Width*info.Height:
		return message.Errorf(
			"The %s image has %d bytes, too few for %d by %d pixels. Ask the sender for an undamaged file.",
			info.Format, dataSize, info.Width, info.Height)
	}
	return nil
}

// CheckTotal refuses a transaction whose images are too large to decode them all.
func CheckTotal(t *an2k.Transaction) error {
	total := 0
	for _, r := range t.Records {
		if info, err := Describe(r); err == nil {
			total += info.Width * info.Height
		}
		if total > MaxTotalPixels {
			return message.Errorf(
				"The images together have more than the limit of %d million pixels. Split the transaction.",
				MaxTotalPixels/1_000_000)
		}
	}
	return nil
}

// Decode returns a record's image, in color if it has any. It may share memory with the record.
func Decode(r *an2k.Record) (image.Image, error) {
	info, err := Describe(r)
	if err != nil {
		return nil, err
	}
	img, err := decode(r, info)
	if err != nil {
		return nil, explain(info.Format, err)
	}
	return img, nil
}

// DecodeToShow is Decode for looking only: it also returns, with the error, what there is of an incomplete WSQ image.
func DecodeToShow(r *an2k.Record) (image.Image, error) {
	img, err := Decode(r)
	if errors.Is(err, wsq.ErrNoThirdBlock) {
		if coarse, failure := wsq.DecodeCoarse(r.Data); failure == nil {
			return coarse, err
		}
	}
	return img, err
}

// DecodeGray returns a record's image in 8-bit gray. It may share memory with the record.
func DecodeGray(r *an2k.Record) (*image.Gray, error) {
	img, err := Decode(r)
	if err != nil {
		return nil, err
	}
	if plane, ok := img.(*image.Gray); ok {
		return plane, nil
	}
	plane := image.NewGray(img.Bounds())
	draw.Draw(plane, plane.Rect, img, plane.Rect.Min, draw.Src)
	return plane, nil
}

func decode(r *an2k.Record, info Info) (image.Image, error) {
	switch info.Format {
	case Raw:
		return decodeRaw(r, info), nil
	case OneBit:
		return decodeOneBit(r.Data, info), nil
	case Group4:
		return decodeGroup4(r.Data, info)
	case Vectors:
		return drawVectors(r.Data), nil
	case WSQ:
		return wsq.DecodeGray(r.Data)
	}
	return imagefile.DecodeForViewing(r.Data)
}

// explain turns a decoder's terse complaint into advice.
func explain(format Format, err error) error {
	if _, explained := errors.AsType[UnsupportedError](err); explained || format == WSQ {
		return err
	}
	_, unusualJPEG := errors.AsType[jpeg.UnsupportedError](err)
	if imagefile.IsLimit(err) {
		return unsupportedf("%v", err)
	}
	if unusualJPEG || errors.Is(err, bmp.ErrUnsupported) || errors.Is(err, errors.ErrUnsupported) {
		return unsupportedf(
			"The %s image is of a kind that cannot be shown here (%v). It can be saved as it is.", format, err)
	}
	return message.Errorf("The %s image is damaged and does not decode (%w). Ask the sender for an undamaged file.",
		format, err)
}
