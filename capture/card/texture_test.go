package card

import (
	"image"
	"math/rand/v2"
	"reflect"
	"testing"
)

func TestTextureIsThatOfThePlainLoop(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for width := range 90 {
		img := image.NewGray(image.Rect(0, 0, width, 4*halfCell+width%halfCell))
		want := measureTexture(img)
		for i := range img.Pix {
			img.Pix[i] = [...]uint8{0, 255, uint8(random.Uint32())}[random.IntN(3)]
		}
		for y := 1; y < want.xx.Height-1; y++ {
			for x := 1; x < want.xx.Width-1; x++ {
				want.measureCell(img, x, y)
			}
		}
		if got := measureTexture(img); !reflect.DeepEqual(got, want) {
			t.Fatalf("width %d:\n%v\nwant\n%v", width, got, want)
		}
	}
}
