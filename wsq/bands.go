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
	d.synthesis.Tree.Reset(d.frame.width, d.frame.height)
	starts, err := d.locateBands()
	if errors.Is(err, errTooLittle) && d.completeFinestBands() {
		starts, err = d.locateBands()
	}
	if err != nil {
		return err
	}
	d.synthesis.Reset(d.frame.width, d.frame.height, &d.bank, d)
	for k, start := range starts {
		if d.Coded(k) {
			scale := d.frame.scale * d.synthesis.Scale(k)
			width, zero := scale*d.bins.width[k], scale*d.bins.zero[k]
			d.bands[k].Reset(start, width, zero/2-d.bins.centre*width)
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

// completeFinestBands makes up for an encoder in use that stops before its last
// subbands, which NBIS accepts: they become zeros. It does so only for a file that
// does not look damaged: the earlier blocks fill the coarser subbands exactly, and
// the last block ends in a long run of zeros, at least a whole subband early.
func (d *decoder) completeFinestBands() bool {
	firstFine := blockStarts[len(blockStarts)-2]
	coarse, _ := entropy.Count(d.tokens[:d.lastBlock])
	fine, endsInLongRun := entropy.Count(d.tokens[d.lastBlock:])
	missing := d.codedLen(firstFine, wavelet.Bands) - fine
	if coarse == 0 || coarse != d.codedLen(0, firstFine) || !endsInLongRun || missing < d.synthesis.Bands[firstFine].Len() {
		return false
	}
	d.tokens = entropy.AppendRun(d.tokens, missing)
	return true
}

// Coded implements wavelet.Source.
func (d *decoder) Coded(band int) bool { return d.bins.width[band] != 0 }

// Row implements wavelet.Source.
func (d *decoder) Row(band int, dst []float32) { d.bands[band].Row(dst) }
