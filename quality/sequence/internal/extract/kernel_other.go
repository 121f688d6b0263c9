//go:build !amd64 || purego

package extract

func correlate(f *filter, pixels []int16, stride int) (re, im int32) {
	return correlatePlain(f, pixels, stride)
}

func smooth(out, before, here, after []float32) { smoothPlain(out, before, here, after) }
