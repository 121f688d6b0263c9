package sequence

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"livescan/nistbuild/finger"
	"livescan/quality/sequence/internal/match"
)

// Set holds one person's prints as they are taken. It remembers every comparison, so
// a new print costs only its own. The zero Set is empty; it is safe for concurrent use.
type Set struct {
	mu     sync.Mutex
	rolls  [finger.LeftLittle + 1]*Features
	plains map[finger.Position]plainImage
	scores map[pair]match.Result
}

type plainImage struct {
	fingers []PlainFinger // in order of position
	certain bool
}

// pair is one comparison: probe, perhaps flipped, laid over gallery.
type pair struct {
	probe, gallery *Features
	mirrored       bool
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
	s.plains[image] = plainImage{fingers, numberingCertain}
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
	c := newCheck(s)
	c.findPlainsTakenTwice()
	c.numberPlainFingers()
	c.matchRolls()
	c.findMisplacedRolls()
	c.findRollsTakenTwice()
	c.findMirrorImages()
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
	maps.DeleteFunc(s.scores, func(p pair, _ match.Result) bool { return !present[p.probe] || !present[p.gallery] })
}

// compare does a comparison the first time that it is needed. An absent print matches nothing.
func (s *Set) compare(p pair) match.Result {
	if p.probe == nil || p.gallery == nil {
		return match.Result{}
	}
	result, known := s.scores[p]
	if known {
		return result
	}
	probe := p.probe.template
	if p.mirrored {
		probe = p.probe.mirrored()
	}
	if s.scores == nil {
		s.scores = map[pair]match.Result{}
	}
	s.scores[p] = match.Compare(probe, p.gallery.template)
	return s.scores[p]
}
