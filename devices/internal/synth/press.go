package synth

import (
	"image"
	"math/cmplx"
	"math/rand/v2"

	"livescan/internal/pixel/gray"
)

// patch is the side of the squares within which pressure and stretch change evenly.
const patch = 8

// touch is one finger pressed once: its pose, and the unevenness of this one press.
type touch struct {
	pose
	stretchX, stretchY, pressure, outline, moisture noise
	grain                                           *rand.PCG
}

func newTouch(random *rand.Rand, p pose) *touch {
	return &touch{
		pose:     p,
		stretchX: newNoise(random, 220), stretchY: newNoise(random, 220),
		pressure: newNoise(random, 110), outline: newNoise(random, 38), moisture: newNoise(random, 13),
		grain: rand.NewPCG(random.Uint64(), 0),
	}
}

// sample is the state of the skin at one point of the platen.
type sample struct {
	u, v float32 // the point of the height map that lies there
	// level is the height that just reaches the glass; over 1 nothing does.
	level float32
	ink   float32 // the darkness of a full contact, in gray levels
}

func (a sample) toward(b sample, t float32) sample {
	return sample{lerp(a.u, b.u, t), lerp(a.v, b.v, t), lerp(a.level, b.level, t), lerp(a.ink, b.ink, t)}
}

// untouched is the level at and beyond the rim of a contact.
const untouched = 1.3

func (t *touch) sample(point complex128, s *skin, unturn complex128) sample {
	z := (point - t.at) * unturn
	contact := t.contact(z)
	if contact <= -1 {
		return sample{u: float32(real(z + s.origin)), v: float32(imag(z + s.origin)), level: untouched}
	}
	contact = min(max(contact+0.3*t.outline.at(z), 0), 1)
	firm := 1 - (1-contact)*(1-contact)
	pressure, moisture := t.pressure.at(z), t.moisture.at(z)
	z += s.origin + complex(3*t.stretchX.at(z), 3*t.stretchY.at(z))
	return sample{
		u: float32(real(z)), v: float32(imag(z)),
		level: float32(untouched - firm*(untouched-0.46+0.09*pressure+0.05*moisture)),
		ink:   float32((0.55 + 0.45*firm) * (218 + 22*pressure + 14*moisture)),
	}
}

// press darkens img where the skin touches it.
func (t *touch) press(img *image.Gray, s *skin) {
	cols, rows := img.Rect.Dx()/patch, img.Rect.Dy()/patch
	unturn := cmplx.Rect(1, -t.angle)
	upper, lower := make([]sample, cols+1), make([]sample, cols+1)
	for row := range rows + 1 {
		upper, lower = lower, upper
		for col := range lower {
			lower[col] = t.sample(complex(float64(col*patch), float64(row*patch)), s, unturn)
		}
		for col := 0; row > 0 && col < cols; col++ {
			corners := [4]sample{upper[col], upper[col+1], lower[col], lower[col+1]}
			if min(corners[0].level, corners[1].level, corners[2].level, corners[3].level) < untouched {
				t.pressPatch(img, s, image.Pt(col*patch, (row-1)*patch), &corners)
			}
		}
	}
}

func (t *touch) pressPatch(img *image.Gray, s *skin, at image.Point, corners *[4]sample) {
	const softness = 0.62 // the span of height over which a ridge's flank darkens
	for dy := range patch {
		down := float32(dy) / patch
		left, right := corners[0].toward(corners[2], down), corners[1].toward(corners[3], down)
		row, grains := gray.Row(img, at.Y+dy)[at.X:][:patch], t.grain.Uint64()
		for dx := range row {
			here := left.toward(right, float32(dx)/patch)
			grain := float32(uint8(grains>>(8*dx)))/255 - 0.5
			cover := (s.at(here.u, here.v)-here.level+0.09*grain)/softness + 0.5
			if cover > 0 {
				row[dx] = min(row[dx], 255-uint8(here.ink*ease(cover)*(0.96+0.08*grain)))
			}
		}
	}
}

func ease(t float32) float32 {
	if t >= 1 {
		return 1
	}
	return t * t * (3 - 2*t)
}
