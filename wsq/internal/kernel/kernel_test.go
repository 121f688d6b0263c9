package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var steps = [4]float32{-1.58, -0.05, 0.88, 0.44}

// trial makes a kernel's arguments: random, at one alignment, and with guards on both sides.
type trial struct {
	*testing.T
	random *rand.Rand
	offset int
	checks []func() bool
}

const guardLen = 64

func guarded[T comparable](tr *trial, n int, next func() T) []T {
	start := guardLen + tr.offset
	all := make([]T, start+n+guardLen)
	for i := range all {
		all[i] = next()
	}
	before := slices.Clone(all)
	tr.checks = append(tr.checks, func() bool {
		return slices.Equal(all[:start], before[:start]) && slices.Equal(all[start+n:], before[start+n:])
	})
	return all[start : start+n : start+n]
}

func (tr *trial) floats(n int) []float32 {
	return guarded(tr, n, func() float32 { return tr.random.Float32()*800 - 400 })
}

func (tr *trial) pixels(n int) []uint8 {
	return guarded(tr, n, func() uint8 { return uint8(tr.random.Uint32()) })
}

// compareTwins requires equal results from both versions of a kernel at every length and alignment.
func compareTwins[T comparable](t *testing.T, shortest int, run func(tr *trial, n int) []T) {
	t.Helper()
	defer func() { Vector = hasAVX2 }()
	offsets := Lanes
	if testing.Short() {
		offsets = 2
	}
	for n := shortest; n <= 3*MaskBits+Lanes; n++ {
		for offset := range offsets {
			var results [2][]T
			for i := range results {
				Vector = hasAVX2 && i > 0
				tr := &trial{T: t, random: rand.New(rand.NewPCG(uint64(n), 1)), offset: offset}
				results[i] = run(tr, n)
				if slices.ContainsFunc(tr.checks, func(intact func() bool) bool { return !intact() }) {
					t.Fatalf("length %d, offset %d, version %d: wrote outside a slice", n, offset, i)
				}
			}
			if !slices.Equal(results[0], results[1]) {
				t.Fatalf("length %d, offset %d:\nplain  %v\nvector %v", n, offset, results[0], results[1])
			}
		}
	}
}

// lifted is the obvious form of what Lift does, one step at a time. Its first rows lack what comes before them.
func lifted(rows []float32, width int) []float32 {
	rows = slices.Clone(rows)
	for k, c := range steps {
		for i := width; i < len(rows)-width; i++ {
			if i/width%2 == k%2 {
				rows[i] += float32(c * (rows[i-width] + rows[i+width]))
			}
		}
	}
	return rows
}

func TestLiftInTwoCallsIntoRowsThatLieEndToEnd(t *testing.T) {
	compareTwins(t, 1, func(tr *trial, width int) []float32 {
		const unsettled = 4 // pairs
		early, late := 1+width%7, unsettled+width%11
		size := 2 * (early + late) * width
		samples, state := tr.floats(2*(size+Lanes)), tr.floats(StateRows*Padded(width))
		want, out := lifted(samples[:size], width), size+Lanes
		from := func(at int) Pairs { return Pairs{at, at + width, 2 * width} }
		Lift(samples, from(out), from(0), early, width, state, &steps)
		Lift(samples, from(out+2*early*width), from(2*early*width), late, width, state, &steps)
		got := samples[out:][2*unsettled*width : size]
		if !slices.Equal(got, want[(2*unsettled-Delay)*width:size-Delay*width]) {
			tr.Fatalf("width %d: the fused steps differ from single ones", width)
		}
		return got
	})
}

func TestTransposeIntoRowsThatLieEndToEnd(t *testing.T) {
	compareTwins(t, 1, func(tr *trial, width int) []float32 {
		out := Lanes * Padded(width)
		samples := tr.floats(out + (Lanes-1)*width + Padded(width))
		Transpose(samples, Tiles{out, Lanes, width}, Tiles{0, Lanes * Lanes, Lanes}, Padded(width)/Lanes)
		for i, got := range samples[out:][:Lanes*width] {
			if want := samples[i%width*Lanes+i/width]; got != want {
				tr.Fatalf("width %d: sample %d is %v, want %v", width, i, got, want)
			}
		}
		return samples
	})
}

func TestAddScaled(t *testing.T) {
	compareTwins(t, 0, func(tr *trial, n int) []float32 {
		dst := tr.floats(n)
		AddScaled(dst, tr.floats(n), 0.3)
		return dst
	})
}

func TestLevels(t *testing.T) {
	compareTwins(t, 0, func(tr *trial, n int) []uint64 {
		sum, least, greatest := Levels(tr.pixels(n))
		return []uint64{sum, uint64(least), uint64(greatest)}
	})
}

func TestWiden(t *testing.T) {
	compareTwins(t, 0, func(tr *trial, n int) []float32 {
		dst := tr.floats(Lanes * n)
		Widen(dst, tr.pixels((Lanes-1)*(n+3)+n), n+3, n, 171.3)
		return dst
	})
}

func TestNarrow(t *testing.T) {
	compareTwins(t, 0, func(tr *trial, n int) []uint8 {
		dst, src := tr.pixels((Lanes-1)*(n+3)+n), tr.floats(Lanes*n)
		copy(src[n/2:], []float32{40000, -40000, 1e9, -128.6, 126.49, 126.5})
		Narrow(dst, n+3, n, src, 128.5)
		return dst
	})
}

func TestMoments(t *testing.T) {
	compareTwins(t, 0, func(tr *trial, n int) []float64 {
		src := tr.floats(2*(n+5) + n)
		for i, v := range src {
			src[i] = float32(math.Round(float64(v)*64)) / 64 // so that sums are exact in any order
		}
		sum, squares := Moments(src, n+5, n, 3)
		return []float64{sum, squares}
	})
}

func TestMark(t *testing.T) {
	const limit = 150
	compareTwins(t, 0, func(tr *trial, n int) []uint64 {
		masks, src := guarded(tr, n/16, tr.random.Uint64), tr.floats(n/16*MaskBits)
		copy(src[len(src)/3:], []float32{limit, -limit, math.Nextafter32(-limit, -2*limit), 0})
		Mark(masks, src, limit)
		for i, v := range src {
			if marked := masks[i/MaskBits]>>(i%MaskBits)&1 == 1; marked != (v > limit || v < -limit) {
				tr.Fatalf("sample %v: marked is %v", v, marked)
			}
		}
		return masks
	})
}
