package cardprint_test

import (
	"bytes"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"livescan/capture/cardlayout"
	"livescan/internal/format/imagefile"
	"livescan/internal/format/pdf"
	"livescan/internal/pixel/gray"
	"livescan/internal/task/cardprint"
	"livescan/internal/task/inspection"
	"livescan/internal/testkit"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

var now = time.Date(2026, 12, 19, 15, 4, 0, 0, time.UTC)

const sampleTCN = "261219150400-001066-WVQERJA7"

// transaction returns a file with a type, Type-2 fields by number, and image records.
func transaction(kind string, text map[int]profile.Value, images ...*an2k.Record) *an2k.Transaction {
	header, descriptive := an2k.NewTagged(1, 0, 3), an2k.NewTagged(2, 0, 3)
	for number, value := range map[int]string{2: "0200", 4: kind, 8: "MA0000100", 9: sampleTCN} {
		header.SetText(number, value)
	}
	for number, value := range text {
		descriptive.Set(number, value)
	}
	return &an2k.Transaction{Records: append([]*an2k.Record{header, descriptive}, images...)}
}

// rawPrint returns an uncompressed Type-14 record. Zero ppi states no resolution.
func rawPrint(p finger.Position, img *image.Gray, ppi int) *an2k.Record {
	r := an2k.NewTagged(14, int(p), 3)
	for number, value := range map[int]int{
		6: img.Rect.Dx(), 7: img.Rect.Dy(), 8: min(ppi, 1), 9: ppi, 10: ppi, 12: 8, 13: int(p),
	} {
		r.SetInt(number, value)
	}
	r.SetText(11, "NONE")
	r.Data = gray.Crop(img, img.Rect).Pix
	return r
}

// ridges returns a white image with dark stripes in an area.
func ridges(width, height int, area image.Rectangle) *image.Gray {
	img := gray.Filled(width, height, 255)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			img.Pix[y*width+x] = uint8((x + y) % 10 * 12)
		}
	}
	return img
}

func layoutNamed(tb testing.TB, name string) *cardlayout.Layout {
	layout, err := cardlayout.Load(name)
	if err != nil {
		tb.Fatal(err)
	}
	return layout
}

// printed is a card that has been drawn.
type printed struct {
	t *testing.T
	*pdf.Document
	findings finding.List
	path     string
}

func draw(t *testing.T, tx *an2k.Transaction, layout string, media cardprint.Media) printed {
	t.Helper()
	data, err := tx.Marshal()
	if err != nil {
		t.Fatal(err)
	}
	if tx, err = an2k.Parse(data); err != nil {
		t.Fatal(err)
	}
	card, err := cardprint.Read(tx, inspection.Fitting(tx, nil, now))
	if err != nil {
		t.Fatal(err)
	}
	doc, findings, err := card.Draw(cardprint.Options{
		Layout: layoutNamed(t, layout), Media: media, Now: now,
		AgencyName: "Anytown Police", AgencyORI: "MA0000100", Printer: "Acme Laser 9 SN42",
	})
	if err != nil {
		t.Fatal(err)
	}
	out := save(t, doc)
	out.findings = findings
	return out
}

// save writes a PDF file, and a copy to look at if LIVESCAN_SHOTS names a folder.
func save(t *testing.T, doc *pdf.Document) printed {
	t.Helper()
	file, err := doc.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	paths := []string{filepath.Join(t.TempDir(), "out.pdf")}
	if dir := os.Getenv("LIVESCAN_SHOTS"); dir != "" {
		paths = append(paths, filepath.Join(dir, strings.ReplaceAll(t.Name(), "/", "-")+".pdf"))
	}
	for _, path := range paths {
		if err := os.WriteFile(path, file, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return printed{t: t, Document: doc, path: paths[0]}
}

func (p printed) poppler(name string, args ...string) []byte {
	p.t.Helper()
	var complaints bytes.Buffer
	command := exec.Command(testkit.Program(p.t, name), args...)
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil || complaints.Len() > 0 {
		p.t.Fatalf("%s: %v %s", name, err, &complaints)
	}
	return out
}

// text returns the words of the file, or of the part that pdftotext's options choose.
func (p printed) text(options ...string) string {
	return strings.Join(strings.Fields(string(p.poppler("pdftotext", append(options, "-raw", p.path, "-")...))), " ")
}

// textIn returns the words in a part of the front.
func (p printed) textIn(r cardlayout.Rect) string { return p.textOn(1, r) }

func (p printed) textOn(page int, r cardlayout.Rect) string {
	points := func(inches float64) string { return strconv.Itoa(int(inches * 72)) }
	return p.text("-f", strconv.Itoa(page), "-l", strconv.Itoa(page), "-x", points(r.X[0]), "-y",
		points(r.Y[0]), "-W", points(r.X.Length()),
		"-H", points(r.Y.Length()))
}

// render returns the front, or the part that pdftoppm's options choose.
func (p printed) render(ppi int, options ...string) *image.Gray {
	p.t.Helper()
	page, err := imagefile.Decode(p.poppler("pdftoppm",
		slices.Concat([]string{"-l", "1", "-gray", "-r", strconv.Itoa(ppi)}, options, []string{p.path})...))
	if err != nil {
		p.t.Fatal(err)
	}
	return page.Gray
}

func (p printed) warns(code string, position finger.Position) bool {
	return slices.ContainsFunc(p.findings, func(f finding.Finding) bool {
		return f.Code == code && f.Position == position
	})
}

func wantAll(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in %.600q", want, text)
		}
	}
}

// darkArea returns the smallest rectangle around the dark pixels within an area.
func darkArea(img *image.Gray, within image.Rectangle) (dark image.Rectangle) {
	for y := within.Min.Y; y < within.Max.Y; y++ {
		for x := within.Min.X; x < within.Max.X; x++ {
			if img.GrayAt(x, y).Y < 128 {
				dark = dark.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return dark
}

func near(a, b image.Rectangle, pixels int) bool {
	return a.In(b.Inset(-pixels)) && b.In(a.Inset(-pixels)) && !a.Empty()
}
