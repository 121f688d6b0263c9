package roll

import (
	"image"
	"slices"

	"livescan/internal/pixel/gray"
)

const (
	// seamWidth is the corridor, in pixels, in which a seam may wander: several ridges.
	seamWidth = 48
	// bendCost keeps a seam straight where nothing speaks for a bend.
	bendCost = 2
)

// seam finds where to cut between two images. It keeps its memory from one frame to the next.
type seam struct {
	costs [][seamWidth]int32
	path  []int
}

// cut returns, for each row, the column at which to change from one image to
// the other. Of all paths from top to bottom near column around, it is the one
// along which they differ least, so a ridge that crosses it goes on unbroken.
func (s *seam) cut(a, b *image.Gray, around int) []int {
	height := a.Rect.Dy()
	if len(s.path) != height {
		s.costs, s.path = make([][seamWidth]int32, height), make([]int, height)
	}
	left := min(max(around-seamWidth/2, 1), a.Rect.Dx()-seamWidth)
	above := &[seamWidth]int32{}
	for y := range height {
		rowA, rowB := gray.Row(a, y)[left-1:], gray.Row(b, y)[left-1:]
		for x := range seamWidth {
			_, cost := cheapest(above, x)
			s.costs[y][x] = cost + difference(rowA[x], rowB[x]) + difference(rowA[x+1], rowB[x+1])
		}
		above = &s.costs[y]
	}
	x := slices.Index(above[:], slices.Min(above[:]))
	for y := height - 1; y >= 0; y-- {
		s.path[y] = left + x
		if y > 0 {
			x, _ = cheapest(&s.costs[y-1], x)
		}
	}
	return s.path
}

// cheapest returns the best column in the row above from which to reach column x, and its cost.
func cheapest(above *[seamWidth]int32, x int) (int, int32) {
	from, cost := x, above[x]
	if x > 0 && above[x-1]+bendCost < cost {
		from, cost = x-1, above[x-1]+bendCost
	}
	if x < seamWidth-1 && above[x+1]+bendCost < cost {
		from, cost = x+1, above[x+1]+bendCost
	}
	return from, cost
}

func difference(a, b uint8) int32 { return int32(max(a, b) - min(a, b)) }
