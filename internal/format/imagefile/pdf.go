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
	strips, err := page.Images()
	if err != nil {
		return stored{}, err
	}
	height, ok := stack(strips)
	if !ok {
		return stored{}, pdfscan.ErrNotAScan
	}
	if err := checkSize(strips[0].Width, height); err != nil {
		return stored{}, err
	}
	parts := make([]*image.Gray, len(strips))
	err = parallel.For(len(strips), func(i int) (err error) {
		parts[i], err = decodePDFImage(strips[i])
		return err
	})
	if err != nil {
		return stored{}, err
	}
	whole := parts[0]
	whole.Pix = slices.Grow(whole.Pix, whole.Stride*height-len(whole.Pix))
	for _, part := range parts[1:] {
		whole.Pix = append(whole.Pix, part.Pix...)
	}
	whole.Rect.Max.Y = height
	return stored{whole, placement(strips[0])}, nil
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
	if img.Filter == pdfscan.JPEG {
		out, err = jpegPixels(data)
	} else {
		out, err = decodePDFSamples(img, data)
	}
	if err != nil {
		return nil, err
	}
	if out.Rect.Size() != image.Pt(img.Width, img.Height) {
		return nil, errors.New("an image is not of its stated size")
	}
	if img.Inverted {
		for i, level := range out.Pix {
			out.Pix[i] = 255 - level
		}
	}
	return out, nil
}

func decodePDFSamples(img pdfscan.Image, data []byte) (*image.Gray, error) {
	decompress := map[string]func(io.Writer, []byte) error{"": writeRaw, pdfscan.Flate: writeInflated,
		pdfscan.LZW: writeLZW}[img.Filter]
	rows := rowFormat{sampleLayout: sampleLayout{img.Channels, img.Bits / 8}}
	switch {
	case img.Bits == 1:
		return nil,
			refusal{errors.New("The PDF page is scanned in black and white, which loses ridge detail. " +
				"Scan the card in gray or color.")}
	case decompress == nil:
		return nil, message.Errorf("it uses the filter %q", img.Filter)
	case img.Channels == 0 || img.Bits != 8 && (img.Bits != 16 || img.Predictor == 2):
		return nil, errors.New("its samples are not plain gray or RGB")
	case img.Predictor == 2:
		rows.predictor = leftPredictor
	case img.Predictor >= 10:
		rows.predictor = pngPredictor
	}
	out, err := blank(img.Width, img.Height, len(data))
	if err != nil {
		return nil, err
	}
	return out, rows.fill(out, func(w io.Writer) error { return decompress(w, data) })
}
