package attachments

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"livescan/internal/format/photo"
	"livescan/internal/station/booking"
	"livescan/nistbuild/profile"
)

const previewSide = 960

// withGuide returns a small copy of a picture. For a face, it dims what the photo will leave out, and marks where the
// head and the eyes belong.
func withGuide(picture *image.RGBA, kind profile.AttachmentKind) *image.RGBA {
	const headShape = 1.45 // its height over its width
	shown := sampled(picture, (max(picture.Rect.Dx(), picture.Rect.Dy())+previewSide-1)/previewSide)
	if kind != profile.Face {
		return shown
	}
	kept := booking.PhotoArea(kind, shown.Rect)
	for y := range shown.Rect.Dy() {
		for x := range shown.Rect.Dx() {
			if pixel := shown.Pix[shown.PixOffset(x, y):]; !image.Pt(x, y).In(kept) {
				pixel[0], pixel[1], pixel[2] = pixel[0]/3, pixel[1]/3, pixel[2]/3
			}
		}
	}
	middle, eyes := float64(kept.Min.X+kept.Max.X)/2, float64(kept.Min.Y)+photo.EyeLine*float64(kept.Dy())
	reach := photo.HeadWidth * float64(kept.Dx()) / 2
	// White on black shows against any background.
	for i, ink := range []color.Color{color.Black, color.White} {
		pen, half := image.NewUniform(ink), 2-i
		dot := func(x, y float64) {
			draw.Draw(shown, image.Rect(int(x)-half, int(y)-half, int(x)+half, int(y)+half), pen,
				image.Point{}, draw.Src)
		}
		for angle := 0.0; angle < 2*math.Pi; angle += 1 / (reach * headShape) {
			dot(middle+reach*math.Cos(angle), eyes+reach*headShape*math.Sin(angle))
		}
		for x := middle - 1.4*reach; x < middle+1.4*reach; x++ {
			dot(x, eyes)
		}
	}
	return shown
}

// sampled keeps one pixel in every step, which is quick enough for each picture of a preview.
func sampled(picture *image.RGBA, step int) *image.RGBA {
	small := image.NewRGBA(image.Rectangle{Max: picture.Rect.Size().Div(step)})
	for y := range small.Rect.Dy() {
		for x := range small.Rect.Dx() {
			small.SetRGBA(x, y, picture.RGBAAt(x*step, y*step))
		}
	}
	return small
}
