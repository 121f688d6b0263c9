package uru4000

import (
	"encoding/binary"
	"image"
	"math/bits"
	"slices"

	"livescan/devices"
)

const (
	width, height = 384, 290

	headerSize      = 64
	rowCountOffset  = 4
	keyNumberOffset = 6
	blocksOffset    = 16
	maxBlocks       = 15

	flagNotSent   = 0x01
	flagScrambled = 0x02
	flagKeepKey   = 0x04
	flagNewKey    = 0x80
)

// block is a run of rows that were sent in the same way.
type block struct {
	flags byte
	rows  int
}

// decode turns a frame into an upright print with dark ridges. It unscrambles data in place.
func decode(data []byte, fetchKey func(number byte) (key, error)) (*image.Gray, error) {
	blocks, pixels, ok := split(data)
	if !ok {
		return nil, devices.ErrShortFrame
	}
	if scrambled(pixels) {
		if err := unscramble(pixels, blocks, data[keyNumberOffset], fetchKey); err != nil {
			return nil, err
		}
	}
	// Rows that never came stay 0, which is the white of an empty platen once inverted.
	img := image.NewGray(image.Rect(0, 0, width, height))
	out := img.Pix
	for _, b := range blocks {
		size := min(b.rows*width, len(out))
		copy(out[:size], pixels)
		out = out[size:]
		if b.flags&flagNotSent == 0 {
			pixels = pixels[b.rows*width:]
		}
	}
	slices.Reverse(img.Pix)
	for i := range img.Pix {
		img.Pix[i] = ^img.Pix[i]
	}
	return img, nil
}

// split returns a frame's blocks and rows, if the header agrees with the bytes received.
func split(data []byte) (blocks []block, pixels []byte, ok bool) {
	if len(data) < headerSize {
		return nil, nil, false
	}
	rows := int(binary.LittleEndian.Uint16(data[rowCountOffset:]))
	if rows < 2 || rows > height || len(data) < headerSize+rows*width {
		return nil, nil, false
	}
	sent := 0
	for pair := range slices.Chunk(data[blocksOffset:][:2*maxBlocks], 2) {
		if pair[1] == 0 || sent >= rows {
			break
		}
		blocks = append(blocks, block{pair[0], int(pair[1])})
		if pair[0]&flagNotSent == 0 {
			sent += int(pair[1])
		}
	}
	return blocks, data[headerSize:][:rows*width], sent > 0 && sent <= rows
}

// scrambled tells noise from a picture by the variance of the first two rows' column sums.
func scrambled(pixels []byte) bool {
	const threshold = 5000
	sum, squares := 0, 0
	for x := range width {
		column := int(pixels[x]) + int(pixels[width+x])
		sum, squares = sum+column, squares+column*column
	}
	return (squares-sum*sum/width)/width >= threshold
}

func unscramble(pixels []byte, blocks []block, number byte, fetchKey func(byte) (key, error)) error {
	k, err := fetchKey(number)
	for _, b := range blocks {
		if err == nil && b.flags&flagNewKey != 0 {
			number++
			k, err = fetchKey(number)
		}
		if err != nil {
			return err
		}
		size := b.rows * width
		var sent []byte
		if b.flags&flagNotSent == 0 {
			sent, pixels = pixels[:size], pixels[size:]
		}
		switch {
		case b.flags&flagKeepKey != 0:
		case b.flags&flagScrambled != 0 && sent != nil:
			k = k.unmask(sent)
		default:
			for range size {
				k = k.next()
			}
		}
	}
	return err
}

// key is the state of the linear-feedback shift register that masks the pixels.
type key uint32

func (k key) next() key {
	const taps = 0x9248144d
	return k>>1 | key(bits.OnesCount32(uint32(k)&taps))<<31
}

func (k key) mask() (mask byte) {
	for to, from := range [...]int{4, 8, 11, 14, 18, 21, 24, 29} {
		mask |= byte(k>>from&1) << to
	}
	return mask
}

// unmask decodes a block, whose bytes arrive one place late, and returns the key after it.
func (k key) unmask(data []byte) key {
	last := len(data) - 1
	for i := range last {
		data[i], k = data[i+1]^k.mask(), k.next()
	}
	data[last] = 0
	return k.next()
}
