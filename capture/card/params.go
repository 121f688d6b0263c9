package card

// Finding the rules. Lengths are pixels of the overview, which has 100 to 200 to the inch.
const (
	overviewSide     = 1200 // about this many pixels across the page's shorter side
	coarsestOverview = 100  // pixels to the inch
	finestScan       = 2400 // ppi; a file that states more is mistaken
	maxSkew          = 15.0 // degrees
	coarseSkew       = 0.25 // degrees between the angles first tried
	skewTries        = 3    // other lines on the bed may be stronger than the card's

	skewSmoothing = 2  // either side, along a line that may still slant
	ruleSmoothing = 12 // the same once it is level; ridges average out over this length
	thinReach     = 3  // how far from a thin rule's center there is paper
	heavyReach    = 7  // the same for a heavy rule
	// A line counts not at all when only faintContrast gray levels darker than both sides, and fully
	// from clearContrast.
	faintContrast, clearContrast = 3, 10
	paleLevels                   = 85 // below white, among which pale rules are looked for a second time
	maxLines                     = 48 // kept in each direction, for each overviewSide of the page
)

// Matching the grid. Lengths are inches.
const (
	ruleTolerance = 0.05 // real forms differ from the layout by up to 0.04
	heavyRule     = 0.03 // wider rules vary between printings, so they find a card but do not place it
	minGridShare  = 0.55 // of the grid's length must be seen
	nearMissShare = 0.33 // of it still makes a rival, or a placement that is worth bending
	minRuleShare  = 0.15 // of a thin rule must be seen where the layout has it
	// minLead is the length of rule by which the best placement must beat any other.
	minLead, minPaleLead = 1.5, 2.5
	maxContenders        = 30 // placements that are bent and tried against the headers
	shortestRule         = 0.25
	plainShare           = 0.5 // of a rule shows if it is plainly there
	// A form is known if these shares of its grid, and of its header's rules in each direction, show.
	minKnownGridShare, minHeaderShare = 0.45, 0.62
	handedMargin                      = 0.25 // more of the header's upright rules show than of their mirror image
	// Of the rules of a back or a palm card, this much must show, and only this many may be missing.
	minLookalikeShare, mostMissingRules = 0.8, 0.15
)

// Measuring a card's shape. Lengths are inches.
const (
	farthestBend     = 0.6  // that a rule is followed
	steepestBend     = 0.3  // stretch between two rules
	bendCostPerInch  = 5    // in inches of rule
	minStationShare  = 0.35 // of a rule shows on a line that may be it
	minBentGridShare = 0.8  // of the grid shows, for a bent match to be more than chance
	// A row or column may be this far out of step: on any form with the grid, and on the layout's own.
	formSlip, knownFormSlip = 0.075, 0.05
	// Beyond these, a grid under an unknown header is more likely another form's than a bad scan.
	mostStretch, mostSlip = 0.055, 0.2
	maxTaper              = 0.015 // change of scale across the card
	maxShear              = 1.0   // degrees out of square
	minFanGain            = 1.15  // in sharpness, before lines are taken to meet
)

// Accounting for the rest of the page.
const (
	maxCards      = 6
	narrowestCard = 4.0   // inches of page that could show another card's prints
	fewestPrints  = 5     // on a page that is taken for a card of some form
	palmCells     = 16000 // four square inches of ridges in one piece
)

// The scanner's gray levels.
const (
	widestLevelStep = 1.5  // between the levels of a scan that has them all, however few a faint card uses
	minComb         = 0.25 // of the middle tones keep to evenly spaced levels in a scan that once had no others
)

// Measuring the rules on the scan itself. Lengths are pixels at 500 to the layout's inch.
const (
	bandReach     = 40   // either side of where a rule is expected
	sectionLength = 50   // of rule, averaged into one profile
	flankReach    = 12   // from a rule's center to the paper beside it
	maxSlant      = 0.25 // degrees that the rough skew may be out
	maxGrowth     = 3.0  // to the inch that the rough scale may be out
	slantStep     = 0.005
	// A dip counts toward lines this near: closely to find the slant, loosely since ink beside a rule shifts its dips.
	slantSpread, lineSpread = 1.5, 3
	pull                    = 5.0  // how far from the fit a line's claim to be the rule is halved
	minSupport              = 0.15 // of a rule's sections must show it
)

// Resolution, as shares of the true value.
const (
	gridError = 0.01 // of a resolution measured on the grid
	// formError allows for printing tolerance and for forms that differ from the layout.
	formError = 0.025
	// knownFormError is how far the two axes may differ on the very form that the layout was measured on.
	knownFormError = 0.017
	// fitToPageError covers what a printer's or copier's "fit to page" does to a form.
	fitToPageError = 0.08
	// negligibleSkew, in degrees, is left in a 500 ppi scan so that its pixels are copied untouched.
	negligibleSkew = 0.08
)

// Finding the prints. A cell is cellSize pixels square at 500 ppi.
const (
	cellSize             = 8
	minFurrow            = 0.7       // mean gray levels, in the faintest ridges worth keeping
	noiseMargin          = 1.6       // times what paper grain gives
	furrowShare          = 0.12      // of the gradient; a sharpened line has a light fringe, but a weaker one
	minCoherence         = 0.3       // of gradient directions in ridges
	coreReach            = 5         // cells either side; more than a line of text is high
	coreShare, edgeShare = 0.7, 0.45 // of the cells within reach show ridges, inside a print and at its edge
	bodyShare            = 0.5       // of a print's thickness; thinner parts are smears and writing
	heartInset           = 0.3       // of a box; ridges farther in than this are the box's own
	neckShare            = 0.75      // two prints touch, and are not one, where the ink narrows to this
	minPrintCells        = 150       // 0.04 square inch
	wholePrintCells      = 1000      // a quarter of a square inch
	centerInset          = 0.12      // of a box; a scrap centered nearer to a rule has strayed from next door
	minStray             = 24        // pixels; less is the rule itself
	strayMargin          = 8         // pixels of paper kept beyond a print that is followed
)

// Following a print's fringe, where its ridges are smeared or broken.
const (
	fringeEnergy      = 0.08 // of the print's own, in an inked cell
	fringeNoiseMargin = 3    // times bare paper's
	fringeShare       = 0.2  // of the cells along a side are inked
	widestFringe      = 240  // pixels
)

// Looking again in a box that seems empty.
const (
	minFaintFurrow, faintNoiseMargin, minFaintCoherence = 0.35, 1.15, 0.2
	minFaintPrintCells                                  = 400 // a tenth of a square inch
)

// The gray range that MEFTS Appendix C section 1.4 asks of 80% and of 99% of prints.
const (
	GoodRange       = 200
	GoodRangeShare  = 0.80
	LeastRange      = 128
	LeastRangeShare = 0.99
	// narrowestStretch keeps a stretch from turning paper grain into contrast.
	narrowestStretch = 32
)
