package live

import (
	"time"

	"livescan/capture/internal/contact"
	"livescan/devices"
	"livescan/nistbuild/finding"
)

// CodeDirtyPlaten is the code of the warning that the empty platen showed marks.
const CodeDirtyPlaten = "dirty-platen"

// Areas are in pixels at 500 ppi; contrast and depth are in gray levels.
const (
	minTouchArea = 8000 // 4.5 mm square
	// A contact fainter than this at the start is the grease of earlier fingers.
	residueContrast = 9
	residueDepth    = 20
	dirtyArea       = 3000
	wipeAfter       = 3 * time.Second // a finger that never lifts may be a smear
)

// platen follows what lies on the glass, and tells fingers from dirt.
type platen struct {
	found contact.Map
	// cleared says that the platen has been seen empty during this capture.
	cleared bool
	// dirt is the area that was marked even then.
	dirt  int
	shape contact.Shape
}

// look reads the next frame and reports whether a finger is down.
func (p *platen) look(frame devices.Frame) bool {
	p.found.Find(frame.Image)
	p.shape = p.found.Shape()
	marked := p.found.Marked * contact.Cell * contact.Cell
	down := p.shape.Area >= minTouchArea
	if faint := p.shape.Contrast < residueContrast && p.shape.Depth < residueDepth; !p.cleared && (faint || !down) {
		p.found.Tare()
		p.cleared, p.dirt = true, marked
		return false
	}
	// The platen may be wiped while it waits.
	p.dirt = min(p.dirt, marked)
	return down
}

// waiting returns the preview for a platen that is not yet clear, or is empty.
func (p *platen) waiting(frame devices.Frame, kind devices.Impression) Preview {
	switch {
	case !p.cleared:
		return uncleared(frame)
	case p.dirt >= dirtyArea:
		return Preview{frame.Image, Place, HintDirty}
	}
	return Preview{frame.Image, Place, placeHint(kind)}
}

func uncleared(frame devices.Frame) Preview {
	if frame.At > wipeAfter {
		return Preview{frame.Image, Clear, HintWipe}
	}
	return Preview{frame.Image, Clear, HintClear}
}

func (p *platen) findings() finding.List {
	if p.dirt < dirtyArea {
		return nil
	}
	return finding.List{finding.Warnf(CodeDirtyPlaten,
		"The platen is dirty, and the marks may show in the print. Wipe it with a soft cloth.")}
}

// pressureHint returns what to do about the pressure of a contact, or "" if it is right.
func pressureHint(shape contact.Shape) string {
	const lightDepth, darkDepth = 45, 185
	switch {
	case shape.Depth < lightDepth:
		return HintHarder
	case shape.Depth > darkDepth:
		return HintLighter
	}
	return ""
}
