package sequence

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"livescan/internal/sys/parallel"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// Set holds one person's prints as they are taken. It remembers every comparison, so
// a new print costs only its own. The zero Set is empty; it is safe for concurrent use.
type Set struct {
	mu     sync.Mutex
	rolls  [finger.LeftLittle + 1]*Features
	plains map[finger.Position]plainImage
	scores map[pair]comparison
}

type plainImage struct {
	fingers []PlainFinger // in order of position
	certain bool
	shape   Shape
}

// pair is one comparison: probe, in some view, laid over gallery.
type pair struct {
	probe, gallery *Features
	view           view
}

// PutRolled adds or replaces the roll at p, from 1 to 10. Other positions are ignored.
func (s *Set) PutRolled(p finger.Position, f *Features) {
	if !p.IsRolled() {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.rolls[p] = f
}

// PutPlain adds or replaces the plain image at a position from 11 to 14; fingers that do not
// belong there are ignored. Unless numberingCertain, only the order of the fingers is trusted.
func (s *Set) PutPlain(image finger.Position, fingers []PlainFinger, numberingCertain bool) {
	fingers = slices.DeleteFunc(slices.Clone(fingers), func(f PlainFinger) bool {
		return f.Features == nil || !f.Position.IsRolled() || f.Position.Plain() != image
	})
	slices.SortStableFunc(fingers, func(a, b PlainFinger) int { return cmp.Compare(a.Position, b.Position) })
	fingers = slices.CompactFunc(fingers, func(a, b PlainFinger) bool { return a.Position == b.Position })
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.plains == nil {
		s.plains = map[finger.Position]plainImage{}
	}
	s.plains[image] = plainImage{fingers: fingers, certain: numberingCertain}
}

// PutShape adds what the outline shows of the slap that was last put at a position.
func (s *Set) PutShape(image finger.Position, shape Shape) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if plain, ok := s.plains[image]; ok {
		plain.shape = shape
		s.plains[image] = plain
	}
}

// Remove forgets the image at p, if there is one.
func (s *Set) Remove(p finger.Position) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if p.IsRolled() {
		s.rolls[p] = nil
	}
	delete(s.plains, p)
}

// Check judges the prints now in the set. The order in which they were put makes no difference.
func (s *Set) Check() Result {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.forgetDeparted()
	s.compareAhead()
	c := newCheck(s)
	c.findTurnedSlaps()
	c.findPlainsTakenTwice()
	c.numberPlainFingers()
	c.matchRolls()
	c.findTurnedPrints()
	if len(c.turned) == 0 && c.isMirroredSet() {
		return Result{Findings: finding.List{mirroredSet()}, LooksLike: map[finger.Position]finger.Position{},
			Confirmed: []finger.Position{}}
	}
	c.findMirroredHands()
	c.findHandsSwapped()
	c.findMirrorImages()
	c.findMisplacedRolls()
	c.findRollsTakenTwice()
	c.withdrawMovesBetweenHands()
	c.findStrangers()
	c.warnOfTheRest()
	return c.result()
}

func (s *Set) forgetDeparted() {
	present := map[*Features]bool{}
	for _, roll := range s.rolls {
		present[roll] = true
	}
	for _, plain := range s.plains {
		for _, f := range plain.fingers {
			present[f.Features] = true
		}
	}
	maps.DeleteFunc(s.scores, func(p pair, _ comparison) bool { return !present[p.probe] || !present[p.gallery] })
}

// compareAhead makes the comparisons that even a faultless set needs: each
// plain finger with its roll, and those of the right hand with those of the left.
func (s *Set) compareAhead() {
	var pairs []pair
	add := func(probe, gallery *Features) { pairs = append(pairs, pair{probe: probe, gallery: gallery}) }
	for image, plain := range s.plains {
		for _, f := range plain.fingers {
			add(f.Features, s.rolls[f.Position])
			for _, other := range s.plains[opposite(image)].fingers {
				if !image.IsLeft() {
					add(f.Features, other.Features)
				}
			}
		}
	}
	s.compareAll(pairs)
}

// compareAll makes, on all cores, those of the comparisons that are not yet known.
func (s *Set) compareAll(pairs []pair) {
	pairs = slices.DeleteFunc(slices.Clone(pairs), func(p pair) bool {
		_, known := s.scores[p]
		return known || p.probe == nil || p.gallery == nil
	})
	results := make([]comparison, len(pairs))
	_ = parallel.For(len(pairs), func(i int) error { // no job fails
		results[i] = compare(pairs[i])
		return nil
	})
	if s.scores == nil {
		s.scores = map[pair]comparison{}
	}
	for i, p := range pairs {
		s.scores[p] = results[i]
	}
}

// compare does a comparison the first time that it is needed. An absent print matches nothing.
func (s *Set) compare(p pair) comparison {
	if p.probe == nil || p.gallery == nil {
		return comparison{}
	}
	result, known := s.scores[p]
	if known {
		return result
	}
	if s.scores == nil {
		s.scores = map[pair]comparison{}
	}
	s.scores[p] = compare(p)
	return s.scores[p]
}
