// Package synth makes lifelike fingerprints at 500 ppi from a seed.
//
// A finger is made once, as a height map of its skin: a ridge flow (flow.go), ridges
// grown along it (ridges.go), then pores and creases (skin.go). Every
// impression of that finger presses the same height map on the platen (press.go).
package synth

import (
	"image"
	"math/rand/v2"
	"sync"

	"livescan/internal/pixel/gray"
	"livescan/nistbuild/finger"
)

// The sizes of the images, which are the largest that a Type-4 record takes.
var (
	RollSize = image.Pt(800, 750)
	FlatSize = image.Pt(500, 1000)
	SlapSize = image.Pt(1600, 1000)
)

// Subject is one made-up person. It is safe for concurrent use.
type Subject struct {
	seed  uint64
	build float64 // scales the whole hand
	skins [11]func() *skin
}

// NewSubject returns the person of a seed. Fingers are made when first needed.
func NewSubject(seed uint64) *Subject {
	s := &Subject{seed: seed}
	s.build = between(s.random(0, 0), 0.95, 1.04)
	for _, f := range finger.Rolls() {
		s.skins[f] = sync.OnceValue(func() *skin { return newSkin(s.random(f, 0), f, s.build) })
	}
	return s
}

// random returns the same stream for the same position and purpose, whatever was made before.
func (s *Subject) random(p finger.Position, purpose uint64) *rand.Rand {
	return rand.New(rand.NewPCG(s.seed, (uint64(p)<<32|purpose)*0x9e3779b97f4a7c15))
}

// Print returns the impression at position p (1 to 15, or 0 for a flat right
// index finger) without the absent fingers. Each take is placed a little differently.
func (s *Subject) Print(p finger.Position, absent finger.Absences, take int) *image.Gray {
	random := s.random(p, uint64(take)+1)
	size, poses := arrange(random, p, s.build)
	img := gray.Filled(size.X, size.Y, 255)
	for _, pose := range poses {
		touch := newTouch(random, pose)
		if absent[pose.finger] == "" {
			touch.press(img, s.skins[pose.finger]())
		}
	}
	return img
}

func between(random *rand.Rand, low, high float64) float64 { return low + (high-low)*random.Float64() }

// around returns a value within spread of zero.
func around(random *rand.Rand, spread float64) float64 { return between(random, -spread, spread) }
