package sdk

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
}

// picture is our upright copy of a rawImage, or why there is none.
type picture struct {
	image      *image.Gray
	ppiX, ppiY float64
	topDown    bool
	err        error
}

// reduction returns how many times smaller than life a preview is.
func (r rawImage) reduction() int {
	for _, times := range []int{2, 4} {
		if math.Abs(r.ppiX*float64(times)-PPI) < PPI/10 && max(r.width, r.height) <= maxSide/times {
			return times
		}
	}
	return 1
}

// copyTo copies the image, into spare if that has the right size. A preview is enlarged by a
// whole number of times, since frames are judged at 500 ppi. A print never is.
func (r rawImage) copyTo(spare *image.Gray, times int) picture {
	stride := max(r.pitch, -r.pitch)
	if r.pixels == nil || min(r.width, r.height) <= 0 || stride < r.width || max(stride, r.height) > maxSide {
		return picture{err: devices.ErrShortFrame}
	}
	if r.bits != 8 || r.format != 0 {
		return picture{err: errors.New("The scanner sent an image that is not 8-bit gray. " +
			"Install the maker's current library with its standard settings.")}
	}
	if area := image.Rect(0, 0, times*r.width, times*r.height); spare == nil || spare.Rect != area {
		spare = image.NewGray(area)
	}
	pixels := unsafe.Slice(r.pixels, (r.height-1)*stride+r.width)
	for y := range r.height {
		from := y
		if r.pitch < 0 {
			from = r.height - 1 - y
		}
		row := pixels[from*stride:][:r.width]
		if times > 1 {
			row = widen(gray.Row(spare, times*y), row, times)
		}
		for i := range times {
			copy(gray.Row(spare, times*y+i), row)
		}
	}
	return picture{image: spare, ppiX: r.ppiX, ppiY: r.ppiY, topDown: r.pitch > 0}
}

func widen(wide, row []byte, times int) []byte {
	for x, level := range row {
		for i := range times {
			wide[times*x+i] = level
		}
	}
	return wide
}

// findings returns what is wrong with a print, judged by its header.
func (p picture) findings(bottomUp bool) finding.List {
	var found finding.List
	if !(max(math.Abs(p.ppiX-PPI), math.Abs(p.ppiY-PPI)) <= PPI/100) {
		found = append(found,
			finding.Errorf("resolution", "The scanner sent %.0f x %.0f ppi instead of 500. Have the scanner checked.",
				p.ppiX, p.ppiY))
	}
	// Programs that are known to work expect one order, whatever the pitch says.
	if p.topDown == bottomUp {
		found = append(found, finding.Warnf("row-order", "The scanner sent its rows in an unusual order. "+
			"Check that the fingertips point up, and stop if they do not."))
	}
	return found
}
