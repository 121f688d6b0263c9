package imagefile

import (
	"errors"
	"fmt"
	"image"
	"io"

	"livescan/internal/pixel/gray"
)

// decodePGM reads Netpbm's gray and color formats, binary or plain. They state no resolution.
func decodePGM(data []byte) (stored, error) {
	text := netpbmText{rest: data[2:]}
	width, height, white := text.number(), text.number(), text.number()
	if text.err != nil {
		return stored{}, text.err
	}
	if err := checkSize(width, height); err != nil {
		return stored{}, err
	}
	if white < 1 || white > 0xffff {
		return stored{}, errors.New("its white level is not 1 to 65535")
	}
	layout := sampleLayout{channels: 1, sampleBytes: 1}
	if data[1] == '3' || data[1] == '6' {
		layout.channels = 3
	}
	samples, err := text.samples(width*height*layout.channels, white, data[1] <= '3')
	if err != nil {
		return stored{}, err
	}
	img := &image.Gray{Pix: samples, Stride: width, Rect: image.Rect(0, 0, width, height)}
	if layout.channels > 1 {
		if img, err = newGray(width, height); err != nil {
			return stored{}, err
		}
		layout.toGray(img.Pix, samples)
	}
	return stored{gray: img}, nil
}

// netpbmText reads the numbers of a Netpbm file and keeps the first error.
type netpbmText struct {
	rest []byte
	err  error
}

func (t *netpbmText) number() int {
	for inComment := false; len(t.rest) > 0; t.rest = t.rest[1:] {
		c := t.rest[0]
		inComment = c == '#' || inComment && c != '\n' && c != '\r'
		if !inComment && c > ' ' {
			break
		}
	}
	value, digits := 0, 0
	for ; digits < len(t.rest) && t.rest[digits]-'0' <= 9; digits++ {
		value = min(value*10+int(t.rest[digits]-'0'), 1<<40)
	}
	if digits == 0 && t.err == nil {
		t.err = errors.New("a number is missing")
		if len(t.rest) == 0 {
			t.err = io.ErrUnexpectedEOF
		}
	}
	t.rest = t.rest[digits:]
	return value
}

// samples returns count samples on a scale of 0 to 255: the file's own bytes where it can.
func (t *netpbmText) samples(count, white int, plain bool) ([]uint8, error) {
	size := count
	if white > 255 {
		size *= 2
	}
	if len(t.rest) <= size {
		return nil, io.ErrUnexpectedEOF
	}
	body := t.rest[1:]
	if len(body) == size+1 && t.rest[0] == '\r' && body[0] == '\n' {
		body = body[1:] // the header was written with Windows line ends
	}
	if white == 255 && !plain {
		return body[:count:count], nil
	}
	samples, err := allocate(count)
	if err != nil {
		return nil, err
	}
	for i := range samples {
		var value int
		switch {
		case plain:
			value = t.number()
		case white > 255:
			value = int(body[2*i])<<8 | int(body[2*i+1])
		default:
			value = int(body[i])
		}
		samples[i] = uint8((min(value, white)*255 + white/2) / white)
	}
	return samples, t.err
}

// EncodePGM returns img as a binary PGM file.
func EncodePGM(img *image.Gray) []byte {
	width, height := img.Rect.Dx(), img.Rect.Dy()
	file := fmt.Appendf(make([]byte, 0, 24+width*height), "P5\n%d %d\n255\n", width, height)
	for y := range height {
		file = append(file, gray.Row(img, y)...)
	}
	return file
}
