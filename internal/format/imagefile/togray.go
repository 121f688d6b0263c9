package imagefile

import (
	"bytes"
	"image"
	"image/color"
	"io"

	"livescan/internal/pixel/gray"
)

// luma is the ITU-R BT.601 brightness, which leaves a gray pixel as it is.
func luma(r, g, b uint8) uint8 {
	return uint8((19595*uint32(r) + 38470*uint32(g) + 7471*uint32(b) + 1<<15) >> 16)
}

// onWhite lays a level with straight alpha over white paper.
func onWhite(level, alpha uint8) uint8 {
	return 255 - uint8((uint32(255-level)*uint32(alpha)+127)/255)
}

func colorLevel(c color.Color) uint8 {
	r, g, b, a := c.RGBA()
	paper := 0xffff - a
	return luma(uint8((r+paper)>>8), uint8((g+paper)>>8), uint8((b+paper)>>8))
}

// decodeWith runs a library's decoder once the declared size has passed.
func decodeWith(data []byte, config func(io.Reader) (image.Config, error),
	decode func(io.Reader) (image.Image, error)) (*image.Gray, error) {
	declared, err := config(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	if err := checkSize(declared.Width, declared.Height); err != nil {
		return nil, err
	}
	var out *image.Gray
	err = withMemory(declared.Width*declared.Height*decodingBytes(declared.ColorModel), func() error {
		img, err := decode(bytes.NewReader(data))
		if err == nil {
			out = toGray(img)
		}
		return err
	})
	return out, err
}

// decodingBytes returns what a pixel takes in a library's image, in the passes of an interlaced one, and in gray.
func decodingBytes(model color.Model) int {
	if _, paletted := model.(color.Palette); paletted || model == color.GrayModel {
		return 2
	}
	if model == color.RGBA64Model || model == color.NRGBA64Model {
		return 2*8 + 1
	}
	return 2*4 + 1
}

// toGray returns the brightness of img, with transparent parts white and no padding between rows.
func toGray(img image.Image) *image.Gray {
	switch img := img.(type) {
	case *image.Gray:
		return packed(img)
	case *image.YCbCr:
		return packed(&image.Gray{Pix: img.Y, Stride: img.YStride, Rect: img.Rect})
	}
	out := image.NewGray(image.Rectangle{Max: img.Bounds().Size()})
	convert := rowConverter(img)
	for y := range out.Rect.Dy() {
		convert(gray.Row(out, y), y)
	}
	return out
}

// packed closes up the rows in place, since a second copy of a page is large.
func packed(img *image.Gray) *image.Gray {
	width, height := img.Rect.Dx(), img.Rect.Dy()
	for y := 1; y < height && img.Stride != width; y++ {
		copy(img.Pix[y*width:], img.Pix[y*img.Stride:][:width])
	}
	return &image.Gray{Pix: img.Pix[:width*height], Stride: width, Rect: image.Rect(0, 0, width, height)}
}

func rowConverter(img image.Image) func(row []uint8, y int) {
	switch img := img.(type) {
	case *image.Gray16:
		return func(row []uint8, y int) { sampleLayout{1, 2}.toGray(row, img.Pix[y*img.Stride:]) }
	case *image.NRGBA:
		return func(row []uint8, y int) { sampleLayout{4, 1}.toGray(row, img.Pix[y*img.Stride:]) }
	case *image.NRGBA64:
		return func(row []uint8, y int) { sampleLayout{4, 2}.toGray(row, img.Pix[y*img.Stride:]) }
	case *image.RGBA:
		return func(row []uint8, y int) {
			for x := range row {
				p := img.Pix[y*img.Stride+4*x:][:4]
				row[x] = min(luma(p[0], p[1], p[2]), p[3]) + (255 - p[3])
			}
		}
	case *image.CMYK:
		return func(row []uint8, y int) {
			for x := range row {
				row[x] = inkLevel([4]uint8(img.Pix[y*img.Stride+4*x:]))
			}
		}
	case *image.Paletted:
		var levels [256]uint8
		for i, c := range img.Palette[:min(len(img.Palette), len(levels))] {
			levels[i] = colorLevel(c)
		}
		return func(row []uint8, y int) {
			for x, index := range img.Pix[y*img.Stride:][:len(row)] {
				row[x] = levels[index]
			}
		}
	}
	origin := img.Bounds().Min
	return func(row []uint8, y int) {
		for x := range row {
			row[x] = colorLevel(img.At(origin.X+x, origin.Y+y))
		}
	}
}

// sampleLayout describes interleaved, big-endian samples: gray, gray and alpha, RGB or RGBA.
type sampleLayout struct{ channels, sampleBytes int }

func (l sampleLayout) pixelBytes() int { return l.channels * l.sampleBytes }

// toGray fills row from samples.
func (l sampleLayout) toGray(row, samples []uint8) {
	step, next := l.pixelBytes(), l.sampleBytes
	switch {
	case step == 1:
		copy(row, samples)
	case l.channels == 1:
		for x := range row {
			row[x] = samples[x*step]
		}
	case l.channels == 2:
		for x := range row {
			row[x] = onWhite(samples[x*step], samples[x*step+next])
		}
	case step == 3: // most color scans, so worth a loop of their own
		for x := range row {
			p := (*[3]uint8)(samples[3*x:])
			row[x] = luma(p[0], p[1], p[2])
		}
	case l.channels == 3:
		for x := range row {
			p := samples[x*step:]
			row[x] = luma(p[0], p[next], p[2*next])
		}
	default:
		for x := range row {
			p := samples[x*step:]
			row[x] = onWhite(luma(p[0], p[next], p[2*next]), p[3*next])
		}
	}
}
