//go:build !purego

package ridge

import (
	"image"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

func TestVectorsGiveTheMapOfThePlainCode(t *testing.T) {
	if !useVectors {
		t.Skip("this processor has no AVX2")
	}
	defer func() { useVectors = true }()
	random := rand.New(rand.NewPCG(1, 2))
	for period := 3.0; period < 26; period++ {
		img := image.NewGray(image.Rect(0, 0, 40+random.IntN(200), 40+random.IntN(200)))
		for i := range img.Pix {
			ring := math.Sin(2 * math.Pi * math.Hypot(float64(i%img.Stride-90), float64(i/img.Stride-90)) / period)
			img.Pix[i] = uint8(min(max(128+200*ring+30*random.NormFloat64(), 0), 255))
		}
		useVectors = false
		want := Analyze(img)
		if useVectors = true; !reflect.DeepEqual(Analyze(img), want) {
			t.Errorf("the maps differ at a period of %v", period)
		}
	}
}
