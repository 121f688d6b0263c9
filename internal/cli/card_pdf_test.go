package cli

import (
	"bytes"
	"compress/zlib"
	"encoding/json"
	"fmt"
	"image"
	"image/jpeg"
	"os"
	"strings"
	"testing"

	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
	"livescan/internal/testkit/cardtest"
	"livescan/nistbuild/finger"
)

// scannedPage is a page that is one image at 500 ppi.
type scannedPage struct {
	img    *image.Gray
	filter string
	rotate int
}

func (p scannedPage) compressed() []byte {
	var data bytes.Buffer // which cannot fail
	if p.filter == "DCTDecode" {
		_ = jpeg.Encode(&data, p.img, &jpeg.Options{Quality: 85})
		return data.Bytes()
	}
	w, _ := zlib.NewWriterLevel(&data, zlib.BestSpeed)
	_, _ = w.Write(p.img.Pix)
	_ = w.Close()
	return data.Bytes()
}

// scannersPDF returns a file as an office scanner writes it.
func scannersPDF(pages ...scannedPage) []byte {
	objects, kids := []string{"<</Type/Catalog/Pages 2 0 R>>", ""}, ""
	stream := func(entries string, data []byte) string {
		return fmt.Sprintf("<<%s/Length %d>>\nstream\n%s\nendstream", entries, len(data), data)
	}
	for _, p := range pages {
		n, size := len(objects)+1, p.img.Rect.Size()
		width, height := float64(size.X)*72/500, float64(size.Y)*72/500
		kids += fmt.Sprintf("%d 0 R ", n)
		objects = append(objects,
			fmt.Sprintf("<</Type/Page/Parent 2 0 R/MediaBox[0 0 %g %g]/Rotate %d/Contents %d 0 "+
				"R/Resources<</XObject<</Im0 %d 0 R>>>>>>", width, height, p.rotate, n+1, n+2),
			stream("", fmt.Appendf(nil, "q %g 0 0 %g 0 0 cm /Im0 Do Q", width, height)),
			stream(fmt.Sprintf("/Subtype/Image/Width %d/Height %d/ColorSpace/DeviceGray/BitsPerComponent 8/Filter/%s",
				size.X, size.Y, p.filter), p.compressed()))
	}
	objects[1] = fmt.Sprintf("<</Type/Pages/Kids[%s]/Count %d>>", kids, len(pages))
	file, index := []byte("%PDF-1.4\n"), "0000000000 65535 f \n"
	for i, object := range objects {
		index += fmt.Sprintf("%010d 00000 n \n", len(file))
		file = fmt.Appendf(file, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}
	return fmt.Appendf(file, "xref\n0 %d\n%strailer\n<</Size %[1]d/Root 1 0 R>>\nstartxref\n%[3]d\n%%%%EOF\n",
		len(objects)+1, index, len(file))
}

func TestCardScanReadsAScannersPDF(t *testing.T) {
	tidy := cardtest.Tidy(t)
	run := cardDesk(t)
	first, second := cardtest.Card{Prints: map[finger.Position]*image.Gray{2: tidy[2]}},
		cardtest.Card{Prints: map[finger.Position]*image.Gray{6: tidy[6]}}
	sideways := cardtest.Scanner{PPI: 500, Width: 8, Height: 8.2, Angle: 270, Bed: 255}.Scan(first.Draw()).Gray
	file := scannersPDF(scannedPage{gray.Filled(400, 400, 250), "DCTDecode", 0}, scannedPage{sideways, "DCTDecode", 90},
		scannedPage{second.Draw(), "FlateDecode", 180})
	if err := os.WriteFile("stack.pdf", file, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		flags    string
		page     int
		paper    cardtest.Card
		position finger.Position
	}{{"", 2, first, 2}, {"--page 3", 3, second, 6}} {
		said := run(0, "card scan stack.pdf -o out --json "+c.flags)
		var result cardScanResult
		if err := json.Unmarshal([]byte(said), &result); err != nil || result.Page != c.page || result.PPI != 500 ||
			len(result.Prints) != 1 ||
			strings.Contains(said, "several-cards") != (c.flags == "") ||
			strings.Contains(said, "resolution-from-grid") {
			t.Fatal(err, said)
		}
		got, err := imagefile.Read("out/" + imagefile.PrintFileName(c.position))
		if err != nil {
			t.Fatal(err)
		}
		corner := c.paper.Place(c.position).Min.Sub(image.Pt(result.Prints[0].Box[0], result.Prints[0].Box[1]))
		// JPEG may soften the ridges, but a print that is rescaled, turned or mirrored stays near 0.
		if likeness := cardtest.Likeness(got.Gray, tidy[c.position], corner, 3); likeness < 0.9 {
			t.Errorf("the print on page %d correlates only %.2f with its original", c.page, likeness)
		}
	}
}
