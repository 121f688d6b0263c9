//go:build !linux

package wavelet

func adviseHugePages([]float32) {}
