// Package geom holds the vector in which places and directions in an image are reckoned.
package geom

import (
	"image"
	"math"
)

// Vector is a place or a direction in pixels, with y downwards.
type Vector struct{ X, Y float64 }

// Vec is shorthand for Vector{X: x, Y: y}.
func Vec(x, y float64) Vector { return Vector{x, y} }

// At returns the place of a pixel.
func At(p image.Point) Vector { return Vector{float64(p.X), float64(p.Y)} }

// Plus returns v moved by w.
func (v Vector) Plus(w Vector) Vector { return Vector{v.X + w.X, v.Y + w.Y} }

// Minus returns the way from w to v.
func (v Vector) Minus(w Vector) Vector { return Vector{v.X - w.X, v.Y - w.Y} }

// Times returns v made factor times longer.
func (v Vector) Times(factor float64) Vector { return Vector{v.X * factor, v.Y * factor} }

// Step returns v moved by distance along direction.
func (v Vector) Step(direction Vector, distance float64) Vector {
	return v.Plus(direction.Times(distance))
}

// Dot returns the length of v along the unit vector w.
func (v Vector) Dot(w Vector) float64 { return v.X*w.X + v.Y*w.Y }

// Length returns v's distance from the origin.
func (v Vector) Length() float64 { return math.Hypot(v.X, v.Y) }

// Point returns the nearest pixel.
func (v Vector) Point() image.Point { return image.Pt(int(math.Round(v.X)), int(math.Round(v.Y))) }
