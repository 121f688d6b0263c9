// Package losslessjpeg decodes the lossless Huffman process of JPEG (ITU-T T.81, Annex H).
package losslessjpeg

import (
	"encoding/binary"
	"errors"
	"image"
	"io"
	"slices"

	"livescan/internal/sys/message"
)

// Markers, without their leading 0xff.
const (
	frameMarker    = 0xc3
	huffmanMarker  = 0xc4
	firstRestart   = 0xd0
	lastRestart    = 0xd7
	scanMarker     = 0xda
	intervalMarker = 0xdd
)

var errSegment = errors.New("a segment is malformed")

type component struct {
	id      byte
	samples []uint16 // nil until its scan
	shift   int      // the point transform
}

type decoder struct {
	rest            []byte
	maxPixels       int
	width, height   int
	precision       int
	components      []component
	tables          [4]*huffmanTable
	restartInterval int
}

// Decode reads a gray or RGB image of at most maxPixels. Subsampled color gives errors.ErrUnsupported.
func Decode(data []byte, maxPixels int) (image.Image, error) {
	d := decoder{rest: data[min(2, len(data)):], maxPixels: maxPixels}
	for d.components == nil || slices.ContainsFunc(d.components, func(c component) bool { return c.samples == nil }) {
		marker, body, err := d.nextSegment()
		if err != nil {
			return nil, err
		}
		switch marker {
		case frameMarker:
			err = d.readFrame(body)
		case huffmanMarker:
			err = d.readTables(body)
		case intervalMarker:
			if len(body) != 2 {
				return nil, errSegment
			}
			d.restartInterval = int(binary.BigEndian.Uint16(body))
		case scanMarker:
			err = d.readScan(body)
		}
		if err != nil {
			return nil, err
		}
	}
	return d.image(), nil
}

func (d *decoder) nextSegment() (marker byte, body []byte, err error) {
	for len(d.rest) >= 4 && (d.rest[0] != 0xff || d.rest[1] == 0xff || d.rest[1] == 0) {
		d.rest = d.rest[1:]
	}
	if len(d.rest) < 4 {
		return 0, nil, io.ErrUnexpectedEOF
	}
	end := 2 + int(binary.BigEndian.Uint16(d.rest[2:]))
	if end < 4 || end > len(d.rest) {
		return 0, nil, errSegment
	}
	marker, body, d.rest = d.rest[1], d.rest[4:end], d.rest[end:]
	return marker, body, nil
}

func (d *decoder) readFrame(body []byte) error {
	if d.components != nil || len(body) < 6 || len(body) != 6+3*int(body[5]) || body[0] < 2 || body[0] > 16 {
		return errSegment
	}
	d.precision, d.height, d.width = int(body[0]), int(binary.BigEndian.Uint16(body[1:])),
		int(binary.BigEndian.Uint16(body[3:]))
	if count := body[5]; count != 1 && count != 3 {
		return message.Errorf("%d components: %w", count, errors.ErrUnsupported)
	}
	if d.width == 0 || d.height == 0 || d.width > d.maxPixels/d.height {
		return errSegment
	}
	if d.width*d.height/8 > len(d.rest) { // a sample takes at least one bit
		return io.ErrUnexpectedEOF
	}
	for spec := range slices.Chunk(body[6:], 3) {
		if spec[1] != 0x11 && body[5] > 1 {
			return message.Errorf("subsampling: %w", errors.ErrUnsupported)
		}
		d.components = append(d.components, component{id: spec[0]})
	}
	return nil
}

// readTables ignores each table's class: T.81 asks for 0, and NIST's encoder writes 1.
func (d *decoder) readTables(body []byte) error {
	for len(body) > 0 {
		if len(body) < 17 || int(body[0]&0x0f) >= len(d.tables) {
			return errSegment
		}
		table := &huffmanTable{counts: [16]byte(body[1:17])}
		end := 17
		for _, count := range table.counts {
			end += int(count)
		}
		if end > len(body) {
			return errSegment
		}
		table.values = body[17:end]
		d.tables[body[0]&0x0f], body = table, body[end:]
	}
	return nil
}

func (d *decoder) image() image.Image {
	bounds := image.Rect(0, 0, d.width, d.height)
	level := func(c component, i int) uint16 {
		return uint16(min(uint64(c.samples[i])<<c.shift*0xffff/(1<<d.precision-1), 0xffff))
	}
	first := d.components[0]
	switch {
	case len(d.components) == 3:
		img := image.NewRGBA(bounds)
		for i := range first.samples {
			for channel, c := range d.components {
				img.Pix[4*i+channel] = byte(level(c, i) >> 8)
			}
			img.Pix[4*i+3] = 0xff
		}
		return img
	case d.precision > 8:
		img := image.NewGray16(bounds)
		for i := range first.samples {
			binary.BigEndian.PutUint16(img.Pix[2*i:], level(first, i))
		}
		return img
	}
	img := image.NewGray(bounds)
	for i := range first.samples {
		img.Pix[i] = byte(level(first, i) >> 8)
	}
	return img
}
