package wsq

import (
	"bytes"
	"image"
	"io"
	"sync"

	"livescan/wsq/internal/entropy"
	"livescan/wsq/internal/wavelet"
)

// Decode reads a WSQ image from r and returns it as an *image.Gray.
func Decode(r io.Reader) (image.Image, error) {
	var file bytes.Buffer
	if _, err := bufferHeader(&file, r); err != nil {
		return nil, err
	}
	if _, err := file.ReadFrom(io.LimitReader(r, int64(MaxFileSize+1-file.Len()))); err != nil {
		return nil, err
	}
	img, err := DecodeGray(file.Bytes())
	if err != nil {
		return nil, err
	}
	return img, nil
}

// DecodeGray decodes the WSQ image at the start of data. The whole file is
// checked before memory is set aside for its pixels.
func DecodeGray(data []byte) (*image.Gray, error) { return decodeGray(data, false) }

// DecodeCoarse is DecodeGray, but takes a missing third block for zeros, as
// NIST's decoder does. The image then lacks its finest detail.
func DecodeCoarse(data []byte) (*image.Gray, error) { return decodeGray(data, true) }

func decodeGray(data []byte, coarse bool) (*image.Gray, error) {
	d := decoders.Get().(*decoder)
	defer decoders.Put(d)
	d.coarse = coarse
	if err := d.read(data); err != nil {
		return nil, err
	}
	img := image.NewGray(image.Rect(0, 0, d.frame.width, d.frame.height))
	d.reconstruct(img.Pix)
	return img, nil
}

// AppendPixels is DecodeGray for callers that reuse a buffer: it appends the
// pixels to dst row by row. ReadHeader gives the rows' width.
func AppendPixels(dst, data []byte) ([]byte, error) {
	d := decoders.Get().(*decoder)
	defer decoders.Put(d)
	d.coarse = false
	if err := d.read(data); err != nil {
		return dst, err
	}
	start, count := len(dst), d.frame.width*d.frame.height
	if cap(dst) < start+count {
		// Unlike append, make leaves fresh pages untouched until they are written.
		dst = append(make([]byte, 0, start+count), dst...)
	}
	dst = dst[:start+count]
	d.reconstruct(dst[start:])
	return dst, nil
}

var decoders = sync.Pool{New: func() any { return new(decoder) }}

// decoder holds the state of one decoding, and memory that the next one reuses.
type decoder struct {
	definitions
	huffman      entropy.Decoder
	bits, tokens []byte
	bands        [wavelet.Bands]entropy.Dequantizer
	synthesis    wavelet.Synthesis
	coarse       bool // a missing third block is allowed
}

// definitions is what the segments read so far have said.
type definitions struct {
	frame     frame
	bank      wavelet.Bank
	bins      bins
	hasBins   bool
	codes     codeTables
	blocks    int
	blockEnds [len(blockStarts) - 1]int // in the tokens, for the usual three blocks
	inBlock   bool                      // the last segment was coded data, which a restart marker may continue
}

// read turns a file into tokens, and points each subband at its own.
func (d *decoder) read(data []byte) error {
	d.definitions, d.tokens = definitions{}, d.tokens[:0]
	s, err := newScanner(data)
	if err != nil {
		return err
	}
	if len(data) > MaxFileSize {
		return errFileLength
	}
	for {
		marker, body, err := s.next()
		if err != nil {
			return err
		}
		if marker == markerEnd {
			return d.prepareBands()
		}
		if err := d.readSegment(&s, marker, body); err != nil {
			return err
		}
		d.inBlock = marker == markerBlock || isRestart(marker)
	}
}

func (d *decoder) readSegment(s *scanner, marker byte, body []byte) (err error) {
	switch marker {
	case markerFrame:
		if d.frame.width != 0 {
			return errFrame
		}
		d.frame, err = parseFrame(body)
	case markerFilters:
		d.bank, err = parseBank(body)
	case markerBins:
		d.hasBins, err = true, d.bins.parse(body)
	case markerCodes:
		err = d.codes.parse(body)
	case markerComment, markerRestartInterval:
		// Nothing is predicted from one symbol to the next, so the interval does not matter.
	case markerBlock:
		err = d.readBlock(s, body)
	default:
		if !d.inBlock {
			return errMarker
		}
		err = d.readCoded(s)
	}
	return err
}

func (d *decoder) readBlock(s *scanner, header []byte) error {
	// Far more than one for each subband. Without a bound, empty blocks could keep the decoder
	// building tables for minutes.
	const maxBlocks = 1024
	if d.blocks++; d.blocks > maxBlocks {
		return errTooMuch
	}
	if d.frame.width == 0 {
		return errFrame
	}
	if len(header) != 1 || int(header[0]) >= len(d.codes) || !d.codes[header[0]].defined {
		return errCodes
	}
	d.huffman.Reset(&d.codes[header[0]].Table)
	return d.readCoded(s)
}

// readCoded adds the data up to the next marker to the one sequence of tokens that all blocks make.
func (d *decoder) readCoded(s *scanner) error {
	coded, err := s.coded()
	if err != nil {
		return err
	}
	d.bits = appendUnstuffed(d.bits[:0], coded)
	limit := entropy.MaxTokenLen * d.frame.width * d.frame.height
	var ok bool
	if d.tokens, ok = d.huffman.AppendTokens(d.tokens, d.bits, limit); len(d.tokens) > limit {
		return errTooMuch
	}
	if !ok {
		return errBlock
	}
	d.blockEnds[min(d.blocks, len(d.blockEnds))-1] = len(d.tokens)
	return nil
}

func (d *decoder) reconstruct(pixels []byte) {
	d.synthesis.Transform(pixels, &d.bank, d, float32(d.frame.mean))
}
