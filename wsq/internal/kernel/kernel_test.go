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

func (tr *trial) line(n int) Line { return tr.floats(n + 2*Margin) }

// compareTwins requires equal results from all versions of a kernel at every length and alignment.
func compareTwins[T comparable](t *testing.T, shortest int, run func(tr *trial, n int) []T) {
	t.Helper()
	defer func() { Vector, Wide = hasAVX2, hasAVX512 }()
	offsets := wideLanes
	if testing.Short() {
		offsets = 2
	}
	for n := shortest; n <= 3*MaskBits+lanes; n++ {
		for offset := range offsets {
			var results [3][]T
			for i := range results {
				Vector, Wide = hasAVX2 && i > 0, hasAVX512 && i > 1
				tr := &trial{T: t, random: rand.New(rand.NewPCG(uint64(n), 1)), offset: offset}
				results[i] = run(tr, n)
				if slices.ContainsFunc(tr.checks, func(intact func() bool) bool { return !intact() }) {
					t.Fatalf("length %d, offset %d, version %d: wrote outside a slice", n, offset, i)
				}
			}
			if !slices.Equal(results[0], results[1]) || !slices.Equal(results[0], results[2]) {
				t.Fatalf("length %d, offset %d:\nplain  %v\nvector %v\nwide   %v", n, offset, results[0],
					results[1], results[2])
			}
		}
	}
}

// lifted is the obvious form of what Analyze and Synthesize do: one step at a time, with mirrored ends.
func lifted(line []float32, parity int) []float32 {
	y, last := slices.Clone(line), len(line)-1
	for k, c := range steps {
		for i := (parity + k) % 2; i <= last; i += 2 {
			y[i] += float32(c * (y[max(i-1, 1-i)] + y[min(i+1, 2*last-i-1)]))
		}
	}
	return y
}

func interleaved(lows, highs Line) (line []float32) {
	for i := range lows.Len() + highs.Len() {
		line = append(line, [2]Line{lows, highs}[i%2].Samples()[i/2])
	}
	return line
}

func TestAnalyze(t *testing.T) {
	compareTwins(t, 2, func(tr *trial, n int) []float32 {
		// The halves lie as close as Spacing allows.
		both, src := tr.line(Spacing((n+1)/2)+n/2), tr.line(n)
		lows, highs, want := both[:(n+1)/2+2*Margin], both[Spacing((n+1)/2):], lifted(src.Samples(), 1)
		Analyze(lows, highs, src, &steps)
		if got := interleaved(lows, highs); !slices.Equal(got, want) {
			tr.Fatalf("got %v, want %v", got, want)
		}
		return interleaved(lows, highs)
	})
}

func TestSynthesize(t *testing.T) {
	compareTwins(t, 2, func(tr *trial, n int) []float32 {
		dst, lows, highs := tr.line(n), tr.line((n+1)/2), tr.line(n/2)
		Synthesize(dst, lows, highs, &steps)
		if want := lifted(interleaved(lows, highs), 0); !slices.Equal(dst.Samples(), want) {
			tr.Fatalf("got %v, want %v", dst.Samples(), want)
		}
		return dst.Samples()
	})
}

func TestLift4(t *testing.T) {
	compareTwins(t, 0, func(tr *trial, n int) []float32 {
		var rows, want [6][]float32
		for i := range rows {
			rows[i] = tr.floats(n)
			want[i] = slices.Clone(rows[i])
		}
		for k, c := range steps {
			Lift(want[4-k], want[3-k], want[5-k], c)
		}
		Lift4(&rows, &steps)
		if !slices.Equal(slices.Concat(rows[:]...), slices.Concat(want[:]...)) {
			tr.Fatalf("length %d: the fused steps differ from single ones", n)
		}
		return slices.Concat(rows[:]...)
	})
}

func TestLift(t *testing.T) {
	compareTwins(t, 0, func(tr *trial, n int) []float32 {
		dst := tr.floats(n)
		Lift(dst, tr.floats(n), tr.floats(n), 0.3)
		return dst
	})
}

func TestSpill(t *testing.T) {
	compareTwins(t, 0, func(tr *trial, n int) []float32 {
		dst := tr.floats(n + 1)
		Spill(dst, tr.floats(n))
		return dst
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
		dst := tr.floats(n)
		Widen(dst, tr.pixels(n), 171.3)
		return dst
	})
}

func TestNarrow(t *testing.T) {
	compareTwins(t, 0, func(tr *trial, n int) []uint8 {
		dst, src := tr.pixels(n), tr.floats(n)
		copy(src[n/2:], []float32{40000, -40000, 1e9, -128.6, 126.49, 126.5})
		Narrow(dst, src, 128.5)
		return dst
	})
}

func TestMoments(t *testing.T) {
	compareTwins(t, 0, func(tr *trial, n int) []float64 {
		src := tr.floats(n)
		for i, v := range src {
			src[i] = float32(math.Round(float64(v)*64)) / 64 // so that sums are exact in any order
		}
		sum, squares := Moments(src)
		return []float64{sum, squares}
	})
}

func TestQuantize(t *testing.T) {
	const limit = 150
	compareTwins(t, 0, func(tr *trial, n int) []int32 {
		indices, src := guarded(tr, n, tr.random.Int32), tr.floats(n)
		copy(src[n/3:], []float32{limit, -limit, math.Nextafter32(-limit, -2*limit), 0})
		masks := Quantize(indices, guarded(tr, (n+MaskBits-1)/MaskBits, tr.random.Uint64), src, limit, 0.37)
		for i, v := range src {
			marked := masks[i/MaskBits]>>(i%MaskBits)&1 == 1
			if marked != (v > limit || v < -limit) {
				tr.Fatalf("sample %v: marked is %v", v, marked)
			}
			if !marked {
				indices[i] = 0
			}
		}
		return indices
	})
}
