package fingertip

import (
	"image"
	"math"

	"livescan/internal/pixel/ridge"
)

// Vector is a place or a direction in the image's pixels, with y downwards.
type Vector struct{ X, Y float64 }

// Axes returns the unit vectors across and down a finger that leans by angle.
func Axes(angle float64) (right, down Vector) {
	sin, cos := math.Sincos(angle)
	return Vector{cos, -sin}, Vector{sin, cos}
}

// Dot returns the length of v along the unit vector w.
func (v Vector) Dot(w Vector) float64 { return v.X*w.X + v.Y*w.Y }

// Minus returns the way from w to v.
func (v Vector) Minus(w Vector) Vector { return Vector{v.X - w.X, v.Y - w.Y} }

// Step returns v moved by distance along direction.
func (v Vector) Step(direction Vector, distance float64) Vector {
	return Vector{v.X + direction.X*distance, v.Y + direction.Y*distance}
}

// Point returns the nearest pixel.
func (v Vector) Point() image.Point { return image.Pt(int(math.Round(v.X)), int(math.Round(v.Y))) }

func centreOf(m *ridge.Map, cell int) Vector {
	p := m.Centre(cell)
	return Vector{float64(p.X), float64(p.Y)}
}

// cellAt returns the column and row under v, which may lie outside the map.
func cellAt(m *ridge.Map, v Vector) (x, y int) {
	return int(math.Floor((v.X - float64(m.Bounds.Min.X)) / ridge.CellSize)),
		int(math.Floor((v.Y - float64(m.Bounds.Min.Y)) / ridge.CellSize))
}
