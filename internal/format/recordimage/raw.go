package recordimage

import (
	"encoding/binary"
	"image"
	"strconv"

	"livescan/internal/pixel/gray"
	"livescan/nistbuild/an2k"
)

// rawPixelBytes returns how many bytes each pixel has if size fits the image exactly, else 0.
func rawPixelBytes(info Info, size int) int {
	if info.Width <= 0 || info.Height <= 0 || info.Width > size/info.Height {
		return 0
	}
	pixels := info.Width * info.Height
	if each := size / pixels; size%pixels == 0 && (each <= 4 || each == 6) {
		return each
	}
	return 0
}

// Surplus returns how many bytes of an uncompressed image its header does not account for.
func Surplus(r *an2k.Record, info Info) int {
	switch info.Format {
	case Raw:
		each := max(rawPixelBytes(info, len(r.Data)), 1)
		if r.Layout() == an2k.Fingerprint || r.Type >= 13 && r.Type <= 15 && bitsPerPixel(r) == 8 {
			each = 1
		}
		return len(r.Data) - each*info.Width*info.Height
	case OneBit:
		return max(len(r.Data)-(info.Width+7)/8*info.Height, 0)
	}
	return 0
}

// decodeRaw tells gray from color, and 8 bits from more, by the length of the data.
func decodeRaw(r *an2k.Record, info Info) image.Image {
	bounds := image.Rect(0, 0, info.Width, info.Height)
	pixels := info.Width * info.Height
	switch each := (len(r.Data) - Surplus(r, info)) / pixels; each {
	case 2, 4:
		return wideGray(r, bounds, each)
	case 3, 6:
		img := image.NewRGBA(bounds)
		for i := range pixels {
			from := r.Data[i*each:]
			copy(img.Pix[4*i:], []byte{from[0], from[each/3], from[2*each/3], 0xff})
		}
		return img
	}
	img := &image.Gray{Pix: r.Data[:pixels:pixels], Stride: info.Width, Rect: bounds}
	if white, black := interpolLevels(r); white < black {
		img.Pix = inverted(img.Pix)
	}
	return img
}

// wideGray reads big-endian pixels of 2 or 4 bytes, and spreads them over 16 bits.
func wideGray(r *an2k.Record, bounds image.Rectangle, each int) image.Image {
	white, black := interpolLevels(r)
	if white == black {
		bits := bitsPerPixel(r)
		if bits <= 8 || bits > 8*each {
			bits = 8 * each
		}
		white, black = 1<<bits-1, 0
	}
	img := image.NewGray16(bounds)
	for i := range len(img.Pix) / 2 {
		var level int64
		for _, b := range r.Data[i*each:][:each] {
			level = level<<8 | int64(b)
		}
		binary.BigEndian.PutUint16(img.Pix[2*i:], uint16(min(max((level-black)*0xffff/(white-black), 0), 0xffff)))
	}
	return img
}

// interpolLevels returns the white and black values in field IMR of Interpol's Type-7, or zeros.
func interpolLevels(r *an2k.Record) (white, black int64) {
	const fieldIMR = 6
	if imr := r.Get(fieldIMR); r.Layout() == an2k.Interpol && len(imr) > 0 && len(imr[0]) == 4 {
		white, _ = strconv.ParseInt(imr[0][2], 10, 64)
		black, _ = strconv.ParseInt(imr[0][3], 10, 64)
	}
	return white, black
}

func inverted(levels []byte) []byte {
	out := make([]byte, len(levels))
	for i, level := range levels {
		out[i] = ^level
	}
	return out
}

// decodeOneBit reads eight pixels a byte, 1 being black. Rows begin on a byte unless the data is too short for that.
func decodeOneBit(data []byte, info Info) image.Image {
	rowBits := (info.Width + 7) / 8 * 8
	if len(data)*8 < rowBits*info.Height {
		rowBits = info.Width
	}
	img := gray.Filled(info.Width, info.Height, 0xff)
	for y := range info.Height {
		row := gray.Row(img, y)
		for x := range row {
			if bit := y*rowBits + x; data[bit/8]&(0x80>>(bit%8)) != 0 {
				row[x] = 0
			}
		}
	}
	return img
}
