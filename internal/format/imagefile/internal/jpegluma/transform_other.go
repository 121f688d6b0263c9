//go:build !amd64 || purego

package jpegluma

func (b *block) transform(out []uint8, stride int) { b.transformPlain(out, stride) }
