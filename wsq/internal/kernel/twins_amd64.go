//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var (
	hasAVX2 = cpu.X86.HasAVX2
	// The processors from before VBMI2 slow their clock for wide vectors.
	hasAVX512 = cpu.X86.HasAVX512F && cpu.X86.HasAVX512VBMI2
)

//go:noescape
func liftAVX2(dst, u, v []float32, c float32)

//go:noescape
func spillAVX2(dst, src []float32)

//go:noescape
func lift4AVX2(rows *[6][]float32, c *[4]float32)

//go:noescape
func addScaledAVX2(dst, src []float32, c float32)

//go:noescape
func analyzeAVX2(lows, highs, src Line, c *[4]float32)

//go:noescape
func synthesizeAVX2(dst, lows, highs Line, c *[4]float32)

//go:noescape
func levelsAVX2(pixels []uint8) (sum uint64, least, greatest uint8)

//go:noescape
func widenAVX2(dst []float32, pixels []uint8, mean float32)

//go:noescape
func narrowAVX2(pixels []uint8, src []float32, offset float32)

//go:noescape
func momentsAVX2(src []float32) (sum, squares float64)

//go:noescape
func quantizeAVX2(indices []int32, masks []uint64, src []float32, limit, scale float32)

//go:noescape
func lift4AVX512(rows *[6][]float32, c *[4]float32)

//go:noescape
func analyzeAVX512(lows, highs, src Line, c *[4]float32)

//go:noescape
func synthesizeAVX512(dst, lows, highs Line, c *[4]float32)
