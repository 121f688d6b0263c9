package synth

import "math/rand/v2"

const noiseSide = 64

// noise is a smooth random field between -1 and 1 that repeats every noiseSide knots.
type noise struct {
	knots   *[noiseSide][noiseSide]float32
	perUnit float64
}

// newNoise returns a field whose knots are spacing pixels apart.
func newNoise(random *rand.Rand, spacing float64) noise {
	n := noise{knots: new([noiseSide][noiseSide]float32), perUnit: 1 / spacing}
	for y := range n.knots {
		for x := range n.knots[y] {
			n.knots[y][x] = 2*random.Float32() - 1
		}
	}
	return n
}

func (n noise) at(z complex128) float64 {
	const positive = 1 << 12 // so that truncation rounds down
	u, v := real(z)*n.perUnit+positive, imag(z)*n.perUnit+positive
	x, y := uint(u), uint(v)
	s, t := float32(u-float64(x)), float32(v-float64(y))
	s, t = s*s*(3-2*s), t*t*(3-2*t)
	upper, lower := &n.knots[y%noiseSide], &n.knots[(y+1)%noiseSide]
	left, right := x%noiseSide, (x+1)%noiseSide
	return float64(lerp(lerp(upper[left], upper[right], s), lerp(lower[left], lower[right], s), t))
}

func lerp(a, b, t float32) float32 { return a + (b-a)*t }
