package imagefile

import (
	"math"

	"livescan/internal/pixel/gray"
)

const (
	metersPerInch      = 0.0254
	centimetersPerInch = 2.54
	// ppiTolerance is the share by which two resolutions may differ and count as one.
	ppiTolerance = 0.01
	// A stated resolution outside this span is an aspect ratio or rubbish.
	lowestPPI, highestPPI = 10, 100_000
)

// metadata is what a file says about how its pixels lie on paper.
type metadata struct {
	xPPI, yPPI float64
	// orientation is the TIFF and Exif code, 1 to 8; 0 means 1.
	orientation int
}

// orElse fills what m does not state from other.
func (m metadata) orElse(other metadata) metadata {
	if !m.statesResolution() {
		m.xPPI, m.yPPI = other.xPPI, other.yPPI
	}
	if m.orientation == 0 {
		m.orientation = other.orientation
	}
	return m
}

func (m metadata) statesResolution() bool {
	return min(m.xPPI, m.yPPI) >= lowestPPI && max(m.xPPI, m.yPPI) <= highestPPI
}

// upright applies the metadata. Oblong pixels are made square by reducing the finer axis.
func (s stored) upright() (img Image, err error) {
	copied := 0
	if s.meta.orientation > 1 || math.Abs(s.meta.xPPI-s.meta.yPPI) > s.meta.xPPI*ppiTolerance {
		copied = len(s.gray.Pix)
	}
	err = withMemory(copied, func() error {
		img = s.applyMetadata()
		return nil
	})
	return img, err
}

func (s stored) applyMetadata() Image {
	img := Image{Gray: s.gray, Coarse: s.coarse}
	if s.meta.statesResolution() {
		x, y := roundPPI(s.meta.xPPI), roundPPI(s.meta.yPPI)
		img.PPI = min(x, y)
		if max(x, y) > img.PPI*(1+ppiTolerance) {
			img.Gray = gray.Reduce(img.Gray, x/img.PPI, y/img.PPI)
		}
	}
	img.Gray = gray.Orient(img.Gray, s.meta.orientation)
	return img
}

// roundPPI undoes the rounding of formats that count whole pixels per meter.
func roundPPI(ppi float64) float64 {
	if whole := math.Round(ppi); math.Abs(ppi-whole) < 0.05 {
		return whole
	}
	return math.Round(ppi*100) / 100
}

// IsPlaceholderPPI reports whether ppi is a screen resolution, which programs
// write into a file when they know no better.
func IsPlaceholderPPI(ppi float64) bool {
	whole := math.Round(ppi)
	return whole == 72 || whole == 96
}
