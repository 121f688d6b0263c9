package losslessjpeg

import (
	"bytes"
	"image"
	"image/color"
	"testing"
)

// build writes a file whose one table codes the sizes 0, 1 and 2 as 0, 10 and 110.
func build(frame, scan, coded string) []byte {
	segment := func(marker byte, body string) string {
		return string([]byte{0xff, marker, 0, byte(len(body) + 2)}) + body
	}
	table := "\x00\x01\x01\x01" + string(make([]byte, 13)) + "\x00\x01\x02"
	return []byte("\xff\xd8" + segment(frameMarker, frame) + segment(huffmanMarker, table) + segment(scanMarker, scan) +
		coded + "\xff\xd9")
}

const twoByTwo = "\x08\x00\x02\x00\x02\x01\x01\x11\x00"

// The differences +1, +3, -2 and 0 give 129 and 132 above 127 and the bare prediction.
func TestPredictors(t *testing.T) {
	for predictor, want := range map[byte]byte{1: 127, 2: 132, 3: 129, 4: 130, 5: 128, 6: 131, 7: 129} {
		img, err := Decode(build(twoByTwo, "\x01\x01\x00"+string(predictor)+"\x00\x00", "\xbb\xcb"), 100)
		if err != nil {
			t.Fatal(err)
		}
		if got := img.(*image.Gray).Pix; !bytes.Equal(got, []byte{129, 132, 127, want}) {
			t.Errorf("predictor %d gives %v, want %d last", predictor, got, want)
		}
	}
}

func TestRestartBeginsPredictionAfresh(t *testing.T) {
	data := build(twoByTwo, "\x01\x01\x00\x01\x00\x00", "\xbb\xff\xd0\xcb")
	data = append([]byte("\xff\xd8\xff\xdd\x00\x04\x00\x02"), data[2:]...)
	img, err := Decode(data, 100)
	if err != nil || !bytes.Equal(img.(*image.Gray).Pix, []byte{129, 132, 126, 126}) {
		t.Errorf("%v, %v", img, err)
	}
}

func TestInterleavedColor(t *testing.T) {
	img, err := Decode(build("\x08\x00\x01\x00\x01\x03R\x11\x00G\x11\x00B\x11\x00", "\x03R\x00G\x00B\x00\x01\x00\x00",
		"\xbb\xcb"), 100)
	if err != nil || img.At(0, 0) != (color.RGBA{129, 131, 126, 255}) {
		t.Errorf("%v, %v", img, err)
	}
}

func TestEveryCutIsAnError(t *testing.T) {
	data := build(twoByTwo, "\x01\x01\x00\x01\x00\x00", "\xbb\xcb")
	for size := range len(data) - 2 {
		if _, err := Decode(data[:size], 100); err == nil {
			t.Errorf("the first %d bytes decode", size)
		}
	}
}
