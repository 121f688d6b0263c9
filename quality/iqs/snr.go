package iqs

import (
	"image"
	"math"

	"livescan/internal/pixel/quantile"
)

// Noise is the figures of the signal-to-noise test: those of the field that decides it.
type Noise struct {
	WhiteSNR float64 `json:"white_snr"`
	BlackSNR float64 `json:"black_snr"`
	// WhiteLevel and BlackLevel are the targets' usual gray levels.
	WhiteLevel float64 `json:"white_level"`
	BlackLevel float64 `json:"black_level"`
}

// SNR measures signal-to-noise (Appendix C 1.2.3) in quarter-inch fields all over the images.
func SNR(white, black Scan, limits *Limits) (Result, error) {
	f, err := newFlats(white, black, limits)
	if err != nil {
		return Result{}, err
	}
	whites, blacks := cleanFields(f.white, f.side), cleanFields(f.black, f.side)
	var whiteLevels, blackLevels, whiteRatios, blackRatios []float64
	for i, w := range whites {
		b := blacks[i]
		whiteLevels, blackLevels = append(whiteLevels, w.level), append(blackLevels, b.level)
		whiteRatios, blackRatios = append(whiteRatios, w.ratio(w.level-b.level)),
			append(blackRatios, b.ratio(w.level-b.level))
	}
	limit := f.limits.SNR
	r := f.begin(TestSNR)
	r.Noise = &Noise{
		WhiteSNR:   decidingRatio(whiteRatios, limit.Share, f.side),
		BlackSNR:   decidingRatio(blackRatios, limit.Share, f.side),
		WhiteLevel: round(quantile.Median(whiteLevels), 1), BlackLevel: round(quantile.Median(blackLevels), 1),
	}
	r.summarize("Signal-to-noise is %.1f on white and %.1f on black; %g is needed.", r.WhiteSNR,
		r.BlackSNR, limit.Floor)
	if r.WhiteSNR < limit.Floor {
		r.fail("snr-white", "The white image is too noisy: %.1f, where %g is needed. "+
			"Clean the glass and the target and try again; if it still fails, have the scanner serviced.",
			r.WhiteSNR, limit.Floor)
	}
	if r.BlackSNR < limit.Floor {
		r.fail("snr-black", "The black image is too noisy: %.1f, where %g is needed. "+
			"Shield the scanner from room light and try again; if it still fails, have it serviced.",
			r.BlackSNR, limit.Floor)
	}
	if max(r.WhiteSNR, r.BlackSNR) >= maxSNR {
		r.warn("no-noise", "An image has no noise at all, which no sensor gives. "+
			"Turn off any smoothing or clean-up in the scanner's software.")
	}
	return r, nil
}

// field is the test population of one quarter-inch field.
type field struct{ level, deviation float64 }

func (f field) ratio(signal float64) float64 {
	return min(maxSNR, max(0, signal)/(f.deviation+epsilon))
}

// cleanFields measures a field at every step of one sub-area.
func cleanFields(img *image.Gray, side int) []field {
	split := min(subAreas, side/minFlatSide)
	sub := side / split
	xs, ys := places(img.Rect.Dx(), sub, sub), places(img.Rect.Dy(), sub, sub)
	cells := make([]moments, 0, len(xs)*len(ys))
	for _, y := range ys {
		for _, x := range xs {
			cells = append(cells, momentsOf(img, image.Rect(x, y, x+sub, y+sub)))
		}
	}
	var fields []field
	for top := range len(ys) - split + 1 {
		for left := range len(xs) - split + 1 {
			var parts []moments
			for row := top; row < top+split; row++ {
				parts = append(parts, cells[row*len(xs)+left:][:split]...)
			}
			fields = append(fields, avoidBlemishes(parts))
		}
	}
	return fields
}

// avoidBlemishes pools a field's sub-areas without those that hold dust or a scratch, as the procedure asks.
func avoidBlemishes(parts []moments) field {
	variances := make([]float64, len(parts))
	for i, part := range parts {
		variances[i] = part.variance()
	}
	most := quantile.Of(variances, cleanQuantile) * blemishRatio * blemishRatio
	var level, variance moments
	for i, part := range parts {
		if variances[i] <= most {
			level.add(part.mean())
			variance.add(variances[i])
		}
	}
	return field{level.mean(), math.Sqrt(variance.mean())}
}

// decidingRatio returns the ratio that share of the fields reach. Where the fields differ
// only by chance it is their median, so that a larger image does not score lower.
func decidingRatio(ratios []float64, share float64, side int) float64 {
	usual, low := quantile.Median(ratios), quantile.Of(ratios, 1-share)
	standardError := usual / math.Sqrt(2*float64(side*side))
	if usual-low <= chanceErrors*standardError {
		return round(usual, 1)
	}
	return round(low, 1)
}
