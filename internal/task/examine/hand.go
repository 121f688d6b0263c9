package examine

import (
	"fmt"
	"image"
	"maps"
	"slices"

	"livescan/capture/slap"
	"livescan/internal/sys/parallel"
	"livescan/nistbuild/finger"
	"livescan/quality/sequence"
)

// Analysis holds the features of one image. It never changes, and keeps no pixels.
type Analysis struct {
	position finger.Position
	// fingers holds one entry for a roll.
	fingers []sequence.PlainFinger
	certain bool
	shape   sequence.Shape
}

// Analyze reads the image at a position from 1 to 15. For a plain image, found is
// what slap.Segment made of it; for a roll it is ignored. Calls may run in parallel.
func Analyze(position finger.Position, img *image.Gray, found slap.Result) Analysis {
	a := Analysis{position: position, fingers: readFingers(position, img, found)}
	if position.IsSlap() {
		a.shape = shapeOf(position, img, found, a.fingers)
	}
	// The shape of a hand alone is too little to accuse a roll by, when a finger is absent unannounced.
	a.certain = found.Certain && len(found.Findings) == 0 && len(a.fingers) == len(found.Fingers)
	return a
}

func readFingers(position finger.Position, img *image.Gray, found slap.Result) (fingers []sequence.PlainFinger) {
	for _, tip := range fingertips(position, img, found) {
		fingers = append(fingers, sequence.PlainFinger{Position: tip.position, Features: sequence.Extract(tip.img)})
	}
	return fingers
}

// PutInto adds the image to set, in place of any at its position.
// A two-thumb image stands for both plain thumbs.
func (a Analysis) PutInto(set *sequence.Set) {
	switch {
	case a.position.IsRolled():
		set.PutRolled(a.position, a.fingers[0].Features)
	case a.position == finger.BothThumbs:
		set.PutPlain(finger.PlainRightThumb, a.fingers, true)
		set.PutPlain(finger.PlainLeftThumb, a.fingers, true)
	default:
		set.PutPlain(a.position, a.fingers, a.certain)
		set.PutShape(a.position, a.shape)
	}
}

// CheckSequence segments, analyzes and checks a whole set of images on all cores.
func CheckSequence(images map[finger.Position]*image.Gray, absent finger.Absences) sequence.Result {
	// From the highest position down, the slow slaps start first and single plain thumbs replace a two-thumb image.
	positions := slices.Sorted(maps.Keys(images))
	slices.Reverse(positions)
	analyzes := make([]Analysis, len(positions))
	_ = parallel.For(len(positions), func(i int) error { // no job fails
		p := positions[i]
		analyzes[i] = Analyze(p, images[p], segment(p, images[p], absent))
		return nil
	})
	var set sequence.Set
	for _, a := range analyzes {
		a.PutInto(&set)
	}
	return set.Check()
}

// SequenceStages returns a picture of each stage of reading each finger in one image,
// under names such as "13-finger02-5-ridges.png".
func SequenceStages(position finger.Position, img *image.Gray, absent finger.Absences) map[string]image.Image {
	pictures := map[string]image.Image{}
	for _, tip := range fingertips(position, img, segment(position, img, absent)) {
		sequence.ExtractShowing(tip.img, func(stage string, picture image.Image) {
			pictures[fmt.Sprintf("%02d-finger%02d-%s.png", int(position), int(tip.position), stage)] = picture
		})
	}
	return pictures
}

func segment(position finger.Position, img *image.Gray, absent finger.Absences) slap.Result {
	if position.IsRolled() {
		return slap.Result{}
	}
	return slap.Segment(img, position, absent)
}
