package sequence

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"livescan/nistbuild/finger"
	"livescan/quality/sequence/internal/match"
	"livescan/quality/sequence/internal/tuning"
)

type (
	positions = []finger.Position
	// holding says, for each roll that is out of place, which finger it is; 0 leaves it out.
	holding = map[finger.Position]finger.Position
)

// script is a booking whose scores are written down, so that the verdicts are tested without the matcher.
type script struct {
	rolls holding
	// shortSlap lists the fingers that the right slap shows, and numbered what they were taken for.
	shortSlap, numbered positions
	// score rates two prints by their true fingers. Nil gives a sure match for one finger and nothing for two.
	score func(a, b finger.Position) float32
}

func (s script) check() Result {
	truth := map[*Features]finger.Position{}
	printOf := func(p finger.Position) *Features {
		f := new(Features)
		truth[f] = p
		return f
	}
	set := bookingOf(func(p finger.Position) (rolled, plain *Features) { return printOf(p), printOf(p) })
	for p, actual := range s.rolls {
		if set.Remove(p); actual != 0 {
			set.PutRolled(p, printOf(actual))
		}
	}
	if s.shortSlap != nil {
		var fingers []PlainFinger
		for i, p := range s.shortSlap {
			fingers = append(fingers, PlainFinger{s.numbered[i], printOf(p)})
		}
		set.PutPlain(finger.RightFour, fingers, false)
	}
	set.scores = map[pair]comparison{}
	for a, p := range truth {
		for b, q := range truth {
			result := match.Result{Central: true}
			if s.score != nil {
				result.Score = s.score(p, q)
			} else if p == q {
				result.Score = tuning.Settled
			}
			for v := range view(viewCount) {
				set.scores[pair{a, b, v}] = comparison{}
			}
			set.scores[pair{a, b, asTaken}] = comparison{Result: result}
		}
	}
	return set.Check()
}

func errorsAndWarnings(r Result) (errs, warnings positions) {
	for _, f := range r.Findings {
		if f.IsError() {
			errs = append(errs, f.Position)
		} else {
			warnings = append(warnings, f.Position)
		}
	}
	return errs, warnings
}

func TestAnyOrderOfRollsIsPutRight(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		moved := holding{}
		for i, j := range random.Perm(10) {
			if i != j {
				moved[finger.Position(i+1)] = finger.Position(j + 1)
			}
		}
		got := script{rolls: moved}.check()
		if errs, _ := errorsAndWarnings(got); !slices.Equal(errs, slices.Sorted(maps.Keys(moved))) {
			t.Errorf("rolls %v: errors at %v", moved, errs)
		}
		for p, named := range got.LooksLike {
			if p.IsRolled() && named != moved[p] {
				t.Errorf("rolls %v: %d looks like %d", moved, p, named)
			}
		}
	}
}

func TestChanceLikenessNeverRaisesAnError(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		got := script{score: func(a, b finger.Position) float32 {
			if a == b && random.IntN(2) == 0 {
				return random.Float32() * tuning.Settled
			}
			return random.Float32() * tuning.Likely
		}}.check()
		if got.Findings.HasErrors() {
			t.Fatal(got.Findings)
		}
	}
}

func TestWeakRivalIsNamedInAWarning(t *testing.T) {
	got := script{rolls: holding{3: 8}, score: func(a, b finger.Position) float32 {
		if a == b {
			return tuning.Likely + 1
		}
		return 0
	}}.check()
	if len(got.Findings) != 1 || got.Findings.HasErrors() ||
		!strings.Contains(got.Findings[0].Message, "It may be the left middle finger") {
		t.Errorf("got %v", got.Findings)
	}
}

func TestShortSlapWithUncertainNumbering(t *testing.T) {
	noIndex, noMiddle := positions{3, 4, 5}, positions{2, 4, 5}
	for name, c := range map[string]struct {
		script
		errors, warnings positions
	}{
		"numbered rightly":       {script{shortSlap: noIndex, numbered: noIndex}, nil, positions{2}},
		"all numbered one short": {script{shortSlap: noIndex, numbered: positions{2, 3, 4}}, nil, positions{2}},
		"one misnumbered":        {script{shortSlap: noMiddle, numbered: noIndex}, nil, positions{2, 3}},
		"which looks like a swap": {script{shortSlap: noIndex, numbered: noIndex, rolls: holding{2: 3, 3: 2}},
			nil, positions{2, 3}},
		"neighbors swapped": {script{shortSlap: noIndex, numbered: noIndex, rolls: holding{3: 4, 4: 3}},
			positions{3, 4}, positions{2}},
		"absent finger swapped": {script{shortSlap: noIndex, numbered: noIndex, rolls: holding{2: 4, 4: 2}},
			positions{2}, positions{4}},
		"rolled twice": {script{shortSlap: noIndex, numbered: noIndex, rolls: holding{2: 3}},
			positions{2, 3}, nil},
		"other hand": {script{shortSlap: noIndex, numbered: noIndex, rolls: holding{4: 9, 9: 4}},
			positions{4, 9}, positions{2}},
	} {
		if errs, warnings := errorsAndWarnings(c.check()); !slices.Equal(errs, c.errors) ||
			!slices.Equal(warnings, c.warnings) {
			t.Errorf("%s: errors at %v and warnings at %v, want %v and %v", name, errs, warnings, c.errors, c.warnings)
		}
	}
}
