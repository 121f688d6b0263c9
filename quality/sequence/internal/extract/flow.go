package extract

import "livescan/quality/sequence/internal/tuning"

// flow is the direction across the ridges in each cell.
type flow struct {
	// angle runs from 0 to half a turn.
	angle plane
	// coherence is 1 where all edges are parallel and 0 where they are random or too faint.
	coherence plane
}

func (f flow) hasRidges(i int) bool { return f.coherence.values[i] >= tuning.MinCoherence }

// measureFlow averages the gradient with its angle doubled, so that a ridge's two flanks agree.
func measureFlow(r *relief) flow {
	cos, sin, energy := gradientMoments(r)
	cos, sin, energy = cos.blurred(tuning.FineFlowBlur), sin.blurred(tuning.FineFlowBlur),
		energy.blurred(tuning.FineFlowBlur)
	wideCos, wideSin := cos.blurred(tuning.WideFlowBlur), sin.blurred(tuning.WideFlowBlur)
	f := flow{newPlane(cos.width, cos.height), newPlane(cos.width, cos.height)}
	for i, total := range energy.values {
		if r.contrast.values[i] < tuning.MinContrast {
			continue
		}
		fine, wide := Vec{cos.values[i], sin.values[i]}, Vec{wideCos.values[i], wideSin.values[i]}
		doubled := fine.Add(wide.Scale(tuning.WideFlowWeight))
		angle := doubled.Angle() / 2
		if angle < 0 {
			angle += 0.5
		}
		f.angle.values[i] = angle
		f.coherence.values[i] = max(fine.Len(), wide.Len()) / (total + 1)
	}
	return f
}

// gradientMoments sums, for each cell, the squared Scharr gradient as a complex number, and its size.
func gradientMoments(r *relief) (cos, sin, energy plane) {
	width, height := r.contrast.width, r.contrast.height
	cos, sin, energy = newPlane(width, height), newPlane(width, height), newPlane(width, height)
	type span = [tuning.CellSize + 2]int16
	for i, contrast := range r.contrast.values {
		if contrast < tuning.MinContrast {
			continue
		}
		var xx, yy, xy int
		start := r.cellStart(i%width, i/width) - 1
		for range tuning.CellSize {
			up, mid, down := (*span)(r.pixels[start-r.stride:]), (*span)(r.pixels[start:]),
				(*span)(r.pixels[start+r.stride:])
			for x := range tuning.CellSize {
				falling, rising := int(down[x+2]-up[x]), int(up[x+2]-down[x])
				gx := 3*(falling+rising) + 10*int(mid[x+2]-mid[x])
				gy := 3*(falling-rising) + 10*int(down[x+1]-up[x+1])
				xx, yy, xy = xx+gx*gx, yy+gy*gy, xy+gx*gy
			}
			start += r.stride
		}
		cos.values[i], sin.values[i], energy.values[i] = float32(xx-yy), float32(2*xy), float32(xx+yy)
	}
	return cos, sin, energy
}
