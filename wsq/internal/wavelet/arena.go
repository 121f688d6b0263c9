package wavelet

import "livescan/wsq/internal/kernel"

// arena hands out rows from one buffer that is kept between images.
type arena struct {
	buffer []float32
	used   int
}

// fill calls carve, which takes all the rows it needs, and repeats that with a
// larger buffer if they did not fit. The rows hold stale values.
func (a *arena) fill(carve func()) {
	a.used = 0
	if carve(); a.used > len(a.buffer) {
		a.buffer, a.used = make([]float32, a.used), 0
		adviseHugePages(a.buffer)
		carve()
	}
}

func (a *arena) take(n int) []float32 {
	const cacheLine = 16 // samples
	start := a.used
	a.used += (n + cacheLine - 1) / cacheLine * cacheLine
	if a.used > len(a.buffer) {
		return nil
	}
	return a.buffer[start : start+n : start+n]
}

func (a *arena) line(n int) kernel.Line { return a.take(n + 2*kernel.Margin) }
