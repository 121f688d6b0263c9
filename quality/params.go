package quality

// The limits of MEFTS Appendix C.
const (
	nominalPPI   = 500
	ppiTolerance = 5
	ppiRounding  = 0.02 // files store whole pixels per meter
	minLevels    = 128  // 99% of prints must reach this
	wantedLevels = 200  // and 80% this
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
	halfContrast = 14 // the amplitude that earns half the marks
	// Each poor value earns no marks and each good one all.
	poorRhythm    = 0.2
	goodRhythm    = 0.85
	poorCoherence = 0.1
	goodCoherence = 0.6
	grainLevels   = 10   // added to that spread
	goodPurity    = 0.42 // amplitude over the spread of levels; a pure sine wave has 0.5

	// Faults.
	rimCells     = 1.5
	faultClarity = 0.09
	dimPaper     = 170 // tones are taken relative to the paper, unless it is darker than this
	darkMean     = 85
	lightMean    = 195
	dryMean      = 150 // broken ridges: this light, with valleys as light as dryValley
	dryValley    = 225

	// Score. A penalty is the largest share of the score that it can cost.
	rolledCells       = 1500 // the clearest this many cells carry about two thirds of the score
	plainCells        = 700
	tipCells          = 500
	cutPenalty        = 0.3
	fullCut           = 0.7 // share of the outline on the image's edge that costs all of it
	paddingSpread     = 10  // levels; compression leaves padding a little uneven
	cutInset          = 2   // ridges this near the edge are cut by it
	softPenalty       = 0.35
	crispDetail       = 2.3  // fine detail that costs none of it, where a pure sine wave has 1
	fairClarity       = 0.23 // earns 63; each as much again earns 63% of what is left
	maxAlignment      = 0.85 // ridges straighter than this are ruled lines
	corePenalty       = 0.2
	coreAtEdge        = 36 // a core this near the print's edge is out of view, and one coreInside from it in view
	coreInside        = 96
	noBend            = 0.1
	slightBend        = 0.25
	archBend          = 0.4 // an arch bends less than this, a loop or whorl more than coreBend
	coreBend          = 0.55
	minArchCells      = 250 // with fewer, a print without a core may be a mere piece of a loop
	fullArchCells     = 550
	clutterPenalty    = 0.25
	dirtyShare        = 0.4 // share of the marked cells that are ridged
	cleanShare        = 0.85
	worstFingerWeight = 0.25

	// Verdicts.
	minPrintCells  = 60  // less contact is no print
	minRidgeCells  = 60  // fewer ridged cells are no ridges
	minRolledCells = 350 // less contact is too small a print
	minPlainCells  = 300
	minTipCells    = 170
	rejectScore    = 20
	rejectBad      = 0.5 // share of the print with a fault from which clutter counts toward refusing it
	warnScore      = 40
	warnClutter    = 0.85 // clutter is blamed for a low score if it leaves less than this share of it
	warnBad        = 0.25 // share of the print with a fault
	darkTone       = 70   // a print this dark or light is warned of even where its ridges are clear
	lightTone      = 210
	blackTone      = 30 // and one this dark or light is refused
	whiteTone      = 238
	noiseSpread    = 60  // levels within a cell that show a print is not merely faint
	darkWhite      = 170 // a print whose lightest level is below this is dark throughout
	narrowRoll     = 370
	narrowLittle   = 320 // the same for a little finger
	shortPrint     = 300
	tallPrint      = 420
	edgeContact    = 0.5 // share of the print's length that lies along the image's edge when it is cut off
	edgeRoom       = 60  // free on the far side, so that the print could have fitted better
	edgeCore       = 190 // a print cut off at the side matters when its core is this near the side
	tipBelowCore   = 72  // with less below the core, only the tip was taken
	minPeriod      = 6.2
	maxPeriod      = 14.5
)
