package ibscan

import (
	"errors"
	"image"
	"math"
	"unsafe"

	"livescan/devices"
	"livescan/internal/pixel/gray"
	"livescan/nistbuild/finding"
)

// maxSide is beyond any platen at 500 ppi.
const maxSide = 4096

// rawImage is an image of the library's. Its pixels last only until the callback returns.
type rawImage struct {
	pixels        *byte // the lowest address
	width, height int
	pitch         int // negative if the bottom row comes first
	bits, format  int
	ppiX, ppiY    float64
	final         bool
}

// picture is our upright copy of a rawImage, or why there is none.
type picture struct {
	image      *image.Gray
	ppiX, ppiY float64
	topDown    bool
	err        error
}

// copyTo copies the image, into spare if that has the right size.
func (r rawImage) copyTo(spare *image.Gray) picture {
	stride := max(r.pitch, -r.pitch)
	if r.pixels == nil || min(r.width, r.height) <= 0 || stride < r.width || max(stride, r.height) > maxSide {
		return picture{err: devices.ErrShortFrame}
	}
	if r.bits != 8 || r.format != 0 {
		return picture{err: errors.New("The scanner sent an image that is not 8-bit gray. " +
			"Install the current IBScanUltimate with its standard settings.")}
	}
	if area := image.Rect(0, 0, r.width, r.height); spare == nil || spare.Rect != area {
		spare = image.NewGray(area)
	}
	pixels := unsafe.Slice(r.pixels, (r.height-1)*stride+r.width)
	for y := range r.height {
		from := y
		if r.pitch < 0 {
			from = r.height - 1 - y
		}
		copy(gray.Row(spare, y), pixels[from*stride:])
	}
	return picture{image: spare, ppiX: r.ppiX, ppiY: r.ppiY, topDown: r.pitch > 0}
}

// findings returns what is wrong with a print, judged by its header.
func (p picture) findings() finding.List {
	var found finding.List
	if !(max(math.Abs(p.ppiX-ppi), math.Abs(p.ppiY-ppi)) <= ppi/100) {
		found = append(found,
			finding.Errorf("resolution", "The scanner sent %.0f x %.0f ppi instead of 500. Have the scanner checked.",
				p.ppiX, p.ppiY))
	}
	// The maker's own samples turn every image over, whatever its pitch says.
	if p.topDown {
		found = append(found, finding.Warnf("row-order", "The scanner sent its rows in an unusual order. "+
			"Check that the fingertips point up, and stop if they do not."))
	}
	return found
}
