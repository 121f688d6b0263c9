package tuning

// The shape that all fingertips share. Lengths are in blocks of BlockSize cells (2 mm), down from the pattern's center.
const (
	BlockSize   = 5
	ShapeRadius = 8
	// The shape's weight falls to nothing over the last ShapeFade of ShapeReach.
	ShapeReach = 8.4
	ShapeFade  = 1.6
	// ArchWidth is the half-width of the innermost arch. ArchReach bounds the arches that place the center.
	ArchWidth = 0.8
	ArchReach = 3.2
	// The ridges level out over BaseFade. Beyond BaseHalfWidth, they do so sooner by BaseRise for each block.
	BaseFade      = 4.0
	BaseHalfWidth = 2.4
	BaseRise      = 0.25
	// CoreDoubt is the share of weight that is taken from the core.
	CoreDoubt = 0.85
)

// PatternShape describes the mean flow of a kind of pattern.
type PatternShape struct {
	// Side is the slope of the ridges beside the center, and Base the depth at which they lie level.
	Side, Base float64
	// Spread is how much wider the arches grow with each block of height.
	Spread float64
	// The core is the area in which patterns differ.
	CoreWidth, CoreHeight, CoreDepth float64
}

var (
	// UsualPattern follows the mean flow of inked rolls.
	UsualPattern = PatternShape{Side: 0.161, Base: 5, Spread: 0.65, CoreWidth: 2.8, CoreHeight: 2, CoreDepth: 1.6}
	// TallPattern is a long whorl or loop, whose lower half can pass for a usual pattern upside down.
	TallPattern = PatternShape{Side: 0.222, Base: 7.2, Spread: 0.9, CoreWidth: 3.2, CoreHeight: 2.4, CoreDepth: 3.6}
	// UprightLeans are the angles at which a print counts as upright.
	UprightLeans = [...]float32{0, -0.06, 0.06, -0.115, 0.115}
)

// Turned prints. A lead is how much better the shape fits turned than upright.
const (
	// TurnedLead says alone that a print of BroadArea patches is turned. A smaller one needs NarrowTurnedLead.
	TurnedLead       = 7.0
	BroadArea        = 200.0
	NarrowTurnedLead = 11.5
	// BeyondDoubt times that lead the other way ends the search for a turn.
	BeyondDoubt = 3.0
	// Prints that match at an angle over Leaning are turned if the shape agrees, and over Sideways in any case.
	Leaning  = 0.125
	Sideways = 0.21
)

// Clear prints. Clarity is that of the poorer print, and areas are in patches.
const (
	ClearCell = 0.8
	// Two prints are different fingers if they have ClearPrint and ClearArea in common, and score under Possible.
	ClearPrint = 0.89
	ClearArea  = 40.0
	// Prints of NearlyClear need WideArea.
	NearlyClear = 0.87
	WideArea    = 75.0
	// Skin that was dragged still aligns over DraggedShare of the common area, and scores DraggedYield a patch of it.
	DraggedShare = 0.4
	DraggedYield = 0.07
	// FairPrint and FairArea let a pair that scores under Unlike count against its hand.
	FairPrint = 0.84
	FairArea  = 25.0
	Unlike    = 6.0
	// MinArch is how much of the arch over its center a print must show, to be laid over another by that center.
	MinArch = 0.3
	// FingertipArch is more than the level ridges of a lower joint reach.
	FingertipArch = 0.5
	// From ClearPrint to FlawlessPrint, one finger is expected to score up to FlawlessYield for each patch of overlap.
	FlawlessPrint = 0.96
	FlawlessYield = 0.2
	// MostExpected stays under Settled, at which the search stops.
	MostExpected = 30.0
	// StrangeHand and StrangeSet are how many fair pairs must fail before a hand, or the set, is judged as a whole.
	StrangeHand = 3
	StrangeSet  = 4
)

// SketchRadius is how many blocks from the center of the pattern a sketch reaches.
const SketchRadius = 4
