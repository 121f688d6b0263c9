package fingertip

import "math"

const degree = math.Pi / 180

// Every tuning constant of the fingertip search. Lengths are pixels at 500 ppi unless the comment says otherwise.
const (
	// Skin.
	minSkinRidges = 0.08 // share of ridged cells below which an area is a blot or a scribble

	// Lean of the hand.
	outlineBlur = 2 // cells
	maxLean     = 50 * degree

	// Seeds.
	seedRadius    = 4.5  // cells; a fingertip holds a disc this large
	seedRidges    = 0.25 // share of ridged cells around a seed
	maxCandidates = 24

	// Tracing one finger.
	tracePasses    = 3
	fingerReach    = 230 // from the axis
	thumbReach     = 460 // the same for thumbs that do not touch
	usualHalfWidth = 150
	flareFrom      = 72 // below this depth, each row may reach flare/depth further than those above
	flare          = 700
	widthSpan      = 400 // the width is measured within this distance of the top
	widthQuantile  = 0.8
	minLength      = 1.15 // widths; the crease is sought between these two
	maxLength      = 2.1
	shortLength    = 0.5 // or from here on, if the top is cut off or the crease is deep
	usualLength    = 1.7
	creaseDepth    = 0.72 // a crease holds less than this share of the ink of the rows above it
	deepCrease     = 0.45
	maxSplay       = 22 * degree
	trimRidges     = 0.4 // with this share of ridged cells, the ridges set the width
	trimQuantile   = 0.01
	trimMargin     = 24
	roundAspect    = 1.1 // a pad this round says nothing of its direction
	longAspect     = 1.6 // a pad this long is believed in full

	// Telling fingertips from the rest.
	laneWidth      = 0.6  // widths either side of a finger's axis in which its lower joints lie
	jointWidth     = 0.35 // and in which nothing else does
	minTipCells    = 130
	minTipRidges   = 0.2
	minTipWeight   = 0.12 // share of the best fingertip's ridged cells
	fragmentLength = 0.8  // widths; a shorter piece at the top edge may be the print above on a card
	wholeTipBend   = 0.5  // what lies below such a piece replaces it if its ridges bend this much
	blotShare      = 0.25 // of a ridged cell that a cell of other skin is worth
	boxMargin      = 12
	clippedMargin  = 30 // a top this near the image's edge may be cut off
)
