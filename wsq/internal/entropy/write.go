package entropy

import "encoding/binary"

// maxPut is the most bits that a bitWriter takes at once.
const maxPut = 56

// codebook holds each symbol's code in the form that joins fastest.
type codebook struct {
	value [256]uint64
	room  [256]uint64 // 1 << length: multiplying takes fewer instructions than shifting by a variable
	cost  [256]uint   // the length, but for an escape more than fits
}

// AppendBits appends the block's codes under table, most significant bit
// first, with the last byte padded with ones.
func (b *Block) AppendBits(dst []byte, table *Table) []byte {
	const escapeCost = 64
	var book codebook
	for symbol, c := range table.codes {
		book.value[symbol], book.room[symbol], book.cost[symbol] = uint64(c.value), 1<<c.length, uint(c.length)
		if isEscape(symbol) {
			book.cost[symbol] += escapeCost
		}
	}
	// A token byte yields at most two bytes, and each store covers eight.
	dst = reserve(dst, 2*len(b.tokens)+8)
	out, tokens := dst[:cap(dst)], b.tokens
	w := bitWriter{at: uint(len(dst))}
	for len(tokens) > 0 {
		tokens, w = book.putSixes(out, tokens, w)
		symbol, raw := tokens[0], rawBytes(tokens[0])
		value := book.value[symbol]
		for _, part := range tokens[1 : 1+raw] {
			value = value<<8 | uint64(part)
		}
		tokens, w = tokens[1+raw:], w.put(out, value, book.cost[symbol]%escapeCost+8*uint(raw))
	}
	if w.count > 0 {
		out[w.at] |= 0xFF >> w.count
		w.at++
	}
	return out[:w.at]
}

// putSixes writes six tokens at a time for as long as their codes fit one put. It leaves at least one.
func (c *codebook) putSixes(out, tokens []byte, w bitWriter) ([]byte, bitWriter) {
	i := 0
	for ; i < len(tokens)-6; i += 6 {
		value, length := c.value[tokens[i]], c.cost[tokens[i]]
		value, length = c.join(value, length, tokens[i+1])
		value, length = c.join(value, length, tokens[i+2])
		value, length = c.join(value, length, tokens[i+3])
		value, length = c.join(value, length, tokens[i+4])
		value, length = c.join(value, length, tokens[i+5])
		if length > maxPut {
			break
		}
		w = w.put(out, value, length)
	}
	return tokens[i:], w
}

func (c *codebook) join(value uint64, length uint, symbol byte) (uint64, uint) {
	return value*c.room[symbol] + c.value[symbol], length + c.cost[symbol]
}

// bitWriter holds the count low bits, seven at most, that do not yet fill the byte at.
type bitWriter struct {
	bits      uint64
	count, at uint
}

func (w bitWriter) put(out []byte, value uint64, length uint) bitWriter {
	bits, count := w.bits<<(length&63)|value, w.count+length
	binary.BigEndian.PutUint64(out[w.at:w.at+8], bits<<(-count&63))
	return bitWriter{bits, count % 8, w.at + count/8}
}
