package iqs

// Every constant of the measuring methods. The pass limits are data: see limits/.

const (
	mmPerInch = 25.4
	// fieldInches is the side of the specification's "quarter inch area".
	fieldInches = 0.25
	// lowestStatedPPI tells a scanner's resolution from a screen's.
	lowestStatedPPI = 150
	// epsilon keeps a figure that equals its limit from failing by a rounding error.
	epsilon = 1e-9
	// maxTextBytes bounds a target or limits file.
	maxTextBytes = 1 << 20
)

// White and black targets.
const (
	// minFlatSide gives the 1000 samples that a noise figure needs.
	minFlatSide = 32
	// minSignal is the least by which a white target must be lighter than a black one.
	minSignal = 5
	// clippedShare of the pixels at level 0 or 255 hides the scanner's faults.
	clippedShare = 0.1

	// A field is split into subAreas by subAreas, so that blemishes can be avoided.
	subAreas = 3
	// A sub-area is blemished if it varies blemishRatio times more than the field's cleanQuantile.
	cleanQuantile, blemishRatio = 0.25, 1.15
	// chanceErrors is how many standard errors the noisiest of many equal fields may reach.
	chanceErrors = 4
	// maxSNR is reported for an image without noise.
	maxSNR = 9999

	// runGrowth is the ratio between the lengths of run that are tried.
	runGrowth = 1.41
	// streakSigmas is more than noise reaches among the millions of runs in an image.
	streakSigmas = 6
	// areaSteps is how many places a quarter-inch area takes along its own side.
	areaSteps = 25
	// maxSpots bounds the places listed for one rule on one target.
	maxSpots = 100
	// spotCells is the number of cells along the image's longer side within which failures merge.
	spotCells = 48
)

// The Ronchi ruling.
const (
	// gradientReach is the distance in pixels over which the bars' direction is first taken.
	gradientReach = 2
	// firstStripRows is the height of the strips in which the period is first found.
	firstStripRows = 64
	// slopeRounds is how often the bars' direction is corrected from their measured places.
	slopeRounds = 2
	// The period in pixels lies between these: about 130 to 3000 ppi.
	minPeriod, maxPeriod = 5, 120
	minBars              = 4
	// minBarContrast is the least difference in gray levels between bars and gaps.
	minBarContrast = 8
	// minBarVariance is the share of a strip's variance that straight bars must explain.
	minBarVariance = 0.3
	// In a ruling, regularShare of the gaps lie within regularGap of the usual one.
	regularShare, regularGap = 0.7, 0.15
	// An image whose edges are less parallel than minOneWay holds a ruling only if straightShare of the bars drift
	// by less than straightDrift periods from one strip to the next.
	minOneWay                    = 0.6
	straightShare, straightDrift = 0.75, 0.1
	// faintBar is the share of the usual contrast below which a bar or strip is left out.
	faintBar = 0.5
	// The usual edge and the usual bar are taken high among their kind, above those of any surround.
	steepQuantile, clearQuantile = 0.98, 0.75
	// maxBarGap is the longest stretch, in periods, across which bars are still counted.
	maxBarGap = 3.5
	// centerRounds is how often a bar's center is refined.
	centerRounds = 4
	// Edges are hard if under hardEdgeShare of the pixels are mid-gray. A bar's place is
	// then known only to hardEdgePixels.
	hardEdgeShare, hardEdgePixels = 0.01, 1.0
	// snappedAgreement is the mean cosine above which bars' centers lie on half pixels.
	snappedAgreement = 0.7
	// distanceSigmas of noise are allowed on a distance between two bars.
	distanceSigmas = 4
	// leastDoubtPixels is how well a distance is known from the cleanest image.
	leastDoubtPixels = 0.25
	// maxSkewDegrees is the skew beyond which one direction is no longer what is measured.
	maxSkewDegrees = 5
)

// The sine target.
const (
	maxRegions      = 200
	maxTargetMM     = 1000
	maxCyclesPerMM  = 200
	minPatches      = 3
	minRegionMM     = 0.1
	minModulation   = 0.01
	standardPatches = 14
	// A region's rim is left out, being blurred into its neighbor: rimShare of its
	// side up to rimMM, and for a patch up to wideRimMM while a quarter inch remains.
	rimShare, rimMM, wideRimMM = 0.15, 0.4, 1.0
	// minRegionPixels is the shortest side that can be measured.
	minRegionPixels = 4
	maxCornerPixels = 100_000
	// minCorrelation between patches and reflectances shows that the target is where it is said to be.
	minCorrelation = 0.7
	// A placement is wrong if its patches vary more than roughRatio times, plus roughLevels, those of another.
	roughRatio, roughLevels = 1.5, 1
	// maxCornerMisfit is the share of the target's diagonal by which four corners may miss a parallelogram.
	maxCornerMisfit = 0.03
	// maxAspectError is the share by which corners may stretch one side more than the other.
	maxAspectError = 0.15

	// binsPerPixel keeps averaging along skewed bars from blurring them.
	binsPerPixel = 16
	// A sample of modulation is fitted over at least this many pixels and periods. The
	// pixels span the beat of 10 cycles a millimeter against 500 ppi.
	samplePixels, samplePeriods = 64, 3
	// harmonics follows a wave that a non-linear scanner has bent.
	harmonics = 3
	// fitDamping keeps a fit finite at exactly two pixels a period.
	fitDamping = 1e-4
	// peakSteps is the number of phases at which a fitted period is searched for its peak and valley.
	peakSteps = 120
	// Patterns align the target if they are below alignCycles a pixel and swing by alignLevels.
	alignCycles, alignLevels = 0.35, 4
	// shearLagMM is the distance along the bars over which their phase is compared.
	shearLagMM = 0.5
	// The scale is searched within stretchRange of nominal, in stretchSteps either way.
	stretchRange, stretchSteps = 0.03, 60
	// sameFrequency is the share by which a pattern may differ from a frequency in the limits.
	sameFrequency = 0.02
	// ceilingAllowance is the precision of a modulation: without it a perfect scanner would fail half the time.
	ceilingAllowance = 0.01
)
