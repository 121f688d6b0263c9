package examine

import (
	"fmt"
	"image"
	"image/draw"
	"maps"
	"slices"
	"strings"
	"testing"

	"livescan/devices/virtual"
	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
	"livescan/quality/sequence"
)

var liveOrder = positions{13, 14, 11, 12, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10}

func TestCardInOrderIsConfirmed(t *testing.T) {
	got := CheckSequence(card(t).images, nil)
	if len(got.Findings) != 0 || !slices.Equal(got.Confirmed, finger.Rolls()) {
		t.Errorf("confirmed %v with findings %v", got.Confirmed, got.Findings)
	}
}

func TestAll45SwapsOnTheCard(t *testing.T) { wantAllSwapsCaught(t, card(t)) }

func TestEveryFingerRolledTwice(t *testing.T) {
	s, set := card(t), new(sequence.Set)
	for _, p := range finger.Rolls() {
		for _, q := range finger.Rolls() {
			if p != q {
				wantErrors(t, q.Name()+" as "+p.Name(), s.rearranged(set, moves{p: q}).Check(),
					positions{p}, moves{p: q})
			}
		}
	}
}

func TestMistakesOnTheCard(t *testing.T) {
	hands := moves{1: 6, 2: 7, 3: 8, 4: 9, 5: 10, 6: 1, 7: 2, 8: 3, 9: 4, 10: 5}
	set := new(sequence.Set)
	for name, c := range map[string]struct {
		moved     moves
		errors    positions
		looksLike moves
	}{
		"hands swapped":               {hands, finger.Rolls(), nil},
		"slaps swapped":               {moves{13: 14, 14: 13}, positions{13, 14}, nil},
		"slaps and two rolls swapped": {moves{13: 14, 14: 13, 3: 8, 8: 3}, positions{3, 8, 13, 14}, nil},
		"plain thumbs swapped":        {moves{11: 12, 12: 11}, positions{1, 6}, nil},
		"right slap twice":            {moves{14: 13}, positions{14}, moves{14: 13}},
		"left slap twice":             {moves{13: 14}, positions{13}, moves{13: 14}},
		"plain left thumb twice":      {moves{11: 12}, positions{11}, moves{11: 12}},
		"one thumb for all four":      {moves{6: 1, 12: 11}, positions{1, 6, 11, 12}, nil},
		"a finger skipped":            {moves{2: 3, 3: 4, 4: 5}, positions{2, 3, 4}, moves{2: 3, 3: 4, 4: 5}},
		"a hand rolled backwards": {moves{7: 10, 8: 9, 9: 8, 10: 7}, positions{7, 8, 9, 10},
			moves{7: 10, 8: 9, 9: 8, 10: 7}},
		"twice with no plain images": {moves{4: 3, 11: 0, 12: 0, 13: 0, 14: 0}, positions{3, 4}, nil},
		"no plain images":            {moves{11: 0, 12: 0, 13: 0, 14: 0}, nil, nil},
	} {
		wantErrors(t, name, card(t).rearranged(set, c.moved).Check(), c.errors, c.looksLike)
	}
}

func TestSwappedHandsMayBeMirrorImages(t *testing.T) {
	got := card(t).arranged(moves{13: 14, 14: 13}).Check()
	if wantEach(t, "slaps", got.Findings, "Mirror images would look the same"); !slices.Equal(got.Confirmed,
		positions{1, 6}) {
		t.Errorf("slaps that are in doubt confirm %v", got.Confirmed)
	}
}

func TestSwappedThumbsCastDoubtOnThePlainOnesToo(t *testing.T) {
	got := card(t).arranged(moves{11: 12, 12: 11}).Check()
	if !slices.Equal(at(got.Findings), positions{1, 6, 11, 12}) {
		t.Errorf("got %v", got.Findings)
	}
}

func TestLiveBooking(t *testing.T) {
	s := card(t)
	var set sequence.Set
	for _, p := range liveOrder {
		if p == finger.RightMiddle {
			analyzed(p, s.images[finger.LeftMiddle], nil).PutInto(&set)
			got := set.Check()
			wantErrors(t, "wrong hand", got, positions{p}, moves{p: finger.LeftMiddle})
			if !strings.HasPrefix(got.Findings[0].Message, "This looks like the left middle finger") {
				t.Errorf("message: %s", got.Findings[0].Message)
			}
		}
		s.analyzes[p].PutInto(&set)
		if got := set.Check(); len(got.Findings) != 0 {
			t.Errorf("after the %s: %v", p.Name(), got.Findings)
		}
	}
	set.Remove(finger.LeftFour)
	if got := set.Check(); got.Findings.HasErrors() || !slices.Equal(at(got.Findings), positions{7, 8, 9, 10}) {
		t.Errorf("without the left slap: %v", got.Findings)
	}
}

func TestSameSlapTwiceIsCaughtBeforeAnyRoll(t *testing.T) {
	var set sequence.Set
	for _, p := range (positions{13, 14}) {
		card(t).analysis(piece{finger.LeftFour, intact}, p).PutInto(&set)
	}
	wantErrors(t, "left slap twice", set.Check(), positions{13, 14}, nil)
}

func TestSlapShortOfAFinger(t *testing.T) {
	s := card(t)
	hands := positions{13, 14}
	if !printtest.Real(t) {
		hands = hands[:1] // a synthetic left hand has the right one's shape
	}
	for _, hand := range hands {
		for _, lost := range segment(hand, s.images[hand], nil).Fingers {
			short := subject{s.images, maps.Clone(s.analyzes)}
			gone := lost.Box.Inset(-10)
			if !printtest.Real(t) {
				gone.Max.Y = s.images[hand].Rect.Max.Y // a synthetic finger shows its lower joint too
			}
			short.analyzes[hand] = analyzed(hand, erased(s.images[hand], gone), nil)
			got := short.arranged(nil).Check()
			if got.Findings.HasErrors() || !slices.Equal(at(got.Findings), positions{lost.Position}) {
				t.Errorf("without the %s: %v", lost.Position.Name(), got.Findings)
			}
			kept := slices.DeleteFunc(hand.Fingers(), func(p finger.Position) bool { return p == lost.Position })
			if got := short.arranged(moves{kept[0]: kept[1], kept[1]: kept[0]}).Check(); !got.Findings.HasErrors() {
				t.Errorf("without the %s, a swap of %v passes: %v", lost.Position.Name(), kept[:2], got.Findings)
			}
		}
	}
}

func strayMarkTakenForAFingerRaisesNoError(t *testing.T) {
	s := card(t)
	set, found := s.arranged(nil), s.analyzes[finger.LeftFour].fingers
	set.PutPlain(finger.LeftFour, []sequence.PlainFinger{
		{Position: 7, Features: found[1].Features},
		{Position: 8, Features: found[2].Features},
		{Position: 9, Features: found[3].Features},
		{Position: 10, Features: sequence.Extract(gray.Crop(s.images[14], image.Rect(480, 600, 820, 1000)))},
	}, true)
	if got := set.Check(); got.Findings.HasErrors() || !slices.Equal(at(got.Findings), positions{7}) {
		t.Errorf("got %v", got.Findings)
	}
}

func lowerJointInPlaceOfAFingerRaisesNoError(t *testing.T) {
	s := card(t)
	slap := erased(erased(s.images[14], image.Rect(500, 0, 960, 270)), image.Rect(770, 200, 1050, 1000))
	set := s.arranged(nil)
	analyzed(finger.LeftFour, slap, nil).PutInto(set)
	if got := set.Check(); got.Findings.HasErrors() {
		t.Errorf("got %v", got.Findings)
	}
}

func TestMirroredPrintsAreNotConfirmed(t *testing.T) {
	s := card(t)
	set := s.arranged(nil)
	for _, p := range finger.TenPrint() {
		s.analysis(piece{p, mirrored}, p).PutInto(s.rearranged(set, nil))
		blamed := positions{p}
		if thumb := p.Fingers()[0]; !thumb.Plain().IsSlap() {
			blamed = positions{thumb, thumb.Plain()} // nothing shows which of the two is flipped
		}
		got := set.Check()
		wantErrors(t, "mirrored "+p.Name(), got, blamed, nil)
		wantEach(t, "mirrored "+p.Name(), got.Findings, "mirror image")
		if slices.ContainsFunc(p.Fingers(), func(f finger.Position) bool { return slices.Contains(got.Confirmed, f) }) {
			t.Errorf("the mirrored %s is confirmed", p.Name())
		}
	}
}

func emptyBoxesOfACardAreNotOneFinger(t *testing.T) {
	// The form's lines and lettering are all that these share, pixel for pixel.
	box := erased(card(t).images[10], image.Rect(10, 120, 790, 630))
	box = erased(box, image.Rect(0, 650, 800, 750))
	wantErrors(t, "empty boxes", CheckSequence(images{9: box, 10: box}, nil), nil, nil)
}

func TestRollStrayingIntoTheNextBoxIsNotRolledTwice(t *testing.T) {
	s := card(t)
	next := gray.Crop(s.images[4], s.images[4].Rect)
	draw.Draw(next, image.Rect(0, 0, 200, 752), s.images[3], image.Pt(400, 0), draw.Src)
	wantErrors(t, "overlap", CheckSequence(images{3: s.images[3], 4: next}, nil), nil, nil)
}

func TestVirtualSubjects(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: number crunching")
	}
	for _, seed := range []testkit.Person{0, 2} { // the other tests have person 1
		s := newSubject(seed.TenPrint(), nil)
		if got := s.arranged(nil).Check(); len(got.Findings) != 0 {
			t.Errorf("subject %d in order: %v", seed, got.Findings)
		}
		wantErrors(t, fmt.Sprint("slaps of subject ", seed), s.arranged(moves{13: 14, 14: 13}).Check(),
			positions{13, 14}, nil)
	}
}

func TestAbsentFingersAndATwoThumbImage(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: number crunching")
	}
	absent := finger.Absences{finger.RightIndex: finger.Amputated, finger.LeftRing: finger.UnableToPrint}
	prints := virtual.Prints(7, absent)
	delete(prints, finger.PlainRightThumb)
	delete(prints, finger.PlainLeftThumb)
	prints[finger.BothThumbs] = virtual.Print(7, finger.BothThumbs, absent)
	for _, declared := range []finger.Absences{absent, nil} {
		if got := CheckSequence(prints, declared); len(got.Findings) != 0 || len(got.Confirmed) != 8 {
			t.Errorf("with absences %v: confirmed %v, findings %v", declared, got.Confirmed, got.Findings)
		}
	}
	prints[3], prints[4] = prints[4], prints[3]
	wantErrors(t, "swap", CheckSequence(prints, absent), positions{3, 4}, moves{3: 4, 4: 3})
}

func TestBlankAndTinyImagesOnlyWarn(t *testing.T) {
	for _, side := range []int{1, 31, 40, 300} {
		prints := images{}
		for _, p := range append(finger.TenPrint(), finger.BothThumbs) {
			prints[p] = gray.Filled(side, side, 255)
		}
		if got := CheckSequence(prints, nil); got.Findings.HasErrors() || len(got.Findings) != 10 {
			t.Errorf("%d pixels square: %v", side, got.Findings)
		}
	}
}

func TestAnUprightSlapOfWhorlsIsNotCalledUpsideDown(t *testing.T) {
	for seed, p := range map[uint64]finger.Position{40: finger.LeftFour, 190: finger.RightFour} {
		img := virtual.Print(seed, p, nil)
		if a := Analyze(p, img, segment(p, img, nil)); a.IsTurnedSlap() || a.Uprightness() > mayBeSideways {
			t.Errorf("subject %d: turned is %v, at an uprightness of %.1f", seed, a.IsTurnedSlap(), a.Uprightness())
		}
	}
}
