package fingertip

import (
	"math"
	"slices"

	"livescan/internal/pixel/geom"
	"livescan/internal/pixel/grid"
	"livescan/internal/pixel/ridge"
)

// fit returns the leaning rectangle around the finger that cells cover. Where most of them
// show ridges, those alone set its lean and width, which leaves out writing that touches it.
func fit(m *ridge.Map, cells grid.Region, lean float64) Tip {
	ridged := cells.Within(m.Ridged)
	shape := cells
	if float64(len(ridged)) >= trimRidges*float64(len(cells)) {
		shape = ridged
	}
	centroid, axis, aspect := moments(m, shape)
	trust := min(max((aspect-roundAspect)/(longAspect-roundAspect), 0), 1)
	if math.Abs(axis-lean) > 2*maxSplay {
		trust = 0
	}
	tip := Tip{Angle: lean + trust*min(max(axis-lean, -maxSplay), maxSplay)}

	right, down := Axes(tip.Angle)
	across := func(i int) float64 { return centerOf(m, i).Dot(right) }
	from, to := shape.Quantile(trimQuantile, across)-trimMargin, shape.Quantile(1-trimQuantile, across)+trimMargin
	cells = slices.DeleteFunc(cells, func(i int) bool { return across(i) < from || across(i) > to })
	tip.Cells, tip.Ridged = cells, cells.Count(m.Ridged)

	var minAcross, maxAcross, minDepth, maxDepth float64
	for _, i := range cells {
		offset := centerOf(m, i).Minus(centroid)
		minAcross, maxAcross = min(minAcross, offset.Dot(right)), max(maxAcross, offset.Dot(right))
		minDepth, maxDepth = min(minDepth, offset.Dot(down)), max(maxDepth, offset.Dot(down))
	}
	tip.Centre = centroid.Step(right, (minAcross+maxAcross)/2).Step(down, (minDepth+maxDepth)/2)
	tip.Width, tip.Length = maxAcross-minAcross+step, maxDepth-minDepth+step
	tip.Box = m.Pixels(cells.Bounds(m.Contact)).Inset(-boxMargin).Intersect(m.Bounds)
	tip.Clipped = nearEdge(m, tip.Centre.Step(down, -tip.Length/2))
	return tip
}

func nearEdge(m *ridge.Map, v geom.Vector) bool { return !v.Point().In(m.Bounds.Inset(clippedMargin)) }

// moments returns the center, lean and length-to-width ratio of the ellipse that matches cells.
func moments(m *ridge.Map, cells grid.Region) (centroid geom.Vector, axis, aspect float64) {
	for _, i := range cells {
		centroid = centroid.Step(centerOf(m, i), 1/float64(len(cells)))
	}
	var xx, yy, xy float64
	for _, i := range cells {
		d := centerOf(m, i).Minus(centroid)
		xx, yy, xy = xx+d.X*d.X, yy+d.Y*d.Y, xy+d.X*d.Y
	}
	difference := math.Hypot(yy-xx, 2*xy)
	return centroid, math.Atan2(2*xy, yy-xx) / 2, math.Sqrt((xx + yy + difference + 1) / (xx + yy - difference + 1))
}
