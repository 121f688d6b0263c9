package iqs

import (
	"image"
	"slices"

	"livescan/internal/pixel/gray"
)

// Evenness is the figures of the uniformity test.
type Evenness struct {
	Width  int `json:"width"`
	Height int `json:"height"`
	// White and Black are the largest differences found under each rule.
	White LevelLimits `json:"white"`
	Black LevelLimits `json:"black"`
	// Spots is where a rule failed, neighbors merged.
	Spots []Spot `json:"spots"`
}

// Rule is one of the ways of being uneven.
type Rule string

// The rules. The specification's first is applied to rows and to columns.
const (
	RuleRows    Rule = "rows"
	RuleColumns Rule = "columns"
	RulePixel   Rule = "pixel"
	RuleArea    Rule = "area"
)

// Spot is a place, in pixels, where a rule failed.
type Spot struct {
	Target string `json:"target"` // "white" or "black"
	Rule   Rule   `json:"rule"`
	X      int    `json:"x"`
	Y      int    `json:"y"`
	W      int    `json:"w"`
	H      int    `json:"h"`
}

// Uniformity applies the three rules of Appendix C 1.2.6 to the whole of both images.
func Uniformity(white, black Scan, limits *Limits) (Result, error) {
	f, err := newFlats(white, black, limits)
	if err != nil {
		return Result{}, err
	}
	r, u := f.begin(TestUniformity), f.limits.Uniformity
	r.Evenness = &Evenness{Width: f.white.Rect.Dx(), Height: f.white.Rect.Dy(), Spots: []Spot{}}
	r.White = f.judgeEvenness(&r, "white", f.white, u.White)
	r.Black = f.judgeEvenness(&r, "black", f.black, u.Black)
	if max(r.Width, r.Height) <= 2*f.side {
		r.warn("small-field", "The images are too small to hold two separate quarter-inch areas, "+
			"so areas were not compared. Scan the scanner's whole field.")
	}
	r.summarize("Lines, pixels and areas differ by up to %.1f, %.1f and %.1f levels on white (limits %g, %g, "+
		"%g) and %.1f, %.1f and %.1f on black (limits %g, %g, %g).",
		r.White.Line, r.White.Pixel, r.White.Area, u.White.Line, u.White.Pixel, u.White.Area,
		r.Black.Line, r.Black.Pixel, r.Black.Area, u.Black.Line, u.Black.Pixel, u.Black.Area)
	return r, nil
}

func (f flats) judgeEvenness(r *Result, target string, img *image.Gray, limit LevelLimits) LevelLimits {
	areas := newAreaMeans(img, f.side)
	rows := f.compareRows(img, limit.Line)
	columns := f.compareRows(gray.Transpose(img), limit.Line).transposed()
	pixels := areas.comparePixels(img, limit.Pixel, f.limits.Uniformity.PixelShare)
	apart := areas.compareAreas(limit.Area)

	if rows.failed {
		r.mark(target, RuleRows, rows)
		r.fail("uniformity-rows", "On the %s target, rows %d and %d differ by %.2f gray levels; the limit is %g. "+
			"Clean the glass and the target; if the line stays, have the scanner serviced.",
			target, rows.at.Y, rows.at.Y+1, rows.worst, limit.Line)
	}
	if columns.failed {
		r.mark(target, RuleColumns, columns)
		r.fail("uniformity-columns", "On the %s target, columns %d and %d differ by %.2f gray levels; "+
			"the limit is %g. Clean the glass and the target; if the line stays, have the scanner serviced.",
			target, columns.at.X, columns.at.X+1, columns.worst, limit.Line)
	}
	if pixels.failed {
		r.mark(target, RulePixel, pixels)
		r.fail("uniformity-pixel", "On the %s target, the pixel at %d, %d is %.1f gray levels from the mean around "+
			"it; the limit is %g. Dust the glass and the target; if the speck stays, have the scanner serviced.",
			target, pixels.at.X, pixels.at.Y, pixels.worst, limit.Pixel)
	}
	if apart.failed {
		r.mark(target, RuleArea, apart)
		r.fail("uniformity-area", "On the %s target, two quarter-inch areas differ by %.2f gray levels; the limit "+
			"is %g. Lay the target flat over the whole glass; if the shading stays, have the scanner calibrated.",
			target, apart.worst, limit.Area)
	}
	return LevelLimits{
		Line: round(max(rows.worst, columns.worst), 2), Pixel: round(pixels.worst, 2), Area: round(apart.worst, 2),
	}
}

func (r *Result) mark(target string, rule Rule, v verdict) {
	for _, p := range v.places {
		r.Spots = append(r.Spots, Spot{target, rule, p.Min.X, p.Min.Y, p.Dx(), p.Dy()})
	}
}

// verdict is one rule's outcome on one image.
type verdict struct {
	failed bool
	// worst is the largest difference, and at its place.
	worst float64
	at    image.Point
	// places is where the limit is passed. Those within reach of each other are merged.
	places []image.Rectangle
	reach  int
}

func newVerdict(img *image.Gray) verdict {
	return verdict{reach: max(img.Rect.Dx(), img.Rect.Dy()) / spotCells}
}

// note takes in one difference and reports whether it passes the limit.
func (v *verdict) note(difference, limit float64, place image.Rectangle) bool {
	if difference > v.worst {
		v.worst, v.at = difference, place.Min
	}
	if difference <= limit+epsilon {
		return false
	}
	near := slices.IndexFunc(v.places, place.Inset(-v.reach).Overlaps)
	if near >= 0 {
		v.places[near] = v.places[near].Union(place)
	} else if len(v.places) < maxSpots {
		v.places = append(v.places, place)
	}
	return true
}

func (v verdict) transposed() verdict {
	v.at = image.Pt(v.at.Y, v.at.X)
	for i, p := range v.places {
		v.places[i] = image.Rect(p.Min.Y, p.Min.X, p.Max.Y, p.Max.X)
	}
	return v
}
