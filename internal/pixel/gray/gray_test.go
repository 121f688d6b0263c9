package gray

import (
	"bytes"
	"image"
	"testing"
)

func counting() *image.Gray {
	img := Filled(5, 4, 0)
	for i := range img.Pix {
		img.Pix[i] = uint8(i)
	}
	return img
}

func TestCropClipsAndMovesTheOrigin(t *testing.T) {
	got := Crop(counting(), image.Rect(3, 2, 9, 9))
	if got.Rect != image.Rect(0, 0, 2, 2) || !bytes.Equal(got.Pix, []byte{13, 14, 18, 19}) {
		t.Errorf("got %v %v", got.Rect, got.Pix)
	}
}

func TestShrinkAveragesBlocks(t *testing.T) {
	if got := Shrink(counting(), 2); !bytes.Equal(got.Pix, []byte{3, 5, 13, 15}) {
		t.Errorf("got %v", got.Pix)
	}
}
