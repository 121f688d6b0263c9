package jpegluma

import (
	"bytes"
	"encoding/binary"
)

const (
	longestCode = 16
	shortCode   = 11
	// overrun is more bytes than one block can take, so that only its end needs checking.
	overrun = 512
)

// code is a Huffman code's length, 0 if there is no such code, and its meaning.
type code struct {
	// span also counts the bits of the number that follows.
	span, length, symbol uint8
	_                    uint8 // makes a table quicker to index
}

func newCode(length int, symbol uint8) code {
	return code{span: uint8(length) + symbol&15, length: uint8(length), symbol: symbol}
}

// A coefficient is all that a short code and its number say, where the two fit shortCode bits. Its low byte is
// their length, or 0 if they do not fit. The next is how far on the coefficient lies, and the rest its value.
type coefficient int32

// blockEnd is the step of the code that ends a block. No run of zeros takes as many.
const blockEnd = 128

func newCoefficient(c code, bits uint64) coefficient {
	const sixteenZeros = 0xf0
	size, step := c.symbol&15, c.symbol>>4+1
	if size == 0 && c.symbol != sixteenZeros {
		step = blockEnd
	}
	return coefficient(signed(bits<<(c.length&63), size)<<16 | int32(step)<<8 | int32(c.span))
}

type codeTable struct {
	short   [1 << shortCode]code
	whole   [1 << shortCode]coefficient
	counts  [longestCode]uint8
	symbols []byte
}

// newCodeTable reads the number of codes of each length and their symbols, and returns what follows.
func newCodeTable(data []byte) (t *codeTable, rest []byte) {
	if len(data) < longestCode {
		return nil, nil
	}
	t, rest = &codeTable{counts: [longestCode]uint8(data), symbols: data[longestCode:]}, data[longestCode:]
	next := 0 // the next free code, padded to the longest
	for i, count := range t.counts {
		span := 1 << (longestCode - 1 - i)
		if int(count) > len(rest) || next+int(count)*span > 1<<longestCode {
			return nil, nil
		}
		for _, symbol := range rest[:count] {
			for j := 0; j < span && i < shortCode; j += 1 << (longestCode - shortCode) {
				t.short[(next+j)>>(longestCode-shortCode)] = newCode(i+1, symbol)
			}
			next += span
		}
		rest = rest[count:]
	}
	for bits, c := range t.short {
		if c.length > 0 && c.span <= shortCode {
			t.whole[bits] = newCoefficient(c, uint64(bits)<<(64-shortCode))
		}
	}
	return t, rest
}

// search returns the code of any length with which bits begin.
func (t *codeTable) search(bits uint64) code {
	if found := t.short[bits>>(64-shortCode)]; found.length > 0 {
		return found
	}
	return t.searchLong(bits)
}

func (t *codeTable) searchLong(bits uint64) code {
	first, index := 0, 0
	for i, count := range t.counts {
		if rank := int(bits>>(63-i)) - first; rank < int(count) {
			return newCode(i+1, t.symbols[index+rank])
		}
		first, index = 2*(first+int(count)), index+int(count)
	}
	return code{}
}

// stream is a scan's coded data without its markers. Places are counted in bits.
type stream struct {
	data []byte
	at   uint
	// ends are those of the present restart interval and the later ones.
	ends []uint
}

// unstuff returns nil unless the restarts are in order and the image's end follows them.
func unstuff(coded []byte) *stream {
	s := &stream{data: make([]byte, 0, len(coded)+overrun)}
	for {
		i := bytes.IndexByte(coded, 0xff)
		if i < 0 || i+1 == len(coded) {
			return nil
		}
		s.data = append(s.data, coded[:i]...)
		switch coded[i+1] {
		case 0:
			s.data = append(s.data, 0xff)
		case firstRestart + byte(len(s.ends)%8):
			s.ends = append(s.ends, 8*uint(len(s.data)))
		case imageEnd:
			s.ends, s.data = append(s.ends, 8*uint(len(s.data))), s.data[:len(s.data)+overrun]
			return s
		default:
			return nil
		}
		coded = coded[i+2:]
	}
}

func (s *stream) restart() bool {
	s.at, s.ends = s.ends[0], s.ends[1:]
	return len(s.ends) > 0
}

// signed returns the number that the first size bits stand for. Those that begin with 0 are negative.
func signed(bits uint64, size uint8) int32 {
	return int32(bits>>1>>((63-size)&63)) - int32(^int64(bits)>>63)&(1<<(size&15)-1)
}

func (s *stream) bitsAt(at uint) uint64 {
	return binary.BigEndian.Uint64(s.data[at>>3:at>>3+8]) << (at & 7)
}

// readBlock puts the next block's coefficients in b, and leaves the others as they are.
func (s *stream) readBlock(c *component, b *block) bool {
	bits := s.bitsAt(s.at)
	found := c.dc.search(bits)
	if found.length == 0 || found.symbol > 15 {
		return false
	}
	c.lastDC += signed(bits<<(found.length&63), found.symbol)
	b[0], s.at = c.lastDC, s.at+uint(found.span)
	for i := uint(0); ; {
		if i = s.readShort(c.ac, b, i); i < 63 {
			bits = s.bitsAt(s.at)
			if found = c.ac.search(bits); found.length == 0 {
				return false
			}
			next := newCoefficient(found, bits)
			if i, s.at = i+uint(uint8(next>>8)), s.at+uint(found.span); i <= 63 {
				b[zigzag[i]] = int32(next >> 16)
			}
		}
		if i >= 63 {
			return (i == 63 || i >= blockEnd) && s.at <= s.ends[0]
		}
	}
}

// readShort goes on after coefficient i for as long as one look-up serves for each, and returns where
// it got to. It stands alone so that its loop has the registers to itself.
//
//go:noinline
func (s *stream) readShort(table *codeTable, b *block, i uint) uint {
	const perLoad = (64 - 7) / shortCode
	for at := s.at; ; {
		bits := s.bitsAt(at)
		for range perLoad {
			next := table.whole[bits>>(64-shortCode)]
			bits, at, i = bits<<(next&63), at+uint(uint8(next)), i+uint(uint8(next>>8))
			if next == 0 || i > 63 {
				s.at = at
				return i
			}
			if b[zigzag[i]&63] = int32(next >> 16); i == 63 {
				s.at = at
				return i
			}
		}
	}
}
