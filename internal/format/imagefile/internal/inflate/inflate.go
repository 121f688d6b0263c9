// Package inflate decompresses zlib streams (RFC 1950 and 1951) that are
// already in memory. It exists for speed: most of the time spent on a PNG print
// is spent here, and compress/flate, which reads a byte at a time, is much slower.
package inflate

import (
	"errors"
	"hash/adler32"
	"io"
	"math/bits"
	"sync"
)

// ErrCorrupt reports data that is not a valid stream.
var ErrCorrupt = errors.New("its compressed data is corrupt")

const (
	historySize = 32 << 10
	// flushAt is how much output gathers before it goes to the sink.
	flushAt = 128 << 10
	// windowSize leaves room for the step that passes flushAt, and is a power of two.
	windowSize = 256 << 10
)

type decoder struct {
	bitReader
	sink                io.Writer
	lengths, distances  table
	window              [windowSize]byte
	flushed, windowUsed int
}

var decoders = sync.Pool{New: func() any { return new(decoder) }}

// Zlib writes to sink the stream that is split over pieces, and verifies its
// checksum. It stops at the sink's first error and returns that.
func Zlib(sink io.Writer, pieces ...[]byte) error {
	sum := adler32.New()
	stated, err := run(io.MultiWriter(sum, sink), pieces)
	if err == nil && stated != sum.Sum32() {
		return ErrCorrupt
	}
	return err
}

// ZlibUnverified is Zlib for a container that has checksums of its own.
func ZlibUnverified(sink io.Writer, pieces ...[]byte) error {
	_, err := run(sink, pieces)
	return err
}

func run(sink io.Writer, pieces [][]byte) (checksum uint32, err error) {
	d := decoders.Get().(*decoder)
	d.bitReader, d.sink, d.flushed, d.windowUsed = bitReader{later: pieces}, sink, 0, 0
	defer func() {
		d.bitReader, d.sink = bitReader{}, nil
		decoders.Put(d)
	}()
	err = d.stream()
	if d.overran() {
		return 0, io.ErrUnexpectedEOF
	}
	d.alignToByte()
	return bits.ReverseBytes32(uint32(d.take(32))), err
}

func (d *decoder) stream() error {
	const deflateMethod, presetDictionary = 8, 0x20
	method, flags := d.take(8), d.take(8)
	if method&15 != deflateMethod || (method<<8|flags)%31 != 0 || flags&presetDictionary != 0 {
		return ErrCorrupt
	}
	for last := false; !last; {
		last = d.take(1) == 1
		if err := d.block(); err != nil {
			return err
		}
	}
	return d.flush()
}

func (d *decoder) block() error {
	switch d.take(2) {
	case 0:
		return d.storedBlock()
	case 1:
		d.useFixedCodes()
	case 2:
		if !d.readCodes() {
			return ErrCorrupt
		}
	default:
		return ErrCorrupt
	}
	for {
		ended, err := d.symbols()
		if ended || err != nil {
			return err
		}
		if err := d.flush(); err != nil {
			return err
		}
	}
}

func (d *decoder) storedBlock() error {
	d.alignToByte()
	length, complement := d.take(16), d.take(16)
	if length^complement != 0xffff {
		return ErrCorrupt
	}
	d.readBytes(d.window[d.windowUsed:][:length])
	d.windowUsed += length
	return d.flush()
}

// flush hands new output to the sink, and makes room while keeping the history that matches refer to.
func (d *decoder) flush() error {
	if d.overran() {
		return io.ErrUnexpectedEOF
	}
	_, err := d.sink.Write(d.window[d.flushed:d.windowUsed])
	if d.windowUsed >= flushAt {
		d.windowUsed = copy(d.window[:], d.window[d.windowUsed-historySize:d.windowUsed])
	}
	d.flushed = d.windowUsed
	return err
}
