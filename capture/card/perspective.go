package card

import (
	"image"
	"math"

	"livescan/internal/pixel/gray"
)

// pencil is a set of roughly level lines that are parallel or meet in one point. The one that passes v pixels
// below the center has the slope slope + fan*v, so things grow by the share fan with each pixel to the right.
type pencil struct{ slope, fan float64 }

// perspective is the pencils that a page's rules form in both directions, about a center.
type perspective struct {
	center  image.Point
	pencils [2]pencil
}

// perspectiveOf fits the marks, whose lines lie within reach of the angle skew.
func perspectiveOf(marks [2][]image.Point, bounds image.Rectangle, skew, reach float64) perspective {
	p := perspective{center: bounds.Min.Add(bounds.Max).Div(2)}
	side := max(bounds.Dx(), bounds.Dy())
	p.pencils[level] = newBallot(marks[level], p.center, side).bestPencil(skew, reach)
	p.pencils[upright] = newBallot(marks[upright], image.Pt(p.center.Y, p.center.X), side).bestPencil(-skew, reach)
	return p
}

// taper returns the share by which the scale changes over so many pixels.
func (p perspective) taper(pixels float64) float64 {
	return pixels * math.Hypot(p.pencils[level].fan, p.pencils[upright].fan)
}

// shear returns by how many degrees the two directions are out of square.
func (p perspective) shear() float64 {
	return math.Abs(math.Atan(p.pencils[level].slope)+math.Atan(p.pencils[upright].slope)) / degree
}

// undo returns the overview as it would look from straight above. It serves only to name the cause of a refusal.
func (p perspective) undo(overview *image.Gray) *image.Gray {
	out := gray.Filled(overview.Rect.Dx(), overview.Rect.Dy(), 255)
	rows, columns := p.pencils[level], p.pencils[upright]
	inner := image.Rectangle{Max: overview.Rect.Max.Sub(image.Pt(1, 1))}
	for i := range out.Pix {
		u, v := float64(i%out.Stride-p.center.X), float64(i/out.Stride-p.center.Y)
		depth := max(1-rows.fan*u-columns.fan*v, 0.1)
		x, y := float64(p.center.X)+(u+columns.slope*v)/depth, float64(p.center.Y)+(v+rows.slope*u)/depth
		if at := image.Pt(int(math.Floor(x)), int(math.Floor(y))); at.In(inner) {
			right, down := x-float64(at.X), y-float64(at.Y)
			between := func(row []uint8) float64 { return (1-right)*float64(row[at.X]) + right*float64(row[at.X+1]) }
			out.Pix[i] = uint8((1-down)*between(gray.Row(overview, at.Y)) + down*between(gray.Row(overview, at.Y+1)))
		}
	}
	return out
}

// ballot counts marks by the line of a pencil on which each lies.
type ballot struct {
	marks   []image.Point
	center  image.Point
	side    float64
	profile []float32
}

func newBallot(marks []image.Point, center image.Point, side int) ballot {
	return ballot{marks, center, float64(side), make([]float32, 2*side)}
}

// cast fills the profile, whose middle is the line through the center, and returns its sharpness.
func (b ballot) cast(p pencil) float64 {
	clear(b.profile)
	slope, fan, middle := float32(p.slope), float32(p.fan), float32(len(b.profile)/2)
	for _, mark := range b.marks {
		u, v := float32(mark.X-b.center.X), float32(mark.Y-b.center.Y)
		if at := middle + (v-slope*u)/(1+fan*u); at >= 0 && at < 2*middle-1 {
			vote(b.profile, at)
		}
	}
	return profileSharpness(b.profile)
}

// ray is one long line: how far below the center it passes, its slope, and how many marks it has.
type ray struct{ below, slope, marks float64 }

// longestRays returns the longest lines within reach of an angle, and the slope at which most are parallel.
func (b ballot) longestRays(angle, reach float64) (rays []ray, commonSlope float64) {
	const kept = 16
	counts, slopes, sharpest := make([]float64, len(b.profile)), make([]float64, len(b.profile)), -1.0
	for a := angle - reach; a <= angle+reach; a += coarseSkew * degree {
		slope := math.Tan(a)
		if sharp := b.cast(pencil{slope: slope}); sharp > sharpest {
			sharpest, commonSlope = sharp, slope
		}
		for i := excessReach; i < len(counts)-excessReach; i++ {
			if count := excess(b.profile, i); count > counts[i] {
				counts[i], slopes[i] = count, slope
			}
		}
	}
	for _, i := range peaks(counts, 2*excessReach, kept) {
		rays = append(rays, ray{float64(i + 1 - len(counts)/2), slopes[i], counts[i]})
	}
	return rays, commonSlope
}

// bestPencil returns parallel lines unless lines that meet explain the marks clearly better.
func (b ballot) bestPencil(angle, reach float64) pencil {
	const step = coarseSkew * degree / 2
	rays, slope := b.longestRays(angle, reach)
	parallel := pencil{slope: climb(func(s float64) float64 { return b.cast(pencil{slope: s}) }, slope, step)}
	p := commonPencil(rays, b.side)
	for range 2 {
		p.slope = climb(func(s float64) float64 { return b.cast(pencil{s, p.fan}) }, p.slope, step)
		p.fan = climb(func(f float64) float64 { return b.cast(pencil{p.slope, f}) }, p.fan, 4*step/b.side)
	}
	if b.cast(p) > minFanGain*b.cast(parallel) {
		return p
	}
	return parallel
}

// commonPencil returns the pencil through two of the rays that the others bear out best.
func commonPencil(rays []ray, side float64) (best pencil) {
	most := 0.0
	for i, a := range rays {
		for _, b := range rays[:i] {
			fan := (b.slope - a.slope) / (b.below - a.below)
			if math.Abs(fan)*side > 1 {
				continue
			}
			p, support := pencil{a.slope - fan*a.below, fan}, 0.0
			for _, r := range rays {
				off := (r.slope - p.slope - fan*r.below) / (coarseSkew * degree)
				support += r.marks * r.marks / (1 + off*off)
			}
			if support > most {
				best, most = p, support
			}
		}
	}
	return best
}
