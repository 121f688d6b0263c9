package iqs

import (
	"cmp"
	"errors"
	"image"
	"math"

	"livescan/internal/pixel/quantile"
)

// Response is the figures of the linearity test.
type Response struct {
	// MaxDeviation is the most that a patch lies from the line, in gray levels.
	MaxDeviation   float64 `json:"max_deviation"`
	DeviationLimit float64 `json:"deviation_limit"`
	// The line gives the level Intercept + Slope × reflectance.
	Slope     float64      `json:"slope"`
	Intercept float64      `json:"intercept"`
	Patches   []PatchLevel `json:"patches"`
}

// PatchLevel is how the scanner read one gray patch.
type PatchLevel struct {
	Reflectance float64 `json:"reflectance"`
	Level       float64 `json:"level"`
	Deviation   float64 `json:"deviation"`
}

// Linearity measures how far the target's gray patches lie from a straight line (Appendix C 1.2.5).
func Linearity(scan Scan, target *Target, corners Corners, limits *Limits) (Result, error) {
	c, err := calibrate(scan, target, corners, limits)
	if err != nil {
		return Result{}, err
	}
	r := c.begin(TestLinearity)
	r.Response = &Response{
		DeviationLimit: c.limits.Linearity.Deviation, Slope: round(c.line.slope(), 3),
		Intercept: round(c.line.intercept(), 3),
	}
	worst, small := 0, false
	for i, patch := range target.Patches {
		deviation := round(c.levels[i]-c.line.intercept()-c.line.slope()*patch.Reflectance, 2)
		r.Patches = append(r.Patches, PatchLevel{patch.Reflectance, round(c.levels[i], 2), deviation})
		if math.Abs(deviation) > r.MaxDeviation {
			worst, r.MaxDeviation = i, math.Abs(deviation)
		}
		small = small || min(patch.W, patch.H) < fieldInches*mmPerInch
	}
	r.summarize("The gray patches lie within %.2f levels of a straight line; %g is allowed.", r.MaxDeviation,
		r.DeviationLimit)
	if r.MaxDeviation > r.DeviationLimit {
		r.fail("linearity", "Gray patch %d lies %.2f levels from the straight line; the limit is %g. "+
			"Set the scanner's gamma to 1 and turn off automatic contrast; otherwise have it calibrated.",
			worst+1, r.MaxDeviation, r.DeviationLimit)
	}
	if small {
		r.warn("small-patches", "The gray patches are smaller than the quarter inch that the procedure averages. "+
			"Use a larger target for a formal test.")
	}
	return r, nil
}

// calibration is a sine target found in a scan, and the line from its reflectances to gray levels.
type calibration struct {
	img       *image.Gray
	placement placement
	limits    *Limits
	levels    []float64
	line      regression
	// roughness is the usual standard deviation within a patch.
	roughness float64
}

// calibrate reads the patches. Where nothing gives the scale, it is that of Appendix C's two at which they show.
func calibrate(scan Scan, target *Target, corners Corners, chosen *Limits) (*calibration, error) {
	if chosen != nil || scan.statedPPI() != 0 || len(corners) > 1 {
		return calibrateAt(cmp.Or(scan.statedPPI(), limitsFor(chosen, 0).PPI), scan.Gray, target, corners, chosen)
	}
	standard, err := calibrateAt(limitsFor(nil, 0).PPI, scan.Gray, target, corners, nil)
	fine, fineErr := calibrateAt(limitsFor(nil, math.Inf(1)).PPI, scan.Gray, target, corners, nil)
	if fineErr == nil && (err != nil || fine.roughness <= roughRatio*standard.roughness+roughLevels &&
		fine.spread() > standard.spread()) {
		return fine, nil
	}
	return standard, err
}

// spread is how much the patches' levels follow their reflectances. Patches read at the wrong scale
// repeat or miss levels.
func (c *calibration) spread() float64 { return c.line.covariance() * c.line.correlation() }

func calibrateAt(ppi float64, img *image.Gray, target *Target, corners Corners, chosen *Limits) (*calibration, error) {
	p, err := corners.place(target, ppi)
	if err != nil {
		return nil, err
	}
	c := &calibration{img: img, placement: p, limits: limitsFor(chosen, p.pixelsPerMM()*mmPerInch)}
	var variances []float64
	for _, patch := range target.Patches {
		box := patch.inner(patchRim)
		if err := p.reaches(img, box); err != nil {
			return nil, err
		}
		var m moments
		p.visit(img, box, func(_, _, level float64) { m.add(level) })
		c.levels, variances = append(c.levels, m.mean()), append(variances, m.variance())
		c.line.add(patch.Reflectance, m.mean())
	}
	c.roughness = math.Sqrt(quantile.Median(variances))
	if !(c.line.correlation() >= minCorrelation) || c.line.y.variance() < 1 {
		return nil, errors.New("The gray patches are not where the target file puts them. " +
			"Give the target's corners in the image, and check that the file is this target's.")
	}
	return c, nil
}

func (c *calibration) reflectance(level float64) float64 {
	return (level - c.line.intercept()) / c.line.slope()
}

// begin starts a result with what weakens the calibration.
func (c *calibration) begin(test Test) Result {
	r := newResult(test, c.limits)
	if len(c.levels) < standardPatches {
		r.warn("few-patches",
			"The target has %d gray patches where the procedure uses %d. Use a full target for a formal test.",
			len(c.levels), standardPatches)
	}
	for _, level := range c.levels {
		if level < 1 || level > math.MaxUint8-1 {
			r.warn("saturated", "A gray patch reads as pure black or pure white. "+
				"Lower the scanner's contrast and scan the target again.")
			break
		}
	}
	return r
}
