package main

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"os"
	"path/filepath"

	"livescan/internal/format/imagefile"
	"livescan/internal/testkit/cardtest"
	"livescan/nistbuild/finger"
)

// cardScan times one scanned card, and a batch of them, beside the earlier release.
func (b *bench) cardScan() error {
	const cards = 6
	scan, sheet := filepath.Join(b.work, "card.jpg"), filepath.Join(b.work, "cards.csv")
	scans := filepath.Join(b.work, "scans")
	self, err := os.Executable()
	if err != nil {
		return err
	}
	// Another process draws it, because every later command would inherit this one's peak memory.
	if err := b.time(&job{name: "drawing", commands: one(self, "-shared", b.shared, "-draw", scan)}); err != nil {
		return err
	}
	if err := writeBatch(scan, scans, sheet, cards); err != nil {
		return err
	}
	heading("build --card: a 600 ppi color JPEG of NIST's card; ratios of CPU time")
	ours, earlier := b.inBothReleases("build", "--form", filepath.Join(b.shared, "forms", "mefts-car.json"),
		"--card", scan, "-o", "out.eft")
	if err := b.briefly().compare(earlier, cpuTime, ours, ours.portable()); err != nil {
		return err
	}
	if earlier != nil {
		fmt.Printf("  %.0f%% of the release's CPU time\n", 100*cpuTime(ours)/cpuTime(earlier))
	}
	heading("card batch: %d such scans; ratios of wall time", cards)
	ours, earlier = b.inBothReleases("card", "batch", scans, sheet, "-o", ".")
	return b.briefly().compare(earlier, wallTime, ours)
}

// inBothReleases returns a command as a job of this program, and of the earlier release or nil.
func (b *bench) inBothReleases(words ...string) (ours, earlier *job) {
	words = append(words, "--profile", "mefts", "--override", "WORN CARD")
	ours = &job{name: "livescan", fresh: true, commands: one(append([]string{b.livescan}, words...)...)}
	if b.released == "" {
		return ours, nil
	}
	return ours, &job{
		name: "the release", maker: "the release", fresh: true,
		commands: one(append([]string{b.released}, words...)...),
	}
}

// writeBatch writes copies of a scan, and a sheet with a row for each.
func writeBatch(scan, folder, sheet string, count int) error {
	const text = `CART,MA0000100,MA0000000,Y,"SAMPLE,ALEX",MA,19850412,M,U,510,175,BRO,BLK,20261201,20261201,TRESPASS`
	file, err := os.ReadFile(scan)
	if err != nil {
		return err
	}
	if err := os.Mkdir(folder, 0o700); err != nil {
		return err
	}
	rows := []byte("file,OBT,TOT,ORI,DAI,RET,NAM,POB,DOB,SEX,RAC,HGT,WGT,EYE,HAI,DPR,DOA,ASL.AOL\n")
	for i := range count {
		rows = fmt.Appendf(rows, "%d.jpg,TEST%09d,%s\n", i, i, text)
		file = append(file, 0) // or the batch would take it for a repeat
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprint(i, ".jpg")), file, 0o600); err != nil {
			return err
		}
	}
	return os.WriteFile(sheet, rows, 0o600)
}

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
	return os.WriteFile(path, append([]byte(jfif600), file.Bytes()[2:]...), 0o600)
}
