package card

import (
	"image"
	"math/cmplx"

	"livescan/internal/pixel/gray"
)

// outline is a card's place on the overview.
type outline struct {
	registration
	size complex128
}

func (m match) outline() outline { return outline{m.registration(1), complex(m.Width, m.Height)} }

func (o outline) holds(z complex128) bool {
	z = (z - o.origin) * cmplx.Conj(o.step)
	square := real(o.step)*real(o.step) + imag(o.step)*imag(o.step)
	return real(z) >= 0 && imag(z) >= 0 && real(z) <= square*real(o.size) && imag(z) <= square*imag(o.size)
}

func (o outline) bounds() (r image.Rectangle) {
	for _, corner := range []complex128{0, complex(real(o.size), 0), complex(0, imag(o.size)), o.size} {
		z := o.origin + o.step*corner
		r = r.Union(image.Rect(int(real(z)), int(imag(z)), int(real(z))+1, int(imag(z))+1))
	}
	return r
}

func (o outline) marksWithin(all [2][]image.Point) (marks [2][]image.Point) {
	for direction := range all {
		for _, mark := range all[direction] {
			if o.holds(join(float64(mark.X), float64(mark.Y), direction)) {
				marks[direction] = append(marks[direction], mark)
			}
		}
	}
	return marks
}

func blankedOut(overview *image.Gray, taken []outline) *image.Gray {
	out := gray.Crop(overview, overview.Rect)
	for _, o := range taken {
		area := o.bounds().Intersect(out.Rect)
		for y := area.Min.Y; y < area.Max.Y; y++ {
			for x := area.Min.X; x < area.Max.X; x++ {
				if o.holds(point(image.Pt(x, y))) {
					out.Pix[y*out.Stride+x] = 0 // nothing lighter beside it looks like a line
				}
			}
		}
	}
	return out
}
