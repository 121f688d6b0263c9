package slap

import (
	"image"
	"slices"

	"livescan/internal/pixel/fingertip"
	"livescan/internal/pixel/gray"
	"livescan/internal/pixel/ridge"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// segmentThumbs numbers thumbs by where they lie: laid down together, the left one is on the left.
func segmentThumbs(m *ridge.Map, position finger.Position, absent finger.Absences) Result {
	if position != finger.BothThumbs {
		return segmentThumb(m, position, absent)
	}
	hand := fingertip.Thumbs(m)
	result := Result{Hand: UnknownHand, Angle: degrees(hand.Angle), Certain: true}
	expected := absent.Present(position)
	var seen []finger.Position
	switch {
	case len(hand.Tips) == 0:
		return Result{Hand: UnknownHand, Findings: noFingers(position, absent)}
	case len(hand.Tips) == 2:
		seen = []finger.Position{finger.LeftThumb, finger.RightThumb}
	case len(expected) == 1:
		seen = expected
	case int(hand.Tips[0].Centre.X) < (m.Bounds.Min.X+m.Bounds.Max.X)/2:
		seen, result.Certain = []finger.Position{finger.LeftThumb}, false
	default:
		seen, result.Certain = []finger.Position{finger.RightThumb}, false
	}
	for i, tip := range hand.Tips {
		result.Fingers = append(result.Fingers, newFinger(seen[i], tip))
	}
	result.Findings = countFindings(m, hand, seen, expected, result.Certain)
	return result
}

func segmentThumb(m *ridge.Map, position finger.Position, absent finger.Absences) Result {
	hand := fingertip.Thumb(m)
	if len(hand.Tips) == 0 {
		return Result{Hand: UnknownHand, Findings: noFingers(position, absent)}
	}
	thumb := newFinger(position.Fingers()[0], hand.Tips[0])
	return Result{Fingers: []Finger{thumb}, Angle: thumb.Angle, Hand: UnknownHand, Certain: true}
}

// SplitThumbs cuts a two-thumb image into the plain thumbs, keyed by positions 11 and 12. The pixels
// are copied, never resampled. A thumb whose side is in doubt is left out, with an error.
func SplitThumbs(img *image.Gray, absent finger.Absences) (map[finger.Position]*image.Gray, finding.List) {
	result := Segment(img, finger.BothThumbs, absent)
	thumbs := map[finger.Position]*image.Gray{}
	if !result.Certain {
		if len(result.Fingers) == 0 {
			return thumbs, result.Findings
		}
		return thumbs,
			finding.List{finding.Errorf(finding.CodeErroneousPrints,
				"Only one thumb is seen: press both, or mark one missing.").
				At(finger.BothThumbs)}
	}
	for _, thumb := range result.Fingers {
		if absent[thumb.Position] == "" {
			thumbs[thumb.Position.Plain()] = gray.Crop(img, thumbArea(img.Rect, thumb, result.Fingers))
		}
	}
	return thumbs, result.Findings
}

// thumbArea returns the thumb with a margin, on its own side of the gap and within the size limit.
func thumbArea(bounds image.Rectangle, thumb Finger, both []Finger) image.Rectangle {
	area := thumb.Box.Inset(-thumbMargin)
	area.Max.Y += thumbMargin // the crease and what lies just below it belong in a plain impression
	if i := slices.IndexFunc(both, func(f Finger) bool { return f.Position != thumb.Position }); i >= 0 {
		if other := both[i].Box; thumb.Position == finger.LeftThumb {
			area.Max.X = min(area.Max.X, (thumb.Box.Max.X+other.Min.X)/2)
		} else {
			area.Min.X = max(area.Min.X, (other.Max.X+thumb.Box.Min.X)/2)
		}
	}
	area = area.Intersect(bounds)
	if area.Dx() > maxThumbWidth {
		area.Min.X = min(max(thumb.Centre.X-maxThumbWidth/2, area.Min.X), area.Max.X-maxThumbWidth)
		area.Max.X = area.Min.X + maxThumbWidth
	}
	area.Max.Y = min(area.Max.Y, area.Min.Y+maxThumbHeight)
	return area
}
