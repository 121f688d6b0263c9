package entropy

import "encoding/binary"

// peekBits is how many bits one look-up covers. A print's codes average under four.
const peekBits = 11

// A shortcut says what a pattern of peekBits starts with. Its low byte is the
// number of bits that its symbols take, the next byte their number, and the six
// above are the symbols, first one lowest. It is 0 where the pattern starts with
// a longer code, an escape or no code at all.
type shortcut uint64

const shortcutSymbols = 6

func (s shortcut) bits() uint      { return uint(s & 63) }
func (s shortcut) len() int        { return int(uint8(s >> 8)) }
func (s shortcut) symbols() uint64 { return uint64(s >> 16) }

// with returns s followed by one more symbol.
func (s shortcut) with(symbol byte, c code) shortcut {
	return s + shortcut(c.length) + 1<<8 + shortcut(symbol)<<(16+8*s.len())
}

// Decoder reads the codes of one Table.
type Decoder struct {
	table     Table
	shortcuts [1 << peekBits]shortcut
}

// Reset prepares for a Valid table.
func (d *Decoder) Reset(table *Table) {
	if d.table == *table {
		return
	}
	d.table = *table
	d.fill(d.shortcuts[:], 0)
}

// fill sets the shortcuts of all the patterns that start with prefix's codes.
func (d *Decoder) fill(shortcuts []shortcut, prefix shortcut) {
	for i := range shortcuts {
		shortcuts[i] = prefix
	}
	if prefix.len() == shortcutSymbols {
		return
	}
	for symbol, c := range d.table.codes {
		n := len(shortcuts) >> c.length
		if n == 0 {
			return
		}
		if span[symbol] != 0 {
			d.fill(shortcuts[int(c.value)*n:][:n], prefix.with(symbol, c))
		}
	}
}

// AppendTokens decodes data, which ends with up to eight bits of padding: some encoders
// add a whole byte where none is needed. It fails at bits that are no code, and soon
// after tokens grows longer than limit.
func (d *Decoder) AppendTokens(tokens, data []byte, limit int) (_ []byte, ok bool) {
	const usualGrowth = 3 // token bytes for each byte of data
	tokens = reserve(tokens, min(usualGrowth*len(data), limit))
	for at, end := 0, 8*len(data); len(tokens) <= limit; {
		tokens, at = d.appendShortcuts(tokens, data, at)

		var ahead [8]byte
		copy(ahead[:], data[at/8:])
		window := binary.BigEndian.Uint64(ahead[:]) << (at % 8)
		symbol, length := d.lookUp(window)
		raw := rawBytes(symbol)
		if length == 0 || at+length+8*raw > end {
			return tokens, end-at <= 8
		}
		if span[symbol] == 0 && !isEscape(symbol) {
			break
		}
		tokens = append(tokens, symbol)
		for i := range raw {
			tokens = append(tokens, byte(window<<(length+8*i)>>56))
		}
		at += length + 8*raw
	}
	return tokens, false
}

// appendShortcuts decodes from bit at for as long as shortcuts serve, and neither data nor tokens is near its end.
func (d *Decoder) appendShortcuts(tokens, data []byte, at int) ([]byte, int) {
	const perWindow = (64 - 7) / peekBits
	n, bit := len(tokens), uint(at)
	tokens = tokens[:cap(tokens)]
	for int(bit/8)+8 <= len(data) && n+8*perWindow <= len(tokens) {
		window := binary.BigEndian.Uint64(data[bit/8:]) << (bit % 8)
		for range perWindow {
			s := d.shortcuts[window>>(64-peekBits)]
			if s == 0 {
				return tokens[:n], int(bit)
			}
			binary.LittleEndian.PutUint64(tokens[n:n+8], s.symbols())
			n, bit, window = n+s.len(), bit+s.bits(), window<<s.bits()
		}
	}
	return tokens[:n], int(bit)
}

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
