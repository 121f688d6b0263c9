package entropy

import "encoding/binary"

// AppendBits appends the block's codes under table, most significant bit
// first, with the last byte padded with ones.
func (b *Block) AppendBits(dst []byte, table *Table) []byte {
	var codes [256]code
	for symbol, c := range table.codes {
		codes[symbol] = c
	}
	// A token byte yields at most two bytes, and each store covers eight.
	dst = reserve(dst, 2*len(b.tokens)+8)
	out, tokens := dst[:cap(dst)], b.tokens
	n, w := uint(len(dst)), bitWriter{}
	for i := 0; i < len(tokens); {
		if i+2 < len(tokens) && !isEscape(tokens[i]) && !isEscape(tokens[i+1]) && !isEscape(tokens[i+2]) {
			w = w.with(codes[tokens[i]]).with(codes[tokens[i+1]]).with(codes[tokens[i+2]])
			i += 3
		} else {
			w = w.with(codes[tokens[i]])
			end := i + 1 + rawBytes(tokens[i])
			for i++; i < end; i++ {
				w = w.with(code{uint16(tokens[i]), 8})
			}
		}
		binary.BigEndian.PutUint64(out[n:n+8], w.bits<<(-w.count&63))
		n, w.count = n+w.count/8, w.count%8
	}
	if w.count > 0 {
		out[n] |= 0xFF >> w.count
		n++
	}
	return out[:n]
}

// bitWriter holds the count low bits that wait to be stored: at most seven and three codes.
type bitWriter struct {
	bits  uint64
	count uint
}

func (w bitWriter) with(c code) bitWriter {
	return bitWriter{w.bits<<(c.length&63) | uint64(c.value), w.count + uint(c.length)}
}
