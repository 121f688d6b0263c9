package imagefile

import (
	"bytes"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"livescan/internal/testkit"
)

func BenchmarkPNG(b *testing.B) {
	data, err := os.ReadFile(filepath.Join(testkit.CardDir(b), "01.png"))
	if err != nil {
		b.Fatal(err)
	}
	img := testkit.CardPrint(b, 1)
	b.Run("decode", func(b *testing.B) {
		for b.Loop() {
			if _, err := Decode(data); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("decode-by-standard-library", func(b *testing.B) {
		for b.Loop() {
			if _, err := png.Decode(bytes.NewReader(data)); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("encode", func(b *testing.B) {
		for b.Loop() {
			EncodePNG(img, PrintPPI)
		}
	})
}
