package extract

import (
	"math/rand/v2"
	"slices"
	"testing"

	"livescan/internal/pixel/grid"
)

func TestCorrelateAgreesWithItsPlainTwin(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for stride := filterWidth; stride < 60; stride++ {
		pixels := make([]int16, stride+(filterSide-1)*stride+filterWidth)[stride:]
		for i := range pixels {
			pixels[i] = int16(random.IntN(4000) - 2000)
		}
		bank, _ := filtersAcross(random.Float32() / 2)
		f := &bank[random.IntN(len(bank))]
		re, im := correlate(f, pixels, stride)
		if wantRe, wantIm := correlatePlain(f, pixels, stride); re != wantRe || im != wantIm {
			t.Errorf("stride %d: %d %d, want %d %d", stride, re, im, wantRe, wantIm)
		}
	}
}

func TestSmoothAgreesWithItsPlainTwin(t *testing.T) {
	random, in := rand.New(rand.NewPCG(2, 2)), make([]float32, 64)
	for i := range in {
		in[i] = float32(random.NormFloat64())
	}
	for length := range 40 {
		for start := range 8 {
			got, want := make([]float32, 50), make([]float32, 50)
			smooth(got[start:][:length], in[start:], in[3:], in[9:])
			smoothPlain(want[start:][:length], in[start:], in[3:], in[9:])
			if !slices.Equal(got, want) {
				t.Fatalf("%d values from %d: %v, want %v", length, start, got, want)
			}
		}
	}
}

func TestBlurSpreadsAPointAndRepeatsTheEdges(t *testing.T) {
	p := grid.New[float32](4, 3)
	p.Cells[3] = 16
	if got, want := blurred(p, 1).Cells, []float32{0, 0, 3, 9, 0, 0, 1, 3, 0, 0, 0, 0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
