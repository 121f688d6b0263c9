//go:build !amd64 || purego

package jpegluma

func (b *block) transform(out []uint8, stride int, steps *[64]float32) {
	b.transformPlain(out, stride, steps)
}
