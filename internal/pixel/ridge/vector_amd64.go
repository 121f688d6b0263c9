//go:build !purego

package ridge

import "golang.org/x/sys/cpu"

// The two loops that the analysis spends most time in. Each gives the same bits as its plain twin.

var useVectors = cpu.X86.HasAVX2

// The assembly is laid out for these sizes: this fails to compile if they change.
var _ = [1]int{}[(halfCell-6)|(profileLength-40)|(profileLines-6)|(slopeSpan-4)|(firstLag-4)]

type cellSums struct {
	gradient
	levels            int32
	darkest, lightest uint8
}

//go:noescape
func sumCellAVX2(sums *cellSums, pix *uint8, stride int)

//go:noescape
func readSlopesAVX2(s *slopes, center *uint8, offsets *stencil)

func measureCell(pix []uint8, stride int) (Tone, gradient) {
	if !useVectors {
		return measureCellPlain(pix, stride)
	}
	var sums cellSums
	_ = pix[halfCell*stride+halfCell+bandSlack]
	sumCellAVX2(&sums, &pix[0], stride)
	return Tone{sums.darkest, uint8(sums.levels / (halfCell * halfCell)), sums.lightest}, sums.gradient
}

// read takes the profile around a pixel, which must lie stencilReach inside the image.
func (s *slopes) read(pix []uint8, center int, offsets *stencil) {
	if !useVectors {
		s.readPlain(pix, center, offsets)
		return
	}
	readSlopesAVX2(s, &pix[center], offsets)
	s.known = len(s.products)
}
