package virtual

import (
	"image"
	"slices"

	"livescan/devices"
	"livescan/internal/pixel/gray"
)

// Lengths are in frames unless they say otherwise.
const (
	approachFrames = 7
	rollFrames     = 20
	holdFrames     = 100 // a subject who hears no cue lifts after this
	reactionFrames = 3
	awayFrames     = 10

	full = 256 // pressure at which a frame shows the print exactly
	// contactWidth is how much of a rolling finger, in pixels, touches at a time.
	contactWidth = 288
)

// moment is the finger in one frame. Its zero value is an empty platen.
type moment struct {
	pressure int
	// from and to are the columns of the print that touch.
	from, to int
	slid     image.Point
}

// act is one touch of the platen, frame by frame. It starts again when it ends.
type act struct {
	fault   Fault
	print   *image.Gray
	grime   *image.Gray // nil on a clean platen
	frame   *image.Gray
	moments []moment
	// cursor is the next moment, and release the one at which the subject starts to lift.
	cursor, release int
}

func newAct(img *image.Gray, kind devices.Impression, fault Fault) *act {
	const lightShare = 48
	a := &act{fault: fault, print: img, frame: image.NewGray(image.Rectangle{Max: img.Rect.Size()})}
	switch fault {
	case TooLight:
		a.print = faded(img, lightShare)
	case TooDark:
		a.print = squashed(img)
	case DirtyPlaten:
		a.grime = grime(img)
	}
	a.moments = make([]moment, approachFrames)
	if kind == devices.Roll {
		a.moments = append(a.moments, rollMoments(img, fault)...)
		a.release = len(a.moments)
	} else {
		flat := func(pressure int) moment { return moment{pressure: pressure, to: img.Rect.Dx()} }
		a.moments = slices.Concat(a.moments, []moment{flat(70), flat(140), flat(210)},
			slices.Repeat([]moment{flat(full)}, holdFrames))
		a.release = len(a.moments) - reactionFrames
		a.moments = append(a.moments, flat(110))
	}
	a.moments = append(a.moments, make([]moment, awayFrames)...)
	return a
}

// rollMoments moves the contact across the marked part of img, from left to right.
func rollMoments(img *image.Gray, fault Fault) []moment {
	const block = 8 // contacts start on whole blocks, so that a cut edge never looks like a ridge
	left, right := markedColumns(img)
	way := max(right-left-contactWidth, 0)
	moments := make([]moment, rollFrames+1)
	for i := range moments {
		from := (left + int(progress(float64(i)/rollFrames, fault)*float64(way))) / block * block
		moments[i] = moment{pressure: full, from: from, to: min(from+contactWidth+block, img.Rect.Dx())}
		if fault == Slip && i > rollFrames/2 {
			moments[i].slid = image.Pt(9, 11)
		}
	}
	if fault == Lift {
		moments[rollFrames/2] = moment{}
	}
	return moments
}

// progress returns how far across the finger is, from 0 to 1, at time t from 0 to 1.
func progress(t float64, fault Fault) float64 {
	switch {
	case fault == NarrowRoll:
		return 0.45 + 0.1*t
	case fault != RollBack:
		return t
	case t < 0.4:
		return 1.6 * t
	case t < 0.6:
		return 1.28 - 1.6*t
	}
	return 1.7*t - 0.7
}

// markedColumns returns the span of columns that are not pure white.
func markedColumns(img *image.Gray) (left, right int) {
	left = img.Rect.Dx()
	for y := range img.Rect.Dy() {
		for x, level := range gray.Row(img, y) {
			if level != 255 {
				left, right = min(left, x), max(right, x+1)
			}
		}
	}
	return min(left, right), right
}

// next returns the next frame. A paused subject does not start a touch; one who hears the beep lifts.
func (a *act) next(paused, beeped bool) *image.Gray {
	if beeped && a.cursor > approachFrames {
		a.cursor = max(a.cursor, a.release)
	}
	if a.cursor == len(a.moments) || paused && a.cursor <= approachFrames {
		a.cursor = 0
	}
	a.draw(a.moments[a.cursor])
	a.cursor++
	return a.frame
}

// halfway reports whether the last frame lay in the midst of the touch, before any print could be taken.
func (a *act) halfway() bool { return a.cursor == approachFrames+rollFrames/3 }

func (a *act) draw(m moment) {
	a.frame.Pix[0] = 255
	for done := 1; done < len(a.frame.Pix); done *= 2 {
		copy(a.frame.Pix[done:], a.frame.Pix[:done])
	}
	touching := image.Rect(m.from, 0, m.to, a.frame.Rect.Dy()).Add(m.slid).Intersect(a.frame.Rect)
	for y := touching.Min.Y; y < touching.Max.Y; y++ {
		copy(gray.Row(a.frame, y)[touching.Min.X:touching.Max.X],
			gray.Row(a.print, y-m.slid.Y)[touching.Min.X-m.slid.X:])
	}
	if m.pressure > 0 && m.pressure < full {
		fade(a.frame, a.frame, m.pressure)
	}
	if a.grime != nil {
		for i, level := range a.grime.Pix {
			a.frame.Pix[i] = min(a.frame.Pix[i], level)
		}
	}
}
