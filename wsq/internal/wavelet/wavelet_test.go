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

// poison leaves in an arena what would show in any result that depended on it.
func poison(a *arena) {
	for i := range a.samples {
		a.samples[i] = float32(math.NaN())
	}
}

// sizes are every width and height from the least until the second cut has two stripes.
func sizes(yield func(width, height int) bool) {
	const count = 160
	for i := range count {
		if !yield(MinSide+i*27%count, MinSide+i) {
			return
		}
	}
}

func TestAnalysisMatchesTapSums(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var a Analysis
	for width, height := range sizes {
		image := randomPlane(random, width, height, 256)
		var pixels []uint8
		for _, v := range slices.Concat(image...) {
			pixels = append(pixels, uint8(v))
		}
		poison(&a.arena)
		a.Transform(pixels, width, width, height, 0)
		var want [Bands]plane
		analyzeSlowly(&a.Tree, 0, image, &want)
		for k, samples := range a.Samples {
			checkNear(t, samples, a.Bands[k].Gain(), want[k])
		}
	}
}

// planeSource serves whole subbands to a Synthesis.
type planeSource struct {
	tree  *Tree
	bank  *Bank
	bands [Bands]plane
	coded [Bands]bool
}

func (s *planeSource) Coded(band int) bool { return s.coded[band] }

func (s *planeSource) Rows(band int, dst []float32) {
	for row := range slices.Chunk(dst, s.tree.Bands[band].Width) {
		for x, v := range s.bands[band][0] {
			row[x] = float32(v * s.tree.Scale(band, s.bank))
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

// randomSource returns subbands of which about half are coded, and the image that they make.
func randomSource(random *rand.Rand, tree *Tree, bank *Bank) (*planeSource, plane) {
	source := &planeSource{tree: tree, bank: bank}
	for k, band := range tree.Bands {
		levels := 1 + 99*random.IntN(2)
		source.bands[k], source.coded[k] = randomPlane(random, band.Width, band.Height, levels), levels > 1
	}
	return source, synthesizeSlowly(tree, 0, bank, &source.bands)
}

func TestSynthesisMatchesTapSums(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var s Synthesis
	for width, height := range sizes {
		const mean = 128
		s.Reset(width, height)
		source, want := randomSource(random, &s.Tree, &Standard)
		pixels := make([]uint8, width*height)
		poison(&s.arena)
		s.Transform(pixels, &Standard, source, mean)
		for i, v := range slices.Concat(want...) {
			if math.Abs(float64(pixels[i])-min(max(v+mean, 0), 255)) > 0.501 {
				t.Fatalf("%d by %d: pixel %d is %d, want %v", width, height, i, pixels[i], v+mean)
			}
		}
	}
}

func TestFilteringMatchesTapSumsForAnyBank(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var tree Tree
	for i := range MaxTaps {
		width, height, bank := MinSide+i*27%64, MinSide+i*45%64, randomBank(random, 1+i)
		tree.Reset(width, height)
		source, want := randomSource(random, &tree, &bank)
		f := newFiltering(&tree, &bank, source)
		var got []float32
		for range height {
			got = append(got, f.pull(0)...)
		}
		checkNear(t, got, 1, want)
	}
}
