package inflate

import "encoding/binary"

const windowMask = windowSize - 1

// symbols decodes until the block ends or the window needs flushing.
func (d *decoder) symbols() (ended bool, err error) {
	for d.windowUsed < flushAt {
		d.commonSymbols()
		if ended, err := d.anySymbol(); ended || err != nil {
			return ended, err
		}
	}
	return false, nil
}

// commonSymbols is the hot loop. It calls nothing, so that its state stays in
// registers, and stops before any symbol that needs care.
func (d *decoder) commonSymbols() {
	bits, count, piece, read, used := d.bits, d.count, d.piece, 0, d.windowUsed
	for used < flushAt && read+8 <= len(piece) {
		bits |= binary.LittleEndian.Uint64(piece[read:]) << (count & 63)
		read += int(63-count) >> 3
		count |= 56 // enough for four short literals, or for one match
		e := d.lengths.short[bits&tableMask]
		if e&literal != 0 {
			for range 4 {
				d.window[used&windowMask] = byte(e >> 16)
				bits, count, used = bits>>e.length(), count-e.length(), used+1
				if e = d.lengths.short[bits&tableMask]; e&literal == 0 {
					break
				}
			}
			continue
		}
		rest := bits >> e.length()
		length := e.base() + int(rest&(1<<e.extra()-1))
		rest >>= e.extra()
		far := d.distances.short[rest&tableMask]
		rest >>= far.length()
		distance := far.base() + int(rest&(1<<far.extra()-1))
		if e&far&match == 0 || distance > used {
			break
		}
		bits, count = rest>>far.extra(), count-e.length()-e.extra()-far.length()-far.extra()
		d.repeat(used, distance, length)
		used += length
	}
	d.bits, d.count, d.piece, d.windowUsed = bits, count, piece[read:], used
}

// repeat copies earlier output to at. It may write up to seven bytes too many.
func (d *decoder) repeat(at, distance, length int) {
	// Only as many bytes as the distance are right after each copy.
	for end := at + length; at < end; at += min(distance, 8) {
		*(*[8]byte)(d.window[at:]) = [8]byte(d.window[at-distance:])
	}
}

// anySymbol decodes one symbol of any kind.
func (d *decoder) anySymbol() (ended bool, err error) {
	kind, value := d.decode(&d.lengths)
	switch {
	case kind&endOfBlock != 0:
		return true, nil
	case kind&literal != 0:
		d.window[d.windowUsed] = byte(value)
		d.windowUsed++
		return false, nil
	}
	far, distance := d.decode(&d.distances)
	if kind&far&match == 0 || distance > d.windowUsed {
		return false, ErrCorrupt
	}
	d.repeat(d.windowUsed, distance, value)
	d.windowUsed += value
	return false, nil
}

func (d *decoder) decode(t *table) (e entry, value int) {
	d.fill()
	if e = t.short[d.bits&tableMask]; e == 0 {
		e = t.search(d.bits)
	}
	d.take(e.length())
	return e, e.base() + d.take(e.extra())
}
