package entropy

import (
	"math"
	"math/bits"
	"slices"

	"livescan/wsq/internal/kernel"
)

// Block collects the tokens of one block of subbands.
type Block struct {
	tokens []byte
	zeros  int // the run that the next token must write first
}

// Reset empties the block and keeps its memory.
func (b *Block) Reset() { b.tokens, b.zeros = b.tokens[:0], 0 }

// stretch is how many samples are searched for non-zero indices at a time.
const stretch = 2048

// Quantize adds a subband. Samples up to zeroBin/2 in size get index 0, and
// larger ones fall into bins of the given width. No index may exceed 65535.
func (b *Block) Quantize(samples []float32, width, zeroBin float64) {
	var masks [stretch / kernel.MaskBits]uint64
	limit, scale := float32(zeroBin/2), float32(1/width)
	for part := range slices.Chunk(samples, stretch) {
		b.addMarked(part, kernel.Above(masks[:], part, limit), limit, scale)
	}
}

// addMarked visits only the samples whose bit is set, a tenth of a typical print's.
func (b *Block) addMarked(samples []float32, masks []uint64, limit, scale float32) {
	next := -b.zeros // where the current run of zeros began
	tokens := b.tokens
	for word, mask := range masks {
		for ; mask != 0; mask &= mask - 1 {
			at := word*kernel.MaskBits + bits.TrailingZeros64(mask)
			sample := math.Float32bits(samples[at])
			sign := int(int32(sample) >> 31)
			magnitude := int((math.Float32frombits(sample&^(1<<31))-limit)*scale) + 1
			run, index := at-next, (magnitude^sign)-sign
			next = at + 1
			if n := len(tokens); run <= maxShortRun && magnitude <= indexBias-firstIndex {
				// An empty run is written too, and then overwritten: a branch here could not be predicted.
				tokens = append(tokens, byte(run))[:n+min(run, 1)]
				tokens = append(tokens, byte(index+indexBias))
			} else {
				tokens = appendIndex(appendRun(tokens, run), index)
			}
		}
	}
	b.tokens, b.zeros = tokens, len(samples)-next
}

// Close writes the block's trailing zeros.
func (b *Block) Close() { b.tokens, b.zeros = appendRun(b.tokens, b.zeros), 0 }

func appendRun(tokens []byte, run int) []byte {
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
