package wsq

import (
	"fmt"
	"image"
	"io"
	"slices"
	"sync"

	"livescan/wsq/internal/entropy"
	"livescan/wsq/internal/kernel"
	"livescan/wsq/internal/wavelet"
)

const (
	// DefaultBitrate is the FBI's rate for 500 ppi prints. It shrinks them about 15 times.
	DefaultBitrate = 0.75
	// MaxBitrate is the rate of an image that is not compressed.
	MaxBitrate = 8
)

// Options are the encoding parameters. The zero value and nil give the defaults.
type Options struct {
	// Bitrate is the target in bits for each pixel, up to MaxBitrate; 0 means DefaultBitrate.
	Bitrate float64
	// PPI is the resolution to record, in pixels per inch; 0 means unknown.
	PPI int
	// Note is a line of text to store near the start of the file, cut to 255 characters.
	Note string
}

// Encode writes img to w in WSQ, with one call of w.Write. An image or an
// option beyond the limits gives an UnsupportedError, and nothing is written.
func Encode(w io.Writer, img *image.Gray, o *Options) error {
	options, err := o.resolve()
	if err != nil {
		return err
	}
	if err := checkSize(img.Rect.Dx(), img.Rect.Dy(), MinSide); err != nil {
		return err
	}
	e := encoders.Get().(*encoder)
	defer encoders.Put(e)
	e.transform(img)
	e.bins.choose(&e.analysis, e.frame.scale, options.Bitrate)
	e.quantize()
	e.assemble(options)
	if len(e.file) > MaxFileSize {
		return errFileLength
	}
	_, err = w.Write(e.file)
	return err
}

func (o *Options) resolve() (Options, error) {
	var options Options
	if o != nil {
		options = *o
	}
	if options.Bitrate == 0 {
		options.Bitrate = DefaultBitrate
	}
	if inRange := options.Bitrate > 0 && options.Bitrate <= MaxBitrate; !inRange {
		return options, unsupported("The bit rate %g is out of range. Use one above 0 and up to %d; 0.75 is usual.",
			options.Bitrate, MaxBitrate)
	}
	if options.PPI < 0 {
		return options, unsupported("The resolution %d ppi is negative. Use 0 if it is unknown.", options.PPI)
	}
	return options, nil
}

var encoders = sync.Pool{New: func() any { return new(encoder) }}

// blockStarts gives the first subband of each block, and then the end of the last.
var blockStarts = [...]int{0, 19, 52, wavelet.SentBands}

// encoder holds the state of one encoding, and memory that the next one reuses.
type encoder struct {
	frame      frame
	analysis   wavelet.Analysis
	bins       bins
	blocks     [len(blockStarts) - 1]entropy.Block
	bits, file []byte
}

// transform fills the frame header and the subbands. The division by the
// frame's scale is left to the quantizer, which has to multiply anyway.
func (e *encoder) transform(img *image.Gray) {
	width, height := img.Rect.Dx(), img.Rect.Dy()
	row := func(y int) []uint8 { return img.Pix[y*img.Stride:][:width] }

	total, darkest, lightest := uint64(0), uint8(255), uint8(0)
	for y := range height {
		sum, least, greatest := kernel.Levels(row(y))
		total, darkest, lightest = total+sum, min(darkest, least), max(lightest, greatest)
	}
	mean, scale := float64(total)/float64(width*height), 1.0
	if darkest != lightest {
		scale = max(mean-float64(darkest), float64(lightest)-mean) / sampleRange
	}
	e.frame = frame{width, height, mean, scale}

	e.analysis.Transform(img.Pix, img.Stride, width, height, float32(mean))
}

func (e *encoder) quantize() {
	const pixelsPerToken = 6 // in the fullest block of a usual print
	for i := range e.blocks {
		block := &e.blocks[i]
		block.Reset(e.frame.width * e.frame.height / pixelsPerToken)
		for k := blockStarts[i]; k < blockStarts[i+1]; k++ {
			if e.bins.width[k] != 0 {
				gain := e.analysis.Bands[k].Gain() / e.frame.scale
				block.Quantize(e.analysis.Samples[k], e.bins.width[k]/gain, e.bins.zero[k]/gain)
			}
		}
		block.Close()
	}
}

// assemble writes the segments in NBIS's order, which every receiver has met.
func (e *encoder) assemble(options Options) {
	file := e.file[:0]
	file = append(file, signature...)
	file = appendSegment(file, markerComment, func(b []byte) []byte { return appendComment(b, &e.frame, options) })
	if options.Note != "" {
		file = appendSegment(file, markerComment, func(b []byte) []byte {
			return fmt.Appendf(b, "%.255s", options.Note)
		})
	}
	file = appendSegment(file, markerFilters, appendStandardBank)
	file = appendSegment(file, markerBins, e.bins.append)
	file = appendSegment(file, markerFrame, e.frame.append)
	file = e.appendBlocks(file, 0, e.blocks[:1])
	file = e.appendBlocks(file, 1, e.blocks[1:])
	file = append(file, 0xFF, markerEnd)
	e.file = file
}

// appendBlocks appends a Huffman table and the blocks that share it.
func (e *encoder) appendBlocks(file []byte, id byte, blocks []entropy.Block) []byte {
	table := entropy.NewTable(blocks)
	file = appendSegment(file, markerCodes, func(b []byte) []byte { return appendCodes(b, id, &table) })
	for i := range blocks {
		file = appendSegment(file, markerBlock, func(b []byte) []byte { return append(b, id) })
		e.bits = blocks[i].AppendBits(e.bits[:0], &table)
		file = appendStuffed(slices.Grow(file, len(e.bits)+len(e.bits)/8), e.bits)
	}
	return file
}
