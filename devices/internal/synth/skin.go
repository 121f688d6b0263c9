package synth

import (
	"image"
	"math"
	"math/cmplx"
	"math/rand/v2"

	"livescan/internal/pixel/gray"
	"livescan/nistbuild/finger"
)

// skin is the height map of one finger, unrolled: 255 on a ridge's crest, 0 in a valley.
type skin struct {
	heights *image.Gray
	origin  complex128 // the finger's origin, in the height map
}

func newSkin(random *rand.Rand, f finger.Position, build float64) *skin {
	const margin, lowerJoint = 30, 460
	size := anatomyOf(f, build)
	whole := func(length float64) int { return int(length) / nodeSpacing * nodeSpacing }
	s := &skin{
		heights: image.NewGray(image.Rect(0, 0, whole(2*(size.rolled+margin)),
			whole(size.tip+size.crease+lowerJoint+2*margin))),
		origin: complex(size.rolled+margin, size.tip+margin),
	}
	s.raiseRidges(random, newFlow(random, f.IsLeft(), size), between(random, 8.9, 9.7)*build)
	s.openPores(random)
	s.foldCreases(random, size)
	return s
}

// raiseRidges draws ridges that are finer at the tip and coarser toward the joint, with uneven edges.
func (s *skin) raiseRidges(random *rand.Rand, pattern flow, period float64) {
	spacing, lumps := newNoise(random, 70), newNoise(random, 3.7)
	width, height := s.heights.Rect.Dx(), s.heights.Rect.Dy()
	wave := growRidges(random, width, height, func(x, y int) (float64, float64) {
		z := complex(float64(x), float64(y)) - s.origin
		return pattern.angle(z), period * (0.93 + 0.19*smoothstep(-250, 280, imag(z)) + 0.06*spacing.at(z))
	})
	for y := range height {
		row := gray.Row(s.heights, y)
		for x := range row {
			row[x] = uint8(128 + 94*wave.height(x, y) + 32*float32(lumps.at(complex(float64(x), float64(y)))))
		}
	}
}

// openPores dents the crests, about once in every two ridge periods.
func (s *skin) openPores(random *rand.Rand) {
	const spacing, crest = 7, 205
	for y := spacing; y < s.heights.Rect.Dy()-2*spacing; y += spacing {
		for x := spacing; x < s.heights.Rect.Dx()-2*spacing; x += spacing {
			at := image.Pt(x+random.IntN(spacing), y+random.IntN(spacing))
			if s.heights.GrayAt(at.X, at.Y).Y >= crest {
				s.dent(complex(float64(at.X), float64(at.Y)), between(random, 1.5, 2.2), between(random, 0.35, 0.7))
			}
		}
	}
}

// foldCreases cuts the crease of the joint, wrinkles below it and a few fine lines on the pad.
func (s *skin) foldCreases(random *rand.Rand, size anatomy) {
	for _, offset := range []float64{0, between(random, 10, 22)} {
		s.fold(random, complex(0, size.crease+offset), around(random, 0.04), 2*size.rolled, between(random, 5, 8))
	}
	for range 5 + random.IntN(6) {
		at := complex(around(random, size.flat), size.crease+between(random, 50, 420))
		s.fold(random, at, float64(random.IntN(2))*math.Pi/2+around(random, 0.25), between(random, 90, 260),
			between(random, 2.5, 4))
	}
	for range random.IntN(4) {
		at := complex(around(random, size.rolled), between(random, -100, size.crease))
		s.fold(random, at, around(random, 0.5), between(random, 60, 170), between(random, 2, 3))
	}
}

// fold cuts one wavy groove that tapers at both ends.
func (s *skin) fold(random *rand.Rand, middle complex128, angle, length, halfWidth float64) {
	along, bend := cmplx.Rect(1, angle), between(random, 0, 2*math.Pi)
	for d := -length / 2; d < length/2; d += 1.5 {
		taper := math.Sqrt(1 - 4*d*d/(length*length))
		s.dent(s.origin+middle+along*complex(d, 4*math.Sin(d/55+bend)), 1+halfWidth*taper, 0.5*taper)
	}
}

// dent lowers the height within radius of a point, by share at the point itself.
func (s *skin) dent(at complex128, radius, share float64) {
	area := image.Rect(int(real(at)-radius), int(imag(at)-radius), int(real(at)+radius)+1, int(imag(at)+radius)+1)
	area = area.Intersect(s.heights.Rect)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := gray.Row(s.heights, y)
		for x := area.Min.X; x < area.Max.X; x++ {
			dx, dy := float64(x)-real(at), float64(y)-imag(at)
			row[x] = uint8(float64(row[x]) * (1 - share*max(0, 1-(dx*dx+dy*dy)/(radius*radius))))
		}
	}
}

// at returns the height, from 0 to 1, at a point of the height map; it is 0 outside.
func (s *skin) at(u, v float32) float32 {
	x, y := int(u), int(v)
	if u < 0 || v < 0 || x >= s.heights.Rect.Max.X-1 || y >= s.heights.Rect.Max.Y-1 {
		return 0
	}
	upper := s.heights.Pix[y*s.heights.Stride+x:]
	lower := upper[s.heights.Stride:]
	across := u - float32(x)
	return lerp(lerp(float32(upper[0]), float32(upper[1]), across), lerp(float32(lower[0]), float32(lower[1]), across),
		v-float32(y)) / 255
}
