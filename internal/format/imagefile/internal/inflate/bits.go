package inflate

// bitReader reads bits, lowest first, from a series of byte slices. Past their
// end it supplies zeros, so that the hot loop needs no error path.
type bitReader struct {
	piece []byte
	later [][]byte
	// The low count bits are unread. Those above are zero or the input's next bits.
	bits  uint64
	count uint
	// padding is how many bits of zeros were supplied.
	padding uint
}

// advance reports whether there is input left, and puts some in piece if so.
func (r *bitReader) advance() bool {
	for len(r.piece) == 0 && len(r.later) > 0 {
		r.piece, r.later = r.later[0], r.later[1:]
	}
	return len(r.piece) > 0
}

// fill makes at least 56 bits available.
func (r *bitReader) fill() {
	for ; r.count < 56; r.count += 8 {
		if r.advance() {
			r.bits |= uint64(r.piece[0]) << r.count
			r.piece = r.piece[1:]
		} else {
			r.padding += 8
		}
	}
}

func (r *bitReader) take(n uint) int {
	if r.count < n {
		r.fill()
	}
	value := r.bits & (1<<n - 1)
	r.bits, r.count = r.bits>>n, r.count-n
	return int(value)
}

func (r *bitReader) alignToByte() { r.take(r.count % 8) }

// readBytes fills out from a byte boundary.
func (r *bitReader) readBytes(out []byte) {
	for ; len(out) > 0 && r.count > 0; out = out[1:] {
		out[0] = byte(r.take(8))
	}
	for len(out) > 0 && r.advance() {
		n := copy(out, r.piece)
		out, r.piece, r.bits = out[n:], r.piece[n:], 0
	}
	r.padding += 8 * uint(len(out))
}

// overran reports whether any of the padding has been read.
func (r *bitReader) overran() bool { return r.padding > r.count }
