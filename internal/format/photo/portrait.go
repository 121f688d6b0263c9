package photo

import "image"

// The composition of a face photo in ANSI/NIST-ITL's best practice for mugshots.
const (
	// LeastWidth and LeastHeight are in pixels, and also give the shape.
	LeastWidth  = 480
	LeastHeight = 600
	// HeadWidth is a share of the photo's width, and EyeLine a share of its height from the top.
	HeadWidth = 0.5
	EyeLine   = 0.45
)

// Portrait returns the largest area in the middle of a picture that has the shape of a face photo.
func Portrait(picture image.Rectangle) image.Rectangle {
	const across, down = 4, 5
	unit := min(picture.Dx()/across, picture.Dy()/down)
	size := image.Pt(across*unit, down*unit)
	corner := picture.Min.Add(picture.Size().Sub(size).Div(2))
	return image.Rectangle{Min: corner, Max: corner.Add(size)}
}
