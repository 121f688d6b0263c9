package viewer

import (
	"image"
	"testing"
)

func patterned(width, height int) *image.Gray {
	img := image.NewGray(image.Rect(0, 0, width, height))
	for i := range img.Pix {
		img.Pix[i] = uint8(i%width*7 + i/width*13)
	}
	return img
}

func TestZoomedViewShowsTheImagesOwnPixels(t *testing.T) {
	img, view := patterned(601, 403), image.Pt(121, 90)
	for _, zoom := range []int{1, 3} {
		l := lens{levels: newPyramid(img), view: view, zoom: float64(zoom)}
		l.pan(1e6, -1e6) // stops at the top right corner
		out := l.render(view)
		for y := range view.Y {
			for x := range view.X {
				if got, want := out.RGBAAt(x, y).R, img.GrayAt(600-(view.X-1-x)/zoom, y/zoom).Y; got != want {
					t.Fatalf("zoom %d: pixel %d,%d is %d, want %d", zoom, x, y, got, want)
				}
			}
		}
	}
}

func TestZoomKeepsThePointUnderThePointer(t *testing.T) {
	l := lens{levels: newPyramid(patterned(800, 800)), view: image.Pt(200, 200), zoom: 1, x: 400, y: 400}
	l.zoomAbout(l.step(true), 50, -20)
	if x, y := l.x+50/l.scale(), l.y-20/l.scale(); l.scale() != 2 || x != 450 || y != 380 {
		t.Errorf("at zoom %v the pointer is over %v,%v", l.scale(), x, y)
	}
	for range zooms {
		l.zoomAbout(l.step(false), 0, 0)
	}
	if l.zoom != 0 || l.scale() != 0.25 || l.x != 400 {
		t.Errorf("zooming out ends at %+v, not at the whole image", l.scale())
	}
}
