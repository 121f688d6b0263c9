package ridge

// CellSize is the side of a cell in pixels: a little more than one ridge and its valley at 500 ppi.
const CellSize = 12

// Every tuning constant of the ridge analysis. Lengths are pixels at 500 ppi
// and levels are gray levels, unless the comment says otherwise.
const (
	// Flow.
	gradientFloor = 8 // squared gradient of bare paper, which must not count as a direction

	// Wave.
	directions    = 32 // steps of the half turn in which a profile is sampled
	profileLength = 40 // samples across the ridges, one for each pixel
	profileLines  = 6  // parallel lines that are averaged
	lineSpacing   = 3
	slopeSpan     = 4 // the profile is differenced over this span, which removes shading
	minPeriod     = 5
	maxPeriod     = 20
	minWaveSpread = 6    // levels in a cell below which no wave is sought
	minWaveFlow   = 0.15 // coherence below which no wave is sought

	// What counts as ridges.
	minRhythm    = 0.4
	minCoherence = 0.3
	minAmplitude = 2.0
	minCompany   = 0.4 // share of the 5x5 cells around that must be wavy too

	// Contact.
	paperQuantile    = 0.95
	minRidgeCells    = 60 // fewer say nothing about the print's tone, and the next two stand in
	fallbackSpread   = 100
	fallbackDarkness = 50
	touchSpread      = 0.4 // share of the ridges' spread of levels that marks a cell as touched
	touchDarkness    = 0.6 // the same for their darkness
	minTouchLevels   = 10
	poreCells        = 3   // gaps of this many cells close before strokes are removed
	strokeRadius     = 2.3 // cells; pen strokes, rules and captions are narrower than this disc
	holeCells        = 150 // gaps of this many cells inside a print belong to it
	solidLevel       = 40  // a cell with nothing lighter is solid black

	// Core.
	coreSmoothing = 1 // cells
	coreRadius    = 5 // cells
)
