package jpegluma

import (
	"bytes"
	"encoding/binary"
)

const (
	longestCode = 16
	shortCode   = 10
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

type codeTable struct {
	short   [1 << shortCode]code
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
	return t, rest
}

// search returns the code of any length with which bits begin.
func (t *codeTable) search(bits uint64) code {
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

// readBlock puts the next block's coefficients, times their steps, in b. With no b it passes over them.
func (s *stream) readBlock(c *component, steps *[64]float32, b *block) bool {
	const sixteenZeros = 0xf0
	data, at, table := s.data, s.at, c.ac
	bits := binary.BigEndian.Uint64(data[at>>3:]) << (at & 7)
	found := c.dc.short[bits>>(64-shortCode)]
	if found.length == 0 {
		found = c.dc.search(bits)
	}
	if found.length == 0 || found.symbol > 15 {
		return false
	}
	if b != nil {
		c.lastDC += signed(bits<<(found.length&63), found.symbol)
		b[0][0] = float32(c.lastDC) * steps[0]
	}
	for i := 1; i < 64; i++ {
		// The bits in hand still hold the next code, so its lookup need not wait for more to be loaded.
		at += uint(found.span)
		found = table.short[bits<<(found.span&63)>>(64-shortCode)]
		bits = binary.BigEndian.Uint64(data[at>>3:]) << (at & 7)
		if found.length == 0 {
			if found = table.search(bits); found.length == 0 {
				return false
			}
		}
		size := found.symbol & 15
		if size == 0 && found.symbol != sixteenZeros {
			break
		}
		if i += int(found.symbol >> 4); i > 63 {
			return false
		}
		if b != nil {
			place := zigzag[i]
			b[place&7][place>>3&7] = float32(signed(bits<<(found.length&63), size)) * steps[i]
		}
	}
	s.at = at + uint(found.span)
	return s.at <= s.ends[0]
}
