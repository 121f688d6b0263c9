package kit

import (
	"image"

	"fyne.io/fyne/v2/canvas"

	"livescan/internal/pixel/gray"
)

// NewThumbnail returns a picture for a print that is shown much smaller than its pixels. The graphics card would
// skip pixels there, and the ridges would beat against those that are left into a pattern that looks like ridges.
func NewThumbnail() *canvas.Image {
	return &canvas.Image{FillMode: canvas.ImageFillContain, ScaleMode: canvas.ImageScaleSmooth}
}

// ForThumbnail is ForDisplay for a still print: slower, but it removes the ridges that are too fine to show.
func ForThumbnail(img *image.Gray, limit int) *image.RGBA {
	if factor := float64(max(img.Rect.Dx(), img.Rect.Dy())) / float64(limit); factor > 1 {
		img = gray.Reduce(img, factor, factor)
	}
	return ForDisplay(img, limit)
}
