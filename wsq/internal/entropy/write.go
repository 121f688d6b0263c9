package entropy

import (
	"encoding/binary"
	"slices"
)

// AppendBits appends the block's codes under table, most significant bit
// first, with the last byte padded with ones.
func (b *Block) AppendBits(dst []byte, table *Table) []byte {
	var codes [256]code
	for symbol, c := range table.codes {
		codes[symbol] = c
	}
	tokens, n := b.tokens, len(dst)
	// A token byte yields at most two bytes, and each store covers eight.
	dst = slices.Grow(dst, 2*len(tokens)+8)
	dst = dst[:cap(dst)]

	var pending uint64 // its low `count` bits wait for a whole byte
	var count uint
	for i := 0; i < len(tokens); i++ {
		symbol := tokens[i]
		pending = pending<<(codes[symbol].length&63) | uint64(codes[symbol].value)
		count += uint(codes[symbol].length)
		if isEscape(symbol) {
			for range rawBytes(symbol) {
				i++
				pending, count = pending<<8|uint64(tokens[i]), count+8
			}
		}
		binary.BigEndian.PutUint64(dst[n:], pending<<(-count&63))
		n, count = n+int(count/8), count%8
	}
	if count > 0 {
		dst[n] |= 0xFF >> count
		n++
	}
	return dst[:n]
}
