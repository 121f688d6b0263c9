package wavelet

import "livescan/wsq/internal/kernel"

// maxReach is how far from m the samples that make outputs 2m and 2m+1 can lie, in either half.
const maxReach = MaxTaps / 4

// polyphase is the synthesis side of any bank, in the form
//
//	x[2m+parity] = sum over half and j of weights[parity][half][reach+j] * samples[half][m+j]
type polyphase struct {
	weights  [2][2][2*maxReach + 1]float32
	reach    int
	evenLen  bool
	extended []float32    // one half of a line with its mirrored ends
	sums     [2][]float32 // the even and the odd outputs of a line
}

func newPolyphase(bank *Bank, width int) polyphase {
	p := polyphase{reach: (max(bank[low].Len, bank[high].Len) + 3) / 4, evenLen: bank[low].Len%2 == 0}
	n := halfLen(width, low)
	p.extended, p.sums = make([]float32, n+2*p.reach), [2][]float32{make([]float32, n), make([]float32, n)}
	for parity := range 2 {
		for half := range 2 {
			for j := -p.reach; j <= p.reach; j++ {
				p.weights[parity][half][p.reach+j] = float32(synthesisTap(bank, half, parity-2*j))
			}
		}
	}
	return p
}

// synthesisTap returns what sample 0 of a half adds to output t. Each synthesis
// filter is the other half's analysis filter with every second tap negated.
func synthesisTap(bank *Bank, half, t int) float64 {
	filter := &bank[1-half]
	k, sign := max(t-half, half-t), 1.0
	if filter.Len%2 == 0 {
		k = max(t-1, -t)
		if half == low || t <= 0 {
			sign = -1
		}
	}
	if k >= len(filter.Taps) {
		return 0
	}
	return sign * float64(1-k%2*2) * filter.Taps[k]
}

// extend maps sample i of one half of an n-sample line, inside the half or
// beyond its ends, to a sample inside it and the sign that it takes.
func (p *polyphase) extend(half, i, n int) (index int, sign float32) {
	if !p.evenLen {
		return mirror(2*i+half, n) / 2, 1
	}
	i = (i%n + n) % n
	index = min(i, n-1-i)
	switch {
	case half == low || 2*i < n-1:
		return index, 1
	case 2*i == n-1:
		return index - 1, 0
	}
	return index, -1
}

// join synthesizes one line from its halves.
func (p *polyphase) join(dst, lows, highs []float32) {
	even, odd := p.sums[0][:len(lows)], p.sums[1][:len(highs)]
	clear(even)
	clear(odd)
	for half, samples := range [2][]float32{lows, highs} {
		extended := p.extended[:len(lows)+2*p.reach]
		copy(extended[p.reach:], samples)
		for i := -p.reach; i < len(lows)+p.reach; i++ {
			if i == 0 {
				i = len(samples)
			}
			index, sign := p.extend(half, i, len(dst))
			extended[p.reach+i] = sign * samples[index]
		}
		for j := range 2*p.reach + 1 {
			addScaled(even, extended[j:], p.weights[0][half][j])
			addScaled(odd, extended[j:], p.weights[1][half][j])
		}
	}
	for i := range dst {
		dst[i] = p.sums[i&1][i/2]
	}
}

func addScaled(dst, src []float32, weight float32) {
	if weight != 0 {
		kernel.AddScaled(dst, src, weight)
	}
}
