package roll

import "livescan/internal/pixel/geom"

const (
	// minMatch is the correlation under which two frames do not show the same ridges.
	minMatch = 0.45
	// maxOffset is the furthest that a frame is moved. The canvas has this margin.
	maxOffset = 3 * cell
)

// link ties a frame to the frames before it.
type link struct {
	// offset moves the frame onto the canvas.
	offset geom.Vector
	// compared says that the frame shares enough ground with the one before to be registered.
	compared bool
	// match is the correlation of the two.
	match float64
}

// tracker registers each frame with the one before.
type tracker struct {
	previous view
	offset   geom.Vector
}

func (t *tracker) follow(current *view) link {
	defer t.previous.keep(current)
	if t.previous.image == nil {
		return link{}
	}
	ground, ok := commonGround(current, &t.previous)
	if !ok {
		return link{offset: t.offset}
	}
	shift, match := ground.register()
	if match >= minMatch {
		t.offset = t.offset.Plus(shift)
	}
	return link{offset: t.offset, compared: true, match: match}
}

// commonGround returns the overlap of two contacts, as far from their rims as leaves enough of it.
func commonGround(a, b *view) (overlap, bool) {
	for depth := uint8(rim + 2); depth > rim; depth-- {
		if o := shared(a, b, depth); len(o.corners) >= coarseCells {
			return o, true
		}
	}
	o := shared(a, b, rim)
	return o, len(o.corners) >= minCells
}
