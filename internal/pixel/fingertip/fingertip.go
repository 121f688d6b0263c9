// Package fingertip finds the end joints of the fingers in a plain impression. It works
// from the top of the hand down: the highest skin left is a fingertip, and what lies
// below it along its axis is the same finger.
package fingertip

import (
	"cmp"
	"image"
	"math"
	"slices"

	"livescan/internal/pixel/geom"
	"livescan/internal/pixel/grid"
	"livescan/internal/pixel/ridge"
)

// Tip is the end joint of one finger, as a rectangle that leans with the finger.
type Tip struct {
	Centre        geom.Vector
	Width, Length float64
	// Angle is the lean from upright in radians, counter-clockwise positive.
	Angle float64
	// Cells is its skin, of which Ridged cells show clear ridges.
	Cells  grid.Region
	Ridged int
	// Box is the upright rectangle around it, inside the image.
	Box image.Rectangle
	// Clipped says that its top runs off the image.
	Clipped bool
}

// Hand holds fingertips from left to right and the lean that they share.
type Hand struct {
	Tips  []Tip
	Angle float64
}

// search is one image being searched.
type search struct {
	*ridge.Map
	skin grid.Mask
	// reach is how far from its axis a finger's skin can lie; what runs further belongs to a neighbor too.
	reach float64
}

// Fingers returns the fingertips of a four-finger image: the clearest four, if more are seen.
func Fingers(m *ridge.Map) Hand {
	s := search{m, markSkin(m), fingerReach}
	return s.find(outlineLean(s.skin), 4)
}

// Thumbs returns the tips in a two-thumb image: the clearest two, if more are seen.
func Thumbs(m *ridge.Map) Hand {
	s := search{m, markSkin(m), fingerReach}
	if liesInTwoParts(s.skin) {
		s.reach = thumbReach
	}
	return s.find(0, 2)
}

// Thumb returns the tip in an image of one thumb.
func Thumb(m *ridge.Map) Hand { return search{m, markSkin(m), thumbReach}.find(0, 1) }

// StraySkin counts the cells of skin that lie on none of the fingers, at any joint. Those without ridges count less.
func (h Hand) StraySkin(m *ridge.Map) float64 {
	count := 0.0
	for i := range grid.Marked(m.Contact) {
		switch {
		case slices.ContainsFunc(h.Tips, func(t Tip) bool { return t.hasInLane(centerOf(m, i)) }):
		case m.Ridged.Cells[i]:
			count++
		default:
			count += blotShare
		}
	}
	return count
}

func (s search) find(lean float64, limit int) Hand {
	hand := Hand{clearest(s.peel(lean), limit), lean}
	if len(hand.Tips) > 0 {
		hand.Angle = meanLean(hand.Tips)
		hand.Tips = clearest(s.peel(hand.Angle), limit)
	}
	right, _ := Axes(hand.Angle)
	slices.SortFunc(hand.Tips, func(a, b Tip) int { return cmp.Compare(a.Centre.Dot(right), b.Centre.Dot(right)) })
	return hand
}

// peel takes fingertips off the skin one by one, highest first.
func (s search) peel(lean float64) []Tip {
	seeds := seedsFromTop(s.Map, s.skin, lean)
	s.skin.Cells = slices.Clone(s.skin.Cells)
	var tips []Tip
	for range maxCandidates {
		if len(seeds) == 0 {
			break
		}
		seed := seeds[0]
		tip := s.trace(centerOf(s.Map, seed), lean)
		var isTip bool
		tips, isTip = s.admit(tips, tip)
		ownsLane := isTip && !tip.isFragment()
		tip.Cells.Set(s.skin, false)
		if ownsLane {
			s.clearLowerJoints(tip)
		}
		seeds = slices.DeleteFunc(seeds, func(i int) bool {
			return i == seed || !s.skin.Cells[i] || ownsLane && tip.hasInLane(centerOf(s.Map, i))
		})
	}
	return tips
}

// clearLowerJoints takes the rest of a finger off the skin, so that a shorter neighbor that
// touches it is traced alone.
func (s search) clearLowerJoints(tip Tip) {
	right, down := Axes(tip.Angle)
	for i := range grid.Marked(s.skin) {
		offset := centerOf(s.Map, i).Minus(tip.Centre)
		if math.Abs(offset.Dot(right)) < jointWidth*tip.Width && offset.Dot(down) > 0 {
			s.skin.Cells[i] = false
		}
	}
}

// admit adds candidate to tips, unless it is too slight or is a lower joint of one of them.
func (s search) admit(tips []Tip, candidate Tip) ([]Tip, bool) {
	if len(candidate.Cells) < minTipCells || float64(candidate.Ridged) < minTipRidges*float64(len(candidate.Cells)) {
		return tips, false
	}
	above := slices.IndexFunc(tips, func(t Tip) bool { return t.hasInLane(candidate.Centre) })
	if above < 0 {
		return append(tips, candidate), true
	}
	if !tips[above].isFragment() {
		return tips, false
	}
	if _, bend := s.Core(candidate.Cells.Within(s.Ridged)); bend < wholeTipBend {
		return tips, false
	}
	tips[above] = candidate
	return tips, true
}

func (t Tip) isFragment() bool { return t.Clipped && t.Length < fragmentLength*t.Width }

// seedsFromTop returns the cells that lie deep in ridged skin, from the top of the hand down.
func seedsFromTop(m *ridge.Map, skin grid.Mask, lean float64) []int {
	ridges := grid.Density(m.Ridged, int(math.Floor(seedRadius)))
	seeds := slices.DeleteFunc(grid.All(grid.Erode(skin, seedRadius)), func(i int) bool {
		return ridges.Cells[i] < seedRidges
	})
	_, down := Axes(lean)
	depth := make([]float64, len(skin.Cells))
	for _, i := range seeds {
		depth[i] = centerOf(m, i).Dot(down)
	}
	slices.SortFunc(seeds, func(a, b int) int { return cmp.Compare(depth[a], depth[b]) })
	return seeds
}

// hasInLane reports whether p lies on this finger, at any joint.
func (t Tip) hasInLane(p geom.Vector) bool {
	right, down := Axes(t.Angle)
	offset := p.Minus(t.Centre)
	return math.Abs(offset.Dot(right)) < laneWidth*t.Width && offset.Dot(down) > -t.Length/2
}

func clearest(tips []Tip, limit int) []Tip {
	slices.SortStableFunc(tips, func(a, b Tip) int { return b.Ridged - a.Ridged })
	tips = tips[:min(limit, len(tips))]
	for len(tips) > 0 && float64(tips[len(tips)-1].Ridged) < minTipWeight*float64(tips[0].Ridged) {
		tips = tips[:len(tips)-1]
	}
	return tips
}

func meanLean(tips []Tip) float64 {
	sum := 0.0
	for _, tip := range tips {
		sum += tip.Angle
	}
	return sum / float64(len(tips))
}
