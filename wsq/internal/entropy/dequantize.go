package entropy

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
	for symbol := firstIndex; symbol <= lastIndex; symbol++ {
		d.values[symbol] = d.value(symbol - indexBias)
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
		// A run stores its zero too: that is cheaper than a branch that cannot be predicted.
		symbol := tokens[i]
		if count := int(span[symbol]); count != 0 {
			dst[at] = d.values[symbol]
			i, at = i+1, at+count
			continue
		}
		size, count, index := escape(tokens[i:])
		dst[at] = d.value(index)
		i, at = i+size, at+count
	}
	d.cursor = Cursor{tokens[i:], at - len(dst)}
}
