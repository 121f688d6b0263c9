// Package signature turns pen strokes into the one-bit image of a Type-8 record.
package signature

import (
	"image"
	"math"

	"livescan/internal/pixel/gray"
)

// The signature's box at 500 ppi: 2.4 by 0.8 inches. The width is whole bytes, which every reader agrees on.
const (
	Width     = 1200
	Height    = 400
	PPI       = 500
	penRadius = 3
)

// Sheet is a signature being written.
type Sheet struct {
	Image *image.Gray
	// traveled is the length of all strokes, in pixels.
	traveled float64
}

// NewSheet returns a blank sheet.
func NewSheet() *Sheet { return &Sheet{Image: gray.Filled(Width, Height, 0xff)} }

// Stroke draws a straight line.
func (s *Sheet) Stroke(from, to image.Point) {
	move := to.Sub(from)
	length := math.Hypot(float64(move.X), float64(move.Y))
	steps := int(length) + 1
	for step := range steps + 1 {
		s.dot(from.Add(move.Mul(step).Div(steps)))
	}
	s.traveled += length
}

func (s *Sheet) dot(center image.Point) {
	for dy := -penRadius; dy <= penRadius; dy++ {
		for dx := -penRadius; dx <= penRadius; dx++ {
			if at := center.Add(image.Pt(dx, dy)); dx*dx+dy*dy <= penRadius*penRadius+1 && at.In(s.Image.Rect) {
				s.Image.Pix[s.Image.PixOffset(at.X, at.Y)] = 0
			}
		}
	}
}

// IsSigned tells a signature, even an X, from a stray touch.
func (s *Sheet) IsSigned() bool { return s.traveled >= Height/4 }

// Pack returns img with one bit a pixel, 1 for black, and the width that whole bytes give it.
func Pack(img *image.Gray) (bits []byte, width int) {
	stride := (img.Rect.Dx() + 7) / 8
	bits = make([]byte, stride*img.Rect.Dy())
	for y := range img.Rect.Dy() {
		for x, level := range gray.Row(img, y) {
			if level < 0x80 {
				bits[y*stride+x/8] |= 0x80 >> (x % 8)
			}
		}
	}
	return bits, stride * 8
}

// Unpack is the reverse of Pack.
func Unpack(bits []byte, width, height int) *image.Gray {
	img, stride := gray.Filled(width, height, 0xff), (width+7)/8
	for i := range min(len(bits), stride*height) * 8 {
		if x, y := i%(stride*8), i/(stride*8); x < width && bits[i/8]&(0x80>>(i%8)) != 0 {
			img.Pix[y*img.Stride+x] = 0
		}
	}
	return img
}
