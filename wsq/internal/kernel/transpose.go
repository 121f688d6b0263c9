package kernel

// Tiles places squares of Lanes by Lanes samples in a slice: row y of tile i starts at At + i*Step + y*Stride.
type Tiles struct{ At, Step, Stride int }

func (t Tiles) mustFit(samples []float32, tiles int) {
	_, _ = samples[t.At], samples[t.At+(tiles-1)*t.Step+(Lanes-1)*t.Stride+Lanes-1]
}

// Transpose copies one or more tiles with their axes exchanged. It starts with the last
// tile, so that where the rows of dst lie end to end, a ragged end is written over.
func Transpose(samples []float32, dst, src Tiles, tiles int) {
	dst.mustFit(samples, tiles)
	src.mustFit(samples, tiles)
	dst.At, src.At = dst.At+(tiles-1)*dst.Step, src.At+(tiles-1)*src.Step
	if Vector {
		transposeAVX2(&samples[0], dst, src, tiles)
		return
	}
	for range tiles {
		row := func(y int) *[Lanes]float32 { return (*[Lanes]float32)(samples[src.At+y*src.Stride:]) }
		r0, r1, r2, r3, r4, r5, r6, r7 := row(0), row(1), row(2), row(3), row(4), row(5), row(6), row(7)
		for x := range Lanes {
			out := (*[Lanes]float32)(samples[dst.At+x*dst.Stride:])
			out[0], out[1], out[2], out[3] = r0[x], r1[x], r2[x], r3[x]
			out[4], out[5], out[6], out[7] = r4[x], r5[x], r6[x], r7[x]
		}
		dst.At, src.At = dst.At-dst.Step, src.At-src.Step
	}
}
