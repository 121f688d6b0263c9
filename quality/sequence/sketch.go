package sequence

import (
	"math"

	"livescan/quality/sequence/internal/extract"
	"livescan/quality/sequence/internal/tuning"
)

const sketchSide = 2*tuning.SketchRadius + 1

// Sketch is the coarse flow of the ridges around the center of a print. It holds no ridge and no minutia, so it
// identifies nobody. It serves to choose, among many prints, the few that are worth comparing.
type Sketch [2 * sketchSide * sketchSide]byte

// Sketch returns the print's sketch.
func (f *Features) Sketch() (s Sketch) {
	flow, center := f.views[asTaken]().Flow(), f.pattern.Center.Scale(1.0/tuning.BlockSize)
	for i := range sketchSide * sketchSide {
		x, y := int(center.X)+i%sketchSide-tuning.SketchRadius, int(center.Y)+i/sketchSide-tuning.SketchRadius+1
		if x >= 0 && y >= 0 && x < flow.Width && y < flow.Height {
			block := flow.Blocks[y*flow.Width+x].Scale(127)
			s[2*i], s[2*i+1] = byte(extract.Round(block.X)), byte(extract.Round(block.Y))
		}
	}
	return s
}

// Resemblance returns how alike two sketches are, up to 1, where they lie best on each other,
// and a weight from 0 to 1 for how much of them both show.
func (s *Sketch) Resemblance(other *Sketch) (likeness, weight float64) {
	for shift := range 9 {
		dx, dy := shift%3-1, shift/3-1
		var agreement, mine, theirs int
		for y := max(-dy, 0); y < sketchSide-max(dy, 0); y++ {
			for x := max(-dx, 0); x < sketchSide-max(dx, 0); x++ {
				i, j := 2*(y*sketchSide+x), 2*((y+dy)*sketchSide+x+dx)
				ax, ay, bx, by := int(int8(s[i])), int(int8(s[i+1])), int(int8(other[j])), int(int8(other[j+1]))
				// Each block counts by its strength in both, so that what only one print shows counts for nothing.
				a, b := ax*ax+ay*ay, bx*bx+by*by
				both := min(a, b)
				agreement, mine, theirs = agreement+both*(ax*bx+ay*by), mine+both*a, theirs+both*b
			}
		}
		if total := math.Sqrt(float64(mine) * float64(theirs)); float64(agreement) > likeness*total {
			likeness, weight = float64(agreement)/total, total/(127*127*127*127*sketchSide*sketchSide)
		}
	}
	return likeness, weight
}

// SameFinger compares two upright prints. The answer is not known where they are too poor to tell.
func SameFinger(a, b *Features) (same, known bool) {
	if a.area > b.area {
		a, b = b, a
	}
	c := compare(pair{a, b, asTaken})
	same = c.Score >= tuning.Certain && c.Central
	return same, same || c.isUnlike()
}
