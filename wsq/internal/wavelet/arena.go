package wavelet

import "livescan/wsq/internal/kernel"

// arena is one buffer that is kept between images. Places in it are indices, so that margins can lie before them.
type arena struct {
	samples []float32
	used    int
}

const cacheLine = 16 // samples

// take sets n samples aside. They hold stale values, and exist once grow has been called.
func (a *arena) take(n int) (at int) {
	at = a.used
	a.used += (n + cacheLine - 1) &^ (cacheLine - 1)
	return at
}

// takePlane sets aside rows that lie end to end, with the margins that the kernels may touch.
func (a *arena) takePlane(width, height int) (at int) {
	a.take(reach * width)
	return a.take((max(height, kernel.Lanes)+reach/2)*width + kernel.Lanes)
}

func (a *arena) grow() {
	if a.used > len(a.samples) {
		a.samples = make([]float32, a.used)
		adviseHugePages(a.samples)
	}
}
