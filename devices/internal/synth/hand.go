package synth

import (
	"image"
	"math"
	"math/cmplx"
	"math/rand/v2"

	"livescan/nistbuild/finger"
)

// Points are complex numbers, in pixels: x + iy with y down. A finger's own
// origin is the middle of its pad, near the core of its pattern.

// anatomy is the size of one finger of an average hand.
type anatomy struct {
	// flat and rolled are half the width of each impression.
	flat, rolled float64
	// tip and crease are the distances from the origin up to the tip and down to the first joint.
	tip, crease float64
	// slap is the origin's place in a right slap, from the middle of the platen.
	slap complex128
	// splay leans the finger away from the middle finger, in radians.
	splay float64
}

var anatomies = [5]anatomy{
	{flat: 200, rolled: 335, tip: 315, crease: 290},
	{flat: 156, rolled: 285, tip: 265, crease: 235, slap: -535 + 5i, splay: -0.05},
	{flat: 162, rolled: 295, tip: 275, crease: 245, slap: -165 - 150i},
	{flat: 154, rolled: 280, tip: 268, crease: 240, slap: 205 - 60i, splay: 0.03},
	{flat: 134, rolled: 250, tip: 232, crease: 205, slap: 555 + 205i, splay: 0.10},
}

func anatomyOf(f finger.Position, build float64) anatomy {
	a := anatomies[(f-1)%5]
	a.flat, a.rolled, a.tip, a.crease = a.flat*build, a.rolled*build, a.tip*build, a.crease*build
	a.slap *= complex(build, 0)
	if f.IsLeft() {
		a.slap, a.splay = -cmplx.Conj(a.slap), -a.splay
	}
	return a
}

// pose is one finger on the platen.
type pose struct {
	finger finger.Position
	anatomy
	at     complex128
	angle  float64 // clockwise, in radians
	isRoll bool
}

// arrange returns the size of the image at p and the fingers in it.
func arrange(random *rand.Rand, p finger.Position, build float64) (image.Point, []pose) {
	place := func(f finger.Position, at complex128) pose {
		at += complex(around(random, 12), around(random, 10))
		return pose{finger: f, anatomy: anatomyOf(f, build), at: at, angle: around(random, 0.04), isRoll: p.IsRolled()}
	}
	switch {
	case p.IsRolled():
		return RollSize, []pose{place(p, 400+355i)}
	case p == finger.BothThumbs:
		return SlapSize, []pose{place(finger.LeftThumb, 520+420i), place(finger.RightThumb, 1080+420i)}
	case p == 0:
		return FlatSize, []pose{place(finger.RightIndex, 250+400i)}
	case !p.IsSlap():
		return FlatSize, []pose{place(p.Fingers()[0], 250+400i)}
	}
	slant := around(random, 0.05)
	var poses []pose
	for _, f := range p.Fingers() {
		one := place(f, 800+500i+anatomyOf(f, build).slap*cmplx.Rect(1, slant))
		one.angle = one.angle/2 + one.splay + slant
		poses = append(poses, one)
	}
	return SlapSize, poses
}

// rim is the distance over which pressure rises from the edge of a contact.
const rim = 26

// contact returns how firmly the skin at point z touches the platen: 0 or less not at all, 1 or more fully.
func (p pose) contact(z complex128) float64 {
	x, y := real(z), imag(z)
	if p.isRoll {
		// The tip and the joint below touch less at the sides of a roll.
		if y < 0 {
			return inside(x, y, p.rolled, p.tip+10, 2.7)
		}
		return inside(x, y, p.rolled, p.crease+75, 4.5)
	}
	const jointGap, jointLength = 22, 215
	pad := inside(x, y, p.flat, p.tip-10, 2.2)
	if y > 0 {
		pad = inside(x, y, p.flat, p.crease-8, 2.9)
	}
	joint := inside(x, y-p.crease-jointGap-jointLength, 0.88*p.flat, jointLength, 3.2)
	return max(pad, min(joint, 0.8))
}

// inside returns how far, in rims, a point lies inside a superellipse about the origin.
func inside(x, y, halfWidth, halfHeight, power float64) float64 {
	x, y = math.Abs(x)/halfWidth, math.Abs(y)/halfHeight
	if max(x, y) > 1.2 {
		return -1
	}
	radius := math.Pow(math.Pow(x, power)+math.Pow(y, power), 1/power)
	return (1 - radius) * halfWidth / rim
}
