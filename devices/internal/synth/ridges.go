package synth

import (
	"math"
	"math/rand/v2"
)

// Ridges are a wave whose phase is kept on a coarse grid. The wave grows out
// from scattered seeds, each node falling in step with its neighbors. Where
// ridges fan out or two fronts meet, the phase cannot agree all round a point,
// and a ridge ends or forks there: minutiae arise as they do in skin.

const (
	nodeSpacing = 4 // pixels; under half a ridge period
	seeds       = 150
	sweeps      = 3
	turn        = 1024 // steps of the wave table in one period
)

// waveTable holds cosine and sine over one period.
var waveTable = func() (table [turn][2]float32) {
	for i := range table {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / turn)
		table[i] = [2]float32{float32(cos), float32(sin)}
	}
	return table
}()

// node is the wave at one grid point.
type node struct {
	// kx and ky point across the ridges, in table steps for each pixel. Their sign is arbitrary.
	kx, ky float32
	// re and im are the phase as a unit vector, or zero before the wave arrives.
	re, im float32
}

// carried returns n's wave at a distance, turned to run the same way as like.
func (n *node) carried(dx, dy float32, like *node) (re, im float32) {
	step := &waveTable[int32(n.kx*dx+n.ky*dy)&(turn-1)]
	re, im = n.re*step[0]-n.im*step[1], n.re*step[1]+n.im*step[0]
	if n.kx*like.kx+n.ky*like.ky < 0 {
		im = -im
	}
	return re, im
}

// ridges is the wave over a whole finger. The outermost nodes stay zero.
type ridges struct {
	cols, rows int
	nodes      []node
}

// growRidges covers width by height pixels. wave gives the ridges' angle and period at a pixel.
func growRidges(random *rand.Rand, width, height int, wave func(x, y int) (angle, period float64)) *ridges {
	r := &ridges{cols: width/nodeSpacing + 1, rows: height/nodeSpacing + 1}
	r.nodes = make([]node, r.cols*r.rows)
	for i := range r.nodes {
		angle, period := wave(i%r.cols*nodeSpacing, i/r.cols*nodeSpacing)
		sin, cos := math.Sincos(angle)
		r.nodes[i] = node{kx: float32(-sin * turn / period), ky: float32(cos * turn / period)}
	}
	order := r.spread(random)
	for range sweeps {
		for _, i := range order {
			r.settle(i)
		}
	}
	return r
}

// spread plants the seeds and grows them until they fill the grid. It returns the inner nodes in the order reached.
func (r *ridges) spread(random *rand.Rand) []int {
	reached := make([]bool, len(r.nodes))
	for i := range reached {
		col, row := i%r.cols, i/r.cols
		reached[i] = col == 0 || row == 0 || col == r.cols-1 || row == r.rows-1
	}
	order := make([]int, 0, len(r.nodes))
	for range seeds {
		if i := random.IntN(len(r.nodes)); !reached[i] {
			phase := waveTable[random.IntN(turn)]
			r.nodes[i].re, r.nodes[i].im, reached[i] = phase[0], phase[1], true
			order = append(order, i)
		}
	}
	for next := 0; next < len(order); next++ {
		for _, step := range [...]int{-1, 1, -r.cols, r.cols} {
			if i := order[next] + step; !reached[i] {
				r.settle(i)
				reached[i] = true
				order = append(order, i)
			}
		}
	}
	return order
}

// settle puts node i in step with its eight neighbors.
func (r *ridges) settle(i int) {
	n := &r.nodes[i]
	var sumRe, sumIm float32
	for dy := -1; dy <= 1; dy++ {
		for dx := -1; dx <= 1; dx++ {
			re, im := r.nodes[i+dy*r.cols+dx].carried(float32(-dx*nodeSpacing), float32(-dy*nodeSpacing), n)
			sumRe, sumIm = sumRe+re, sumIm+im
		}
	}
	n.re, n.im = unit(sumRe, sumIm)
}

// height returns the wave at a pixel: 1 on a ridge's crest, -1 in a valley.
func (r *ridges) height(x, y int) float32 {
	i := y/nodeSpacing*r.cols + x/nodeSpacing
	dx, dy := float32(x%nodeSpacing), float32(y%nodeSpacing)
	s, t := dx/nodeSpacing, dy/nodeSpacing
	first := &r.nodes[i]
	re0, im0 := first.carried(dx, dy, first)
	re1, im1 := r.nodes[i+1].carried(dx-nodeSpacing, dy, first)
	re2, im2 := r.nodes[i+r.cols].carried(dx, dy-nodeSpacing, first)
	re3, im3 := r.nodes[i+r.cols+1].carried(dx-nodeSpacing, dy-nodeSpacing, first)
	re, _ := unit(lerp(lerp(re0, re1, s), lerp(re2, re3, s), t), lerp(lerp(im0, im1, s), lerp(im2, im3, s), t))
	return re
}

func unit(re, im float32) (float32, float32) {
	scale := 1 / float32(math.Sqrt(float64(re*re+im*im+1e-9)))
	return re * scale, im * scale
}
