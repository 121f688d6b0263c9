package iqs

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"livescan/internal/pixel/quantile"
	"livescan/internal/sys/message"
)

// Sharpness is the figures of the MTF test.
type Sharpness struct {
	// MTF has a point for each of the target's patterns, in their order.
	MTF     []MTFPoint `json:"mtf"`
	Floors  []MTFFloor `json:"floors"`
	Ceiling float64    `json:"ceiling"`
}

// MTFPoint is the modulation transfer at one frequency.
type MTFPoint struct {
	CyclesPerMM float64 `json:"cycles_per_mm"`
	Value       float64 `json:"value"`
	// Floor is 0 at a frequency that the limits do not name, which is not judged.
	Floor float64 `json:"floor,omitempty"`
	OK    bool    `json:"ok"`
}

// MTF measures the modulation transfer function on the target's sine patterns (Appendix C 1.2.2).
func MTF(scan Scan, target *Target, corners Corners, limits *Limits) (Result, error) {
	if len(target.Patterns) == 0 {
		return Result{},
			errors.New("The target file has no \"patterns\". Add the sine patterns from the target's data sheet.")
	}
	c, err := calibrate(scan, target, corners, limits)
	if err != nil {
		return Result{}, err
	}
	patterns := slices.Clone(target.Patterns)
	for i := range patterns {
		patterns[i].Box = patterns[i].inner(patternRim)
		if err := c.placement.reaches(c.img, patterns[i].Box); err != nil {
			return Result{}, err
		}
	}
	r := c.begin(TestMTFAcross)
	if c.placement.turned() {
		r.Test = TestMTFDown
	}
	r.Sharpness = &Sharpness{Floors: c.limits.MTF.Floors, Ceiling: c.limits.MTF.Ceiling}
	shear := c.findShear(patterns)
	profiles := make([]profile, len(patterns))
	for i, pattern := range patterns {
		profiles[i] = c.averageAlongBars(pattern, shear)
	}
	stretch := findStretch(profiles)
	for i, pattern := range patterns {
		value := quantile.Median(c.sampleModulations(profiles[i], stretch)) / pattern.Modulation
		r.MTF = append(r.MTF, MTFPoint{CyclesPerMM: pattern.CyclesPerMM, Value: round(value, 3), OK: true})
	}
	return r, r.judgeMTF()
}

// sampleModulations returns (peak - valley) / (peak + valley), in reflectance, at each period of a pattern.
func (c *calibration) sampleModulations(p profile, stretch float64) []float64 {
	var samples []float64
	for window := range p.windows() {
		low, high := window.fit(stretch, harmonics).extremes()
		valley, peak := c.reflectance(low), c.reflectance(high)
		samples = append(samples, (peak-valley)/max(peak+valley, minModulation))
	}
	return samples
}

func (r *Result) judgeMTF() error {
	var judged tally
	var missing []string
	for _, limit := range r.Floors {
		before := judged.cases
		for i := range r.MTF {
			if point := &r.MTF[i]; math.Abs(point.CyclesPerMM/limit.CyclesPerMM-1) <= sameFrequency {
				r.judgePoint(point, limit.Floor)
				judged.count(!point.OK)
			}
		}
		if judged.cases == before && !limit.Optional {
			missing = append(missing, fmt.Sprint(limit.CyclesPerMM))
		}
	}
	if judged.cases == 0 {
		return message.Errorf("The target has none of the frequencies that are tested: %s cycles/mm. "+
			"Check \"cycles_per_mm\" in the target file.", strings.Join(missing, ", "))
	}
	if len(missing) > 0 {
		r.warn("mtf-incomplete", "The target has no pattern at %s cycles/mm, so the test is incomplete. "+
			"Use a full target for a formal test.", strings.Join(missing, ", "))
	}
	r.summarize("%d of %d patterns are within their limits.", judged.cases-judged.failed, judged.cases)
	return nil
}

func (r *Result) judgePoint(point *MTFPoint, floor float64) {
	point.Floor = floor
	switch {
	case point.Value < floor:
		point.OK = false
		r.fail("mtf-low", "The MTF at %g cycles/mm is %.3f, below %.3f: the image is blurred. "+
			"Clean the glass and lay the target flat; otherwise have the focus checked.", point.CyclesPerMM,
			point.Value, floor)
	case point.Value > r.Ceiling+ceilingAllowance+epsilon:
		point.OK = false
		r.fail("mtf-high",
			"The MTF at %g cycles/mm is %.3f, above %.2f. Turn off sharpening in the scanner's software.",
			point.CyclesPerMM, point.Value, r.Ceiling)
	}
}
