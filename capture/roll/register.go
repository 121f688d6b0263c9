package roll

import (
	"cmp"
	"image"
	"math"
	"slices"

	"livescan/internal/pixel/geom"
)

const (
	// reach is how far, in pixels, a frame is searched for. It spans several
	// ridges, because a slip of one ridge looks like none from close by.
	reach      = 20
	coarseStep = 2
	candidates = 4 // coarse peaks that are climbed

	coarseCells = 96  // cells sampled in the coarse search
	fineCells   = 320 // and in the climb
	minCells    = 24  // a smaller overlap proves nothing

	// A shift beyond jitter must correlate better than any within it, by doubt
	// over the root of the number of cells: along a straight edge every shift fits.
	jitter = 2
	doubt  = 0.7

	minFraction = 0.12 // of a pixel: less is an effect of uneven pressure, and would add up
)

// overlap is the ground that two frames both show, as the top-left corners of cells.
type overlap struct {
	from, to *image.Gray
	corners  []image.Point
}

// shared returns the cells that lie at least depth cells inside both contacts
// and far enough from the border to be searched for.
func shared(from, to *view, depth uint8) overlap {
	const border = (reach+coarseStep)/cell + 1
	o := overlap{from: from.image, to: to.image}
	for row := border; row < from.rows-border; row++ {
		for col := border; col < from.cols-border; col++ {
			if i := row*from.cols + col; min(from.depths[i], to.depths[i]) >= depth {
				o.corners = append(o.corners, image.Pt(col*cell, row*cell))
			}
		}
	}
	return o
}

// thinned returns o with at most n cells, evenly spread.
func (o overlap) thinned(n int) overlap {
	if len(o.corners) <= n {
		return o
	}
	kept := make([]image.Point, n)
	for i := range kept {
		kept[i] = o.corners[i*len(o.corners)/n]
	}
	o.corners = kept
	return o
}

// peak is a shift and how well the frames agree at it.
type peak struct {
	shift image.Point
	match float64
}

// register returns where the ridges of one frame lie in the other, and their correlation there.
func (o overlap) register() (geom.Vector, float64) {
	fine := o.thinned(fineCells)
	near := fine.climb(image.Point{}, jitter)
	best := fine.climb(near.shift, reach+1)
	for _, start := range o.thinned(coarseCells).peaks() {
		if p := fine.climb(start.shift, reach+1); p.match > best.match {
			best = p
		}
	}
	if best.match-near.match < doubt/math.Sqrt(float64(len(fine.corners))) {
		best = near
	}
	return fine.refine(best.shift), best.match
}

// peaks returns the best shifts on a coarse grid.
func (o overlap) peaks() []peak {
	var all []peak
	for dy := -reach; dy <= reach; dy += coarseStep {
		for dx := -reach; dx <= reach; dx += coarseStep {
			all = append(all, peak{image.Pt(dx, dy), o.correlate(image.Pt(dx, dy), cell/2)})
		}
	}
	slices.SortStableFunc(all, func(a, b peak) int { return cmp.Compare(b.match, a.match) })
	return all[:candidates]
}

// climb walks from start to the nearest shift that beats its eight neighbors, no further than radius from no shift.
func (o overlap) climb(start image.Point, radius int) peak {
	limit := image.Rect(-radius, -radius, radius+1, radius+1)
	best := peak{start, o.correlate(start, 2)}
	for {
		from := best.shift
		for _, move := range [...]image.Point{{-1, -1}, {0, -1}, {1, -1}, {-1, 0}, {1, 0}, {-1, 1}, {0, 1}, {1, 1}} {
			if next := from.Add(move); next.In(limit) {
				if match := o.correlate(next, 2); match > best.match {
					best = peak{next, match}
				}
			}
		}
		if best.shift == from {
			return best
		}
	}
}

// laneBits holds twice the sum of products along a row of up to 16 pixels.
const laneBits = 21

// pair puts two levels in one number, so that one multiplication squares it into three lanes: a², 2ab and b².
func pair(a, b uint8) uint64 { return uint64(a) | uint64(b)<<laneBits }

func lane(packed uint64, n int) int { return int(packed >> (n * laneBits) & (1<<laneBits - 1)) }

// correlate compares every rowStep-th row of each cell with the other frame,
// shifted. Each cell's own mean is taken out, so that ridges count and pressure does not.
func (o overlap) correlate(shift image.Point, rowStep int) float64 {
	n := cell * cell / rowStep
	var cross, powerA, powerB int
	for _, corner := range o.corners {
		i := corner.Y*o.from.Stride + corner.X
		j := (corner.Y+shift.Y)*o.to.Stride + corner.X + shift.X
		var sums uint64
		var aa, bb, ab int
		for row := 0; row < cell; row += rowStep {
			a := (*[cell]uint8)(o.from.Pix[i+row*o.from.Stride:])
			b := (*[cell]uint8)(o.to.Pix[j+row*o.to.Stride:])
			var squares uint64
			for x := 0; x < cell; x += 4 {
				p, q, r, s := pair(a[x], b[x]), pair(a[x+1], b[x+1]), pair(a[x+2], b[x+2]), pair(a[x+3], b[x+3])
				sums, squares = sums+p+q+r+s, squares+p*p+q*q+r*r+s*s
			}
			aa, ab, bb = aa+lane(squares, 0), ab+lane(squares, 1)/2, bb+lane(squares, 2)
		}
		sumA, sumB := lane(sums, 0), lane(sums, 1)
		cross += n*ab - sumA*sumB
		powerA += n*aa - sumA*sumA
		powerB += n*bb - sumB*sumB
	}
	if powerA == 0 || powerB == 0 {
		return 0
	}
	return float64(cross) / math.Sqrt(float64(powerA)*float64(powerB))
}

// refine adds the fraction of a pixel, by one Lucas-Kanade step. Frames are
// placed on whole pixels; the fraction keeps rounding from adding up along the roll.
func (o overlap) refine(shift image.Point) geom.Vector {
	var xx, xy, yy, xt, yt float64
	a, b := o.from, o.to
	for _, corner := range o.corners {
		for y := corner.Y; y < corner.Y+cell; y += 2 {
			for x := corner.X; x < corner.X+cell; x++ {
				i, j := y*a.Stride+x, (y+shift.Y)*b.Stride+x+shift.X
				gx := float64(int(a.Pix[i+1])-int(a.Pix[i-1])+int(b.Pix[j+1])-int(b.Pix[j-1])) / 4
				gy := float64(int(a.Pix[i+a.Stride])-int(a.Pix[i-a.Stride])+int(b.Pix[j+b.Stride])-
					int(b.Pix[j-b.Stride])) / 4
				gt := float64(int(a.Pix[i]) - int(b.Pix[j]))
				xx, xy, yy, xt, yt = xx+gx*gx, xy+gx*gy, yy+gy*gy, xt+gx*gt, yt+gy*gt
			}
		}
	}
	whole := geom.At(shift)
	det := xx*yy - xy*xy
	if det <= 0 {
		return whole
	}
	half := func(v float64) float64 {
		if math.Abs(v) < minFraction {
			return 0
		}
		return min(max(v, -0.5), 0.5)
	}
	return whole.Plus(geom.Vec(half((yy*xt-xy*yt)/det), half((xx*yt-xy*xt)/det)))
}
