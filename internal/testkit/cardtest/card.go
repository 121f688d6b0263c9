// Package cardtest composes ten-print cards from prints and simulates
// scanning them. It shares no geometry or resampling with the code that it tests.
package cardtest

import (
	"image"
	"image/color"
	"math"
	"math/rand/v2"
	"testing"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"

	"livescan/internal/pixel/gray"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
)

const (
	ppi   = 500
	paper = 245
)

// Gray levels of form inks.
const (
	BlackInk = 20
	RedInk   = 95
	BlueInk  = 141
)

// Card describes an 8 by 8 inch card with the FD-258's grid.
type Card struct {
	// Prints are centered in their boxes, then moved by Strays, in pixels.
	Prints map[finger.Position]*image.Gray
	Strays map[finger.Position]image.Point
	Ink    uint8
	// RuleWidth is in pixels, 6 by default.
	RuleWidth int
	// Bare leaves out the header's rules and all captions, and makes the heavy rule thin.
	Bare bool
	// Faintness, from 0 to 1, is the share of the prints' darkness that is lost.
	Faintness float64
	// Soiled adds stains and handwriting everywhere, and a note in each box with no print.
	Soiled bool
}

// Inked returns prints that fill their boxes. Where printtest gives real ones they are NIST's public card's, which
// stray, touch, and carry another form's rules and captions.
func Inked(tb testing.TB) map[finger.Position]*image.Gray {
	prints := printtest.TenPrint(tb)
	if printtest.Real(tb) {
		return prints
	}
	for p, img := range prints {
		spare := max(img.Rect.Dx()-Box(p).Dx()+1, 0) / 2
		prints[p] = gray.Crop(img, image.Rect(spare, 0, img.Rect.Dx()-spare, img.Rect.Dy()))
	}
	return prints
}

// Tidy returns the middles of the same prints, which fit well inside their boxes.
func Tidy(tb testing.TB) map[finger.Position]*image.Gray {
	prints := Inked(tb)
	for p, img := range prints {
		area := image.Rect(30, 90, img.Rect.Dx()-30, 930)
		if p.IsRolled() {
			area = image.Rect(60, 90, img.Rect.Dx()-130, 620)
		}
		prints[p] = gray.Crop(img, area)
	}
	return prints
}

// Box returns the box of a position, in pixels at 500 ppi.
func Box(p finger.Position) image.Rectangle {
	if p.IsRolled() {
		columns, i := []int{0, 805, 1610, 2410, 3215, 4000}, int(p)-1
		return image.Rect(columns[i%5], 1480+i/5*750, columns[i%5+1], 2230+i/5*750)
	}
	x := map[finger.Position][2]int{14: {0, 1610}, 12: {1610, 2010}, 11: {2010, 2410}, 13: {2410, 4000}}[p]
	return image.Rect(x[0], 2980, x[1], 4000)
}

// Place returns where the print at p lies on the card.
func (c Card) Place(p finger.Position) image.Rectangle {
	size := c.Prints[p].Rect.Size()
	corner := Box(p).Min.Add(Box(p).Size().Sub(size).Div(2)).Add(c.Strays[p])
	return image.Rectangle{corner, corner.Add(size)}
}

// Draw returns the card at 500 ppi.
func (c Card) Draw() *image.Gray {
	sheet := sheet{gray.Filled(8*ppi, 8*ppi, paper)}
	c.drawForm(sheet)
	var transmittance [256]float32
	for level := range transmittance {
		transmittance[level] = float32(1 - (1-c.Faintness)*(1-float64(level)/255))
	}
	for p, img := range c.Prints {
		place := c.Place(p)
		area := place.Intersect(sheet.Rect)
		for y := area.Min.Y; y < area.Max.Y; y++ {
			row, ink := gray.Row(sheet.Gray, y)[area.Min.X:area.Max.X], gray.Row(img, y-place.Min.Y)
			for x, level := range ink[area.Min.X-place.Min.X:][:len(row)] {
				row[x] = uint8(float32(row[x])*transmittance[level] + 0.5)
			}
		}
	}
	if c.Soiled {
		c.soil(sheet)
	}
	return sheet.Gray
}

func (c Card) drawForm(s sheet) {
	width := c.RuleWidth
	if width == 0 {
		width = 6
	}
	rule := func(x0, y0, x1, y1 int) {
		s.fill(image.Rect(x0-width/2, y0-width/2, x1+(width+1)/2, y1+(width+1)/2), c.Ink)
	}
	for _, y := range []int{1480, 2230, 2980} {
		rule(40, y, 3960, y)
	}
	for _, r := range [][3]int{{805, 1480, 2980}, {1610, 1480, 3960}, {2010, 2980, 3960}, {2410, 1480, 3960},
		{3215, 1480, 2980}} {
		rule(r[0], r[1], r[0], r[2])
	}
	if c.Bare {
		return
	}
	for _, heavy := range []image.Rectangle{image.Rect(40, 1450, 3960, 1480), image.Rect(2255, 770, 3960, 800),
		image.Rect(2255, 770, 2285, 1450), image.Rect(3085, 40, 3115, 470), image.Rect(3085, 440, 3960, 470)} {
		s.fill(heavy, c.Ink)
	}
	for _, r := range [][4]int{{40, 295, 3085, 295}, {40, 480, 1495, 480}, {40, 725, 1495, 725},
		{40, 880, 1495, 880}, {40, 1170, 1495, 1170}, {1495, 635, 3960, 635}, {1495, 40, 1495, 1450},
		{635, 40, 635, 295}, {2255, 470, 2255, 770}, {3375, 470, 3375, 770}} {
		rule(r[0], r[1], r[2], r[3])
	}
	for y := 770; y < 1400; y += 137 {
		rule(1495, y, 2255, y)
	}
	s.write("SAMPLE, ALEX J", image.Pt(1560, 150), 7, BlackInk)
	for _, p := range finger.TenPrint() {
		s.write(p.Name(), image.Pt(Box(p).Min.X+40, Box(p).Max.Y-60), 3, c.Ink)
	}
}

func (c Card) soil(s sheet) {
	random := rand.New(rand.NewPCG(7, 7))
	for _, p := range finger.TenPrint() {
		box := Box(p)
		center := box.Min.Add(image.Pt(random.IntN(box.Dx()), random.IntN(box.Dy())))
		s.darken(image.Rectangle{center, center}.Inset(-220), func(x, y int) float64 {
			return 1 - 0.25*min(1, max(0, 220-math.Hypot(float64(x-center.X), float64(y-center.Y)))/15)
		})
		pace, phase := 0.03+0.03*random.Float64(), 6*random.Float64()
		for t := 0.0; t < 600; t += 0.5 {
			pen := image.Pt(center.X-300+int(t+35*math.Cos(t*pace+phase)), center.Y+int(60*math.Sin(t*pace*1.3)))
			s.fill(image.Rectangle{pen, pen}.Inset(-4), 60)
		}
		if c.Prints[p] == nil {
			s.write("AMP", box.Min.Add(image.Pt(60, 200)), 12, BlackInk)
			s.write("amputated at", box.Min.Add(image.Pt(30, 420)), 4, BlackInk)
			s.write("first joint", box.Min.Add(image.Pt(30, 480)), 4, BlackInk)
		}
	}
}

type sheet struct{ *image.Gray }

// darken multiplies an area by a transmittance, as ink does.
func (s sheet) darken(area image.Rectangle, transmittance func(x, y int) float64) {
	area = area.Intersect(s.Rect)
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			s.Pix[y*s.Stride+x] = uint8(float64(s.Pix[y*s.Stride+x])*transmittance(x, y) + 0.5)
		}
	}
}

func (s sheet) fill(area image.Rectangle, level uint8) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			s.SetGray(x, y, color.Gray{Y: level})
		}
	}
}

// write sets text in a dot font whose dots are size pixels across.
func (s sheet) write(text string, corner image.Point, size int, level uint8) {
	face := basicfont.Face7x13
	dots := image.NewGray(image.Rect(0, 0, face.Advance*len(text), face.Height))
	(&font.Drawer{Dst: dots, Src: image.White, Face: face, Dot: fixed.P(0, face.Ascent)}).DrawString(text)
	for i, dot := range dots.Pix {
		if at := corner.Add(image.Pt(i%dots.Stride, i/dots.Stride).Mul(size)); dot > 0 {
			s.fill(image.Rectangle{at, at.Add(image.Pt(size, size))}, level)
		}
	}
}
