package card

import (
	"image"
	"math"
	"math/cmplx"

	"livescan/capture"
	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
	"livescan/internal/sys/parallel"
)

// view looks at a source image turned, shifted and reduced: its point z, as
// x + iy, lies at origin + step*z. No choice of the two can mirror a print.
// Pixel (0, 0) spans the square from 0 to 1 + i.
type view struct {
	source       *image.Gray
	origin, step complex128
}

const (
	// stripWidth columns are resampled at a time, which keeps the work in the cache.
	stripWidth = 64
	phases     = 64
	weightBits = 14
	lobes      = 3
)

func point(p image.Point) complex128 { return complex(float64(p.X), float64(p.Y)) }

func round(x float64) int { return int(math.Round(x)) }

// quarter returns the number that turns a point clockwise by so many quarter turns.
func quarter(turns int) complex128 { return [...]complex128{1, 1i, -1, -1i}[turns&3] }

// render resamples an area of the view, once along each axis. What lies off the
// source is white. A stretch is applied before anything is rounded, so that it
// keeps the finer gray steps that averaging a finer scan yields.
func (v view) render(area image.Rectangle, stretch *capture.Stretch) *image.Gray {
	out := image.NewGray(image.Rectangle{Max: area.Size()})
	// Work in the source's own directions, and make the quarter turns by where each pixel is stored.
	turns := round(cmplx.Phase(v.step)/(math.Pi/2)) & 3
	right, down, size := 1, out.Stride, area.Size()
	for range turns {
		right, down, size = -down, right, image.Pt(size.Y, size.X)
	}
	first := max(0, -right*(size.X-1)) + max(0, -down*(size.Y-1))
	if area.Empty() {
		return out
	}
	corner := v.origin + v.step*(point(area.Min.Add(image.Pt(first%out.Stride, first/out.Stride)))+0.5+0.5i) -
		(0.5 + 0.5i)
	step := v.step * quarter(-turns)
	across, along := newKernel(cmplx.Abs(step), stretch), newKernel(cmplx.Abs(step), nil)
	_ = parallel.For((size.X+stripWidth-1)/stripWidth, func(i int) error {
		x := i * stripWidth
		s := strip{corner + step*complex(float64(x), 0), step, image.Pt(min(stripWidth, size.X-x), size.Y)}
		s.render(v.source, across, along, cursor{out.Pix, first + x*right, down}, right)
		return nil
	})
	return out
}

// renderHalf is render at half size. It averages a finer source first, which is coarser work but much less.
func (v view) renderHalf(area image.Rectangle) *image.Gray {
	half := view{v.source, v.origin + v.step*point(area.Min), 2 * v.step}
	for cmplx.Abs(half.step) > 2-gridError {
		half = view{gray.Shrink(half.source, 2), half.origin / 2, half.step / 2}
	}
	return half.render(image.Rectangle{Max: area.Size().Div(2)}, nil)
}

// strip is a few columns of the result, nearly upright in the source.
type strip struct {
	// corner is the first pixel's place, counted between the source's pixel centres.
	corner, step complex128
	size         image.Point
}

// render first samples each source row where the strip's columns cross it, then samples down each column.
func (s strip) render(source *image.Gray, across, along kernel, out cursor, nextColumn int) {
	cos, sin := real(s.step), imag(s.step)
	slant := sin * float64(s.size.X)
	top := int(math.Floor(imag(s.corner)+min(0, slant))) - along.taps
	rows := int(cos*float64(s.size.Y)+math.Abs(slant)) + 2*along.taps + 2
	columns := make([]uint8, s.size.X*rows)
	for i := range rows {
		var row []uint8
		if y := top + i; y >= 0 && y < source.Rect.Dy() {
			row = gray.Row(source, y)
		}
		start := real(s.corner) - sin/cos*(float64(top+i)-imag(s.corner))
		across.sample(cursor{columns, i, rows}, s.size.X, row, start, cos+sin*sin/cos)
	}
	for x := range s.size.X {
		along.sample(out, s.size.Y, columns[x*rows:][:rows], imag(s.corner)+sin*float64(x)-float64(top), cos)
		out.at += nextColumn
	}
}

// cursor is where a line of samples goes.
type cursor struct {
	pix        []uint8
	at, stride int
}

// kernel is a Lanczos filter tabulated for each fraction of a pixel, with any stretch folded in.
type kernel struct {
	taps    int
	weights []int32
	bias    int32
}

func newKernel(reduction float64, stretch *capture.Stretch) kernel {
	gain, black := 1.0, 0.0
	if stretch != nil {
		gain, black = 255/float64(stretch.B-stretch.A), float64(stretch.A)
	}
	// The outermost sliver of the filter has no weight worth a tap.
	k := kernel{
		taps: 2 * max(lobes, int(math.Ceil(lobes*reduction-0.1))), bias: int32((0.5 - gain*black) * (1 << weightBits)),
	}
	exact := make([]float64, k.taps)
	for phase := range phases {
		total := 0.0
		for i := range exact {
			exact[i] = imagefile.Lanczos((float64(i-k.taps/2+1)-float64(phase)/phases)/reduction, lobes)
			total += exact[i]
		}
		for _, weight := range exact {
			k.weights = append(k.weights, int32(math.Round(weight/total*gain*(1<<weightBits))))
		}
	}
	return k
}

// sample writes count values of line, taken from start onwards at intervals of step.
func (k kernel) sample(out cursor, count int, line []uint8, start, step float64) {
	const fractionBits = 32
	const unit = 1 << fractionBits
	position, advance := int64((start+0.5/phases-float64(k.taps/2-1))*unit), int64(step*unit)
	for range count {
		first, phase := int(position>>fractionBits), int(position&(unit-1)/(unit/phases))
		weights, sum := k.weights[phase*k.taps:][:k.taps], k.bias
		if first >= 0 && first+k.taps <= len(line) {
			// Every kernel has at least six taps, and those for 500 and 600 ppi have few more.
			levels := line[first:][:len(weights)]
			w, l := (*[2 * lobes]int32)(weights), (*[2 * lobes]uint8)(levels)
			sum += w[0]*int32(l[0]) + w[1]*int32(l[1]) + w[2]*int32(l[2]) + w[3]*int32(l[3]) + w[4]*int32(l[4]) +
				w[5]*int32(l[5])
			for i := 2*lobes + 1; i < len(weights); i += 2 {
				sum += weights[i-1]*int32(levels[i-1]) + weights[i]*int32(levels[i])
			}
		} else {
			sum += weighAtEdge(weights, line, first)
		}
		out.pix[out.at] = uint8(min(max(sum>>weightBits, 0), 255))
		out.at, position = out.at+out.stride, position+advance
	}
}

func weighAtEdge(weights []int32, line []uint8, first int) (sum int32) {
	for i, weight := range weights {
		level := uint8(255)
		if first+i >= 0 && first+i < len(line) {
			level = line[first+i]
		}
		sum += weight * int32(level)
	}
	return sum
}
