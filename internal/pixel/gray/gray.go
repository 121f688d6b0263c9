// Package gray holds the plain operations on 8-bit gray planes that several packages need.
package gray

import (
	"bytes"
	"image"
)

// Filled returns a width by height image of one gray level.
func Filled(width, height int, level uint8) *image.Gray {
	return &image.Gray{
		Pix: bytes.Repeat([]byte{level}, width*height), Stride: width, Rect: image.Rect(0, 0, width, height),
	}
}

// Row returns row y of img, counted from its top edge. It shares img's pixels.
func Row(img *image.Gray, y int) []uint8 {
	return img.Pix[y*img.Stride:][:img.Rect.Dx()]
}

// Crop copies the part of img inside area into a new image whose origin is (0, 0).
func Crop(img *image.Gray, area image.Rectangle) *image.Gray {
	area = area.Intersect(img.Rect)
	out := image.NewGray(image.Rect(0, 0, area.Dx(), area.Dy()))
	for y := range area.Dy() {
		copy(Row(out, y), img.Pix[img.PixOffset(area.Min.X, area.Min.Y+y):])
	}
	return out
}

// Shrink returns img made factor times smaller by averaging whole blocks.
// It is for analysis and display, never for a print that is submitted.
func Shrink(img *image.Gray, factor int) *image.Gray {
	width, height := img.Rect.Dx()/factor, img.Rect.Dy()/factor
	out := image.NewGray(image.Rect(0, 0, width, height))
	if factor == 2 {
		for y := range height {
			Halve(Row(out, y), Row(img, 2*y), Row(img, 2*y+1))
		}
		return out
	}
	columns := make([]uint32, width*factor)
	count := uint32(factor * factor)
	for y := range height {
		sumColumns(columns, img.Pix[y*factor*img.Stride:], img.Stride, factor)
		row := Row(out, y)
		if factor == 4 { // a letter page's overview at 500 or 600 ppi
			for x := range row {
				four := (*[4]uint32)(columns[4*x:])
				row[x] = uint8((four[0] + four[1] + four[2] + four[3] + 8) / 16)
			}
			continue
		}
		for x := range row {
			sum := count / 2
			for _, column := range columns[x*factor:][:factor] {
				sum += column
			}
			row[x] = uint8(sum / count)
		}
	}
	return out
}

// sumColumns fills sums with those of the first rows of pix, column by column.
func sumColumns(sums []uint32, pix []uint8, stride, rows int) {
	done := sumColumnsFast(sums, pix, stride, rows)
	sums = sums[done:]
	clear(sums)
	for y := range rows {
		for x, level := range pix[y*stride+done:][:len(sums)] {
			sums[x] += uint32(level)
		}
	}
}
