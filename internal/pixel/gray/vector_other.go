//go:build !amd64 || purego

package gray

func halveFast(_, _, _ []uint8) int                                  { return 0 }
func sumColumnsFast([]uint32, []uint8, int, int) int                 { return 0 }
func (Kernel) sampleFast(_, _ []uint8, _, _ int64) int               { return 0 }
func transposeFast(_, _ Plane, _, _ int) (doneWidth, doneHeight int) { return 0, 0 }
func boxMeansFast(_, _ []uint8, _, _ int) int                        { return 0 }
func raiseToDipFast(_, _, _, _ []uint8) int                          { return 0 }
