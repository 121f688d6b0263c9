//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2

//go:noescape
func liftAVX2(samples *float32, dst, src Pairs, pairs, width int, state *float32, steps *[4]float32)

//go:noescape
func transposeAVX2(samples *float32, dst, src Tiles, tiles int)

//go:noescape
func addScaledAVX2(dst, src []float32, c float32)

//go:noescape
func levelsAVX2(pixels []uint8) (sum uint64, least, greatest uint8)

//go:noescape
func widenAVX2(columns *float32, pixels *uint8, stride, width int, mean float32)

//go:noescape
func narrowAVX2(pixels *uint8, stride, width int, columns *float32, offset float32)

//go:noescape
func momentsAVX2(src *float32, stride, width, height int) (sum, squares float64)

//go:noescape
func markAVX2(masks []uint64, src []float32, limit float32)
