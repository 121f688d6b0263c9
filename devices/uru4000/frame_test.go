package uru4000

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"livescan/devices"
	"livescan/internal/pixel/gray"
)

func numberedKey(number byte) (key, error) { return key(0x544409d6 + uint32(number)*0x01010101), nil }

// maskedRows returns rows of one level as a reader sends them under k, and the key after them.
func maskedRows(k key, level byte, rows int) ([]byte, key) {
	sent := []byte{0}
	for range rows * width {
		sent, k = append(sent, level^k.mask()), k.next()
	}
	return sent[:rows*width], k
}

func TestEveryKindOfBlock(t *testing.T) {
	k, _ := numberedKey(0)
	first, k := maskedRows(k, 10, 2)
	_, k = maskedRows(k, 0, 2) // the key steps over one plain row and one that is not sent
	second, _ := maskedRows(k, 40, 1)
	k, _ = numberedKey(1)
	third, _ := maskedRows(k, 50, 1)
	img, err := decode(frameOf(
		slices.Concat(first, bytes.Repeat([]byte{20}, width), bytes.Repeat([]byte{30}, width), second, third),
		block{flagScrambled, 2}, block{0, 1}, block{flagScrambled | flagKeepKey, 1}, block{flagNotSent, 1},
		block{flagScrambled, 1}, block{flagScrambled | flagNewKey, 1},
	), numberedKey)
	if err != nil {
		t.Fatal(err)
	}
	for row, level := range []byte{10, 10, 20, 30, 40, 40, 50, 0} {
		if got := gray.Row(img, height-1-row)[width/2]; got != ^level {
			t.Errorf("row %d is %d, want %d", row, ^got, level)
		}
	}
}

func TestHeaderMustAgreeWithTheBytes(t *testing.T) {
	rows := make([]byte, 4*width)
	for name, data := range map[string][]byte{
		"no header":         make([]byte, headerSize-1),
		"cut short":         frameOf(rows, block{0, 4})[:headerSize+3*width],
		"no blocks":         frameOf(rows),
		"blocks beyond end": frameOf(rows, block{0, 3}, block{0, 3}),
		"too many rows":     frameOf(make([]byte, (height+1)*width), block{0, 200}, block{0, 91}),
	} {
		if _, err := decode(data, numberedKey); !errors.Is(err, devices.ErrShortFrame) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	k, _ := numberedKey(0)
	rows, _ := maskedRows(k, 90, 3)
	f.Add(frameOf(rows, block{flagScrambled, 2}, block{flagNotSent, 255}, block{flagNewKey, 1}))
	f.Fuzz(func(t *testing.T, data []byte) {
		if img, err := decode(data, numberedKey); err == nil && len(img.Pix) != width*height {
			t.Errorf("decoded to %v", img.Rect)
		}
	})
}
