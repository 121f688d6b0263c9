package wsq

import (
	"encoding/binary"
	"math"

	"livescan/wsq/internal/entropy"
	"livescan/wsq/internal/wavelet"
)

// A file states a real number as a byte e and an integer m, meaning m / 10^e.
const (
	shortLen = 3 // m has 16 bits
	tapLen   = 6 // a sign byte comes first, and m has 32 bits
)

// scaled returns v with as many digits as keep m below limit.
func scaled(v, limit float64) (e uint8, m uint32) {
	if v == 0 {
		return 0, 0
	}
	for ; v*10 < limit && e < math.MaxUint8; e++ {
		v *= 10
	}
	return e, uint32(math.Round(v))
}

func appendShort(dst []byte, v float64) []byte {
	e, m := scaled(v, math.MaxUint16)
	return binary.BigEndian.AppendUint16(append(dst, e), uint16(m))
}

func parseShort(b []byte) float64 {
	return float64(binary.BigEndian.Uint16(b[1:])) / math.Pow10(int(b[0]))
}

// frame is the frame header. A pixel is sample*scale + mean.
type frame struct {
	width, height int
	mean, scale   float64
}

const frameLen = 15

func (f *frame) append(dst []byte) []byte {
	const (
		black, white = 0, 255
		encoder      = 2 // the standard's "encoder number two"
		software     = 0 // the FBI assigns a number on certification
	)
	dst = append(dst, black, white)
	dst = binary.BigEndian.AppendUint16(dst, uint16(f.height))
	dst = binary.BigEndian.AppendUint16(dst, uint16(f.width))
	dst = appendShort(appendShort(dst, f.mean), f.scale)
	return binary.BigEndian.AppendUint16(append(dst, encoder), software)
}

func parseFrame(body []byte) (frame, error) {
	if len(body) < frameLen {
		return frame{}, errFrame
	}
	f := frame{
		height: int(binary.BigEndian.Uint16(body[2:])), width: int(binary.BigEndian.Uint16(body[4:])),
		mean: parseShort(body[6:]), scale: parseShort(body[9:]),
	}
	if f.width == 0 || f.height == 0 {
		return frame{}, errFrame
	}
	return f, checkSize(f.width, f.height, wavelet.MinSide)
}

func appendStandardBank(dst []byte) []byte {
	bank := &wavelet.Standard
	dst = append(dst, byte(bank[0].Len), byte(bank[1].Len))
	for i := range bank {
		for _, tap := range bank[i].Taps[:(bank[i].Len+1)/2] {
			var sign byte
			if tap < 0 {
				sign = 1
			}
			e, m := scaled(math.Abs(tap), math.MaxUint32)
			dst = binary.BigEndian.AppendUint32(append(dst, sign, e), m)
		}
	}
	return dst
}

func parseBank(body []byte) (wavelet.Bank, error) {
	if len(body) < 2 {
		return wavelet.Bank{}, errFilters
	}
	bank := wavelet.Bank{{Len: int(body[0])}, {Len: int(body[1])}}
	if !bank.Valid() {
		return wavelet.Bank{}, errFilters
	}
	body = body[2:]
	for i := range bank {
		for k := range (bank[i].Len + 1) / 2 {
			if len(body) < tapLen {
				return wavelet.Bank{}, errFilters
			}
			tap := float64(binary.BigEndian.Uint32(body[2:])) / math.Pow10(int(body[1]))
			if body[0] != 0 {
				tap = -tap
			}
			bank[i].Taps[k], body = tap, body[tapLen:]
		}
	}
	return bank, nil
}

// bins is the quantization table. A subband whose width is 0 is not coded.
type bins struct {
	center float64                // C: how far below its upper edge a bin is reconstructed, in widths
	width  [wavelet.Bands]float64 // Q
	zero   [wavelet.Bands]float64 // Z: the width of the bin around zero
}

func (b *bins) append(dst []byte) []byte {
	dst = appendShort(dst, b.center)
	for k := range wavelet.Bands {
		dst = appendShort(appendShort(dst, b.width[k]), b.zero[k])
	}
	return dst
}

func (b *bins) parse(body []byte) error {
	if len(body) < (1+2*wavelet.Bands)*shortLen {
		return errBins
	}
	b.center = parseShort(body)
	for k := range wavelet.Bands {
		b.width[k], b.zero[k] = parseShort(body[(1+2*k)*shortLen:]), parseShort(body[(2+2*k)*shortLen:])
	}
	return nil
}

// codeTables holds a file's Huffman tables by their number.
type codeTables [8]struct {
	entropy.Table
	defined bool
}

func appendCodes(dst []byte, id byte, table *entropy.Table) []byte {
	return append(append(append(dst, id), table.Counts[:]...), table.Symbols[:table.Len()]...)
}

// parse reads a segment of one or more tables.
func (c *codeTables) parse(body []byte) error {
	for len(body) > 0 {
		if len(body) < 1+entropy.MaxCodeLen || int(body[0]) >= len(c) {
			return errCodes
		}
		table := &c[body[0]]
		body = body[1+copy(table.Counts[:], body[1:]):]
		if !table.Valid() || len(body) < table.Len() {
			return errCodes
		}
		body = body[copy(table.Symbols[:table.Len()], body):]
		table.defined = true
	}
	return nil
}
