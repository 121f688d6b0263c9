// Package finger names the ANSI/NIST finger positions and how they relate.
package finger

import "fmt"

// Position is an ANSI/NIST finger position code. Zero is unknown.
type Position int

// The positions of a ten-print, and the two-thumb image of identification flats.
const (
	RightThumb Position = iota + 1
	RightIndex
	RightMiddle
	RightRing
	RightLittle
	LeftThumb
	LeftIndex
	LeftMiddle
	LeftRing
	LeftLittle
	PlainRightThumb
	PlainLeftThumb
	RightFour
	LeftFour
	BothThumbs
)

var names = [...]string{
	"unknown finger",
	"right thumb", "right index finger", "right middle finger", "right ring finger", "right little finger",
	"left thumb", "left index finger", "left middle finger", "left ring finger", "left little finger",
	"plain right thumb", "plain left thumb", "right four fingers", "left four fingers", "both thumbs",
}

// TenPrint returns positions 1 to 14 in order.
func TenPrint() []Position { return span(RightThumb, LeftFour) }

// Rolls returns positions 1 to 10 in order.
func Rolls() []Position { return span(RightThumb, LeftLittle) }

func span(first, last Position) []Position {
	positions := make([]Position, 0, last-first+1)
	for p := first; p <= last; p++ {
		positions = append(positions, p)
	}
	return positions
}

// Name returns the position in lower-case words, such as "left ring finger".
func (p Position) Name() string {
	if p < 0 || int(p) >= len(names) {
		return fmt.Sprintf("position %d", int(p))
	}
	return names[p]
}

// InTenPrint reports whether p is one of the 14 images of a ten-print.
func (p Position) InTenPrint() bool { return p >= RightThumb && p <= LeftFour }

// IsRolled reports whether p is a single rolled finger.
func (p Position) IsRolled() bool { return p >= RightThumb && p <= LeftLittle }

// IsSlap reports whether p is four fingers pressed together.
func (p Position) IsSlap() bool { return p == RightFour || p == LeftFour }

// IsLeft reports whether p shows only the left hand.
func (p Position) IsLeft() bool {
	return p >= LeftThumb && p <= LeftLittle || p == PlainLeftThumb || p == LeftFour
}

// Fingers returns the fingers (1 to 10) that an image at p shows, in numeric order.
func (p Position) Fingers() []Position {
	switch {
	case p.IsRolled():
		return []Position{p}
	case p == PlainRightThumb:
		return []Position{RightThumb}
	case p == PlainLeftThumb:
		return []Position{LeftThumb}
	case p == RightFour:
		return span(RightIndex, RightLittle)
	case p == LeftFour:
		return span(LeftIndex, LeftLittle)
	case p == BothThumbs:
		return []Position{RightThumb, LeftThumb}
	}
	return nil
}

// Plain returns the plain image that shows rolled finger p, or p itself if it is plain.
func (p Position) Plain() Position {
	switch {
	case !p.IsRolled():
		return p
	case p == RightThumb:
		return PlainRightThumb
	case p == LeftThumb:
		return PlainLeftThumb
	case p.IsLeft():
		return LeftFour
	}
	return RightFour
}

// Absence is the AMP code that says why a finger was not printed.
type Absence string

// The two AMP codes.
const (
	Amputated     Absence = "XX"
	UnableToPrint Absence = "UP"
)

// Absences holds the fingers (1 to 10) that were not printed, and why.
type Absences map[Position]Absence

// Explains reports whether every finger that an image at p would show is absent.
func (a Absences) Explains(p Position) bool {
	return len(p.Fingers()) > 0 && len(a.Present(p)) == 0
}

// Present returns the fingers that an image at p should show.
func (a Absences) Present(p Position) []Position {
	var present []Position
	for _, f := range p.Fingers() {
		if a[f] == "" {
			present = append(present, f)
		}
	}
	return present
}
