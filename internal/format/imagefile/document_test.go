package imagefile

import (
	"bytes"
	"fmt"
	"image"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jung-kurt/gofpdf"

	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
)

func checkPages(t *testing.T, path string, tolerance float64, want ...*image.Gray) {
	t.Helper()
	doc, err := Open(path)
	if err != nil || doc.Pages() != len(want) {
		t.Fatalf("%v, %v", doc, err)
	}
	for i := range want {
		page, err := doc.Page(i + 1)
		if err != nil {
			t.Fatal(err)
		}
		if difference := meanDifference(page.Gray, want[i]); page.PPI != 600 || difference > tolerance {
			t.Errorf("%s page %d: %v ppi, pixels differ by %.2f", filepath.Base(path), i+1, page.PPI, difference)
		}
	}
	if _, err := doc.Page(len(want) + 1); err == nil {
		t.Error("read a page past the last")
	}
}

func TestReadsEachPageOfATIFF(t *testing.T) {
	dir, first, second := t.TempDir(), rings(60, 40, 9), rings(30, 50, 7)
	for _, compression := range []string{"LZW", "RLE"} {
		words := save(t, dir, "2.pgm", EncodePGM(second)) + " -units PixelsPerInch -density 600 -compress " +
			compression + " a.tif"
		checkPages(t, convert(t, save(t, dir, "1.pgm", EncodePGM(first)), words), 0, first, second)
	}
}

func TestReadsEachPageOfAScannersPDF(t *testing.T) {
	pages := []*image.Gray{rings(300, 600, 14), rings(300, 600, 19)}
	pdf := gofpdf.NewCustom(&gofpdf.InitType{UnitStr: "in", Size: gofpdf.SizeType{Wd: 0.5, Ht: 1}})
	for i, page := range pages {
		pdf.AddPage()
		options := gofpdf.ImageOptions{ImageType: "png"}
		pdf.RegisterImageOptionsReader(fmt.Sprint(i), options, bytes.NewReader(EncodePNG(page, 0)))
		pdf.ImageOptions(fmt.Sprint(i), 0, 0, 0.5, 1, false, options, 0, "")
	}
	path := filepath.Join(t.TempDir(), "flate.pdf")
	if err := pdf.OutputFileAndClose(path); err != nil {
		t.Fatal(err)
	}
	checkPages(t, path, 0, pages...)

	// Ghostscript writes as scanners do: whole images, and the strips of PCLm.
	for _, words := range []string{"pdfimage8", "pdfimage24 -sCompression=JPEG -dJPEGQ=95",
		"pdfimage8 -sCompression=None", "pclm -sCompression=Flate", "pdfimage8 -sCompression=RLE"} {
		rewritten := filepath.Join(t.TempDir(), words+".pdf")
		args := append(strings.Fields("-q -r600 -sDEVICE="+words), "-o", rewritten, path)
		if output, err := exec.Command(testkit.Program(t, "gs"), args...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
		checkPages(t, rewritten, 2, pages...)
	}
}

// stripPDF stores the halves of img as /A and /B, with no index and the page in an object stream.
func stripPDF(img *image.Gray, content string) []byte {
	stream := func(id int, entries string, data []byte) string {
		return fmt.Sprintf("%d 0 obj <<%s /Length %d>>\nstream\r\n%s\nendstream endobj\n", id, entries, len(data), data)
	}
	half := fmt.Sprintf("/Subtype/Image /Width %d /Height %d /BitsPerComponent 8 /ColorSpace/DeviceGray",
		img.Rect.Dx(), img.Rect.Dy()/2)
	return []byte("%PDF-1.5\n1 0 obj <</Pages 2 0 R /Title (a \\) (b) c)>> endobj\n" +
		"2 0 obj <</Kids[3 0 R] /Resources <</XObject <</A 5 0 R /B 6 0 R>>>>>> endobj\n" +
		stream(7, "/Type/ObjStm /N 1 /First 4", []byte("3 0 <</Contents 4 0 R>>")) + stream(4, "", []byte(content)) +
		stream(5, half, img.Pix[:len(img.Pix)/2]) + stream(6, half, img.Pix[len(img.Pix)/2:]) +
		"trailer <</Root 1 0 R>>")
}

func TestAPDFPageIsReadAsItIsShown(t *testing.T) {
	img := rings(100, 100, 9)
	strips := "q 12 0 0 6 0 0 cm /B Do Q q 12 0 0 6 0 6 cm /A Do Q"
	checkPages(t, save(t, t.TempDir(), "a.pdf", stripPDF(img, strips)), 0, img)
	checkPages(t, save(t, t.TempDir(), "flipped.pdf", stripPDF(img, "1 0 0 -1 0 12 cm "+strips)),
		0, gray.Orient(img, 4))
	for _, content := range []string{"BT (words) Tj ET", "12 0 0 6 0 0 cm /A Do /B Do"} {
		doc, err := OpenBytes("a.pdf", stripPDF(img, content))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := doc.Page(1); err == nil || !strings.Contains(err.Error(), "not one scanned image") {
			t.Errorf("%q: %v", content, err)
		}
	}
	locked := bytes.Replace(stripPDF(img, strips), []byte("/Root"), []byte("/Encrypt 9 0 R /Root"), 1)
	if _, err := OpenBytes("a.pdf", locked); err == nil || !strings.Contains(err.Error(), "password") {
		t.Errorf("a locked file gave %v", err)
	}
}
