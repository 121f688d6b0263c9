package imagefile

import (
	"bytes"
	"errors"
	"image"
	"io"
	"slices"
	"testing"
)

func TestADamagedOrShortStripIsRefused(t *testing.T) {
	const width, height = 256, 128 // exactly one window of the decompressor
	fill := func(strip []byte) error {
		return rowFormat{sampleLayout: sampleLayout{1, 1}}.fill(image.NewGray(image.Rect(0, 0, width, height)),
			func(w io.Writer) error { return writeInflated(w, strip) })
	}
	for _, surplus := range []int{0, 5} {
		strip := appendZlib(nil, slices.Values([][]byte{bytes.Repeat([]byte{7}, width*height+surplus)}))
		if err := fill(strip); err != nil {
			t.Errorf("a sound strip with %d bytes to spare: %v", surplus, err)
		}
		if err := fill(strip[:len(strip)/2]); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("half a strip: %v", err)
		}
		strip[len(strip)-1]++
		if err := fill(strip); !errors.Is(err, errCorrupt) {
			t.Errorf("a wrong checksum after %d bytes to spare: %v", surplus, err)
		}
	}
}
