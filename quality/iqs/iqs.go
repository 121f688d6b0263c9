// Package iqs tests a scanner against the image quality specifications of MEFTS
// Appendix C and FBI Appendix F, from its images of test targets.
//
// Each test takes the limits to apply, or nil for Appendix C at the resolution of
// the scan. An error means that the input cannot be measured; a scanner that fails
// gives a Result that is not OK.
package iqs

import (
	"image"
	"math"

	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
)

// Scan is a scanner's image of a target, never resampled, with its origin at (0, 0).
type Scan struct {
	Gray *image.Gray
	// PPI is the resolution that the scanner or file states, or 0.
	PPI float64
}

// statedPPI returns 0 for a screen resolution, which programs write when they know no better.
func (s Scan) statedPPI() float64 {
	if s.PPI < lowestStatedPPI {
		return 0
	}
	return s.PPI
}

// Test names one measurement.
type Test string

// The tests. Across is along the image's rows, and down along its columns.
const (
	TestSNR            Test = "snr"
	TestUniformity     Test = "uniformity"
	TestGeometryAcross Test = "geometry-across"
	TestGeometryDown   Test = "geometry-down"
	TestLinearity      Test = "linearity"
	TestMTFAcross      Test = "mtf-across"
	TestMTFDown        Test = "mtf-down"
	TestGrayRange      Test = "gray-range"
)

// Tests returns the tests of a complete check.
func Tests() []Test {
	return []Test{TestSNR, TestUniformity, TestGeometryAcross, TestGeometryDown, TestLinearity,
		TestMTFAcross, TestMTFDown, TestGrayRange}
}

var titles = map[Test]string{
	TestSNR:            "Signal-to-noise",
	TestUniformity:     "Gray level uniformity",
	TestGeometryAcross: "Geometry, left to right",
	TestGeometryDown:   "Geometry, top to bottom",
	TestLinearity:      "Gray linearity",
	TestMTFAcross:      "Sharpness (MTF), left to right",
	TestMTFDown:        "Sharpness (MTF), top to bottom",
	TestGrayRange:      "Gray range of prints",
}

// Title returns the test's name for people.
func (t Test) Title() string { return titles[t] }

// Result is the outcome of one test. Of the embedded figures only that test's are set.
// Its JSON form is both the command line's answer and the stored history.
type Result struct {
	Test Test `json:"test"`
	OK   bool `json:"ok"`
	// Limits is the title of the limits that were applied.
	Limits string `json:"limits"`
	// Summary gives the figures and their limits in a sentence.
	Summary string `json:"summary"`
	// Wording is to Summary what a finding's is to its message.
	Wording string `json:"-"`
	*Noise
	*Evenness
	*Scale
	*Sharpness
	*Response
	*Ranges
	Findings finding.List `json:"findings"`
}

func newResult(test Test, limits *Limits) Result {
	return Result{Test: test, OK: true, Limits: limits.Title}
}

func (r *Result) summarize(format string, args ...any) {
	text := message.Sprintf(format, args...)
	r.Summary, r.Wording = text.English, text.Pack()
}

func (r *Result) fail(code, format string, args ...any) {
	r.OK = false
	r.Findings = append(r.Findings, finding.Errorf(code, format, args...))
}

func (r *Result) warn(code, format string, args ...any) {
	r.Findings = append(r.Findings, finding.Warnf(code, format, args...))
}

// round keeps a figure to the decimals that are reported, so that it is judged as it is read.
func round(value float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(value*scale)/scale + 0 // adding zero turns -0 into 0
}
