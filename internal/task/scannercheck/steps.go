package scannercheck

import (
	"errors"

	"livescan/quality/iqs"
)

// Step is one target of a complete check.
type Step int

// The steps, in their order.
const (
	WhiteCard Step = iota
	BlackCard
	RulingUpright
	RulingLying
	SineAcross
	SineDown
	Prints
	// StepCount is the number of steps.
	StepCount
)

var steps = [StepCount]struct {
	title, instruction string
	tests              []iqs.Test
}{
	WhiteCard: {"White card", "Clean the glass. Cover all of it with the matte white card (Munsell N9).", nil},
	BlackCard: {"Black card", "Cover all of the glass with the matte black card (Munsell N3).",
		[]iqs.Test{iqs.TestSNR, iqs.TestUniformity}},
	RulingUpright: {"Bars, upright",
		"Lay the bar target (a Ronchi ruling, one bar a millimeter) flat, with its bars running from top to bottom.",
		[]iqs.Test{iqs.TestGeometryAcross}},
	RulingLying: {"Bars, sideways", "Turn the bar target a quarter turn, so that its bars run from left to right.",
		[]iqs.Test{iqs.TestGeometryDown}},
	SineAcross: {"Sine target, upright", "Lay the sine target flat, with its stripes running from top to bottom.",
		[]iqs.Test{iqs.TestLinearity, iqs.TestMTFAcross}},
	SineDown: {"Sine target, sideways",
		"Turn the sine target a quarter turn, so that its stripes run from left to right.",
		[]iqs.Test{iqs.TestMTFDown}},
	Prints: {"Recent prints",
		"Choose a folder of prints that this scanner took lately. The more there are, the surer the result.",
		[]iqs.Test{iqs.TestGrayRange}},
}

// Title names the step's target.
func (s Step) Title() string { return steps[s].title }

// Instruction tells the operator what to do.
func (s Step) Instruction() string { return steps[s].instruction }

// Tests returns the tests that the step completes. The white card's are completed by the black one.
func (s Step) Tests() []iqs.Test { return steps[s].tests }

// NeedsTarget reports whether the step needs a target file and its corners.
func (s Step) NeedsTarget() bool { return s == SineAcross || s == SineDown }

// Material is what a step is measured on. Each step uses only the fields that it needs.
type Material struct {
	Scan iqs.Scan
	// White is the white card's scan, to go with the black card's.
	White   iqs.Scan
	Target  *iqs.Target
	Corners iqs.Corners
	// Levels is the gray levels of each print.
	Levels []int
}

// Measure runs the step's tests.
func (s Step) Measure(m Material, limits *iqs.Limits) ([]iqs.Result, error) {
	var results []iqs.Result
	for _, test := range s.Tests() {
		r, err := m.run(test, limits)
		if err != nil {
			return nil, err
		}
		if r.Test != test {
			return nil, errors.New("The target lies the other way round from what this step tests. " +
				"Turn it a quarter turn and take it again.")
		}
		results = append(results, r)
	}
	return results, nil
}

func (m Material) run(test iqs.Test, limits *iqs.Limits) (iqs.Result, error) {
	switch test {
	case iqs.TestSNR, iqs.TestUniformity:
		if m.White.Gray == nil {
			return iqs.Result{},
				errors.New("The black card is measured against the white one. Go back and take the white card first.")
		}
		if test == iqs.TestSNR {
			return iqs.SNR(m.White, m.Scan, limits)
		}
		return iqs.Uniformity(m.White, m.Scan, limits)
	case iqs.TestGeometryAcross, iqs.TestGeometryDown:
		return iqs.Geometry(m.Scan, limits)
	case iqs.TestGrayRange:
		return iqs.GrayRange(m.Levels, limits)
	}
	if m.Target == nil {
		return iqs.Result{}, errors.New("The sine target's reflectances are not known. Choose its target file first.")
	}
	if test == iqs.TestLinearity {
		return iqs.Linearity(m.Scan, m.Target, m.Corners, limits)
	}
	return iqs.MTF(m.Scan, m.Target, m.Corners, limits)
}
