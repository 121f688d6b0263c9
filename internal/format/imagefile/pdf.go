package imagefile

import (
	"cmp"
	"errors"
	"image"
	"io"
	"math"
	"slices"

	"livescan/internal/format/imagefile/internal/pdfscan"
	"livescan/internal/sys/message"
	"livescan/internal/sys/parallel"
)

const (
	pdfSignature  = "%PDF"
	pointsPerInch = 72
)

func pdfPages(data []byte) ([]func() (stored, error), error) {
	pages, err := pdfscan.Pages(data)
	if errors.Is(err, pdfscan.ErrEncrypted) {
		return nil, refusal{errors.New("The PDF is protected with a password. Scan the card again without one.")}
	}
	decoders := make([]func() (stored, error), len(pages))
	for i, page := range pages {
		decoders[i] = func() (stored, error) {
			picture, err := decodePDFPage(page)
			if errors.Is(err, pdfscan.ErrNotAScan) {
				err = refusal{errors.New("The PDF page is not one scanned image. " +
					"Scan the card with the scanner's 'compact' or 'high compression' setting off, or as TIFF or PNG.")}
			}
			return picture, err
		}
	}
	return decoders, err
}

// decodePDFPage reads a page that is one image, or strips of one.
func decodePDFPage(page pdfscan.Page) (stored, error) {
	images, err := page.Images()
	if err != nil {
		return stored{}, err
	}
	strips, height := scanAmong(images)
	if strips == nil {
		return stored{}, pdfscan.ErrNotAScan
	}
	if err := checkSize(strips[0].Width, height); err != nil {
		return stored{}, err
	}
	picture := stored{meta: placement(strips[0])}
	if len(strips) == 1 {
		picture.gray, err = decodePDFImage(strips[0])
		return picture, err
	}
	if picture.gray, err = newGray(strips[0].Width, height); err != nil {
		return stored{}, err
	}
	starts := make([]int, len(strips))
	for i, strip := range strips[:len(strips)-1] {
		starts[i+1] = starts[i] + strip.Width*strip.Height
	}
	return picture, parallel.For(len(strips), func(i int) error {
		part, err := decodePDFImage(strips[i])
		if err == nil {
			copy(picture.gray.Pix[starts[i]:], part.Pix)
		}
		return err
	})
}

// scanAmong returns the strips of a page's scan, or nil. It passes over small images beside the scan, and a logo
// on it, but not over the masks in which a "compact" file keeps the ink.
func scanAmong(images []pdfscan.Image) (strips []pdfscan.Image, height int) {
	const mostBeside, mostOn = 0.25, 0.03 // shares of the scan's area
	covered := map[int]float64{}
	width := images[0].Width
	for _, img := range images {
		if covered[img.Width] += img.Place.Bounds().Area(); covered[img.Width] > covered[width] {
			width = img.Width
		}
	}
	isOther := func(img pdfscan.Image) bool { return img.Width != width || img.Masked }
	if strips = slices.DeleteFunc(slices.Clone(images), isOther); len(strips) == 0 {
		return nil, 0
	}
	height, ok := stack(strips)
	scan := strips[0].Place.Bounds().Union(strips[len(strips)-1].Place.Bounds())
	var beside, on float64
	for _, img := range images {
		if bounds := img.Place.Bounds(); isOther(img) {
			overlap := bounds.Intersect(scan).Area()
			beside, on, ok = beside+bounds.Area()-overlap, on+overlap, ok && !(img.Masked && overlap > 0)
		}
	}
	if !ok || beside > mostBeside*scan.Area() || on > mostOn*scan.Area() {
		return nil, 0
	}
	return strips, height
}

// stack sorts strips from the image's first row to its last, and reports
// whether each lies edge to edge with the next and at the same scale.
func stack(strips []pdfscan.Image) (height int, ok bool) {
	first := strips[0]
	// A corner as x + iy, and the step from one row to the next.
	top := func(s pdfscan.Image) complex128 { return complex(s.Place[4]+s.Place[2], s.Place[5]+s.Place[3]) }
	down := -complex(first.Place[2], first.Place[3]) / complex(float64(first.Height), 0)
	slices.SortFunc(strips, func(a, b pdfscan.Image) int { return cmp.Compare(real(top(a)/down), real(top(b)/down)) })
	near := func(a, b complex128) bool { return math.Hypot(real((a-b)/down), imag((a-b)/down)) < 1 }
	for _, s := range strips {
		if s.Width != first.Width || s.Height <= 0 || s.Height > math.MaxInt32 ||
			!near(complex(s.Place[0], s.Place[1]), complex(first.Place[0], first.Place[1])) ||
			!near(top(s), top(strips[0])+down*complex(float64(height), 0)) ||
			!near(complex(s.Place[4], s.Place[5]), top(s)+down*complex(float64(s.Height), 0)) {
			return 0, false
		}
		height += s.Height
	}
	return height, true
}

// placement gives the image's resolution, and undoes a mirroring by the page.
// Turns are left alone: a card is found whichever way up it lies.
func placement(img pdfscan.Image) metadata {
	const mirroredTopToBottom = 4
	m := img.Place
	meta := metadata{
		xPPI: float64(img.Width) * pointsPerInch / math.Hypot(m[0], m[1]),
		yPPI: float64(img.Height) * pointsPerInch / math.Hypot(m[2], m[3]),
	}
	if m[0]*m[3]-m[1]*m[2] < 0 {
		meta.orientation = mirroredTopToBottom
	}
	return meta
}

func decodePDFImage(img pdfscan.Image) (*image.Gray, error) {
	data, err := img.Data()
	if err != nil {
		return nil, err
	}
	var out *image.Gray
	switch {
	case img.Bits == 1:
		err = refusal{errors.New("The PDF page is scanned in black and white, which loses ridge detail. " +
			"Scan the card in gray or color.")}
	case img.Space == pdfscan.Other || img.Space == pdfscan.CMYK && img.Filter == pdfscan.JPEG2000 ||
		img.Palette != nil && (img.Filter == pdfscan.JPEG || img.Filter == pdfscan.JPEG2000):
		err = errPDFSamples
	case img.Filter == pdfscan.JPEG:
		out, err = embeddedJPEG(data, img.Height, img.Inverted)
	case img.Filter == pdfscan.JPEG2000:
		var picture stored
		if picture, err = decodeJPEG2000(data); err == nil && img.Inverted {
			invert(picture.gray.Pix)
		}
		out = picture.gray
	default:
		out, err = decodePDFSamples(img, data)
	}
	if err == nil && out.Rect.Size() != image.Pt(img.Width, img.Height) {
		err = errors.New("an image is not of its stated size")
	}
	return out, err
}

var errPDFSamples = errors.New("its samples are not plain gray or RGB")

func decodePDFSamples(img pdfscan.Image, data []byte) (*image.Gray, error) {
	decompress := map[string]func(io.Writer, []byte) error{
		"": writeRaw, pdfscan.Flate: writeInflated, pdfscan.LZW: writeLZW, pdfscan.RunLength: writePackBits,
	}[img.Filter]
	if decompress == nil {
		return nil, message.Errorf("it uses the filter %q", img.Filter)
	}
	model, known := map[pdfscan.Space]colorModel{
		pdfscan.Gray: grayModel, pdfscan.RGB: rgbModel, pdfscan.CMYK: cmykModel,
	}[img.Space]
	if !known || !supportedBits(img.Bits) || img.Palette != nil && img.Bits > 8 {
		return nil, errPDFSamples
	}
	format := pixelFormat{model: model, channels: model.channels(), bits: img.Bits, inverted: img.Inverted}
	if img.Palette != nil {
		format.model, format.channels, format.palette = grayModel, 1, pdfPalette(model, img.Palette)
	}
	prediction := noPredictor
	if img.Predictor == 2 {
		prediction = leftPredictor
	} else if img.Predictor >= 10 {
		prediction = pngPredictor
	}
	out, err := blank(img.Width, img.Height, len(data))
	if err != nil {
		return nil, err
	}
	return out, format.rows(prediction).fill(out, func(w io.Writer) error { return decompress(w, data) })
}

func pdfPalette(model colorModel, colors []byte) *[256]uint8 {
	var levels [256]uint8
	format := pixelFormat{model: model, channels: model.channels(), bits: 8}
	count := min(len(levels), len(colors)/format.channels)
	samples := make([]uint16, count*format.channels)
	format.unpack(samples, colors, false)
	format.toGray(levels[:count], samples)
	return &levels
}
