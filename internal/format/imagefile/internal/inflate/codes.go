package inflate

import (
	"bytes"
	"math/bits"
	"slices"
)

const (
	maxCodeLength = 15
	tableBits     = 11
	tableMask     = 1<<tableBits - 1
)

// An entry tells what a code means. Bits 0-5 are the code's length, bits 8-11
// the number of extra bits, bits 12-15 its kind and bits 16-31 its base value.
// Zero is no code.
type entry uint32

const (
	literal entry = 1 << (12 + iota)
	match
	endOfBlock
)

func (e entry) length() uint { return uint(e & 63) }
func (e entry) extra() uint  { return uint(e >> 8 & 15) }
func (e entry) base() int    { return int(e >> 16) }

// The meanings of the three alphabets' symbols (RFC 1951, 3.2.5).
var lengthSymbols, distanceSymbols = alphabets()

func alphabets() (lengths [288]entry, distances [32]entry) {
	for symbol := range entry(256) {
		lengths[symbol] = literal | symbol<<16
	}
	lengths[256] = endOfBlock
	for i, base := 0, entry(3); i < 28; i++ {
		extra := entry(max(0, i/4-1))
		lengths[257+i] = match | extra<<8 | base<<16
		base += 1 << extra
	}
	lengths[285] = match | 258<<16
	for i, base := 0, entry(1); i < 30; i++ {
		extra := entry(max(0, i/2-1))
		distances[i] = match | extra<<8 | base<<16
		base += 1 << extra
	}
	return lengths, distances
}

// table decodes one canonical Huffman code.
type table struct {
	// short is indexed by the next tableBits bits, and is zero where the code is longer.
	short [1 << tableBits]entry
	// counts holds the number of codes of each length, and sorted their entries in code order.
	counts [maxCodeLength + 1]int
	sorted [288]entry
}

// build reports false if there are more codes than their lengths allow.
func (t *table) build(lengths []uint8, meanings []entry) bool {
	clear(t.counts[:])
	for _, length := range lengths {
		t.counts[length]++
	}
	var next [maxCodeLength + 2]int
	for length, unused := 1, 1; length <= maxCodeLength; length++ {
		next[length+1] = next[length] + t.counts[length]
		if unused = 2*unused - t.counts[length]; unused < 0 {
			return false
		}
	}
	for symbol, length := range lengths {
		if length > 0 {
			t.sorted[next[length]] = meanings[symbol] | entry(length)
			next[length]++
		}
	}
	t.short[0] = 0
	entries, code := t.sorted[:], uint16(0)
	for length := 1; length <= tableBits; length++ {
		// Shorter codes hold whatever the next bit is.
		copy(t.short[1<<(length-1):], t.short[:1<<(length-1)])
		for _, e := range entries[:t.counts[length]] {
			t.short[bits.Reverse16(code)>>(16-length)] = e
			code++
		}
		entries, code = entries[t.counts[length]:], code<<1
	}
	return true
}

// search finds, a bit at a time, the rare code that is too long for the short table.
func (t *table) search(input uint64) entry {
	rank, skipped := 0, 0
	for length := 1; length <= maxCodeLength; length++ {
		rank, input = rank<<1|int(input&1), input>>1
		if rank < t.counts[length] {
			return t.sorted[skipped+rank]
		}
		rank, skipped = rank-t.counts[length], skipped+t.counts[length]
	}
	return 0
}

func (d *decoder) useFixedCodes() {
	run := func(length uint8, count int) []uint8 { return bytes.Repeat([]uint8{length}, count) }
	d.lengths.build(slices.Concat(run(8, 144), run(9, 112), run(7, 24), run(8, 8)), lengthSymbols[:])
	d.distances.build(run(5, 32), distanceSymbols[:])
}

// readCodes reads a block's own codes (RFC 1951, 3.2.7) and reports whether they are valid.
func (d *decoder) readCodes() bool {
	lengthCount, distanceCount, headerCount := 257+d.take(5), 1+d.take(5), 4+d.take(4)
	var header [19]uint8
	for _, symbol := range []int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}[:headerCount] {
		header[symbol] = uint8(d.take(3))
	}
	if !d.lengths.build(header[:], lengthSymbols[:]) {
		return false
	}
	lengths := make([]uint8, 0, 512)
	for len(lengths) < lengthCount+distanceCount {
		d.fill()
		e := d.lengths.short[d.bits&tableMask]
		d.take(e.length())
		length, repeats := uint8(e.base()), 1
		switch {
		case e == 0 || length == 16 && len(lengths) == 0:
			return false
		case length == 16:
			length, repeats = lengths[len(lengths)-1], 3+d.take(2)
		case length == 17:
			length, repeats = 0, 3+d.take(3)
		case length == 18:
			length, repeats = 0, 11+d.take(7)
		}
		for range repeats {
			lengths = append(lengths, length)
		}
	}
	return len(lengths) == lengthCount+distanceCount &&
		d.lengths.build(lengths[:lengthCount], lengthSymbols[:]) &&
		d.distances.build(lengths[lengthCount:], distanceSymbols[:])
}
