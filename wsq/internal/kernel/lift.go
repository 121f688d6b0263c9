package kernel

// Pairs places rows in a slice of samples: pair i starts at First + i*Stride and at Second + i*Stride.
type Pairs struct{ First, Second, Stride int }

func (p Pairs) mustFit(samples []float32, pairs, width int) {
	_, _ = samples[min(p.First, p.Second)], samples[max(p.First, p.Second)+(pairs-1)*p.Stride+width-1]
}

const (
	// Delay is how many rows lie between one that enters Lift and the one that this finishes.
	Delay = 3
	// StateRows is how many rows of padded width Lift needs for its state.
	StateRows = 4
)

// Lift carries four lifting steps down the columns of one or more pairs of rows. The first step changes the first
// row of each pair. Each pair from src pushes a finished one to dst, which may be the same rows less the Delay.
// The state carries the columns on to the next call. What it holds at first reaches only four pairs of dst.
//
// It works on whole vectors, so it may write past the width. It goes from right to
// left, so that where the rows of dst lie end to end, only the last leaves such a trace.
func Lift(samples []float32, dst, src Pairs, pairs, width int, state []float32, steps *[4]float32) {
	width = Padded(width)
	dst.mustFit(samples, pairs, width)
	src.mustFit(samples, pairs, width)
	if state = state[:StateRows*width]; Vector {
		liftAVX2(&samples[0], dst, src, pairs, width, &state[0], steps)
		return
	}
	for x := width - 2; x >= 0; x -= 2 {
		liftTwo(samples[x:], dst, src, pairs, (*[2 * StateRows]float32)(state[StateRows*x:]), steps)
	}
}

// liftTwo takes two columns side by side, since each step must wait for the one before. Of the left column, l0
// to l3 are the latest samples after 0 to 3 steps, and m0 to m3 the next. Those of the right are r and s.
func liftTwo(samples []float32, dst, src Pairs, pairs int, kept *[2 * StateRows]float32, steps *[4]float32) {
	c0, c1, c2, c3 := steps[0], steps[1], steps[2], steps[3]
	l0, l1, l2, l3, r0, r1, r2, r3 := kept[0], kept[1], kept[2], kept[3], kept[4], kept[5], kept[6], kept[7]
	for range pairs {
		first, second := samples[src.First:src.First+2], samples[src.Second:src.Second+2]
		firstOut, secondOut := samples[dst.First:dst.First+2], samples[dst.Second:dst.Second+2]
		m0, s0 := second[0], second[1]
		m1, s1 := first[0]+float32(c0*(l0+m0)), first[1]+float32(c0*(r0+s0))
		m2, s2 := l0+float32(c1*(l1+m1)), r0+float32(c1*(r1+s1))
		m3, s3 := l1+float32(c2*(l2+m2)), r1+float32(c2*(r2+s2))
		firstOut[0], firstOut[1] = l2+float32(c3*(l3+m3)), r2+float32(c3*(r3+s3))
		secondOut[0], secondOut[1] = m3, s3
		l0, l1, l2, l3, r0, r1, r2, r3 = m0, m1, m2, m3, s0, s1, s2, s3
		src.First, src.Second = src.First+src.Stride, src.Second+src.Stride
		dst.First, dst.Second = dst.First+dst.Stride, dst.Second+dst.Stride
	}
	kept[0], kept[1], kept[2], kept[3], kept[4], kept[5], kept[6], kept[7] = l0, l1, l2, l3, r0, r1, r2, r3
}

// AddScaled computes dst[i] += c * src[i].
func AddScaled(dst, src []float32, c float32) {
	if Vector && len(dst) >= Lanes {
		addScaledAVX2(dst, src[:len(dst)], c)
		return
	}
	addScaledPlain(dst, src, c)
}

func addScaledPlain(dst, src []float32, c float32) {
	src = src[:len(dst)]
	for i := range dst {
		dst[i] += float32(c * src[i])
	}
}
