package quality

// The limits of MEFTS Appendix C.
const (
	nominalPPI   = 500
	ppiTolerance = 5
	ppiRounding  = 0.02 // files store whole pixels per meter
	minLevels    = 128  // of each print. That 80% reach 200 is a figure of the scanner: see iqs.GrayRange
)

// Every tuning constant of the print checks. Lengths are pixels at 500 ppi,
// areas are cells of 12 by 12 pixels, and tones are gray levels.
const (
	// Finding the print.
	minSlapWidth    = 1100 // of an image that may hold several fingers
	minRollWidth    = 420  // of a print of unknown position that is taken for a roll
	breadthQuantile = 0.75
	blotWeight      = 0.05 // of a cell without ridges, in choosing the main area
	ridgeWeight     = 4    // of a ridged cell against other skin, in cropping

	// Gray range.
	minLevelPixels   = 5 // a level with fewer pixels is dust, not signal
	surroundCells    = 3
	ownDepthQuantile = 0.9
	markDepth        = 1.25 // a mark is this many times as dark as the print's dark ridges,
	markLevels       = 10   // and this much more

	// Clarity.
	faintInk     = 30  // levels added to a cell's ink, so that the faintest ridges earn little
	fullContrast = 0.8 // amplitude over that sum
	// Each poor value earns no marks and each good one all.
	poorRhythm    = 0.25
	goodRhythm    = 0.8
	goodCoherence = 0.6

	// Faults.
	rimCells     = 1.5
	faultClarity = 0.12
	dimPaper     = 170 // tones are taken relative to the paper, unless it is darker than this
	darkMean     = 85
	lightMean    = 175 // too little ink: a cell this light, with valleys as light as dryValley
	dryValley    = 225
	smoothGrain  = 0.02 // of a cell's ink; with less grain it was wiped
	streakFlow   = 0.55 // streaks: the mean of a print's flow is this long,
	streakShare  = 0.8  // and this much of all its flow runs that one way. Only the flattest arches come near

	// Score. A penalty is the largest share of a print's worth that it can cost.
	fairWorth         = 0.25 // earns 63; each as much again earns 63% of what is left
	patternReach      = 20   // cells from the middle at which a cell counts 37%
	clarityPower      = 0.75
	wholeShare        = 0.85 // of a print that is ridged when none of it is lost: the rim never is
	unbrokenPower     = 2.3
	printCells        = 670 // of usual ridges; beyond about this, more area adds little
	tipCells          = 400 // the same for a finger of a slap
	extentPower       = 3.0 // how sharply it levels off there
	usualPeriod       = 9
	finePeriod        = 7.5 // finer or coarser ridges count as these
	coarsePeriod      = 13
	cutPenalty        = 0.15
	fullCut           = 0.7 // share of the outline on the image's edge that costs all of it
	paddingSpread     = 10  // levels; compression leaves padding a little uneven
	cutInset          = 2   // ridges this near the edge are cut by it
	softPenalty       = 0.2
	crispDetail       = 2.3  // fine detail that costs none of it, where a pure sine wave has 1
	maxAlignment      = 0.85 // ridges straighter than this are ruled lines
	coreAtEdge        = 36   // a core this near the print's edge is out of view, and one coreInside from it in view
	coreInside        = 96
	noBend            = 0.1
	slightBend        = 0.25
	archBend          = 0.4 // an arch bends less than this, a loop or whorl more than coreBend
	coreBend          = 0.55
	minArchCells      = 250 // with fewer, a print without a core may be a mere piece of a loop
	fullArchCells     = 550
	clutterPenalty    = 0.2
	fullClutter       = 0.15 // area of marks, over that of the print, that costs all of it
	worstFingerWeight = 0.25

	// Verdicts.
	minPrintCells  = 60  // less contact is no print
	minRidgeCells  = 60  // fewer ridged cells are no ridges
	minRolledCells = 350 // less contact is too small a print
	minPlainCells  = 300
	minTipCells    = 170
	rejectScore    = 20
	warnScore      = 30
	// below this a fault with a remedy is warned of, and from here up a plain print may lie anyhow
	fairScore    = 40
	warnBad      = 0.25 // share of the print that such a fault covers
	blameBad     = 0.15 // with less, a low score is not put down to the fault
	blameClutter = 0.85 // clutter or size is blamed for a low score if it leaves less than this share of it
	blameExtent  = 0.5
	darkTone     = 70 // a poor print this dark or light throughout is put down to that
	lightTone    = 210
	paleRidges   = 185 // ridges no darker than this are light; darker ones that break up are dry
	blackTone    = 30  // a print this dark is refused at any score
	noiseSpread  = 60  // levels within a cell that show a print is not merely faint
	darkWhite    = 170 // a print whose lightest level is below this is dark throughout
	lightWhite   = 195 // and one of a narrow range that reaches this is too light
	narrowRoll   = 370
	narrowLittle = 320 // the same for a little finger
	shortPrint   = 300
	tallPrint    = 420
	edgeContact  = 0.5 // share of the print's length that lies along the image's edge when it is cut off
	edgeRoom     = 60  // free on the far side, so that the print could have fitted better
	edgeCore     = 190 // a print cut off at the side matters when its core is this near the side
	tipBelowCore = 72  // with less below the core, only the tip was taken
	minPeriod    = 6.2
	maxPeriod    = 14.5

	// Palms.
	minPalmCells  = 350
	warnPalmBad   = 0.4 // share of the skin that is bad, most of it too dark or too light
	rejectPalmBad = 0.75
)
