package fingertip

import (
	"image"
	"math"
	"slices"

	"livescan/internal/pixel/geom"
	"livescan/internal/pixel/grid"
	"livescan/internal/pixel/ridge"
)

const step = ridge.CellSize

// row is a cut across a finger: how far the skin reaches either side of the axis, and the ink on its middle.
type row struct{ left, right, ink float64 }

// tracer follows one finger along an axis that starts at its top.
type tracer struct {
	search
	top, right, down geom.Vector
}

// trace fits a fingertip to the skin below seed, correcting its axis at each pass.
func (s search) trace(seed geom.Vector, lean float64) Tip {
	tip := Tip{Angle: lean}
	start := seed
	for range tracePasses {
		t := tracer{search: s}
		t.right, t.down = Axes(tip.Angle)
		t.top = start.Step(t.down, -t.run(start, t.down, -1, (seedRadius+3)*step))
		rows := t.rows()
		width := fingerWidth(rows)
		cells := t.cells(rows[:creaseRow(rows, width, nearEdge(s.Map, t.top))], width)
		if len(cells) == 0 {
			break
		}
		tip = fit(s.Map, cells, lean)
		_, down := Axes(tip.Angle)
		start = tip.Centre.Step(down, min(0, seed.Minus(tip.Centre).Dot(down)))
	}
	return tip
}

// run returns how far the skin runs from p along direction (sign 1) or against it (-1), up to limit.
func (t tracer) run(p, direction geom.Vector, sign, limit float64) float64 {
	distance := 0.0
	for distance < limit && t.skin.At(cellAt(t.Map, p.Step(direction, sign*(distance+step/2)))) {
		distance += step / 2
	}
	return distance
}

// rows cuts the finger from its top down to where the skin ends.
func (t tracer) rows() []row {
	var rows []row
	var widest row
	for depth := step / 2.0; depth < maxLength*2*t.reach; depth += step {
		p := t.top.Step(t.down, depth)
		r := row{left: t.run(p, t.right, -1, t.reach), right: t.run(p, t.right, 1, t.reach)}
		if r.left+r.right == 0 {
			break
		}
		r = t.withoutNeighbors(r)
		if depth > flareFrom && t.reach == fingerReach {
			// A finger widens less and less below its top; a sudden step is a neighbor.
			r.left, r.right = min(r.left, widest.left+flare/depth), min(r.right, widest.right+flare/depth)
		}
		widest.left, widest.right = max(widest.left, r.left), max(widest.right, r.right)
		for u := -min(r.left, t.reach/2); u < min(r.right, t.reach/2); u += step {
			r.ink += t.Paper - float64(t.Tone.At(cellAt(t.Map, p.Step(t.right, u+step/2))).Mean)
		}
		rows = append(rows, r)
	}
	return rows
}

// withoutNeighbors shortens a side that runs on into another finger. The free side tells where this one lies.
func (t tracer) withoutNeighbors(r row) row {
	switch {
	case r.left >= t.reach && r.right >= t.reach:
		r.left, r.right = usualHalfWidth, usualHalfWidth
	case r.left >= t.reach:
		r.left = min(t.reach, max(2*usualHalfWidth-r.right, usualHalfWidth/2))
	case r.right >= t.reach:
		r.right = min(t.reach, max(2*usualHalfWidth-r.left, usualHalfWidth/2))
	}
	return r
}

func fingerWidth(rows []row) float64 {
	widths := []float64{0}
	for _, r := range rows[:min(len(rows), widthSpan/step)] {
		widths = append(widths, r.left+r.right)
	}
	slices.Sort(widths)
	return widths[int(widthQuantile*float64(len(widths)-1))]
}

// creaseRow returns how many rows belong to the end joint: those above the row where the ink dips most.
func creaseRow(rows []row, width float64, clipped bool) int {
	first, last := int(minLength*width/step), int(maxLength*width/step)
	crease, deepest := min(len(rows), int(usualLength*width/step)), creaseDepth
	if len(rows) <= last {
		crease = len(rows)
	}
	const near = 5 // rows either side that a dip is compared with
	for i := max(int(shortLength*width/step), near); i < min(last, len(rows)-near); i++ {
		above, below := 1.0, 1.0
		for d := 1; d <= near; d++ {
			above, below = max(above, rows[i-d].ink), max(below, rows[i+d].ink)
		}
		if dip := rows[i].ink / min(above, below); dip < deepest && (i >= first || clipped || dip < deepCrease) {
			crease, deepest = i, dip
		}
	}
	return crease
}

// cells returns the skin that the rows cover.
func (t tracer) cells(rows []row, width float64) grid.Region {
	var cells grid.Region
	length := float64(len(rows)) * step
	x, y := cellAt(t.Map, t.top.Step(t.down, length/2))
	radius := int(math.Hypot(length/2, width)/step) + 1
	area := image.Rect(x-radius, y-radius, x+radius+1, y+radius+1).
		Intersect(image.Rect(0, 0, t.skin.Width, t.skin.Height))
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			i := y*t.skin.Width + x
			if !t.skin.Cells[i] {
				continue
			}
			offset := centerOf(t.Map, i).Minus(t.top)
			across, depth := offset.Dot(t.right), offset.Dot(t.down)
			if n := int(depth / step); depth >= -step && n < len(rows) && len(rows) > 0 {
				if r := rows[max(n, 0)]; across >= -r.left-step/2 && across <= r.right+step/2 {
					cells = append(cells, i)
				}
			}
		}
	}
	return cells
}
