package card

import (
	"image"
	"slices"

	"livescan/capture"
	"livescan/internal/pixel/gray"
)

// track is what a narrow band along one rule shows, in pixels at 500 to the layout's inch.
type track struct {
	segment
	sections int
	dips     []dip
}

// dip is a dark line that crosses one section: along the card, and to the side of where the rule is expected.
type dip struct{ along, aside float64 }

// survey looks along a rule on the scan itself. It keeps every line that it
// meets, since the darkest may be a ridge, a pen stroke or a label's edge.
func (r registration) survey(scan *image.Gray, deepened *capture.Stretch, rule segment) track {
	t := track{segment: rule}
	if rule.heavy {
		return t
	}
	corner := r.origin + r.step*join(rule.from, rule.at-float64(bandReach)/PPI, rule.direction)
	size := join(PPI*(rule.to-rule.from), 2*bandReach, rule.direction)
	band := view{scan, corner, r.step / PPI}.render(image.Rect(0, 0, int(real(size)), int(imag(size))), deepened)
	band = bothWays(band)[rule.direction]
	for x := 0; x+sectionLength <= band.Rect.Dx(); x += sectionLength {
		profile := make([]float64, band.Rect.Dy())
		for y := range profile {
			sum := 0
			for _, value := range gray.Row(band, y)[x:][:sectionLength] {
				sum += int(value)
			}
			profile[y] = float64(sum) / sectionLength
		}
		for _, at := range dipCenters(profile) {
			t.dips = append(t.dips, dip{PPI*rule.from + float64(x) + sectionLength/2, at - bandReach})
		}
		t.sections++
	}
	return t
}

// dipCenters returns the middle of each dip in a profile, taken at half its depth.
func dipCenters(profile []float64) []float64 {
	var centers []float64
	lastEnd, lastDepth := 0, 0.0
	for i := flankReach; i < len(profile)-flankReach; i++ {
		depth := min(slices.Max(profile[i-flankReach:i]), slices.Max(profile[i+1:][:flankReach])) - profile[i]
		if depth < clearContrast {
			continue
		}
		half, first, last := profile[i]+depth/2, i, i
		for profile[first-1] < half {
			first--
		}
		for profile[last+1] < half {
			last++
		}
		// Any point near the floor will do: a wide rule is darkest at an edge, from which its far side is out of reach.
		if profile[i]-slices.Min(profile[first:last+1]) > depth/4 || i <= lastEnd && depth <= lastDepth {
			continue
		}
		if i <= lastEnd {
			centers = centers[:len(centers)-1]
		}
		start := float64(first) - (half-profile[first])/(profile[first-1]-profile[first])
		end := float64(last) + (half-profile[last])/(profile[last+1]-profile[last])
		centers, lastEnd, lastDepth = append(centers, (start+end)/2+0.5), last, depth
	}
	return centers
}

// candidate is a straight line that may be the rule, with the share of the sections that show it.
type candidate struct{ aside, support float64 }

const binsPerPixel = 4

// votes counts the dips that lie on each line at a slant, in radians about the card's origin.
// A dip counts for less the farther off it is, and for nothing from spread pixels.
func (t track) votes(slant, spread float64) (votes [4 * bandReach * binsPerPixel]float64) {
	if t.direction == upright {
		slant = -slant
	}
	reach := round(spread * binsPerPixel)
	for _, d := range t.dips {
		center := round((d.aside - slant*d.along + 2*bandReach) * binsPerPixel)
		for i := max(0, center-reach); i <= min(len(votes)-1, center+reach); i++ {
			votes[i] += 1 - float64((i-center)*(i-center))/float64(reach*reach)
		}
	}
	return votes
}

// candidates returns the lines that run along the track at a slant, the best supported first.
func (t track) candidates(slant float64) (found []candidate) {
	votes := t.votes(slant, lineSpread)
	for _, i := range peaks(votes[:], lineSpread*binsPerPixel, len(votes)) {
		if support := votes[i] / float64(t.sections); support >= minSupport {
			found = append(found, candidate{float64(i)/binsPerPixel - 2*bandReach, support})
		}
	}
	return found
}
