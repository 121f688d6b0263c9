package pdf

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/png"
	"slices"
	"strconv"

	"github.com/jung-kurt/gofpdf"

	"livescan/internal/sys/message"
	"livescan/internal/sys/version"
)

// Bytes returns the document as a PDF file that asks viewers to print it unscaled.
func (d *Document) Bytes() ([]byte, error) {
	if len(d.Pages) == 0 {
		return nil, errors.New("pdf: the document has no page")
	}
	size := func(p *Page) gofpdf.SizeType { return gofpdf.SizeType{Wd: p.Size.Width, Ht: p.Size.Height} }
	out := gofpdf.NewCustom(&gofpdf.InitType{UnitStr: "in", Size: size(d.Pages[0])})
	out.SetTitle(Font{}.Spell(d.Title), true)
	out.SetCreator("livescan "+version.Number, true)
	out.SetAutoPageBreak(false, 0)
	file := &fileCanvas{out: out}
	for _, page := range d.Pages {
		out.AddPageFormat("P", size(page))
		page.drawOn(file)
	}
	var buffer bytes.Buffer
	if err := out.Output(&buffer); err != nil {
		return nil, message.Errorf("pdf: %w", err)
	}
	return withoutPrintScaling(buffer.Bytes())
}

// withoutPrintScaling adds the viewer preference, which gofpdf cannot write.
// The catalog is its last object, so only the cross-reference table moves.
func withoutPrintScaling(file []byte) ([]byte, error) {
	const (
		catalog    = "/Type /Catalog\n"
		preference = "/ViewerPreferences << /PrintScaling /None >>\n"
		pointer    = "startxref\n"
	)
	at, tail := bytes.LastIndex(file, []byte(catalog)), bytes.LastIndex(file, []byte(pointer))
	var table int
	if _, err := fmt.Sscanf(string(file[max(tail, 0):]), pointer+"%d", &table); err != nil || at < 0 {
		return nil, errors.New("pdf: the file has no catalog")
	}
	file = slices.Insert(file[:tail], at+len(catalog), []byte(preference)...)
	copy(file, "%PDF-1.6") // the version that introduced the preference
	return fmt.Appendf(file, "%s%d\n%%%%EOF\n", pointer, table+len(preference)), nil
}

type fileCanvas struct {
	out      *gofpdf.Fpdf
	embedded [len(typefaces)]bool
	images   int
}

func (c *fileCanvas) text(at Point, text string, font Font) {
	family := [...]string{Regular: "sans", Bold: "sansbold", Mono: "mono"}[font.Face]
	if !c.embedded[font.Face] {
		// gofpdf writes into the font's bytes while it makes the subset.
		c.out.AddUTF8FontFromBytes(family, "", bytes.Clone(typefaces[font.Face]().file))
		c.embedded[font.Face] = true
	}
	c.out.SetFont(family, "", font.Size)
	// Text takes the fill color; gofpdf repeats it only if the two differ.
	c.out.SetFillColor(font.Color.levels())
	c.out.SetTextColor(font.Color.levels())
	c.out.Text(at.X, at.Y, text)
}

func (c Color) levels() (r, g, b int) { return int(c.R), int(c.G), int(c.B) }

func (c *fileCanvas) polyline(points []Point, pen Pen) {
	c.out.SetDrawColor(pen.Color.levels())
	c.out.SetLineWidth(pen.Width)
	c.out.MoveTo(points[0].X, points[0].Y)
	for _, at := range points[1:] {
		c.out.LineTo(at.X, at.Y)
	}
	c.out.DrawPath("D")
}

func (c *fileCanvas) fill(area Rect, color Color) {
	c.out.SetFillColor(color.levels())
	// gofpdf rounds to 0.01 point, a fifteenth of the finest bar on a card.
	_, height := c.out.GetPageSize()
	const k = pointsPerInch
	c.out.RawWriteStr(fmt.Sprintf("%.4f %.4f %.4f %.4f re f", area.X*k, (height-area.Bottom())*k,
		area.Width*k, area.Height*k))
}

func (c *fileCanvas) image(img *image.Gray, area, clip Rect) {
	// A PNG's compressed rows go into the file as they are.
	var encoded bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&encoded, img); err != nil {
		c.out.SetError(err)
		return
	}
	c.images++
	name := strconv.Itoa(c.images)
	options := gofpdf.ImageOptions{ImageType: "png", AllowNegativePosition: true}
	c.out.RegisterImageOptionsReader(name, options, &encoded)
	c.out.ClipRect(clip.X, clip.Y, clip.Width, clip.Height, false)
	c.out.ImageOptions(name, area.X, area.Y, area.Width, area.Height, false, options, 0, "")
	c.out.ClipEnd()
}
