package wavelet

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// plane is a whole rectangle of samples, for the slow and obvious transform that the streaming one must match.
type plane [][]float64

func (p plane) transposed() plane {
	out := make(plane, len(p[0]))
	for _, row := range p {
		for x, v := range row {
			out[x] = append(out[x], v)
		}
	}
	return out
}

func filtered(line []float64, half int) []float64 {
	out, filter := make([]float64, halfLen(len(line), half)), Standard[half]
	for i := range out {
		for d := -filter.Len / 2; d <= filter.Len/2; d++ {
			out[i] += filter.Taps[max(d, -d)] * line[mirror(2*i+half+d, len(line))]
		}
	}
	return out
}

// split filters each row, and transposes.
func (p plane) split(half int) plane {
	var out plane
	for _, row := range p {
		out = append(out, filtered(row, half))
	}
	return out.transposed()
}

func analyzeSlowly(t *Tree, index int, p plane, bands *[Bands]plane) {
	r := &t.regions[index]
	if r.isBand() {
		bands[r.first] = p
		return
	}
	for corner := range 4 {
		analyzeSlowly(t, r.children[corner/2][corner%2], p.split(corner%2).split(corner/2), bands)
	}
}

func joined(bank *Bank, lows, highs []float64) []float64 {
	n := len(lows) + len(highs)
	x, a, b := make([]float64, n), bank[low].Taps, bank[high].Taps
	if bank[low].Len%2 == 1 {
		for t := range x {
			for d := 1 - len(a); d < len(a); d++ {
				at := mirror(t+d, n)
				tap := [2]float64{b[max(d, -d)], a[max(d, -d)]}[at%2]
				x[t] += float64(1-2*(d&1)) * tap * [2][]float64{lows, highs}[at%2][at/2]
			}
		}
		return x
	}
	for i := -MaxTaps; i < n+MaxTaps; i++ {
		j := (i%n + n) % n
		lo, hi := lows[min(j, n-1-j)], 0.0
		if 2*j < n-1 {
			hi = highs[j]
		} else if 2*j > n-1 {
			hi = -highs[n-1-j]
		}
		for k := range a {
			sign := float64(1 - 2*(k&1))
			if t := 2*i + 1 + k; t >= 0 && t < n {
				x[t] += sign * (-b[k]*lo + a[k]*hi)
			}
			if t := 2*i - k; t >= 0 && t < n {
				x[t] += sign * (-b[k]*lo - a[k]*hi)
			}
		}
	}
	return x
}

// join synthesizes each row, and transposes.
func join(bank *Bank, lows, highs plane) plane {
	var out plane
	for y := range lows {
		out = append(out, joined(bank, lows[y], highs[y]))
	}
	return out.transposed()
}

func synthesizeSlowly(t *Tree, index int, bank *Bank, bands *[Bands]plane) plane {
	r := &t.regions[index]
	if r.isBand() {
		return bands[r.first]
	}
	var rows [2]plane
	for y, children := range r.children {
		rows[y] = join(bank, synthesizeSlowly(t, children[low], bank, bands),
			synthesizeSlowly(t, children[high], bank, bands))
	}
	return join(bank, rows[low], rows[high])
}

func randomPlane(random *rand.Rand, width, height, levels int) plane {
	p := make(plane, height)
	for y := range p {
		for range width {
			p[y] = append(p[y], float64(random.IntN(levels)))
		}
	}
	return p
}

func checkNear(t *testing.T, got []float32, gain float64, want plane) {
	t.Helper()
	flat := slices.Concat(want...)
	tolerance := 1e-3 + 1e-4*max(slices.Max(flat), -slices.Min(flat))
	if len(got) != len(flat) {
		t.Fatalf("%d samples, want %d", len(got), len(flat))
	}
	for i, v := range flat {
		if near := math.Abs(gain*float64(got[i])-v) <= tolerance; !near {
			t.Fatalf("%d by %d: sample %d is %v, want %v", len(want[0]), len(want), i, gain*float64(got[i]), v)
		}
	}
}

func TestLayoutOfAnOddImage(t *testing.T) {
	var tree Tree
	tree.Reset(545, 622)
	for k, want := range map[int][2]int{
		0: {18, 20}, 3: {17, 19}, 4: {34, 39}, 18: {34, 39}, 19: {34, 39},
		35: {35, 39}, 51: {136, 155}, 53: {136, 156}, 56: {137, 155}, 59: {136, 156},
	} {
		if got := [2]int{tree.Bands[k].Width, tree.Bands[k].Height}; got != want {
			t.Errorf("subband %d is %v, want %v", k, got, want)
		}
	}
}

func TestAnalysisMatchesTapSums(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var a Analysis
	for i := range 64 {
		width, height := MinSide+i, MinSide+i*27%64
		image := randomPlane(random, width, height, 256)
		a.Reset(width, height)
		for _, row := range image {
			var pixels []uint8
			for _, v := range row {
				pixels = append(pixels, uint8(v))
			}
			a.Push(pixels, 0)
		}
		var want [Bands]plane
		analyzeSlowly(&a.Tree, 0, image, &want)
		for k, samples := range a.Samples {
			checkNear(t, samples, a.Bands[k].Gain(), want[k])
		}
	}
}

// planeSource serves whole subbands to a Synthesis.
type planeSource struct {
	synthesis *Synthesis
	bands     [Bands]plane
	coded     [Bands]bool
}

func (s *planeSource) Coded(band int) bool { return s.coded[band] }

func (s *planeSource) Rows(band int, dst []float32) {
	for row := range slices.Chunk(dst, len(s.bands[band][0])) {
		for x, v := range s.bands[band][0] {
			row[x] = float32(v * s.synthesis.Scale(band))
		}
		s.bands[band] = s.bands[band][1:]
	}
}

func randomBank(random *rand.Rand, lowLen int) Bank {
	bank := Bank{{Len: lowLen}, {Len: 2 - lowLen%2 + 2*random.IntN(MaxTaps/2)}}
	for half := range bank {
		for k := range (bank[half].Len + 1) / 2 {
			bank[half].Taps[k] = random.Float64() - 0.5
		}
	}
	return bank
}

func TestSynthesisMatchesTapSumsForAnyBank(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var s Synthesis
	for i := range 2 * MaxTaps {
		width, height, bank := MinSide+i*27%64, MinSide+i, Standard
		if i >= MaxTaps {
			bank = randomBank(random, 1+i%MaxTaps)
		}
		s.Tree.Reset(width, height)
		source := planeSource{synthesis: &s}
		for k, band := range s.Bands {
			levels := 1 + 99*random.IntN(2)
			source.bands[k], source.coded[k] = randomPlane(random, band.Width, band.Height, levels), levels > 1
		}
		want := synthesizeSlowly(&s.Tree, 0, &bank, &source.bands)
		s.Reset(width, height, &bank, &source)
		var got []float32
		for range height {
			got = append(got, s.pull(0).Samples()...)
		}
		checkNear(t, got, 1, want)
	}
}
