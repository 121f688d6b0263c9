package examine

import (
	"fmt"
	"image"
	"maps"
	"slices"
	"testing"

	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
	"livescan/quality/sequence"
)

// spoil is an Exif orientation that is applied to an image.
type spoil int

const (
	intact     spoil = 1
	mirrored   spoil = 2
	upsideDown spoil = 3
	clockwise  spoil = 6
	counter    spoil = 8
)

// piece is one of a subject's images, perhaps spoiled.
type piece struct {
	of  finger.Position
	how spoil
}

// layout says which piece lies at each position.
type layout map[finger.Position]piece

func inOrder() layout {
	l := layout{}
	for _, p := range finger.TenPrint() {
		l[p] = piece{p, intact}
	}
	return l
}

func (l layout) spoiled(how spoil, where ...finger.Position) layout {
	for _, p := range where {
		l[p] = piece{l[p].of, how}
	}
	return l
}

// swapped exchanges the images of each two positions.
func (l layout) swapped(pairs ...finger.Position) layout {
	for pair := range slices.Chunk(pairs, 2) {
		l[pair[0]], l[pair[1]] = l[pair[1]], l[pair[0]]
	}
	return l
}

// analyzedPieces saves reading a piece twice.
var analyzedPieces = map[pieceKey]Analysis{}

type pieceKey struct {
	img *image.Gray
	how spoil
	at  finger.Position
}

// analysis returns a piece as it is read at a position.
func (s subject) analysis(one piece, p finger.Position) Analysis {
	key := pieceKey{s.images[one.of], one.how, p}
	if p.IsRolled() {
		key.at = one.of
	}
	a, known := analyzedPieces[key]
	switch {
	case one.how == intact && key.at == one.of:
		a = s.analyzes[one.of]
	case !known:
		a = analyzed(p, gray.Orient(key.img, int(one.how)), nil)
		analyzedPieces[key] = a
	}
	a.position = p
	return a
}

func (s subject) check(set *sequence.Set, l layout) sequence.Result {
	for _, p := range finger.TenPrint() {
		if one, present := l[p]; present {
			s.analysis(one, p).PutInto(set)
		} else {
			set.Remove(p)
		}
	}
	return set.Check()
}

var (
	plains     = positions{11, 12, 13, 14}
	handsSwap  = positions{1, 6, 2, 7, 3, 8, 4, 9, 5, 10}
	plainsSwap = positions{11, 12, 13, 14}
	rowsTurned = positions{1, 5, 2, 4, 6, 10, 7, 9, 11, 12, 13, 14}
	backwards  = positions{2, 5, 3, 4, 7, 10, 8, 9}
)

func TestTurnedPrintsAreNamed(t *testing.T) {
	s, set := card(t), new(sequence.Set)
	for _, p := range finger.TenPrint() {
		for how, words := range map[spoil]string{
			upsideDown: "upside down", clockwise: "on its side", counter: "on its side",
		} {
			if how != []spoil{upsideDown, clockwise, counter}[(p+2)%3] && (!p.IsRolled() || !printtest.Real(t)) {
				continue // only real rolls, which lean, are worth the time for all three turns
			}
			got := s.check(set, inOrder().spoiled(how, p))
			wantErrors(t, "turned "+p.Name(), got, positions{p}, nil)
			wantEach(t, "turned "+p.Name(), got.Findings, words)
		}
	}
	alone := inOrder().spoiled(upsideDown, finger.Rolls()...)
	maps.DeleteFunc(alone, func(p finger.Position, _ piece) bool { return !p.IsRolled() })
	for name, c := range map[string]struct {
		layout
		errors positions
	}{
		"ten rolls":       {inOrder().spoiled(upsideDown, finger.Rolls()...), finger.Rolls()},
		"ten rolls alone": {alone, finger.Rolls()},
		"every image":     {inOrder().spoiled(upsideDown, finger.TenPrint()...), finger.TenPrint()},
	} {
		got := s.check(set, c.layout)
		wantErrors(t, name, got, c.errors, nil)
		wantEach(t, name, got.Findings, "Most of these prints are turned")
	}
}

func TestMirroredSetGetsOneMessage(t *testing.T) {
	s, set := card(t), new(sequence.Set)
	all := func() layout { return inOrder().spoiled(mirrored, finger.TenPrint()...) }
	for name, l := range map[string]layout{
		"each image":                 all(),
		"the whole card":             all().swapped(rowsTurned...),
		"with its rolls moved about": all().swapped(backwards...),
		"hands swapped throughout":   inOrder().swapped(handsSwap...).swapped(plainsSwap...),
	} {
		if got := s.check(set, l); !got.Mirrored() || len(got.LooksLike)+len(got.Confirmed) > 0 {
			t.Errorf("%s: got %+v", name, got)
		}
	}
	got := s.check(set, inOrder().spoiled(mirrored, plains...))
	wantErrors(t, "plain images", got, plains, nil)
	wantEach(t, "plain images", got.Findings, "mirror image")
	got = s.check(set, inOrder().spoiled(mirrored, finger.Rolls()...))
	wantErrors(t, "rolls", got, finger.Rolls(), nil)
	wantEach(t, "rolls", got.Findings, "mirror image")
}

// misplacings are ordered by where the plain images lie, so that a set keeps its comparisons from one to the next.
var misplacings = []struct {
	name  string
	swaps positions
}{
	{"in order", nil},
	{"backwards", backwards},
	{"two fingers", positions{3, 8}},
	{"half of the fingers", positions{2, 7, 3, 8}},
	{"hands", handsSwap},
	{"hands and plain thumbs", append(positions{11, 12}, handsSwap...)},
	{"plain images", plainsSwap},
	{"rows reversed", rowsTurned},
	{"plain images, thumbs and half of the fingers", append(positions{1, 6, 2, 7, 3, 8}, plainsSwap...)},
	{"slaps", positions{13, 14}},
	{"slaps and two fingers", positions{13, 14, 2, 7}},
	{"slaps and backwards", append(positions{13, 14}, backwards...)},
}

func wantAdviceToEndWell(t *testing.T, how spoil, where ...finger.Position) {
	t.Helper()
	s, set := card(t), new(sequence.Set)
	for _, c := range misplacings {
		l := inOrder().spoiled(how, where...).swapped(c.swaps...)
		if got := follow(s, set, l); !got.Findings.HasErrors() && !maps.Equal(l, inOrder()) {
			t.Errorf("spoiled %d at %v, %s: the advice ends in %v, with %v", how, where, c.name, l, got.Findings)
		}
	}
}

func TestAdviceEndsInARightSetOrAnError(t *testing.T) {
	wantAdviceToEndWell(t, intact)
	wantAdviceToEndWell(t, mirrored, 1, 2, 3, 4, 5, 11, 13)
	wantAdviceToEndWell(t, upsideDown, finger.TenPrint()...)
}

func TestAdviceOnAMirroredSetEndsInAnError(t *testing.T) {
	wantAdviceToEndWell(t, mirrored, finger.TenPrint()...)
}

// follow makes the moves that are offered, as the window does, until none is, and returns the last verdict.
func follow(s subject, set *sequence.Set, l layout) (got sequence.Result) {
	for range finger.TenPrint() {
		if got = s.check(set, l); len(got.LooksLike) == 0 {
			break
		}
		from := slices.Min(slices.Collect(maps.Keys(got.LooksLike)))
		l.swapped(from, got.LooksLike[from])
	}
	return got
}

func TestMirroredHandIsNotMovedWhileItIsTaken(t *testing.T) {
	s, set, taken := card(t), new(sequence.Set), layout{}
	for _, p := range (positions{13, 2, 3, 4, 5}) {
		taken[p] = piece{p, mirrored}
		if got := s.check(set, taken); p.IsRolled() {
			wantEach(t, p.Name(), got.Findings, "mirror images")
		}
	}
}

func TestStrangersRollsAreErrors(t *testing.T) {
	s, stranger := card(t), testkit.Person(2)
	set := s.arranged(nil)
	for _, p := range finger.Rolls() {
		analyzed(p, stranger.Print(p), nil).PutInto(s.rearranged(set, nil))
		got := set.Check()
		wantErrors(t, "another's "+p.Name(), got, positions{p}, nil)
		wantEach(t, "another's "+p.Name(), got.Findings, "different fingers")
	}
	// The other hand's matches do not excuse this one.
	s.rearranged(set, nil)
	analyzed(finger.LeftFour, stranger.Print(finger.LeftFour), nil).PutInto(set)
	wantEach(t, "another's slap", set.Check().Findings, "two people")
}

func TestPoorRollIsNotCalledAStrangers(t *testing.T) {
	s := card(t)
	set := s.arranged(nil)
	for _, p := range finger.Rolls()[:5] {
		analyzed(p, printtest.Noisy(printtest.Blur(s.images[p], 4), 30), nil).PutInto(set)
	}
	if got := set.Check(); got.Findings.HasErrors() || len(got.Findings) == 0 {
		t.Errorf("got %v", got.Findings)
	}
}

func singleUprightPrintsAreNotCalledTurned(t *testing.T) {
	for _, p := range finger.Rolls() {
		for _, set := range []string{"flats/jet", "flats/mosip", "tenprint/nist-card"} {
			if got := sequence.Extract(printtest.Load(t, fmt.Sprintf("%s/%02d.png", set, int(p)))).
				Findings(); got != nil {
				t.Errorf("%s %d: %v", set, p, got)
			}
		}
	}
	for _, name := range []string{"a018", "a089", "b124", "b157"} {
		if got := analyzed(finger.RightFour, printtest.Original(t, name), nil).shape; got.Quarters != 0 {
			t.Errorf("%s: %+v", name, got)
		}
	}
}
