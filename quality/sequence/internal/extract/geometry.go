package extract

import "math"

// Vec is a point or a direction, in cells, with y down. It is not a geom.Vector because the
// matcher holds thousands, and float32 halves their memory.
type Vec struct{ X, Y float32 }

// Add returns v + w.
func (v Vec) Add(w Vec) Vec { return Vec{v.X + w.X, v.Y + w.Y} }

// Sub returns v - w.
func (v Vec) Sub(w Vec) Vec { return Vec{v.X - w.X, v.Y - w.Y} }

// Scale returns v made s times longer.
func (v Vec) Scale(s float32) Vec { return Vec{v.X * s, v.Y * s} }

// Dot returns the scalar product.
func (v Vec) Dot(w Vec) float32 { return v.X*w.X + v.Y*w.Y }

// Len returns v's length.
func (v Vec) Len() float32 { return sqrt(v.Dot(v)) }

// Turned returns the product of v and w as complex numbers: v turned by w's angle.
func (v Vec) Turned(w Vec) Vec { return Vec{v.X*w.X - v.Y*w.Y, v.X*w.Y + v.Y*w.X} }

// Angle returns v's direction in turns, from -1/2 to 1/2, to within 0.0003.
func (v Vec) Angle() float32 {
	x, y := Abs(v.X), Abs(v.Y)
	ratio := y / (x + 1e-20)
	if y > x {
		ratio = x / y
	}
	angle := ratio * (0.125 + (1-ratio)*(0.03895+0.01055*ratio))
	if y > x {
		angle = 0.25 - angle
	}
	if v.X < 0 {
		angle = 0.5 - angle
	}
	if v.Y < 0 {
		return -angle
	}
	return angle
}

const circleSteps = 512

var circle = func() (points [circleSteps]Vec) {
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / circleSteps)
		points[i] = Vec{float32(cos), float32(sin)}
	}
	return points
}()

// Unit returns the direction at an angle in turns.
func Unit(angle float32) Vec { return circle[Round(angle*circleSteps)&(circleSteps-1)] }

// Wrap brings an angle in turns to between -1/2 and 1/2.
func Wrap(angle float32) float32 { return angle - float32(Round(angle)) }

// Round returns the nearest integer to a value smaller in size than 2^22.
// Adding 1.5 * 2^23 leaves it in the low bits, with no branch.
func Round(v float32) int { return int(int32(math.Float32bits(v+3<<22) - 0x4B400000)) }

// Abs returns v without its sign.
func Abs(v float32) float32 { return math.Float32frombits(math.Float32bits(v) &^ (1 << 31)) }

func sqrt(v float32) float32 { return float32(math.Sqrt(float64(v))) }

func at(x, y int) Vec { return Vec{float32(x), float32(y)} }
