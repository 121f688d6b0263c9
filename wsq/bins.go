package wsq

import (
	"math"

	"livescan/wsq/internal/kernel"
	"livescan/wsq/internal/wavelet"
)

// The constants of the standard's encoder number two.
const (
	sampleRange  = 128   // normalized pixels lie within this distance of zero
	binCenter    = 0.44  // C
	zeroBinRatio = 1.2   // Z / Q
	loading      = 2.5   // the bins of a subband span this many standard deviations either way
	minVariance  = 1.01  // a subband below it is not coded
	blankCenter  = 20000 // where the coarse subbands' central variances sum to less, whole subbands are measured
	coarseBands  = 4
)

// fineWeights is the standard's A for the last eight sent subbands; it is 1 for the others.
var fineWeights = [...]float64{1.32, 1.08, 1.42, 1.08, 1.32, 1.42, 1.08, 1.08}

// Bounds that only images unlike any print reach, such as a smooth ramp.
const (
	maxIndex    = 32000 // NBIS's decoder keeps an index in 16 signed bits
	maxBinWidth = 50000 // the zero bin's width must fit 16 bits
)

// perBand holds a number for each sent subband.
type perBand [wavelet.SentBands]float64

// choose sets the widths that bring the image near bitrate. The samples are still to be divided by scale.
func (b *bins) choose(a *wavelet.Analysis, scale, bitrate float64) {
	variances := measureVariances(a, scale)
	relative := relativeWidths(&variances)
	divisor := allocate(&a.Tree, &variances, relative, bitrate)
	*b = bins{center: binCenter}
	for k := range relative {
		if relative[k] == 0 {
			continue
		}
		band, width := a.Bands[k], min(relative[k]/divisor, maxBinWidth)
		// No filter pass doubles a sample, so the search for the peak is rarely needed.
		if bound := math.Ldexp(sampleRange, 2*band.Depth); bound/width > maxIndex {
			width = max(width, peak(a.Samples[k])*band.Gain()/scale/maxIndex)
		}
		b.width[k], b.zero[k] = width, zeroBinRatio*width
	}
}

func peak(samples []float32) float64 {
	var largest float64
	for _, sample := range samples {
		if size := math.Abs(float64(sample)); size > largest {
			largest = size
		}
	}
	return largest
}

func measureVariances(a *wavelet.Analysis, scale float64) (variances perBand) {
	measure := func(k int, whole bool) float64 {
		gain := a.Bands[k].Gain() / scale
		return gain * gain * variance(a.Samples[k], a.Bands[k], whole)
	}
	var coarse float64
	for k := range coarseBands {
		coarse += measure(k, false)
	}
	for k := range variances {
		variances[k] = measure(k, coarse < blankCenter)
	}
	return variances
}

// variance measures the whole subband, or the standard's window on its center.
func variance(samples []float32, band wavelet.Band, whole bool) float64 {
	left, top, width, height := band.Width/8, 9*band.Height/32, 3*band.Width/4, 7*band.Height/16
	if whole {
		left, top, width, height = 0, 0, band.Len(), 1
	}
	sum, squares := kernel.Moments(samples[top*band.Width+left:], band.Width, width, height)
	n := float64(width * height)
	return (squares - sum*sum/n) / (n - 1)
}

// relativeWidths returns the bin widths up to a common divisor; 0 for a subband that is not coded.
func relativeWidths(variances *perBand) (relative perBand) {
	const firstFine = len(relative) - len(fineWeights)
	for k, v := range variances {
		switch {
		case v < minVariance:
		case k < coarseBands:
			relative[k] = 1
		case k < firstFine:
			relative[k] = 10 / math.Log(v)
		default:
			relative[k] = 10 / (fineWeights[k-firstFine] * math.Log(v))
		}
	}
	return relative
}

// allocate returns the divisor of the relative widths that spends bitrate. A
// subband whose bins come out wider than its samples spread takes no bits, so
// it leaves the sum, and the others share the rate again.
func allocate(tree *wavelet.Tree, variances *perBand, relative perBand, bitrate float64) (divisor float64) {
	for again := true; again; {
		var area, logSpread float64
		for k, width := range relative {
			if width != 0 {
				share := math.Ldexp(1, -2*tree.Bands[k].Depth)
				area += share
				logSpread += share * math.Log(math.Sqrt(variances[k])/width)
			}
		}
		if area == 0 {
			break
		}
		divisor = math.Exp2(bitrate/area-1) * math.Exp(-logSpread/area) / loading
		again = false
		for k, width := range relative {
			if width != 0 && width/divisor >= 2*loading*math.Sqrt(variances[k]) {
				relative[k], again = 0, true
			}
		}
	}
	return divisor
}
