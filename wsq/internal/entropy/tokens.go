// Package entropy turns subband samples into Huffman-coded bits and back.
//
// Between the two stand tokens: a byte for each of the standard's symbols,
// followed by the one or two bytes of raw bits that an escape symbol carries.
// They take about a twentieth of the room of the samples.
package entropy

// The symbols. Those from 1 to maxShortRun stand for that many zeros, and those
// from firstIndex to lastIndex for the index symbol-indexBias.
const (
	maxShortRun = 100
	positive8   = 101
	negative8   = 102
	positive16  = 103
	negative16  = 104
	run8        = 105
	run16       = 106
	firstIndex  = 107
	indexBias   = 180
	lastIndex   = 254

	maxRun = 1<<16 - 1
)

// MaxTokenLen is the most bytes that one coefficient can need.
const MaxTokenLen = 3

func isEscape(symbol byte) bool { return symbol-positive8 <= run16-positive8 }

// rawBytes returns how many bytes follow a symbol.
func rawBytes(symbol byte) int {
	switch symbol {
	case positive8, negative8, run8:
		return 1
	case positive16, negative16, run16:
		return 2
	}
	return 0
}

// escape reads the escape token at the start of tokens: its length in bytes,
// the number of coefficients that it stands for, and their index.
func escape(tokens []byte) (size, count, index int) {
	symbol, raw := tokens[0], int(tokens[1])
	if size = 1 + rawBytes(symbol); size == 3 {
		raw = raw<<8 | int(tokens[2])
	}
	switch symbol {
	case positive8, positive16:
		return size, 1, raw
	case negative8, negative16:
		return size, 1, -raw
	}
	return size, raw, 0
}

// span gives the number of coefficients that a symbol stands for, and 0 for an escape.
var span = func() (span [256]uint8) {
	for symbol := 1; symbol <= maxShortRun; symbol++ {
		span[symbol] = uint8(symbol)
	}
	for symbol := firstIndex; symbol <= lastIndex; symbol++ {
		span[symbol] = 1
	}
	return span
}()

// reserve returns buffer with room for n more bytes. Unlike slices.Grow it leaves
// that room untouched, so that what is never used costs no page of memory.
func reserve(buffer []byte, n int) []byte {
	if cap(buffer)-len(buffer) >= n {
		return buffer
	}
	return append(make([]byte, 0, max(len(buffer)+n, 2*len(buffer))), buffer...)
}

// eight is that many tokens, the first in the lowest byte, to be judged all at once.
type eight uint64

const eachByte = 0x0101010101010101

// atLeast returns 1 in each byte that is no less than a symbol below 128.
func (e eight) atLeast(symbol eight) eight {
	return (e&(0x7F*eachByte) + (0x80-symbol)*eachByte | e) >> 7 & eachByte
}

func (e eight) hasEscape() bool { return e.atLeast(positive8) != e.atLeast(firstIndex) }

// span is the sum of the tokens' spans, if none is an escape.
func (e eight) span() int {
	const eachPair = 0x0001000100010001
	indices := e.atLeast(firstIndex)
	spans := e&^(0xFF*indices) | indices
	return int((spans + spans>>8) & (0xFF * eachPair) * eachPair >> 48) // two runs fit a byte
}
