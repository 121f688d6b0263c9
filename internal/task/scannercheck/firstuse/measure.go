package firstuse

import (
	"image"
	"math"

	"livescan/capture/slap"
	"livescan/internal/pixel/quantile"
	"livescan/internal/pixel/ridge"
	"livescan/internal/task/examine"
	"livescan/nistbuild/finger"
)

const (
	// fewestCells is about a fifth of a flat fingertip.
	fewestCells = 100
	// emptySpread is the most that the gray levels of a cell of bare glass differ by.
	emptySpread = 16
)

// Figures are what is measured of one print. They tell nobody from anybody else. Zero is not measured.
type Figures struct {
	// Ground is the gray level of the bare glass, and Skin the mean level where there are ridges.
	Ground float64 `json:"ground"`
	Skin   float64 `json:"skin"`
	// Spacing, from ridge to ridge, and FingerWidth, of a slap's fingers, are medians in pixels.
	Spacing     float64 `json:"spacing"`
	FingerWidth float64 `json:"finger_width,omitempty"`
	// Rightness is the logarithm of the odds that a slap is a right hand.
	Rightness   float64 `json:"rightness,omitempty"`
	Uprightness float64 `json:"uprightness,omitempty"`

	hasTones bool
}

// reading is one print as the questions need it.
type reading struct {
	Figures
	img      *image.Gray
	ppi      float64
	analysis examine.Analysis
}

func read(p finger.Position, img *image.Gray, ppi float64) reading {
	r := reading{Figures: ridgeFigures(img), img: img, ppi: ppi}
	var found slap.Result
	if !p.IsRolled() {
		found = slap.Segment(img, p, nil)
	}
	r.analysis = examine.Analyze(p, img, found)
	if p.IsSlap() && len(found.Fingers) == len(p.Fingers()) {
		var widths []float64
		for _, f := range found.Fingers {
			widths = append(widths, float64(f.Width))
		}
		r.FingerWidth, r.Uprightness = quantile.Median(widths), r.analysis.Uprightness()
		r.Rightness = rightness(found)
	}
	return r
}

func rightness(found slap.Result) float64 {
	const surest = 0.9999 // keeps the odds finite
	confidence := min(found.HandConfidence, surest)
	switch found.Hand {
	case slap.RightHand:
		return math.Log(confidence / (1 - confidence))
	case slap.LeftHand:
		return -math.Log(confidence / (1 - confidence))
	}
	return 0
}

func ridgeFigures(img *image.Gray) (f Figures) {
	m := ridge.Analyze(img)
	var ground, skin, spacing []float64
	for i, tone := range m.Tone.Cells {
		if m.Ridged.Cells[i] {
			skin, spacing = append(skin, float64(tone.Mean)), append(spacing, float64(m.Wave.Cells[i].Period))
		} else if tone.Spread() <= emptySpread {
			ground = append(ground, float64(tone.Mean))
		}
	}
	if len(skin) < fewestCells {
		return f
	}
	f.Skin, f.Spacing = quantile.Median(skin), quantile.Median(spacing)
	if f.hasTones = len(ground) >= fewestCells; f.hasTones {
		f.Ground = quantile.Median(ground)
	}
	return f
}
