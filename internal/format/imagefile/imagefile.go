// Package imagefile reads and writes the image files that people bring and
// take away: single prints, prints folders and scanned pages.
package imagefile

import (
	"bytes"
	"errors"
	"image"
	"io"
	"io/fs"
	"os"

	"livescan/internal/sys/message"
	"livescan/nistbuild/finger"
)

// Limits on what is read. A legal-size page at 1200 ppi is within them.
const (
	MaxSide      = 20_000
	MaxPixels    = 180_000_000
	MaxFileBytes = 1 << 30
	MaxPages     = 1000
)

// Image is an upright gray picture with square pixels and its origin at (0, 0).
type Image struct {
	Gray *image.Gray
	// PPI is the resolution that the file states, or 0 if it states none.
	PPI float64
	// Coarse is true of a WSQ file that lacks its finest detail. CoarseWSQ is the warning.
	Coarse bool
}

// stored is a picture as its file holds it.
type stored struct {
	gray *image.Gray
	meta metadata
	// wsq is the WSQ file that was decoded, if it is whole; coarse is true if it lacks its finest detail.
	wsq    []byte
	coarse bool
	// position is the finger that the file names, if it does.
	position finger.Position
}

// format is one kind of file, known by its first bytes.
type format struct {
	name       string
	signatures []string
	decode     func(data []byte) (stored, error)
}

// formats is a function because some formats hold others.
func formats() []format {
	return []format{
		{"PNG", []string{pngSignature}, decodePNG},
		{"PGM", []string{"P5", "P2", "P6", "P3"}, decodePGM},
		{"WSQ", []string{wsqSignature}, decodeWSQ},
		{"JPEG", []string{jpegStart + "\xff"}, decodeJPEG},
		{jpeg2000Name, []string{jp2Signature, codestreamSignature}, decodeJPEG2000},
		{"TIFF", []string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, decodeTIFF},
		{"BMP", []string{"BM"}, decodeBMP},
		{"ISO 19794-4", []string{firSignature}, decodeFIR},
	}
}

// otherFormats are not read, but are named when they are refused.
var otherFormats = []struct {
	name      string
	at        int
	signature string
}{
	{"GIF", 0, "GIF8"}, {"WebP", 8, "WEBP"}, {"AVIF", 4, "ftypavi"}, {"HEIC", 4, "ftyphei"}, {"HEIC", 4, "ftypmif"},
	{"JPEG XL", 0, "\xff\x0a"}, {"JPEG XL", 4, "JXL "}, {"JPEG XR", 0, "II\xbc"}, {"DjVu", 0, "AT&T"},
	{"XPS, Office, ZIP", 0, "PK\x03\x04"}, {"Photoshop", 0, "8BPS"}, {"PostScript", 0, "%!PS"}, {"PBM", 0, "P4"},
	{"ISO 19794-2", 0, "FMR\x00"}, {"ANSI/NIST-ITL", 0, "1.01:"}, {"ANSI/NIST-ITL", 0, "1.001:"},
}

func formatOf(data []byte) (format, bool) {
	for _, f := range formats() {
		for _, signature := range f.signatures {
			if bytes.HasPrefix(data, []byte(signature)) {
				return f, true
			}
		}
	}
	return format{}, false
}

// Read reads an image file of any of the formats, whatever its name. Errors name the file.
func Read(path string) (Image, error) {
	data, err := readFile(path)
	if err != nil {
		return Image{}, err
	}
	img, err := Decode(data)
	return img, named(path, err)
}

// Decode reads an image file's bytes. The result may share memory with data.
// Of a TIFF file with several pages it reads the first.
func Decode(data []byte) (Image, error) {
	picture, err := decodeStored(data)
	if err != nil {
		return Image{}, err
	}
	return picture.upright()
}

// ReadUnscaled is Read for measuring a scanner: it leaves oblong pixels as they
// are. The PPI of such a file is that of its coarser axis.
func ReadUnscaled(path string) (Image, error) {
	data, err := readFile(path)
	if err != nil {
		return Image{}, err
	}
	picture, err := decodeStored(data)
	if err != nil {
		return Image{}, named(path, err)
	}
	coarser := min(picture.meta.xPPI, picture.meta.yPPI)
	picture.meta.xPPI, picture.meta.yPPI = coarser, coarser
	img, err := picture.upright()
	return img, named(path, err)
}

func decodeStored(data []byte) (stored, error) {
	f, known := formatOf(data)
	if !known {
		return stored{}, unknownFormat(data)
	}
	picture, err := f.decode(data)
	if err != nil {
		return stored{}, explain(f.name, err)
	}
	return picture, nil
}

func unknownFormat(data []byte) error {
	switch {
	case len(data) == 0:
		return errors.New("The file is empty. Save or copy it again.")
	case bytes.HasPrefix(data, []byte(pdfSignature)):
		return errors.New(
			"This is a PDF document, not an image of one print. If it is a scanned card, read it as a card.")
	}
	for _, other := range otherFormats {
		if bytes.HasPrefix(data[min(other.at, len(data)):], []byte(other.signature)) {
			return message.Errorf("This kind of file (%s) is not read as an image. Save the image as PNG or TIFF.",
				other.name)
		}
	}
	return errors.New("This is not a PNG, JPEG, BMP, TIFF, PGM or WSQ image. Save it in one of those formats.")
}

// refusal is an error that already tells the user the cause and the fix.
type refusal struct{ error }

func (r refusal) Unwrap() error { return r.error }

// explain turns a decoder's terse complaint into advice.
func explain(formatName string, err error) error {
	if _, explained := errors.AsType[refusal](err); explained {
		return err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return message.Errorf("The %s image is cut short. Copy or scan it again.", formatName)
	}
	return message.Errorf("The %s image is damaged or of an unusual kind (%w). Scan it again, or save it as PNG.",
		formatName, err)
}

// checkSize is called with a file's declared size before anything is allocated for it.
func checkSize(width, height int) error {
	if width <= 0 || height <= 0 {
		return errors.New("it has no pixels")
	}
	if width > MaxSide || height > MaxSide || width*height > MaxPixels {
		return refusal{message.Errorf("The image is too large at %d by %d pixels: "+
			"the limit is %d on a side and %d million in all. Scan a smaller area or at a lower resolution.",
			width, height, MaxSide, MaxPixels/1_000_000)}
	}
	return nil
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, cannotRead(path, err)
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, cannotRead(path, err)
	}
	if info.IsDir() {
		return nil, message.Errorf("%s is a folder. Name an image file.", path)
	}
	if info.Size() > MaxFileBytes {
		return nil,
			message.Errorf("%s is larger than the limit of %d MB. Scan fewer pages into one file, "+
				"or at a lower resolution.", path, MaxFileBytes>>20)
	}
	data, err := readImageBytes(file, info)
	if _, explained := errors.AsType[refusal](err); explained {
		return nil, named(path, err)
	}
	if err != nil {
		return nil, cannotRead(path, err)
	}
	return data, nil
}

// readImageBytes reads the whole file only if it begins like one that can be
// decoded, so that naming a film or a device by mistake costs nothing.
func readImageBytes(file io.Reader, info fs.FileInfo) ([]byte, error) {
	head := make([]byte, 16)
	n, err := io.ReadFull(file, head)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return head[:n], nil
	}
	if err != nil || FormatName(head) == "" {
		return head, err
	}
	if info.Size() < int64(n) { // a pipe has no size
		return io.ReadAll(io.MultiReader(bytes.NewReader(head), io.LimitReader(file, MaxFileBytes)))
	}
	data, err := allocate(int(info.Size()))
	if err != nil {
		return nil, err
	}
	_, err = io.ReadFull(file, data[copy(data, head):])
	return data, err
}

func cannotRead(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return message.Errorf("Cannot read %s: %w. Check the name, and that you may open it.", path, err)
}

func named(path string, err error) error {
	if err == nil {
		return nil
	}
	return message.Errorf("%s: %w", path, err)
}

// FormatName returns the name, such as "PNG" or "PDF", of the format that data begins like, or "".
func FormatName(data []byte) string {
	if bytes.HasPrefix(data, []byte(pdfSignature)) {
		return "PDF"
	}
	f, _ := formatOf(data)
	return f.name
}
