//go:build !amd64 || purego

package kernel

const hasAVX2 = false

// Without assembly, Vector stays false and none of these is called.

func liftAVX2(*float32, Pairs, Pairs, int, int, *float32, *[4]float32) { panic(noTwin) }
func transposeAVX2(*float32, Tiles, Tiles, int)                        { panic(noTwin) }
func addScaledAVX2(_, _ []float32, _ float32)                          { panic(noTwin) }
func levelsAVX2([]uint8) (uint64, uint8, uint8)                        { panic(noTwin) }
func widenAVX2(*float32, *uint8, int, int, float32)                    { panic(noTwin) }
func narrowAVX2(*uint8, int, int, *float32, float32)                   { panic(noTwin) }
func momentsAVX2(*float32, int, int, int) (float64, float64)           { panic(noTwin) }
func markAVX2([]uint64, []float32, float32)                            { panic(noTwin) }

const noTwin = "kernel: this build has no assembly"
