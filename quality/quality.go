// Package quality checks a fingerprint image before it is submitted: its resolution and gray
// range, a score from 0 to 100, where it is bad, and what the officer should do about it.
// The score is our own; it is not NFIQ.
package quality

import (
	"image"

	"livescan/internal/pixel/ridge"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// Print is an image to check and what is known about it.
type Print struct {
	// Image shows dark ridges on a light ground.
	Image *image.Gray
	// PPI is the stated resolution. Zero means not stated, and 500 is assumed.
	PPI float64
	// Position is zero if unknown; the kind of impression is then guessed from the image.
	Position finger.Position
	// Paper says that the print is inked on a card, where the remedies differ.
	Paper bool
	// Fingers are the fingertips of a slap. Without them Check finds the fingertips itself.
	Fingers []Finger
	// Absent are the fingers that a slap is not expected to show.
	Absent finger.Absences
}

// Finger is where one fingertip lies in a slap.
type Finger struct {
	Position finger.Position `json:"position,omitempty"`
	Box      image.Rectangle `json:"-"`
}

// FingerScore is the score of one fingertip of a slap.
type FingerScore struct {
	Finger
	Score int `json:"score"`
}

// Report is the result of Check.
type Report struct {
	// Score runs from 0 to 100.
	Score int
	// DynamicRange is the number of gray levels in the print; see GrayRange.
	DynamicRange int
	// Findings come most useful first. An error is a print that an agency would reject.
	Findings finding.List
	// Fingers scores each fingertip of a slap.
	Fingers []FingerScore
	// Faults shows where the print is bad.
	Faults FaultMap
}

// OK reports whether the print may be submitted, with or without warnings.
func (r Report) OK() bool { return !r.Findings.HasErrors() }

// Check judges one print. It is safe for concurrent use and leaves the image as it is.
func Check(p Print) Report { return examine(p).report() }

// Stages returns the intermediate results of Check as images that lie over the print, by name.
func Stages(p Print) map[string]*image.Gray {
	e := examine(p)
	pictures := e.ridges.Pictures()
	pictures["print"] = e.ridges.MaskPicture(e.skin)
	pictures["clarity"] = e.ridges.Picture(func(i int) float64 { return float64(e.clarity.Cells[i]) })
	pictures["faults"] = e.ridges.Picture(func(i int) float64 { return float64(e.faults.Cells[i]) / float64(Unclear) })
	pictures["gray-range"] = e.ridges.MaskPicture(grayRangeCells(e.ridges, e.skin))
	return pictures
}

// examine runs the stages in order.
func examine(p Print) *examination {
	if p.Image == nil {
		p.Image = &image.Gray{}
	}
	e := &examination{Print: p, ridges: ridge.Analyze(p.Image), content: withoutPadding(p.Image)}
	e.kind, e.pads = findPads(e.ridges, p)
	e.skin = skinOf(e.ridges, e.pads)
	e.grays = countLevels(p.Image, e.ridges, e.skin)
	e.clarity = rateClarity(e.ridges)
	e.faults = e.markFaults()
	e.clean = e.cleanliness()
	for i := range e.pads {
		e.measure(&e.pads[i])
	}
	e.score = e.overallScore()
	return e
}

func (e *examination) report() Report {
	r := Report{
		Score:        e.score,
		DynamicRange: e.grays.Levels,
		Findings:     e.findings().At(e.Position),
		Faults:       FaultMap{e.Image.Rect, e.faults},
	}
	if e.kind == slap {
		for _, p := range e.pads {
			r.Fingers = append(r.Fingers, FingerScore{p.Finger, percent(p.score)})
		}
	}
	return r
}
