//go:build !purego

package extract

import (
	"image"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

func TestVectorsGiveThePrintOfThePlainCode(t *testing.T) {
	if !useVectors {
		t.Skip("this processor has no AVX2")
	}
	defer func() { useVectors = true }()
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 12 {
		img := image.NewGray(image.Rect(0, 0, 32+random.IntN(500), 32+random.IntN(500)))
		for i := range img.Pix {
			x, y := i%img.Stride, i/img.Stride
			ring := math.Sin(math.Hypot(float64(x-200), float64(y-200)) / 1.5)
			img.Pix[i] = uint8(min(max(128+float64(20*round)*ring+20*random.NormFloat64(), 0), 255))
			if round == 0 && x/2%9+y/2%9 == 0 { // lone specks give the largest values
				img.Pix[i] = 255
			} else if round == 0 {
				img.Pix[i] = 0
			}
		}
		read := func() []any {
			ridges := Extract(img, nil)
			return []any{normalize(img), ridges, ridges.Flow().Pattern()}
		}
		useVectors = false
		want := read()
		if useVectors = true; !reflect.DeepEqual(read(), want) {
			t.Errorf("the prints differ in round %d", round)
		}
	}
}
