package imagefile

import "encoding/binary"

// PNG's row filters.
const (
	filterNone = iota
	filterSub
	filterUp
	filterAverage
	filterPaeth
)

// topBits has the highest bit of each of eight bytes. Leaving those out of a
// sum keeps carries from crossing into the next byte.
const topBits = 0x8080808080808080

// unfilter restores row from coded and the row above, for pixels of step bytes.
// It reports false for an unknown filter.
func unfilter(filter byte, row, coded, above []byte, step int) bool {
	coded, above = coded[:len(row)], above[:len(row)]
	switch filter {
	case filterNone:
		copy(row, coded)
	case filterUp:
		addRows(row, coded, above)
	case filterSub:
		if step == 3 {
			unfilterSubRGB(row, coded)
			break
		}
		for channel := range uint(step) {
			var left byte
			for i := channel; i < uint(len(row)); i += uint(step) {
				left += coded[i]
				row[i] = left
			}
		}
	case filterAverage:
		for channel := range uint(step) {
			var left byte
			for i := channel; i < uint(len(row)); i += uint(step) {
				known := 2*uint(coded[i]) + uint(above[i]) // so that less must wait for the pixel before
				left = byte((uint(left) + known) / 2)
				row[i] = left
			}
		}
	case filterPaeth:
		unfilterPaeth(row, coded, above, step)
	default:
		return false
	}
	return true
}

func unfilterSubRGB(row, coded []byte) {
	var r, g, b byte
	for i := 0; i+3 <= len(row); i += 3 {
		in := (*[3]byte)(coded[i:])
		r, g, b = r+in[0], g+in[1], b+in[2]
		out := (*[3]byte)(row[i:])
		out[0], out[1], out[2] = r, g, b
	}
}

func addRows(row, coded, above []byte) {
	i := 0
	for ; i+8 <= len(row); i += 8 {
		a, b := binary.LittleEndian.Uint64(coded[i:]), binary.LittleEndian.Uint64(above[i:])
		binary.LittleEndian.PutUint64(row[i:], (a&^topBits+b&^topBits)^(a^b)&topBits)
	}
	for ; i < len(row); i++ {
		row[i] = coded[i] + above[i]
	}
}

// subtractRows is the filter that addRows undoes.
func subtractRows(coded, row, above []byte) {
	coded, above = coded[:len(row)], above[:len(row)]
	i := 0
	for ; i < len(row)-7; i += 8 {
		a, b := binary.LittleEndian.Uint64(row[i:i+8]), binary.LittleEndian.Uint64(above[i:i+8])
		binary.LittleEndian.PutUint64(coded[i:i+8], ((a|topBits)-b&^topBits)^(a^^b)&topBits)
	}
	for ; i < len(row); i++ {
		coded[i] = row[i] - above[i]
	}
}

func unfilterPaeth(row, coded, above []byte, step int) {
	coded, above = coded[:len(row)], above[:len(row)]
	if step == 1 {
		var left, corner int32
		for i := range row {
			up := int32(above[i])
			left, corner = int32(coded[i]+byte(paeth(left, up, corner))), up
			row[i] = byte(left)
		}
		return
	}
	// In byte order the processor works on a pixel's channels side by side.
	addRows(row[:step], coded, above)
	for i := step; i < len(row); i++ {
		row[i] = coded[i] + byte(paeth(int32(row[i-step]), int32(above[i]), int32(above[i-step])))
	}
}

// paeth picks the neighbor nearest to left+up-corner. Comparing three times
// the corner with the other two says the same as the standard's three
// distances, and compiles without branches, which ridges would make unpredictable.
func paeth(left, up, corner int32) int32 {
	pivot, low, high := 3*corner-up-left, min(left, up), max(left, up)
	if high <= pivot {
		corner = low
	}
	if pivot <= low {
		corner = high
	}
	return corner
}
