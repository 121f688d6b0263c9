package examine

import (
	"image"
	"maps"
	"slices"
	"strings"
	"testing"

	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/quality/sequence"
)

type (
	positions = []finger.Position
	images    = map[finger.Position]*image.Gray
	// moves says, for each position that changes, whose image goes there; 0 leaves it empty.
	moves = map[finger.Position]finger.Position
)

// subject is one person's images, analyzed once for all the orders tried.
type subject struct {
	images   images
	analyzes map[finger.Position]Analysis
}

func newSubject(prints images, absent finger.Absences) subject {
	s := subject{prints, map[finger.Position]Analysis{}}
	for p, img := range prints {
		s.analyzes[p] = analyzed(p, img, absent)
	}
	return s
}

func analyzed(p finger.Position, img *image.Gray, absent finger.Absences) Analysis {
	return Analyze(p, img, segment(p, img, absent))
}

// cards holds the synthetic subject under false and the real one under true.
var cards = map[bool]subject{}

func card(tb testing.TB) subject {
	if testing.Short() {
		tb.Skip("skipped: number crunching")
	}
	isReal := printtest.Real(tb)
	if cards[isReal].images == nil {
		cards[isReal] = newSubject(printtest.TenPrint(tb), nil)
	}
	return cards[isReal]
}

// arranged returns the subject's set after some images have been moved.
func (s subject) arranged(moved moves) *sequence.Set {
	return s.rearranged(new(sequence.Set), moved)
}

// rearranged reuses a set that holds the subject, and with it the comparisons already made.
func (s subject) rearranged(set *sequence.Set, moved moves) *sequence.Set {
	for p, a := range s.analyzes {
		switch from, isMoved := moved[p]; {
		case !isMoved:
			a.PutInto(set)
		case from.IsRolled():
			set.PutRolled(p, s.analyzes[from].fingers[0].Features)
		case from != 0:
			s.analysis(piece{from, intact}, p).PutInto(set)
		default:
			set.Remove(p)
		}
	}
	return set
}

func at(findings finding.List) (found positions) {
	for _, f := range findings {
		found = append(found, f.Position)
	}
	return found
}

func wantErrors(t *testing.T, name string, got sequence.Result, want positions, looksLike moves) {
	t.Helper()
	if !slices.Equal(at(got.Findings.Errors()), want) || !maps.Equal(got.LooksLike, looksLike) {
		t.Errorf("%s: want errors at %v that look like %v, got them at %v like %v: %v", name, want, looksLike,
			at(got.Findings.Errors()), got.LooksLike, got.Findings)
	}
}

// wantEach wants some findings, each of which says words.
func wantEach(t *testing.T, name string, got finding.List, words string) {
	t.Helper()
	if len(got) == 0 || slices.ContainsFunc(got, func(f finding.Finding) bool {
		return !strings.Contains(f.Message, words)
	}) {
		t.Errorf("%s: want %q, got %v", name, words, got)
	}
}

func wantAllSwapsCaught(t *testing.T, s subject) {
	t.Helper()
	set := s.arranged(nil)
	for _, p := range finger.Rolls() {
		for _, q := range finger.Rolls()[p:] {
			swap := moves{p: q, q: p}
			looksLike := swap
			if p == finger.RightThumb && q == finger.LeftThumb {
				looksLike = nil
			}
			wantErrors(t, p.Name()+" for "+q.Name(), s.rearranged(set, swap).Check(), positions{p, q}, looksLike)
		}
	}
}

// erased returns img with an area painted the white of paper.
func erased(img *image.Gray, area image.Rectangle) *image.Gray {
	return printtest.Paint(img, 245, area)
}
