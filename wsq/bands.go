package wsq

import (
	"errors"

	"livescan/wsq/internal/entropy"
	"livescan/wsq/internal/wavelet"
)

// prepareBands checks that the file was whole, and points each coded subband at its tokens.
func (d *decoder) prepareBands() error {
	switch {
	case d.frame.width == 0:
		return errFrame
	case !d.bank.Valid():
		return errFilters
	case !d.hasBins:
		return errBins
	}
	d.synthesis.Reset(d.frame.width, d.frame.height)
	starts, err := d.locateBands()
	if errors.Is(err, errTooLittle) && d.completeShortBlocks() {
		starts, err = d.locateBands()
	}
	if errors.Is(err, errTooLittle) && d.lacksThirdBlock() {
		if !d.coarse {
			return ErrNoThirdBlock
		}
		d.tokens = entropy.AppendRun(d.tokens, d.codedLen(blockStarts[2], wavelet.Bands))
		starts, err = d.locateBands()
	}
	if err != nil {
		return err
	}
	for k, start := range starts {
		if d.Coded(k) {
			scale := d.frame.scale * d.synthesis.Scale(k, &d.bank)
			width, zero := scale*d.bins.width[k], scale*d.bins.zero[k]
			d.bands[k].Reset(start, width, zero/2-d.bins.center*width)
		}
	}
	return nil
}

// locateBands finds where each subband starts. The tokens must fill the coded ones exactly.
func (d *decoder) locateBands() (starts [wavelet.Bands]entropy.Cursor, err error) {
	cursor := entropy.NewCursor(d.tokens)
	for k := range starts {
		if starts[k] = cursor; !cursor.Skip(d.codedLen(k, k+1)) {
			return starts, errTooLittle
		}
	}
	if !cursor.AtEnd() {
		return starts, errTooMuch
	}
	return starts, nil
}

// codedLen returns the number of coefficients in the coded subbands from first up to end.
func (d *decoder) codedLen(first, end int) (n int) {
	for k := first; k < end; k++ {
		if d.Coded(k) {
			n += d.synthesis.Bands[k].Len()
		}
	}
	return n
}

// completeShortBlocks recognizes the files of one faulty encoder, which takes
// each block's length for its end: every block lacks as many coefficients as
// belong before it. Other decoders read such a file with zeros after its data,
// so this one shows what they show. Chance damage never fits the pattern.
func (d *decoder) completeShortBlocks() bool {
	if d.blocks != len(d.blockEnds) {
		return false
	}
	start, missing := 0, 0
	for i, end := range d.blockEnds {
		before := d.codedLen(0, blockStarts[i])
		if entropy.Count(d.tokens[start:end]) != d.codedLen(blockStarts[i], blockStarts[i+1])-before {
			return false
		}
		start, missing = end, missing+before
	}
	d.tokens = entropy.AppendRun(d.tokens, missing)
	return true
}

// lacksThirdBlock reports whether the tokens end exactly where the third block should begin. If the second
// and third blocks are of one length, nothing tells which of them is missing.
func (d *decoder) lacksThirdBlock() bool {
	second, third := d.codedLen(blockStarts[1], blockStarts[2]), d.codedLen(blockStarts[2], wavelet.Bands)
	return second != third && entropy.Count(d.tokens) == d.codedLen(0, blockStarts[2])
}

// Coded implements wavelet.Source.
func (d *decoder) Coded(band int) bool { return d.bins.width[band] != 0 }

// Rows implements wavelet.Source.
func (d *decoder) Rows(band int, dst []float32) { d.bands[band].Row(dst) }
