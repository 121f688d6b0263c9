package examine

import (
	"image"
	"math"
	"slices"

	"livescan/capture/slap"
	"livescan/internal/pixel/gray"
	"livescan/nistbuild/finger"
)

// margin, in pixels, is kept around a finger because ridge filters need room.
const margin = 24

type fingertip struct {
	position finger.Position
	img      *image.Gray
}

// fingertips returns an image for each finger in img.
func fingertips(position finger.Position, img *image.Gray, found slap.Result) []fingertip {
	if shown := position.Fingers(); len(shown) == 1 && (position.IsRolled() || len(found.Fingers) == 0) {
		return []fingertip{{shown[0], img}}
	}
	if position == finger.BothThumbs && !found.Certain {
		return nil // a lone thumb may be either
	}
	var tips []fingertip
	for _, f := range found.Fingers {
		if !isLowerJoint(f, found) {
			tips = append(tips, fingertip{f.Position, cut(img, f)})
		}
	}
	return tips
}

// isLowerJoint reports whether f lies in line below another fingertip. When a finger has left no print,
// a joint may be counted in its place, and would put the numbers of the others out by one.
func isLowerJoint(f slap.Finger, hand slap.Result) bool {
	sin, cos := math.Sincos(hand.Angle * math.Pi / 180)
	return slices.ContainsFunc(hand.Fingers, func(other slap.Finger) bool {
		dx, dy := float64(f.Centre.X-other.Centre.X), float64(f.Centre.Y-other.Centre.Y)
		return dx*sin+dy*cos > 0 && math.Abs(dx*cos-dy*sin) < float64(min(f.Width, other.Width))/2
	})
}

// cut copies a finger's box and fades out what lies beside the finger: when
// the hand leans, the corners of the box hold parts of its neighbors.
// A hard edge would pass for a ridge.
func cut(img *image.Gray, f slap.Finger) *image.Gray {
	box := f.Box.Inset(-margin).Intersect(img.Rect)
	tip := gray.Crop(img, box)
	center := f.Centre.Sub(box.Min)
	sin, cos := math.Sincos(f.Angle * math.Pi / 180)
	reach := float64(f.Width+margin) / 2 / cos
	blank := meanLevel(tip)
	for y := range box.Dy() {
		middle := float64(center.X) + float64(y-center.Y)*sin/cos
		row := gray.Row(tip, y)
		fadeOut := func(x int) (faded bool) {
			fade := min((math.Abs(float64(x)-middle)-reach)/margin, 1)
			if fade > 0 {
				row[x] = uint8(float64(row[x])*(1-fade) + blank*fade)
			}
			return fade > 0
		}
		left, right := 0, len(row)-1
		for left <= right && fadeOut(left) {
			left++
		}
		for right > left && fadeOut(right) {
			right--
		}
	}
	return tip
}

func meanLevel(img *image.Gray) float64 {
	sum := 0
	for _, level := range img.Pix {
		sum += int(level)
	}
	return float64(sum) / float64(max(len(img.Pix), 1))
}
