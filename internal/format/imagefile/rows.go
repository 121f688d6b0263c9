package imagefile

import (
	"errors"
	"image"
	"io"

	"livescan/internal/pixel/gray"
)

// predictor is how a format codes a row as differences.
type predictor int

const (
	noPredictor   predictor = iota
	leftPredictor           // TIFF's predictor 2
	pngPredictor            // a filter type before each row
)

// rowFormat describes the rows of samples in a PNG, TIFF or PDF image.
type rowFormat struct {
	sampleLayout
	predictor predictor
	// general, if it is set, describes the pixels in place of sampleLayout.
	general *pixelFormat
}

// rowWriter turns decompressed rows gray as they arrive, so that a color page is never held whole.
type rowWriter struct {
	rowFormat
	out *image.Gray
	y   int
	// pending gathers a row that arrives in pieces.
	pending     []byte
	row, before []byte
	samples     []uint16
}

// errSurplus stops a decompressor that goes on well past the last row.
var errSurplus = errors.New("it holds more data than pixels")

// fill has decompress write all the rows of out.
func (f rowFormat) fill(out *image.Gray, decompress func(io.Writer) error) error {
	w, size := &rowWriter{rowFormat: f, out: out}, out.Rect.Dx()*f.pixelBytes()
	if p := f.general; p != nil {
		w.samples = make([]uint16, out.Rect.Dx()*p.channels)
		size = (len(w.samples)*p.bits + 7) / 8
		w.sampleLayout = sampleLayout{(p.channels*p.bits + 7) / 8, 1} // the step of PNG's filters
	}
	w.row, w.before = make([]byte, size), make([]byte, size)
	err := decompress(w)
	switch {
	case errors.Is(err, errSurplus):
		return nil
	case err == nil && w.y < out.Rect.Dy():
		return io.ErrUnexpectedEOF
	}
	return err
}

func (w *rowWriter) Write(data []byte) (int, error) {
	size, total := len(w.row), len(data)
	if w.predictor == pngPredictor {
		size++
	}
	if w.y == w.out.Rect.Dy() && total > 0 {
		return 0, errSurplus
	}
	for len(data) > 0 && w.y < w.out.Rect.Dy() {
		coded := data[:min(size-len(w.pending), len(data))]
		data = data[len(coded):]
		if len(coded) < size {
			if w.pending = append(w.pending, coded...); len(w.pending) < size {
				break
			}
			coded, w.pending = w.pending, w.pending[:0]
		}
		if err := w.add(coded); err != nil {
			return 0, err
		}
	}
	return total, nil
}

func (w *rowWriter) add(coded []byte) error {
	target := gray.Row(w.out, w.y)
	w.y++
	if w.predictor == noPredictor || w.predictor == leftPredictor && w.general != nil {
		w.convert(target, coded)
		return nil
	}
	filter := byte(filterSub)
	if w.predictor == pngPredictor {
		filter, coded = coded[0], coded[1:]
	}
	if !unfilter(filter, w.row, coded, w.before, w.pixelBytes()) {
		return errors.New("a row has an unknown filter")
	}
	w.convert(target, w.row)
	w.row, w.before = w.before, w.row
	return nil
}

func (w *rowWriter) convert(target, row []uint8) {
	if w.general == nil {
		w.toGray(target, row)
		return
	}
	w.general.unpack(w.samples, row, w.predictor == leftPredictor)
	w.general.toGray(target, w.samples)
}
