package slap

// The shape of a hand, for the index, middle, ring and little finger. Lengths are pixels at 500 ppi.
var (
	// usualPlace is each finger's distance across the hand from the index finger.
	usualPlace = [4]float64{0, 360, 710, 1070}
	// usualDrop is how far each fingertip lies below the middle finger's, and dropSpread how much that varies.
	usualDrop  = [4]float64{210, 0, 110, 490}
	dropSpread = [4]float64{75, 50, 55, 90}
	// usualWidth is each finger's width against the others'.
	usualWidth = [4]float64{1.02, 1.04, 1, 0.88}
)

// Every other tuning constant. A cost is a negative log-likelihood: a lead of 3 is odds of 20 to 1.
const (
	gapSpread   = 0.2  // of the logarithm of the distance between two fingers
	widthSpread = 0.09 // of the logarithm of a finger's width
	tiltSpread  = 0.12 // radians by which the measured lean of the hand may be wrong
	usualAspect = 1.5  // length over width of a fingertip whose top is out of view
	outlierFrom = 4    // degrees of freedom of the Student distribution that keeps one odd finger from deciding

	doubtfulLead = 2.0 // the other hand fits this much better: warn
	certainLead  = 4.5 // this much better: refuse
	numberLead   = 2.0 // the best numbering must lead by this much to be certain

	clearRidges  = 200 // ridged cells that make a fingertip beyond doubt
	widestFinger = 480
	strayRidges  = 60 // ridged cells outside every finger's lane that may be a finger not found
	maxLean      = 45 // degrees

	thumbMargin = 60 // white kept around a thumb that is cut out
	// The largest plain thumb image of ANSI/NIST-ITL 1-2007.
	maxThumbWidth, maxThumbHeight = 500, 1000
)
