package extract

// The two loops that extraction spends most time in. Each has a twin in assembly that gives the same bits.

// correlatePlain returns the sums of f's real and of its imaginary taps times the pixels under them.
func correlatePlain(f *filter, pixels []int16, stride int) (re, im int32) {
	for y := range f {
		taps, row := &f[y], (*[filterWidth]int16)(pixels[y*stride:])
		for x, pixel := range row {
			re, im = re+int32(taps.re[x])*int32(pixel), im+int32(taps.im[x])*int32(pixel)
		}
	}
	return re, im
}

// smoothPlain fills out with the mean of three runs of values, the middle one counting twice.
func smoothPlain(out, before, here, after []float32) {
	before, here, after = before[:len(out)], here[:len(out)], after[:len(out)]
	for i := range out {
		out[i] = (before[i] + here[i] + here[i] + after[i]) * 0.25
	}
}
