package entropy

import (
	"math/bits"
	"slices"

	"livescan/wsq/internal/kernel"
)

// Block collects the tokens of one block of subbands.
type Block struct {
	tokens []byte
	zeros  int // the run that the next token must write first

	indices [stretch]int32
	masks   [stretch / kernel.MaskBits]uint64
}

// Reset empties the block, and makes room for about size bytes of tokens.
func (b *Block) Reset(size int) { b.tokens, b.zeros = reserve(b.tokens[:0], size), 0 }

// stretch is how many samples are quantized at a time.
const stretch = 2048

// Quantize adds a subband. Samples up to zeroBin/2 in size get index 0, and
// larger ones fall into bins of the given width. No index may exceed 65535.
func (b *Block) Quantize(samples []float32, width, zeroBin float64) {
	for part := range slices.Chunk(samples, stretch) {
		masks := kernel.Quantize(b.indices[:], b.masks[:], part, float32(zeroBin/2), float32(1/width))
		next := -b.zeros // where the current run of zeros began
		for word := 0; word < len(masks); {
			b.tokens = reserve(b.tokens, 2*stretch) // a run and an index for each sample
			if word, next = b.addShort(masks, word, next); word < len(masks) {
				at := word*kernel.MaskBits + bits.TrailingZeros64(masks[word])
				b.tokens = appendIndex(AppendRun(b.tokens, at-next), int(b.indices[at]))
				masks[word] &= masks[word] - 1
				next = at + 1
			}
		}
		b.zeros = len(part) - next
	}
}

// addShort visits the marked indices, a tenth of a typical print's, from the
// given mask on. It stops before one that needs an escape, leaving that mask's remaining bits.
func (b *Block) addShort(masks []uint64, word, next int) (int, int) {
	n := uint(len(b.tokens))
	tokens := b.tokens[:cap(b.tokens)]
	for ; word < len(masks); word++ {
		for mask := masks[word]; mask != 0; mask &= mask - 1 {
			at := word*kernel.MaskBits + bits.TrailingZeros64(mask)
			run, symbol := uint(at-next), uint32(b.indices[at&(stretch-1)]+indexBias)
			if run > maxShortRun || symbol-firstIndex > lastIndex-firstIndex {
				masks[word], b.tokens = mask, b.tokens[:n]
				return word, next
			}
			// An empty run is written too, and then overwritten: a branch here could not be predicted.
			tokens[n] = byte(run)
			n += -run >> (bits.UintSize - 1)
			tokens[n] = byte(symbol)
			n, next = n+1, at+1
		}
	}
	b.tokens = b.tokens[:n]
	return word, next
}

// Close writes the block's trailing zeros.
func (b *Block) Close() { b.tokens, b.zeros = AppendRun(b.tokens, b.zeros), 0 }

// AppendRun appends the tokens for a run of zeros.
func AppendRun(tokens []byte, run int) []byte {
	for ; run > maxRun; run -= maxRun {
		tokens = append(tokens, run16, 0xFF, 0xFF)
	}
	switch {
	case run == 0:
		return tokens
	case run <= maxShortRun:
		return append(tokens, byte(run))
	case run <= 0xFF:
		return append(tokens, run8, byte(run))
	}
	return append(tokens, run16, byte(run>>8), byte(run))
}

func appendIndex(tokens []byte, index int) []byte {
	if symbol := index + indexBias; symbol >= firstIndex && symbol <= lastIndex {
		return append(tokens, byte(symbol))
	}
	var negative byte
	if index < 0 {
		index, negative = -index, 1
	}
	if index <= 0xFF {
		return append(tokens, positive8+negative, byte(index))
	}
	return append(tokens, positive16+negative, byte(index>>8), byte(index))
}
