package card

import (
	"math"
	"slices"

	"livescan/capture/cardlayout"
)

// face is which side of which kind of card a form is.
type face int

const (
	tenPrintFront face = iota
	mirroredFront
	tenPrintBack
	palmFront
)

// form is something that a page may show. Its Grid is the rules by which it is found.
type form struct {
	*cardlayout.Layout
	face face
}

// families returns the fronts of the layouts and their mirror images, with those of one grid together.
func families(layouts []*cardlayout.Layout) (all [][]form) {
	for _, layout := range layouts {
		for _, f := range []form{{layout, tenPrintFront}, {reflected(layout), mirroredFront}} {
			if i := slices.IndexFunc(all, func(family []form) bool { return sameGrid(family[0], f) }); i >= 0 {
				all[i] = append(all[i], f)
			} else {
				all = append(all, []form{f})
			}
		}
	}
	return all
}

// offsetFrom returns how far the last row and column of f's grid lie from those of other's.
func (f form) offsetFrom(other form) complex128 {
	corner := func(f form) complex128 {
		grid := segmentsOf(f.Grid, 0)
		return complex(slices.Max(places(grid, upright)), slices.Max(places(grid, level)))
	}
	return corner(f) - corner(other)
}

// sameGrid reports whether a placement of one grid would serve for the other.
func sameGrid(a, b form) bool {
	const ends = 0.2 // inch
	within := func(some, others form) bool {
		return !slices.ContainsFunc(segmentsOf(some.Grid, 0), func(s segment) bool {
			_, offset := split(some.offsetFrom(others), s.direction)
			return !slices.ContainsFunc(segmentsOf(others.Grid, 0), func(t segment) bool {
				return s.direction == t.direction && math.Abs(s.at-offset-t.at) <= ruleTolerance &&
					math.Abs(s.from-t.from) < ends && math.Abs(s.to-t.to) < ends
			})
		})
	}
	return within(a, b) && within(b, a)
}

// reflected returns the rules and boxes of a front, mirrored about the middle of its grid.
func reflected(layout *cardlayout.Layout) *cardlayout.Layout {
	columns := places(segmentsOf(layout.Grid, 0), upright)
	flip := func(x *cardlayout.Span) {
		axis := columns[0] + columns[len(columns)-1]
		*x = cardlayout.Span{axis - x[1], axis - x[0]}
	}
	image := *layout
	image.Boxes, image.Grid = slices.Clone(layout.Boxes), slices.Clone(layout.Grid)
	image.Front.Rules = slices.Clone(layout.Front.Rules)
	for i := range image.Boxes {
		flip(&image.Boxes[i].X)
	}
	for _, rules := range [][]cardlayout.Rule{image.Grid, image.Front.Rules} {
		for i := range rules {
			flip(&rules[i].X)
		}
	}
	return &image
}

// longRules leaves out tick boxes and the like, which the overview does not resolve.
func longRules(rules []cardlayout.Rule) []cardlayout.Rule {
	return slices.DeleteFunc(slices.Clone(rules), func(r cardlayout.Rule) bool {
		return r.X.Length()+r.Y.Length() < shortestRule
	})
}

// isShort reports whether a rule is too short to be told from writing, and so to be measured by.
func isShort(r cardlayout.Rule) bool { return r.X.Length()+r.Y.Length() < 1 }
