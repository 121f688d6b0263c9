// Package tuning names every constant of the sequence check.
//
// Pixels are those of the working image, at 250 ppi. A cell is CellSize pixels
// (0.4 mm, a little under one ridge). Angles and phases are in turns.
package tuning

// The working image.
const (
	Shrink   = 2 // 500 ppi to 250 ppi
	CellSize = 4
	// MaxSide bounds the work, in pixels: 2 inches is more than any finger.
	MaxSide = 512
	// BackgroundRadius is that of the box whose mean is taken for the paper or platen.
	BackgroundRadius = 3
	// ContrastFloor, in gray levels, keeps blank paper from being amplified into ridges.
	ContrastFloor = 2.0
	// MinContrast, in gray levels, is the least that is looked at.
	MinContrast = 1.0
)

// Ridge flow and spacing. A blur is a number of [1 2 1] passes over the cells.
const (
	FineFlowBlur = 3
	WideFlowBlur = 12
	// WideFlowWeight lets the wide view decide only where the fine one is incoherent.
	WideFlowWeight = 0.35
	MinCoherence   = 0.15
	SpacingBlur    = 3
)

// The Gabor filters that read the ridge phase.
const (
	FilterRadius     = 7
	FilterAlong      = 3.3 // sigma, pixels
	FilterAcross     = 2.8
	FilterDirections = 32
	FilterPeriods    = 13
	ShortestPeriod   = 2.8 // pixels
	LongestPeriod    = 7.5
	// SpacingStride is the step between the periods tried when spacing is measured.
	SpacingStride = 3
	// NeighborWeight is the say that each of a cell's eight neighbors has in its phase.
	NeighborWeight = 0.25
)

// Clarity: how much of a cell's contrast is one wave that its neighbors continue.
const (
	ClarityBlur = 3
	NoClarity   = 0.15
	FullClarity = 0.48
	// A cell is inland if a share MinSurround of those around it have BroadClarity.
	// It is kept if a share MinInland of those around it are inland.
	BroadClarity = 0.27
	MinSurround  = 0.85
	MinInland    = 0.01
	SurroundBlur = 16
)

// Minutiae and their descriptors.
const (
	MinMinutiaClarity = 0.2
	MaxMinutiae       = 160
	// BreakLength, in cells: two opposed minutiae this close are one broken ridge.
	BreakLength = 1.6
	// RingStep, in cells, separates the four rings of descriptor samples.
	RingStep = 2.6
	// NeighborReach, in cells, is how far from a sample a minutia still marks it.
	NeighborReach = 2.4
	// NeighborSpread is how far from a descriptor direction a minutia still marks it.
	NeighborSpread = 0.14
)

// Seeds: the minutia pairs from which an alignment is tried.
const (
	MaxRotation      = 0.2
	MinCommonSamples = 16
	// FlowMismatch is the mean number of flow bits that differ where similarity is zero.
	FlowMismatch = 2.0
	Candidates   = 150
	// Two candidates support each other within SupportReach cells, if they
	// agree to SupportSlack cells plus SupportStretch of their distance.
	SupportReach   = 22.0
	SupportSlack   = 1.0
	SupportStretch = 0.15
	SupportTurn    = 0.06
	SupportWeight  = 0.3
	Seeds          = 24
	SeedRounds     = 3
)

// Growth of an alignment, patch by patch.
const (
	PatchStep   = 3 // cells
	PatchRadius = 2
	// MinPatchWeight is the least mean clarity, in both prints, at which a patch counts.
	MinPatchWeight = 0.12
	// The stiffnesses hold a patch to what its neighbors predict.
	ShiftStiffness  = 0.4
	StrainStiffness = 14.0
	// Relaxation pulls each patch back toward a rigid motion.
	Relaxation = 0.07
	// WaveStrictness discounts cells whose ridges differ in direction or spacing.
	WaveStrictness = 40.0
	// SlipCost and StrainCost charge a patch for the correction that it needed and for stretched skin.
	SlipCost   = 2.0
	StrainCost = 1.0
	// A patch passes the alignment on above PassFit, and is evidence for it above NeutralFit.
	PassFit    = 0.1
	NeutralFit = 0.68
	WorstFit   = 0.2
	// A patch's evidence is scaled by PlainRarity, plus CurvedRarity as its waves vary by more than HalfCurved.
	PlainRarity  = 0.45
	CurvedRarity = 2.2
	HalfCurved   = 0.04
	// MinutiaGain is the evidence in a minutia of both prints. It fades to nothing at
	// MinutiaAlong cells along the ridge, MinutiaAcross across it, or MinutiaTurn.
	MinutiaGain   = 1.0
	MinutiaAlong  = 2.1
	MinutiaAcross = 1.0
	MinutiaTurn   = 0.08
	// FaintMinutia is the share of that gain which does not depend on clarity.
	FaintMinutia = 0.4
	// MinutiaLoss is the evidence against in a clear minutia of only one print.
	MinutiaLoss = 0.85
	// An alignment is dropped once it has lost GiveUp and GiveUpShare of its best
	// score. The share lets a good one grow on past a fold or a slip in the roll.
	GiveUp      = 1.5
	GiveUpShare = 0.4
)

// The score of an alignment.
const (
	// Evidence counts up to BareEvidence, plus MinutiaCredit times that of the shared minutiae.
	BareEvidence  = 6.0
	MinutiaCredit = 4.0
	// It is scaled by the share of minutiae that agree, with Benefit of the doubt,
	Benefit    = 2.0
	LoneWeight = 1.0
	// and by how near the alignment comes to FullCoverage of what both prints show.
	FullCoverage = 0.9
)

// Decisions, on the score of the best alignment. Different fingers seldom reach 5.
const (
	// Possible is needed of the weaker half of a swap.
	Possible = 3.0
	// Likely confirms a finger in its own place.
	Likely = 8.0
	// Certain is needed to say that a print is another finger.
	Certain = 13.0
	// CertainSwap is needed of the sum, when two rolls each match the plain finger of the other.
	CertainSwap = 17.0
	// CertainTwin is needed when no other print bears a match out.
	CertainTwin = 20.0
	// AgreeingFingers must match before a whole slap is judged.
	AgreeingFingers = 2
	// Margin is how many times better the other finger must score.
	Margin = 2.0
	// Settled ends the search: no other finger could win.
	Settled = 40.0
	// CenterReach, in cells, is how near the middle of each print two rolls must match to be
	// one finger. On a card the edge of a roll often lies in its neighbor's box too.
	CenterReach = 14.0
)
