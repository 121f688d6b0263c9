//go:build !purego

package gray

import (
	"bytes"
	"image"
	"math/rand/v2"
	"testing"
)

func TestVectorsGiveThePixelsOfThePlainCode(t *testing.T) {
	if !useVectors {
		t.Skip("this processor has no AVX2")
	}
	defer func() { useVectors = true }()
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 200 {
		whole := image.NewGray(image.Rect(0, 0, 2+random.IntN(150), 2+random.IntN(40)))
		for i := range whole.Pix {
			whole.Pix[i] = [...]uint8{0, 255, uint8(random.Uint32())}[random.IntN(3)]
		}
		img := whole.SubImage(image.Rectangle{image.Pt(1, 1), whole.Rect.Max}).(*image.Gray)
		step, start := 1+3*random.Float64(), 60*random.Float64()-40
		kernel := NewKernel(step, float64(round%2*200), 255)
		for name, pixels := range map[string]func() []uint8{
			"Shrink":       func() []uint8 { return Shrink(img, 1+round%5).Pix },
			"Orient":       func() []uint8 { return Orient(img, 5+round%4).Pix },
			"SmoothRows":   func() []uint8 { return SmoothRows(img, round%14).Pix },
			"LineContrast": func() []uint8 { return LineContrast(img, 1, 3).Pix },
			"Sample": func() []uint8 {
				out := make([]uint8, round)
				kernel.Sample(out, Row(img, 0), start, step)
				return out
			},
		} {
			useVectors = false
			want := pixels()
			if useVectors = true; !bytes.Equal(pixels(), want) {
				t.Errorf("%s differs in round %d", name, round)
			}
		}
	}
}
