package virtual

import (
	"image"
	"math/rand/v2"
	"slices"

	"livescan/internal/pixel/gray"
	"livescan/nistbuild/finger"
)

// Fault is something that goes wrong in one capture. Its value is its name in a menu.
type Fault string

// The faults.
const (
	Slip        Fault = "Finger slips"
	Lift        Fault = "Finger lifts during the roll"
	RollBack    Fault = "Finger rolls back"
	NarrowRoll  Fault = "Roll too narrow"
	TooLight    Fault = "Pressed too lightly"
	TooDark     Fault = "Pressed too hard"
	WrongFinger Fault = "Wrong finger"
	DirtyPlaten Fault = "Dirty platen"
	ShortFrame  Fault = "Incomplete image"
	Timeout     Fault = "Scanner stops answering"
	// PullCable unplugs the scanner halfway through the capture, until Plug.
	PullCable Fault = "Cable pulled"
)

// Faults returns every fault, in the order of a menu.
func Faults() []Fault {
	return []Fault{Slip, Lift, RollBack, NarrowRoll, TooLight, TooDark, WrongFinger, DirtyPlaten,
		ShortFrame, Timeout, PullCable}
}

// OnlyRolls reports whether f can happen only to a roll.
func (f Fault) OnlyRolls() bool { return f == Slip || f == Lift || f == RollBack || f == NarrowRoll }

// mistakenFor returns what a confused subject offers for p: another finger of the hand, or the other hand.
func mistakenFor(p finger.Position, absent finger.Absences) finger.Position {
	switch p {
	case finger.PlainRightThumb, finger.RightFour:
		return p + 1
	case finger.PlainLeftThumb, finger.LeftFour:
		return p - 1
	}
	if !p.IsRolled() {
		return p
	}
	for _, other := range slices.Concat([]finger.Position{p + 1, p - 1}, finger.Rolls()) {
		if other != p && other.IsRolled() && other.IsLeft() == p.IsLeft() && absent[other] == "" {
			return other
		}
	}
	return p
}

// faded returns img with its darkness scaled to share/256.
func faded(img *image.Gray, share int) *image.Gray {
	out := gray.Crop(img, img.Rect)
	fade(out, img, share)
	return out
}

func fade(dst, src *image.Gray, share int) {
	var levels [256]uint8
	for level := range levels {
		levels[level] = uint8(255 - (255-level)*share/256)
	}
	for y := range src.Rect.Dy() {
		row := gray.Row(dst, y)
		for x, level := range gray.Row(src, y) {
			row[x] = levels[level]
		}
	}
}

// squashed returns img with its ridges swollen until they nearly fill the valleys.
func squashed(img *image.Gray) *image.Gray {
	out := gray.Crop(img, img.Rect)
	for range 2 {
		for _, step := range []int{1, out.Stride} {
			before := slices.Clone(out.Pix)
			for i := step; i < len(before)-step; i++ {
				out.Pix[i] = min(before[i-step], before[i], before[i+step])
			}
		}
	}
	for i, level := range out.Pix {
		out.Pix[i] = uint8(int(level) * int(level) / 255)
	}
	return out
}

// grime returns a platen with the grease of an earlier print and specks of dust.
func grime(earlier *image.Gray) *image.Gray {
	const greaseShare, specks, speckLevel = 18, 45, 120
	platen := faded(earlier, greaseShare)
	slices.Reverse(platen.Pix)
	random := rand.New(rand.NewPCG(1, 1))
	for range specks {
		at := image.Pt(random.IntN(platen.Rect.Dx()), random.IntN(platen.Rect.Dy()))
		speck := image.Rectangle{at, at.Add(image.Pt(2+random.IntN(4), 2+random.IntN(4)))}.Intersect(platen.Rect)
		for y := speck.Min.Y; y < speck.Max.Y; y++ {
			for x := speck.Min.X; x < speck.Max.X; x++ {
				gray.Row(platen, y)[x] = speckLevel
			}
		}
	}
	return platen
}
