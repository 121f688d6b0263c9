//go:build !purego

package gray

import "golang.org/x/sys/cpu"

// Each function here does as much of its plain twin's work as fills whole registers, to the same bits,
// and returns how much that was.

var useVectors = cpu.X86.HasAVX2

// The assembly has these constants written out: this fails to compile if they change.
var _ = [1]int{}[(phases-64)|(weightBits-14)|(fractionBits-32)]

//go:noescape
func halveAVX2(out, upper, lower *uint8, count int)

//go:noescape
func sumColumnsAVX2(sums *uint32, pix *uint8, stride, rows, count int)

//go:noescape
func sampleAVX2(out *uint8, count int, line *uint8, groups *tapGroup, groupCount int, position, advance int64,
	bias int32)

//go:noescape
func transposeAVX2(to *uint8, toStride int, from *uint8, fromStride, count int)

//go:noescape
func boxMeansAVX2(out, row *uint8, span, share, count int)

//go:noescape
func raiseToDipAVX2(out, above, row, below *uint8, count int)

// whole returns how much of count fills registers of so many lanes.
func whole(count, lanes int) int {
	if !useVectors || count < 0 {
		return 0
	}
	return count &^ (lanes - 1)
}

func halveFast(out, upper, lower []uint8) int {
	done := whole(len(out), 16)
	if done > 0 {
		_, _ = upper[2*done-1], lower[2*done-1]
		halveAVX2(&out[0], &upper[0], &lower[0], done)
	}
	return done
}

func sumColumnsFast(sums []uint32, pix []uint8, stride, rows int) int {
	done := whole(len(sums), 16)
	if done > 0 {
		_ = pix[(rows-1)*stride+done-1]
		sumColumnsAVX2(&sums[0], &pix[0], stride, rows, done)
	}
	return done
}

func (k Kernel) sampleFast(out, line []uint8, position, advance int64) int {
	last := int64(len(line)-groupTaps-k.groups[len(k.groups)-1].first) << fractionBits
	if position < 0 || position > last || advance <= 0 {
		return 0
	}
	done := whole(int(min(int64(len(out)), (last-position)/advance+1)), 8)
	if done > 0 {
		sampleAVX2(&out[0], done, &line[0], &k.groups[0], len(k.groups), position, advance, k.bias)
	}
	return done
}

func transposeFast(to, from Plane, width, height int) (doneWidth, doneHeight int) {
	width, height = whole(width, 8), whole(height, 8)
	if width == 0 || height == 0 {
		return 0, 0
	}
	to.mustHold(height, width)
	from.mustHold(width, height)
	for y := 0; y < height; y += 8 {
		transposeAVX2(&to.Pix[to.At+y], to.Stride, &from.Pix[from.At+y*from.Stride], from.Stride, width)
	}
	return width, height
}

func (p Plane) mustHold(width, height int) {
	_, _ = p.Pix[p.At:][width-1], p.Pix[p.At+(height-1)*p.Stride:][width-1]
}

func boxMeansFast(out, row []uint8, span, share int) int {
	const widestSpan = 257 // whose sum fits 16 bits
	done := whole(len(out), 16)
	if done == 0 || span < 2 || span > widestSpan {
		return 0
	}
	_ = row[done+span-2]
	boxMeansAVX2(&out[0], &row[0], span, share, done)
	return done
}

func raiseToDipFast(out, above, row, below []uint8) int {
	done := whole(len(out), 32)
	if done > 0 {
		_, _, _ = above[done-1], row[done-1], below[done-1]
		raiseToDipAVX2(&out[0], &above[0], &row[0], &below[0], done)
	}
	return done
}
