package losslessjpeg

import (
	"errors"
	"io"
	"slices"
)

var errCode = errors.New("a Huffman code is not defined")

// huffmanTable holds how many codes have each length from 1 to 16, and their values in order.
type huffmanTable struct {
	counts [16]byte
	values []byte
}

// scanPart is one component of a scan.
type scanPart struct {
	samples []uint16
	table   *huffmanTable
}

func (d *decoder) readScan(body []byte) error {
	if len(body) < 6 || len(body) != 4+2*int(body[0]) {
		return errSegment
	}
	predictor, shift := body[len(body)-3], int(body[len(body)-1]&0x0f)
	if predictor < 1 || predictor > 7 || shift >= d.precision || d.restartInterval%max(d.width, 1) != 0 {
		return errSegment
	}
	var parts []scanPart
	for spec := range slices.Chunk(body[1:len(body)-3], 2) {
		i := slices.IndexFunc(d.components, func(c component) bool { return c.id == spec[0] && c.samples == nil })
		table := d.tables[spec[1]>>4&3]
		if i < 0 || table == nil {
			return errSegment
		}
		d.components[i].samples, d.components[i].shift = make([]uint16, d.width*d.height), shift
		parts = append(parts, scanPart{d.components[i].samples, table})
	}
	// Prediction begins afresh in each restart interval, which is a whole number of rows.
	interval := d.restartInterval
	if interval == 0 {
		interval = d.width * d.height
	}
	for start := 0; start < d.width*d.height; start += interval {
		if start > 0 && !d.skipRestart() {
			return io.ErrUnexpectedEOF
		}
		end := min(start+interval, d.width*d.height)
		if err := d.readInterval(parts, start, end, predictor, 1<<(d.precision-shift-1)); err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) skipRestart() bool {
	for len(d.rest) >= 2 && d.rest[0] == 0xff && d.rest[1] == 0xff {
		d.rest = d.rest[1:]
	}
	if len(d.rest) < 2 || d.rest[0] != 0xff || d.rest[1] < firstRestart || d.rest[1] > lastRestart {
		return false
	}
	d.rest = d.rest[2:]
	return true
}

func (d *decoder) readInterval(parts []scanPart, start, end int, predictor byte, initial int) error {
	bits := bitReader{rest: d.rest}
	for i := start; i < end; i++ {
		for _, part := range parts {
			s, predicted := part.samples, initial
			switch {
			case i == start:
			case i < start+d.width:
				predicted = int(s[i-1])
			case i%d.width == 0:
				predicted = int(s[i-d.width])
			default:
				predicted = predict(predictor, int(s[i-1]), int(s[i-d.width]), int(s[i-d.width-1]))
			}
			s[i] = uint16(predicted + bits.difference(part.table))
		}
		if bits.err != nil {
			return bits.err
		}
	}
	d.rest = bits.rest
	return nil
}

// predict is Table H.1.
func predict(predictor byte, left, above, corner int) int {
	switch predictor {
	case 1:
		return left
	case 2:
		return above
	case 3:
		return corner
	case 4:
		return left + above - corner
	case 5:
		return left + (above-corner)>>1
	case 6:
		return above + (left-corner)>>1
	}
	return (left + above) >> 1
}

// bitReader reads coded data, in which 0xff is followed by a stuffed zero. After an error it gives zeros.
type bitReader struct {
	rest    []byte
	current byte
	left    int
	err     error
}

func (b *bitReader) bit() int {
	if b.left == 0 {
		switch {
		case len(b.rest) > 0 && b.rest[0] != 0xff:
			b.current, b.rest = b.rest[0], b.rest[1:]
		case len(b.rest) > 1 && b.rest[1] == 0:
			b.current, b.rest = 0xff, b.rest[2:]
		default:
			b.err = io.ErrUnexpectedEOF
			return 0
		}
		b.left = 8
	}
	b.left--
	return int(b.current >> b.left & 1)
}

// difference reads a size category and that many bits (Table H.2).
func (b *bitReader) difference(table *huffmanTable) int {
	size := b.symbol(table)
	switch {
	case size == 0:
		return 0
	case size >= 16:
		return 1 << 15
	}
	value := 0
	for range size {
		value = value<<1 | b.bit()
	}
	if value < 1<<(size-1) {
		value -= 1<<size - 1
	}
	return value
}

func (b *bitReader) symbol(table *huffmanTable) int {
	offset, index := 0, 0 // the code less the first code of its length; the first value of that length
	for _, count := range table.counts {
		offset = offset<<1 | b.bit()
		if offset < int(count) {
			return int(table.values[index+offset])
		}
		offset, index = offset-int(count), index+int(count)
	}
	b.err = errCode
	return 0
}
