package kit

import (
	"image"
	"image/draw"

	"fyne.io/fyne/v2/canvas"
	"github.com/disintegration/imaging"

	"livescan/internal/pixel/gray"
)

// NewPicture returns an image that keeps its shape and is scaled by the graphics card.
func NewPicture() *canvas.Image {
	return &canvas.Image{FillMode: canvas.ImageFillContain, ScaleMode: canvas.ImageScaleFastest}
}

// SetPicture shows pixels in picture; nil empties it.
func SetPicture(picture *canvas.Image, pixels *image.RGBA) {
	if pixels == nil {
		pixels = image.NewRGBA(image.Rect(0, 0, 1, 1))
	}
	picture.Image = pixels
	picture.Refresh()
}

// ForDisplay shrinks img by a whole factor until neither side exceeds limit, and
// converts it to the one pixel format that Fyne uploads without a copy. Call it off the UI thread.
func ForDisplay(img *image.Gray, limit int) *image.RGBA {
	if factor := (max(img.Rect.Dx(), img.Rect.Dy()) + limit - 1) / limit; factor > 1 {
		img = gray.Shrink(img, factor)
	}
	out := image.NewRGBA(image.Rect(0, 0, img.Rect.Dx(), img.Rect.Dy()))
	for y := range img.Rect.Dy() {
		row := out.Pix[y*out.Stride:]
		for x, level := range gray.Row(img, y) {
			*(*[4]uint8)(row[4*x:]) = [4]uint8{level, level, level, 0xff}
		}
	}
	return out
}

// ColorForDisplay is ForDisplay for an image of any kind.
func ColorForDisplay(img image.Image, limit int) *image.RGBA {
	if plain, isGray := img.(*image.Gray); isGray {
		return ForDisplay(plain, limit)
	}
	small := imaging.Fit(img, limit, limit, imaging.Box)
	out := image.NewRGBA(small.Rect)
	draw.Draw(out, out.Rect, small, image.Point{}, draw.Src)
	return out
}
