package gray

import "encoding/binary"

// Halve fills out with the means of the 2 by 2 blocks of two rows.
func Halve(out, upper, lower []uint8) {
	// Four blocks at a time, each summed in 16 bits of one word.
	const low, half = 0x00ff00ff00ff00ff, 0x0002000200020002
	x := halveFast(out, upper, lower)
	for ; x+4 <= len(out); x += 4 {
		a, b := binary.LittleEndian.Uint64(upper[2*x:]), binary.LittleEndian.Uint64(lower[2*x:])
		means := (a&low + a>>8&low + b&low + b>>8&low + half) >> 2 & low
		means |= means >> 8
		binary.LittleEndian.PutUint32(out[x:], uint32(means&0xffff|means>>16&0xffff0000))
	}
	for ; x < len(out); x++ {
		out[x] = uint8((uint(upper[2*x]) + uint(upper[2*x+1]) + uint(lower[2*x]) + uint(lower[2*x+1]) + 2) / 4)
	}
}
