package booking

import (
	"image"

	"livescan/capture"
	"livescan/internal/format/imagefile"
	"livescan/nistbuild/finger"
	"livescan/quality"
	"livescan/wsq"
)

// Pixels returns a print as the agency will see it.
func Pixels(taken capture.Print) (*image.Gray, error) { return wsq.DecodeGray(taken.WSQ) }

// BadAreas returns the hatching that marks the unreadable parts of a print, to lay over its pixels.
func BadAreas(p finger.Position, taken capture.Print, pixels *image.Gray) image.Image {
	subject := quality.Print{Image: pixels, PPI: imagefile.PrintPPI, Position: p, Paper: taken.Source == capture.Paper}
	for _, segment := range taken.Segments {
		subject.Fingers = append(subject.Fingers, quality.Finger{Position: segment.Finger, Box: segment.Box})
	}
	return quality.Check(subject).Faults.Overlay()
}
