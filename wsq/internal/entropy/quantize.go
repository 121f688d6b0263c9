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

	// samples is the stretch in hand, and masks marks those of them whose index is not 0.
	samples      *[stretch]float32
	masks        [stretch / kernel.MaskBits]uint64
	limit, scale float32          // half the zero bin's width, and bins for each unit beyond that
	last         [stretch]float32 // a subband's last stretch, filled up with zeros
}

// Reset empties the block, and makes room for about size bytes of tokens.
func (b *Block) Reset(size int) { b.tokens, b.zeros = reserve(b.tokens[:0], size), 0 }

// stretch is how many samples are quantized at a time.
const stretch = 2048

// Quantize adds a subband. Samples up to zeroBin/2 in size get index 0, and
// larger ones fall into bins of the given width. No index may exceed 65535.
func (b *Block) Quantize(samples []float32, width, zeroBin float64) {
	b.limit, b.scale = float32(zeroBin/2), float32(1/width)
	for part := range slices.Chunk(samples, stretch) {
		if b.samples = &b.last; len(part) == stretch {
			b.samples = (*[stretch]float32)(part)
		} else {
			clear(b.last[copy(b.last[:], part):])
		}
		kernel.Mark(b.masks[:], b.samples[:], b.limit)
		next := -b.zeros // where the current run of zeros began
		for at := 0; at < stretch; {
			b.tokens = reserve(b.tokens, 2*stretch+groupLen) // a run and an index for each sample
			if at, next = b.addShort(at, next); at < stretch {
				next = b.addGroup(at, next)
			}
		}
		b.zeros = len(part) - next
	}
}

// index returns the bin of a marked sample.
func (b *Block) index(at int) int32 {
	const signBit = 1 << 31
	sample := math.Float32bits(b.samples[at&(stretch-1)])
	size, sign := int32((math.Float32frombits(sample&^signBit)-b.limit)*b.scale)+1, int32(sample)>>31
	return (size ^ sign) - sign
}

// groupLen is the number of samples that one byte of a mask covers.
const groupLen = 8

// addGroup adds the marked indices of the group that holds sample at, whatever tokens they need, and unmarks them.
func (b *Block) addGroup(at, next int) int {
	word := at / kernel.MaskBits
	marks := b.masks[word] & (0xFF << (at % kernel.MaskBits &^ (groupLen - 1)))
	for b.masks[word] &^= marks; marks != 0; marks &= marks - 1 {
		at = word*kernel.MaskBits + bits.TrailingZeros64(marks)
		b.tokens, next = appendIndex(AppendRun(b.tokens, at-next), int(b.index(at))), at+1
	}
	return next
}

// addShortPlain visits the marked indices, a tenth of a typical print's, from the mask of sample from on.
// It stops before one that needs an escape, leaving that mask's remaining bits, and returns its place or stretch.
func (b *Block) addShortPlain(from, next int) (int, int) {
	n := uint(len(b.tokens))
	tokens := b.tokens[:cap(b.tokens)]
	for word := from / kernel.MaskBits; word < len(b.masks); word++ {
		for mask := b.masks[word]; mask != 0; mask &= mask - 1 {
			at := word*kernel.MaskBits + bits.TrailingZeros64(mask)
			run, symbol := uint(at-next), uint32(b.index(at)+indexBias)
			if run > maxShortRun || symbol-firstIndex > lastIndex-firstIndex {
				b.masks[word], b.tokens = mask, b.tokens[:n]
				return at, next
			}
			// An empty run is written too, and then overwritten: a branch here could not be predicted.
			tokens[n] = byte(run)
			n += -run >> (bits.UintSize - 1)
			tokens[n] = byte(symbol)
			n, next = n+1, at+1
		}
	}
	b.tokens = b.tokens[:n]
	return stretch, next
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
