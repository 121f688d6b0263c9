package main

import (
	"bytes"
	"image"
	"image/jpeg"
	"os"
	"path/filepath"

	"livescan/internal/format/imagefile"
	"livescan/internal/testkit/cardtest"
	"livescan/nistbuild/finger"
)

// drawCard writes the prints of a folder on a card, as a scanner saves a letter page in color at 600 ppi.
func drawCard(folder, path string) error {
	files, _, err := imagefile.ReadPrintsFolder(folder)
	if err != nil {
		return err
	}
	prints := map[finger.Position]*image.Gray{}
	for p, file := range files {
		prints[p] = file.Gray
	}
	scanner := cardtest.Scanner{PPI: 600, Width: 8.5, Height: 11, Y: -1.2, Angle: 0.8, Bed: 235, Noise: 2}
	page := scanner.Scan(cardtest.Card{Prints: prints, Ink: cardtest.BlueInk}.Draw()).Gray
	tinted := image.NewYCbCr(page.Rect, image.YCbCrSubsampleRatio420)
	tinted.Y, tinted.YStride = page.Pix, page.Stride
	for i := range tinted.Cb { // cream paper and bluish ink
		level := page.Pix[2*(i/tinted.CStride*page.Stride+i%tinted.CStride)]
		tinted.Cb[i], tinted.Cr[i] = 140-level/12, 122+level/24
	}
	var file bytes.Buffer
	if err := jpeg.Encode(&file, tinted, &jpeg.Options{Quality: 90}); err != nil {
		return err
	}
	// The encoder states no resolution.
	const jfif600 = "\xff\xd8\xff\xe0\x00\x10JFIF\x00\x01\x01\x01\x02\x58\x02\x58\x00\x00"
	return os.WriteFile(filepath.Clean(path), append([]byte(jfif600), file.Bytes()[2:]...), 0o600)
}
