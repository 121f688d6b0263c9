package wavelet

import "livescan/wsq/internal/kernel"

// batchSamples is about how many samples are asked of the source at a time. Most
// subbands are so narrow that asking for a row would cost more than filling it.
const batchSamples = 1024

// batch holds a few rows of a subband end to end, so that each lies in the margin of the one before.
type batch struct {
	rows    kernel.Line
	at, end int // in the rows' samples
	// covered is the start of the next row, which the mirrored end of the last one may have replaced.
	covered [kernel.Mirrored]float32
}

func (b *batch) carve(a *arena, band Band) {
	b.rows = a.line(band.Width * min(max(batchSamples/band.Width, 1), band.Height))
}

// next returns the first of the rows that the subband has left.
func (b *batch) next(source Source, band, width, left int) kernel.Line {
	if b.at == b.end {
		b.at, b.end = 0, min(b.rows.Len(), left*width)
		source.Rows(band, b.rows.Samples()[:b.end])
	} else {
		*(*[kernel.Mirrored]float32)(b.rows[kernel.Margin+b.at:]) = b.covered
	}
	line := b.rows[b.at:][:width+2*kernel.Margin]
	b.at += width
	b.covered = [kernel.Mirrored]float32(line[kernel.Margin+width:])
	return line
}
