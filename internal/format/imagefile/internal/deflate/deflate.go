// Package deflate writes zlib streams (RFC 1950 and 1951) with Huffman codes alone. It
// searches for no repeats, of which ridges have next to none. It exists for speed:
// compress/flate takes longer to do this than package wsq takes to decode the print.
package deflate

import (
	"encoding/binary"
	"hash/adler32"
	"iter"
	"slices"
)

// AppendZlib appends to dst the stream of the blocks' bytes. Each block gets
// its own code, which takes 140 bytes to state.
func AppendZlib(dst []byte, blocks iter.Seq[[]byte]) []byte {
	const finalEmptyBlock, itsLength = 0b011, 10 // of the fixed code
	w, sum := bitWriter{out: append(dst, 0x78, 0x01)}, adler32.New()
	for block := range blocks {
		codes := codesFor(block)
		w.header(&codes)
		w.literals(block, &codes)
		w.put(codes[endOfBlock])
		_, _ = sum.Write(block) // a hash cannot fail
	}
	w.put(code{finalEmptyBlock, itsLength})
	w.put(code{0, uint16(-w.count % 8)})
	return sum.Sum(w.out)
}

// bitWriter appends bits, lowest first. Between calls fewer than eight wait.
type bitWriter struct {
	out   []byte
	bits  uint64
	count uint
}

func (w *bitWriter) put(c code) {
	w.bits |= uint64(c.value) << w.count
	for w.count += uint(c.length); w.count >= 8; w.count -= 8 {
		w.out, w.bits = append(w.out, byte(w.bits)), w.bits>>8
	}
}

// header states the codes in the plainest way that RFC 1951, 3.2.7 allows: each length in four bits.
func (w *bitWriter) header(codes *[symbols]code) {
	const dynamicBlock, repeatSymbols, lengthSymbols = 0b100, 3, 16
	w.put(code{dynamicBlock, 3})
	w.put(code{0, 5 + 5}) // the fewest literal and distance codes: 257 and 1
	w.put(code{repeatSymbols + lengthSymbols - 4, 4})
	w.put(code{0, 3 * repeatSymbols})
	for range lengthSymbols {
		w.put(code{4, 3})
	}
	for _, c := range codes {
		w.put(reversed(c.length, 4))
	}
	w.put(reversed(1, 4)) // some readers want a distance code, used or not
}

func (w *bitWriter) literals(data []byte, codes *[symbols]code) {
	out := slices.Grow(w.out, len(data)*maxLength/8+16)
	n, bits, count := uint(len(out)), w.bits, w.count
	for out = out[:cap(out)]; len(data) >= 4; data = data[4:] {
		a, b, c, d := codes[data[0]], codes[data[1]], codes[data[2]], codes[data[3]]
		first, second := uint64(a.value)|uint64(b.value)<<(a.length&63), uint64(c.value)|uint64(d.value)<<(c.length&63)
		bits |= (first | second<<((a.length+b.length)&63)) << (count & 63)
		count += uint(a.length + b.length + c.length + d.length)
		binary.LittleEndian.PutUint64(out[n:n+8], bits)
		n, bits, count = n+count/8, bits>>(count&56), count%8
	}
	w.out, w.bits, w.count = out[:n], bits, count
	for _, literal := range data {
		w.put(codes[literal])
	}
}
