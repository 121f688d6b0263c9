package cardtest

import (
	"encoding/binary"
	"image"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
)

// Scanner describes how a card is scanned. Lengths are inches.
type Scanner struct {
	PPI           float64
	Width, Height float64
	// X and Y are where the card's center lies, from the center of the bed.
	X, Y float64
	// Angle is degrees clockwise.
	Angle float64
	// Bed is the gray level around the card.
	Bed uint8
	// Noise is a standard deviation in gray levels.
	Noise float64
}

// ToScan maps a point of the card, in pixels at 500 ppi, to the scan.
func (s Scanner) ToScan(p image.Point) (x, y float64) {
	sin, cos := math.Sincos(s.Angle * math.Pi / 180)
	u, v := float64(p.X)/ppi-4, float64(p.Y)/ppi-4
	return s.PPI * (s.Width/2 + s.X + u*cos - v*sin), s.PPI * (s.Height/2 + s.Y + u*sin + v*cos)
}

// Scan returns the scanner's image of a card that is drawn at 500 ppi.
func (s Scanner) Scan(card *image.Gray) imagefile.Image {
	out := image.NewGray(image.Rect(0, 0, int(s.Width*s.PPI), int(s.Height*s.PPI)))
	random := rand.New(rand.NewPCG(3, 3))
	noise := make([]int32, 1<<16+out.Stride)
	for i := range noise {
		noise[i] = int32(unit * (0.5 + s.Noise*random.NormFloat64()))
	}
	sin, cos := math.Sincos(s.Angle * math.Pi / 180)
	sin, cos = sin*ppi/s.PPI, cos*ppi/s.PPI
	originX, originY := s.ToScan(image.Point{})
	fine := func(pixels float64) int64 { return int64(math.Round(pixels * (1 << 32))) }
	stepU, stepV, lastX, lastY := fine(cos), fine(-sin), uint64(card.Rect.Dx()-1), uint64(card.Rect.Dy()-1)
	for y := range out.Rect.Dy() {
		row, grain := gray.Row(out, y), noise[random.IntN(1<<16):]
		dx, dy := 0.5-originX, float64(y)+0.5-originY
		u, v := fine(dx*cos+dy*sin-0.5), fine(dy*cos-dx*sin-0.5)
		for x := range row {
			level := int32(s.Bed) * unit
			if uint64(u>>32) < lastX && uint64(v>>32) < lastY {
				level = sample(card.Pix[int(v>>32)*card.Stride+int(u>>32):], card.Stride, uint8(u>>24), uint8(v>>24))
			}
			row[x] = uint8(min(max((level+grain[x])>>16, 0), 255))
			u, v = u+stepU, v+stepV
		}
	}
	return imagefile.Image{Gray: out, PPI: s.PPI}
}

// unit is one gray level. A scan has tens of millions of pixels, and whole numbers make it several times quicker.
const unit = 1 << 16

// sample returns the level, in units, at a point that is some 256ths of a pixel across and down from pix[0].
func sample(pix []uint8, stride int, across, down uint8) int32 {
	a, d := int32(across), int32(down)
	return (int32(pix[0])*(256-a)+int32(pix[1])*a)*(256-d) + (int32(pix[stride])*(256-a)+int32(pix[stride+1])*a)*d
}

// Save writes the card as a straight 500 ppi scan in PNG format.
func (c Card) Save(tb testing.TB, path string) {
	tb.Helper()
	if err := os.WriteFile(path, imagefile.EncodePNG(c.Draw(), ppi), 0o600); err != nil {
		tb.Fatal(err)
	}
}

// Likeness returns the correlation, up to 1, between want and the part of got
// that is within reach pixels of starting at corner and resembles it most.
func Likeness(got, want *image.Gray, corner image.Point, reach int) float64 {
	best := -1.0
	for dy := -reach; dy <= reach; dy++ {
		for dx := -reach; dx <= reach; dx++ {
			best = max(best, correlation(got, want, corner.Add(image.Pt(dx, dy))))
		}
	}
	return best
}

func correlation(got, want *image.Gray, corner image.Point) float64 {
	const every = 7
	var n, sumA, sumB, sumAA, sumBB, sumAB float64
	area := want.Rect.Add(corner).Intersect(got.Rect)
	for y := area.Min.Y; y < area.Max.Y; y += every {
		for x := area.Min.X; x < area.Max.X; x += every {
			a, b := float64(got.GrayAt(x, y).Y), float64(want.GrayAt(x-corner.X, y-corner.Y).Y)
			n, sumA, sumB, sumAA, sumBB, sumAB = n+1, sumA+a, sumB+b, sumAA+a*a, sumBB+b*b, sumAB+a*b
		}
	}
	return (n*sumAB - sumA*sumB) / math.Sqrt((n*sumAA-sumA*sumA)*(n*sumBB-sumB*sumB)+1)
}

// SavePages writes images as the pages of an uncompressed TIFF file that states no resolution.
func SavePages(tb testing.TB, path string, pages ...*image.Gray) {
	tb.Helper()
	const long = 4
	le := binary.LittleEndian
	file := []byte("II*\x00")
	for _, page := range pages {
		pixels := len(file) + 4
		file = append(le.AppendUint32(file, uint32(pixels+len(page.Pix))), page.Pix...)
		tags := [][2]int{{256, page.Rect.Dx()}, {257, page.Rect.Dy()}, {258, 8}, {259, 1}, {262, 1},
			{273, pixels}, {278, page.Rect.Dy()}, {279, len(page.Pix)}}
		file = le.AppendUint16(file, uint16(len(tags)))
		for _, tag := range tags {
			file = le.AppendUint32(le.AppendUint32(le.AppendUint16(le.AppendUint16(file, uint16(tag[0])), long), 1),
				uint32(tag[1]))
		}
	}
	if err := os.WriteFile(path, le.AppendUint32(file, 0), 0o600); err != nil {
		tb.Fatal(err)
	}
}
