package kit

import (
	"image"
	"math"
	"testing"
)

func TestRidgesTooFineForAThumbnailLeaveNoPattern(t *testing.T) {
	slap := image.NewGray(image.Rect(0, 0, 1600, 100))
	for _, period := range []float64{7, 9, 11} {
		for i := range slap.Pix {
			slap.Pix[i] = uint8(128 + 100*math.Sin(2*math.Pi*float64(i%1600)/period))
		}
		small := ForThumbnail(slap, 200)
		for x := 5; x < small.Rect.Dx()-5; x++ {
			if level := small.RGBAAt(x, 6).R; level < 122 || level > 133 {
				t.Fatalf("ridges %v pixels apart leave level %d at %d", period, level, x)
			}
		}
	}
}
