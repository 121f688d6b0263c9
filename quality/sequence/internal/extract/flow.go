package extract

import (
	"livescan/internal/pixel/grid"
	"livescan/quality/sequence/internal/tuning"
)

// flow is the direction across the ridges in each cell.
type flow struct {
	// angle runs from 0 to half a turn.
	angle plane
	// coherence is 1 where all edges are parallel and 0 where they are random or too faint.
	coherence plane
}

func (f flow) hasRidges(i int) bool { return f.coherence.Cells[i] >= tuning.MinCoherence }

// measureFlow averages the gradient with its angle doubled, so that a ridge's two flanks agree.
func measureFlow(n *normalized) flow {
	cos, sin, energy := gradientMoments(n)
	for _, moment := range []plane{cos, sin, energy} {
		blur(moment, tuning.FineFlowBlur)
	}
	wideCos, wideSin := blurred(cos, tuning.WideFlowBlur), blurred(sin, tuning.WideFlowBlur)
	f := flow{grid.New[float32](cos.Width, cos.Height), grid.New[float32](cos.Width, cos.Height)}
	for i, total := range energy.Cells {
		if n.contrast.Cells[i] < tuning.MinContrast {
			continue
		}
		fine, wide := Vec{cos.Cells[i], sin.Cells[i]}, Vec{wideCos.Cells[i], wideSin.Cells[i]}
		doubled := fine.Add(wide.Scale(tuning.WideFlowWeight))
		angle := doubled.Angle() / 2
		if angle < 0 {
			angle += 0.5
		}
		f.angle.Cells[i] = angle
		f.coherence.Cells[i] = max(fine.Len(), wide.Len()) / (total + 1)
	}
	return f
}

// gradientMoments sums, for each cell, the squared Scharr gradient as a complex number, and its size.
func gradientMoments(n *normalized) (cos, sin, energy plane) {
	width, height := n.contrast.Width, n.contrast.Height
	cos, sin, energy = grid.New[float32](width, height), grid.New[float32](width, height),
		grid.New[float32](width, height)
	for y := range height {
		for x, contrast := range n.contrast.Row(y) {
			if i := y*width + x; contrast >= tuning.MinContrast {
				xx, yy, xy := cellMoments(n.pixels[n.cellStart(x, y)-n.stride-1:], n.stride)
				cos.Cells[i], sin.Cells[i], energy.Cells[i] = float32(xx-yy), float32(2*xy), float32(xx+yy)
			}
		}
	}
	return cos, sin, energy
}
