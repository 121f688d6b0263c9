package imagefile

import (
	"bytes"
	"errors"
	"io"
	"math/bits"
	"math/rand/v2"
	"testing"

	"golang.org/x/image/tiff/lzw"
)

// randomLZW returns count valid codes, with the table cleared after every so many.
func randomLZW(count, clearAfter int) (data []byte) {
	random, held, heldBits := rand.New(rand.NewPCG(4, 4)), 0, 0
	for i := range count {
		since, code := i%(clearAfter+1), random.IntN(256)
		if since == clearAfter {
			code = lzwClear
		} else if since > 0 && random.IntN(4) > 0 {
			code = lzwFirstString + max(0, min(since, lzwStrings-2)-1-random.IntN(20))
		}
		width := min(bits.Len(uint(lzwFirstString+since)), lzwWidest)
		for held, heldBits = held<<width|code, heldBits+width; heldBits >= 8; heldBits -= 8 {
			data = append(data, byte(held>>(heldBits-8)))
		}
	}
	return data
}

func FuzzLZWAgreesWithTheLibrary(f *testing.F) {
	for _, clearAfter := range []int{1, 300, lzwStrings - 2, 5000} {
		f.Add(randomLZW(9000, clearAfter))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var got bytes.Buffer
		err := writeLZW(&got, data)
		want, libraryErr := io.ReadAll(lzw.NewReader(bytes.NewReader(data), lzw.MSB, 8))
		if (libraryErr == nil || errors.Is(libraryErr, io.ErrUnexpectedEOF)) &&
			(err != nil || !bytes.Equal(got.Bytes(), want)) {
			t.Errorf("%d bytes, want %d: %v", got.Len(), len(want), err)
		}
	})
}
