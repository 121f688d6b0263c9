package entropy

import (
	"encoding/binary"
)

// Decoder reads the codes of one Table.
type Decoder struct {
	table Table
}

// Reset prepares for a Valid table.
func (d *Decoder) Reset(table *Table) { d.table = *table }

// lookUp returns the symbol whose code starts the window, and the code's length; 0 if there is none.
func (d *Decoder) lookUp(window uint64) (symbol byte, length int) {
	first, index := 0, 0
	for i, count := range d.table.Counts {
		if offset := int(window>>(63-i)) - first; offset < int(count) {
			return d.table.Symbols[index+offset], i + 1
		}
		first, index = 2*(first+int(count)), index+int(count)
	}
	return 0, 0
}

// AppendTokens decodes data, which ends with up to seven bits of padding. It
// fails at bits that are no code, and once tokens is longer than limit.
func (d *Decoder) AppendTokens(tokens, data []byte, limit int) (_ []byte, ok bool) {
	for at, end := 0, 8*len(data); at < end; {
		var ahead [8]byte
		copy(ahead[:], data[at/8:])
		window := binary.BigEndian.Uint64(ahead[:]) << (at % 8)
		symbol, length := d.lookUp(window)
		raw := rawBytes(symbol)
		if length == 0 || at+length+8*raw > end {
			return tokens, end-at < 8
		}
		if symbol == 0 || symbol > lastIndex || len(tokens) > limit {
			return tokens, false
		}
		tokens = append(tokens, symbol)
		for i := range raw {
			tokens = append(tokens, byte(window<<(length+8*i)>>56))
		}
		at += length + 8*raw
	}
	return tokens, true
}
