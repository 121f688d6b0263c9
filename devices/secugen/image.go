package secugen

import (
	"encoding/binary"
	"image"
	"math"
)

const (
	rawWidth, rawHeight = 956, 688 // ridges bright, upside down
	width, height       = 300, 400

	whiteOffset             = 0x1df8 // in the calibration block
	whiteWidth, whiteHeight = 150, 100
	targetOffset            = 0x5892
)

// shading is, for each pixel, what a white surface lacks there to reach the reader's target level.
type shading [width * height]float32

func newShading(calibration []byte) *shading {
	target := float32(binary.LittleEndian.Uint16(calibration[targetOffset:]))
	s := new(shading)
	for i, white := range resize(calibration[whiteOffset:], whiteWidth, whiteHeight) {
		s[i] = target - white
	}
	return s
}

// develop turns a raw frame into an evenly lit, upright print with dark ridges.
func develop(raw []byte, s *shading) *image.Gray {
	// Dark pixels get none of the correction and bright ones all of it.
	const dark, bright = 16, 192
	img := image.NewGray(image.Rect(0, 0, width, height))
	for i, level := range resize(raw, rawWidth, rawHeight) {
		level += s[i] * min(max((level-dark)/(bright-dark), 0), 1)
		img.Pix[len(img.Pix)-1-i] = 255 - uint8(min(max(level, 0), 255)+0.5)
	}
	return img
}

// resize scales a plane bilinearly, corner to corner, to the size of a print.
func resize(plane []byte, fromWidth, fromHeight int) []float32 {
	out := make([]float32, 0, width*height)
	for y := range height {
		row, down := locate(y, height, fromHeight)
		upper, lower := plane[row*fromWidth:], plane[(row+1)*fromWidth:]
		for x := range width {
			col, across := locate(x, width, fromWidth)
			top := float32(upper[col])*(1-across) + float32(upper[col+1])*across
			bottom := float32(lower[col])*(1-across) + float32(lower[col+1])*across
			out = append(out, top*(1-down)+bottom*down)
		}
	}
	return out
}

// locate returns the source pixel before pixel i of n, and how far past it i lies.
func locate(i, n, sourceN int) (int, float32) {
	at := float64(i*(sourceN-1)) / float64(n-1)
	before := math.Min(math.Floor(at), float64(sourceN-2))
	return int(before), float32(at - before)
}

// brightness returns the mean level of the middle half, each way, of a raw frame.
func brightness(raw []byte) float64 {
	sum := 0
	for y := rawHeight / 4; y < rawHeight*3/4; y++ {
		for _, level := range raw[y*rawWidth+rawWidth/4:][:rawWidth/2] {
			sum += int(level)
		}
	}
	return float64(sum) / (rawWidth / 2 * rawHeight / 2)
}
