//go:build !amd64 || purego

package kernel

const hasAVX2 = false

// Without assembly, Vector stays false and none of these is called.

func liftAVX2(*float32, Pairs, Pairs, int, int, *float32, *[4]float32) { panic("unreachable") }
func transposeAVX2(*float32, Tiles, Tiles, int)                        { panic("unreachable") }
func addScaledAVX2(_, _ []float32, _ float32)                          { panic("unreachable") }
func levelsAVX2([]uint8) (uint64, uint8, uint8)                        { panic("unreachable") }
func widenAVX2(*float32, *uint8, int, int, float32)                    { panic("unreachable") }
func narrowAVX2(*uint8, int, int, *float32, float32)                   { panic("unreachable") }
func momentsAVX2(*float32, int, int, int) (float64, float64)           { panic("unreachable") }
func markAVX2([]uint64, []float32, float32)                            { panic("unreachable") }
