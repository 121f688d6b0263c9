package fingertip

import (
	"math"

	"livescan/internal/pixel/geom"
	"livescan/internal/pixel/ridge"
)

// Axes returns the unit vectors across and down a finger that leans by angle.
func Axes(angle float64) (right, down geom.Vector) {
	sin, cos := math.Sincos(angle)
	return geom.Vec(cos, -sin), geom.Vec(sin, cos)
}

func centerOf(m *ridge.Map, cell int) geom.Vector { return geom.At(m.Centre(cell)) }

// cellAt returns the column and row under v, which may lie outside the map.
func cellAt(m *ridge.Map, v geom.Vector) (x, y int) {
	return int(math.Floor((v.X - float64(m.Bounds.Min.X)) / ridge.CellSize)),
		int(math.Floor((v.Y - float64(m.Bounds.Min.Y)) / ridge.CellSize))
}
