//go:build !purego

package card

import (
	"image"

	"golang.org/x/sys/cpu"
)

// The assembly is laid out for these sizes: this fails to compile if they change.
var _ = [1]int{}[(halfCell-4)|(furrowReach-2)]

//go:noescape
func measureCellsAVX2(xx, yy, xy, furrows *float32, pix *uint8, stride, count int)

// measureFast does as many of a row's inner cells as fill registers, to the bits of measureCell, and counts them.
func (t texture) measureFast(half *image.Gray, y int) (count int) {
	if count = (t.xx.Width - 2) &^ 3; !cpu.X86.HasAVX2 || count <= 0 {
		return 0
	}
	_ = half.Pix[((y+1)*halfCell+furrowReach-1)*half.Stride+(1+count)*halfCell+furrowReach-1]
	measureCellsAVX2(&t.xx.Row(y)[1], &t.yy.Row(y)[1], &t.xy.Row(y)[1], &t.furrows.Row(y)[1],
		&half.Pix[(y*half.Stride+1)*halfCell], half.Stride, count)
	return count
}
