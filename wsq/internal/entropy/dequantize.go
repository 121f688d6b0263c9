package entropy

import "encoding/binary"

// Cursor is a place in a sequence of tokens.
type Cursor struct {
	tokens []byte
	zeros  int // left over from a run that began before this place
}

// NewCursor returns the start of tokens that a Decoder wrote.
func NewCursor(tokens []byte) Cursor { return Cursor{tokens: tokens} }

// Skip moves on by n coefficients, and reports whether there were that many.
func (c *Cursor) Skip(n int) bool {
	tokens, i := c.tokens, 0
	for n -= c.zeros; n > 0; {
		for i+8 <= len(tokens) {
			next := eight(binary.LittleEndian.Uint64(tokens[i:]))
			count := next.span()
			if next.hasEscape() || count >= n {
				break
			}
			i, n = i+8, n-count
		}
		if i >= len(tokens) {
			return false
		}
		size, count := 1, int(span[tokens[i]])
		if count == 0 {
			size, count, _ = escape(tokens[i:])
		}
		i, n = i+size, n-count
	}
	c.tokens, c.zeros = tokens[i:], -n
	return true
}

// AtEnd reports whether no coefficient is left.
func (c Cursor) AtEnd() bool { return !c.Skip(1) }

// Count returns the number of coefficients in tokens.
func Count(tokens []byte) (n int) {
	for len(tokens) > 0 {
		size, count := 1, int(span[tokens[0]])
		if count == 0 {
			size, count, _ = escape(tokens)
		}
		n, tokens = n+count, tokens[size:]
	}
	return n
}

// Dequantizer reads one subband's samples from tokens.
type Dequantizer struct {
	cursor        Cursor
	width, offset float64
	values        [256]float32 // the sample for each symbol; 0 for a run
}

// Reset starts a subband at the cursor. A positive index p gives the sample
// p*width + offset, and a negative index the opposite.
func (d *Dequantizer) Reset(start Cursor, width, offset float64) {
	d.cursor, d.width, d.offset = start, width, offset
	for index := 1; index <= lastIndex-indexBias; index++ {
		value := d.value(index)
		d.values[indexBias+index], d.values[indexBias-index] = value, -value // the lowest is an escape's, and unused
	}
}

func (d *Dequantizer) value(index int) float32 {
	center := float64(float64(index) * d.width)
	switch {
	case index > 0:
		return float32(center + d.offset)
	case index < 0:
		return float32(center - d.offset)
	}
	return 0
}

// Row fills dst with the next samples. Cursor.Skip must have shown that they exist.
func (d *Dequantizer) Row(dst []float32) {
	clear(dst)
	tokens, i, at := d.cursor.tokens, 0, d.cursor.zeros
	for at < len(dst) {
		if i, at = d.fillShort(dst, i, at); at >= len(dst) {
			break
		}
		size, count, index := escape(tokens[i:])
		dst[at] = d.value(index)
		i, at = i+size, at+count
	}
	d.cursor = Cursor{tokens[i:], at - len(dst)}
}

// fillShort goes on from token i and sample at, until dst is full or an escape comes.
// It stands alone so that its loop has the registers to itself.
//
//go:noinline
func (d *Dequantizer) fillShort(dst []float32, i, at int) (int, int) {
	tokens, values, spans := d.cursor.tokens, &d.values, &span
	for uint(at) < uint(len(dst)) && uint(i) < uint(len(tokens)) {
		symbol := tokens[i]
		count := int(spans[symbol])
		if count == 0 {
			break
		}
		// A run stores its zero too: that is cheaper than a branch that cannot be predicted.
		dst[at] = values[symbol]
		i, at = i+1, at+count
	}
	return i, at
}
