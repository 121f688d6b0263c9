package wsq

import "fmt"

const (
	errNotWSQ   = FormatError("This is not a WSQ image. Check that it is the right file.")
	errCutShort = FormatError("The WSQ image is cut short. Get a complete copy of the file.")
	errMarker   = FormatError(
		"The WSQ image is damaged: a part of it has no known marker. Get another copy of the file.")
	errFrame = FormatError(
		"The WSQ image is damaged: its frame header is missing or invalid. Get another copy of the file.")
	errFilters = FormatError(
		"The WSQ image is damaged: its filter table is missing or invalid. Get another copy of the file.")
	errBins = FormatError("The WSQ image is damaged: its quantization table is missing or invalid. " +
		"Get another copy of the file.")
	errCodes = FormatError(
		"The WSQ image is damaged: a Huffman table is missing or invalid. Get another copy of the file.")
	errBlock = FormatError(
		"The WSQ image is damaged: its compressed data cannot be decoded. Get another copy of the file.")
	errTooLittle = FormatError("The WSQ image is damaged: it holds too little data for its width and height. " +
		"Get another copy of the file.")
	errTooMuch = FormatError("The WSQ image is damaged: it holds too much data for its width and height. " +
		"Get another copy of the file.")
	errFileLength = UnsupportedError(
		"The WSQ image is longer than the limit of 64 MiB. Use a smaller image or a lower bit rate.")
)

// ErrNoThirdBlock is the error for a file that is whole but for its last block,
// which holds the finest detail. DecodeCoarse reads such a file.
const ErrNoThirdBlock = FormatError("The WSQ image is damaged: it lacks its third block, which holds the finest " +
	"detail. Get another copy of the file.")

func unsupported(format string, args ...any) error {
	return UnsupportedError(fmt.Sprintf(format, args...))
}

// checkSize refuses an image with a side below minSide, or beyond the limits.
func checkSize(width, height, minSide int) error {
	if width < minSide || height < minSide {
		return unsupported("The image is %d by %d pixels, too small for WSQ. Use an image of at least %d by %d pixels.",
			width, height, minSide, minSide)
	}
	if width > MaxSide || height > MaxSide || width > MaxPixels/height {
		return unsupported("The image is %d by %d pixels, beyond the limit for WSQ of %d on a side and %d in all. "+
			"Use a smaller image.",
			width, height, MaxSide, MaxPixels)
	}
	return nil
}
