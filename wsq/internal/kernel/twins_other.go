//go:build !amd64 || purego

package kernel

const hasAVX2, hasAVX512 = false, false

// Without assembly, each twin is the plain version.

func liftAVX2(dst, u, v []float32, c float32)             { liftPlain(dst, u, v, c) }
func spillAVX2(dst, src []float32)                        { copy(dst, src) }
func lift4AVX2(rows *[6][]float32, c *[4]float32)         { lift4Plain(rows, c) }
func addScaledAVX2(dst, src []float32, c float32)         { addScaledPlain(dst, src, c) }
func analyzeAVX2(lows, highs, src Line, c *[4]float32)    { analyzePlain(lows, highs, src, c) }
func synthesizeAVX2(dst, lows, highs Line, c *[4]float32) { synthesizePlain(dst, lows, highs, c) }
func levelsAVX2(pixels []uint8) (uint64, uint8, uint8)    { return levelsPlain(pixels) }
func widenAVX2(dst []float32, pixels []uint8, m float32)  { widenPlain(dst, pixels, m) }
func narrowAVX2(pixels []uint8, src []float32, o float32) { narrowPlain(pixels, src, o) }
func momentsAVX2(src []float32) (float64, float64)        { return momentsPlain(src) }

func quantizeAVX2(indices []int32, masks []uint64, src []float32, limit, scale float32) {
	quantizePlain(indices, masks, src, limit, scale)
}

func lift4AVX512(rows *[6][]float32, c *[4]float32)         { lift4Plain(rows, c) }
func analyzeAVX512(lows, highs, src Line, c *[4]float32)    { analyzePlain(lows, highs, src, c) }
func synthesizeAVX512(dst, lows, highs Line, c *[4]float32) { synthesizePlain(dst, lows, highs, c) }
