package pdf_test

import (
	"bytes"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"livescan/internal/format/pdf"
	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
)

const awkward = `(Nguyễn) \ Łukasz Ζωή Иван {nb} “O’Neil”`

func sample(t *testing.T) (path string, page *pdf.Page, img *image.Gray) {
	img = image.NewGray(image.Rect(0, 0, 500, 250))
	for i := range img.Pix {
		img.Pix[i] = uint8(i%500/3 + i%7)
	}
	doc := pdf.Document{Title: "Zoë 😀"}
	page = doc.AddPage(pdf.Size{Width: 5, Height: 3})
	page.Origin = pdf.Point{X: 0.2, Y: 0.1}
	page.Fill(pdf.Rect{X: 3, Y: 2, Width: 1, Height: 0.5}, pdf.Gray(100))
	page.Text(0, 0.3, awkward, pdf.Font{Size: 14})
	page.TextCentered(2, 0.6, "中😀\x00", pdf.Font{Size: 14, Face: pdf.Bold})
	page.TextRight(4, 0.9, "fixed width", pdf.Font{Size: 14, Face: pdf.Mono})
	page.Frame(pdf.Rect{X: -1, Y: 1, Width: 3, Height: 1.5}, pdf.Pen{Width: 0.04})
	page.ClippedImage(img, pdf.Rect{X: 2.5, Y: 1, Width: 1, Height: 0.5}, pdf.Rect{X: 2.7, Y: 1, Width: 2, Height: 2})
	data, err := doc.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	path = filepath.Join(t.TempDir(), "sample.pdf")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path, page, img
}

// poppler runs one of its programs, which must find nothing to repair.
func poppler(t *testing.T, name string, args ...string) string {
	var complaints bytes.Buffer
	command := exec.Command(testkit.Program(t, name), args...)
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v %s", name, err, &complaints)
	}
	return string(out)
}

func TestTextIsRealAndNothingIsDropped(t *testing.T) {
	path, _, _ := sample(t)
	text := poppler(t, "pdftotext", path, "-")
	for _, want := range []string{awkward, "[U+4E2D][U+1F600][U+0000]", "fixed width"} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in %q", want, text)
		}
	}
}

func TestImageKeepsItsPixelsAndSize(t *testing.T) {
	path, _, img := sample(t)
	row := strings.Fields(strings.Split(poppler(t, "pdfimages", "-list", path), "\n")[2])
	if row[12] != "500" || row[13] != "500" {
		t.Errorf("not 500 ppi: %v", row)
	}
	poppler(t, "pdfimages", "-png", path, path)
	if !bytes.Equal(testkit.PNG(t, path+"-000.png").Pix, img.Pix) {
		t.Error("the pixels changed")
	}
}

func TestRasterShowsWhatTheFileDoes(t *testing.T) {
	path, page, _ := sample(t)
	poppler(t, "pdftoppm", "-r", "200", "-png", "-singlefile", path, path)
	theirs, ours := testkit.PNG(t, path+".png"), page.Raster(200)
	green := image.NewGray(ours.Rect)
	for i := range green.Pix {
		green.Pix[i] = ours.Pix[4*i+1]
	}
	a, b := gray.Shrink(theirs, 10), gray.Shrink(green, 10)
	for i := range a.Pix {
		if d := int(a.Pix[i]) - int(b.Pix[i]); max(d, -d) > 50 {
			t.Fatalf("block %d, %d is %d in the file and %d in the raster", i%a.Stride, i/a.Stride, a.Pix[i], b.Pix[i])
		}
	}
}

func TestWrapKeepsEveryCharacterWithinTheWidth(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		font := pdf.Font{Size: 9, Face: pdf.Face(rapid.IntRange(0, 2).Draw(t, "face"))}
		text := rapid.StringOf(rapid.RuneFrom([]rune("WiéЖ中 ,\n\t"))).Draw(t, "text")
		width := rapid.Float64Range(0.2, 2).Draw(t, "width")
		lines := font.Wrap(text, width)
		for _, line := range lines {
			if font.Width(line) > width+1e-6 {
				t.Fatalf("%q is too long", line)
			}
		}
		if got, want := strings.ReplaceAll(strings.Join(lines, ""), " ", ""),
			strings.ReplaceAll(font.Spell(text), " ", ""); got != want {
			t.Fatalf("got %q, want %q", got, want)
		}
	})
}
