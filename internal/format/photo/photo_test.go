package photo

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/draw"
	"image/jpeg"
	"image/png"
	"slices"
	"strings"
	"testing"
)

// cameraFile returns a white 80x40 JPEG, black in its first stored corner, with an orientation and
// a place in its metadata.
func cameraFile(tb testing.TB, orientation byte) []byte {
	img := image.NewGray(image.Rect(0, 0, 80, 40))
	draw.Draw(img, img.Rect, image.White, image.Point{}, draw.Src)
	draw.Draw(img, image.Rect(0, 0, 16, 16), image.Black, image.Point{}, draw.Src)
	var file bytes.Buffer
	if err := jpeg.Encode(&file, img, nil); err != nil {
		tb.Fatal(err)
	}
	exif := "Exif\x00\x00MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00" + string(orientation) +
		"\x00\x00\x00\x00\x00\x00GPS 42.36N"
	segment := append(binary.BigEndian.AppendUint16([]byte{0xff, 0xe1}, uint16(len(exif)+2)), exif...)
	return slices.Insert(file.Bytes(), 2, segment...)
}

func TestEveryOrientationComesOutUprightWithoutMetadata(t *testing.T) {
	for orientation, corner := range map[byte]image.Point{
		1: {4, 4}, 2: {75, 4}, 3: {75, 35}, 4: {4, 35}, 5: {4, 4}, 6: {35, 4}, 7: {35, 75}, 8: {4, 75},
	} {
		got, err := convert(cameraFile(t, orientation))
		if err != nil {
			t.Fatal(err)
		}
		img, err := jpeg.Decode(bytes.NewReader(got.JPEG))
		if err != nil {
			t.Fatal(err)
		}
		if red, _, _, _ := img.At(corner.X, corner.Y).RGBA(); red > 0x2000 ||
			(got.Height > got.Width) != (orientation > 4) {
			t.Errorf("orientation %d: %dx%d, and the mark is not at %v", orientation, got.Width, got.Height, corner)
		}
		if bytes.Contains(got.JPEG, []byte("Exif")) || bytes.Contains(got.JPEG, []byte("GPS")) ||
			string(got.JPEG[6:10]) != "JFIF" {
			t.Errorf("orientation %d: the header is %q", orientation, got.JPEG[:40])
		}
	}
}

func TestALargePhotoIsMadeSmallerAndAHugeOneRefused(t *testing.T) {
	var file bytes.Buffer
	if err := png.Encode(&file, image.NewGray(image.Rect(0, 0, 4800, 20))); err != nil {
		t.Fatal(err)
	}
	if got, err := convert(file.Bytes()); err != nil || got.Width != 2400 || got.Height != 10 {
		t.Errorf("%dx%d, %v", got.Width, got.Height, err)
	}
	huge := cameraFile(t, 1)
	copy(huge[bytes.Index(huge, []byte{0xff, 0xc0})+5:], "\xf0\x00\xf0\x00")
	if _, err := convert(huge); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("got %v", err)
	}
}
