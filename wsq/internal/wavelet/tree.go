// Package wavelet transforms an image into WSQ's 64 subbands and back.
//
// The tree of subbands is cut 4 by 4, three of those parts 4 by 4 again, and the lowest of
// these 2 by 2. Each cut works on a stripe of rows at a time, so that it stays in the processor's cache.
package wavelet

const (
	// Bands is the number of subbands.
	Bands = 64
	// SentBands counts the subbands that an encoder may send; the last four never are.
	SentBands = 60
	// MinSide is the shortest side for which every split has two samples to work on.
	MinSide = 17

	splits  = 21
	regions = splits + Bands
)

// Band describes one subband.
type Band struct {
	Width, Height int
	Depth         int // splits between the image and this subband
	lowExcess     int // lowpass passes minus highpass passes, over both axes
}

// Len returns the number of coefficients in the subband.
func (b Band) Len() int { return b.Width * b.Height }

// region is a rectangle of the tree: a subband, or a split into four.
type region struct {
	Band
	first    int       // the number of its first subband
	end      int       // one past the number of its last
	children [2][2]int // indices into tree.regions, by vertical and then horizontal half
}

// The halves of a filtered line. They are also the parity of the samples that each comes from.
const (
	low  = 0
	high = 1
)

func (r *region) isBand() bool { return r.end-r.first == 1 }

// isLeaf reports whether one of the cuts yields the region.
func (r *region) isLeaf() bool { return r.isBand() || r.Depth > 0 && r.Depth%2 == 0 }

// halfLen returns how many of a line's n samples go to the given half.
func halfLen(n, half int) int { return (n + 1 - half) / 2 }

// Tree is the subband layout for one image size. Region 0 is the image.
type Tree struct {
	Bands   [Bands]Band
	regions [regions]region
}

// Reset lays the tree out for a width by height image.
func (t *Tree) Reset(width, height int) {
	t.place(0, 0, 0, Band{Width: width, Height: height})
}

// place lays out a region and all below it, and returns the next free index.
// The path holds one base-4 digit for each split: 0 is top left, 3 bottom right.
func (t *Tree) place(index, firstBand, path int, shape Band) (next int) {
	r := &t.regions[index]
	*r = region{Band: shape, first: firstBand, end: firstBand}
	next = index + 1
	if !isSplit(shape.Depth, path) {
		t.Bands[firstBand] = shape
		r.end++
		return next
	}
	for corner := range 4 {
		// Spectral inversion: in a right or bottom child, the high half comes first along that axis.
		halves := corner ^ path&3
		x, y := halves&1, halves>>1
		child := next
		r.children[y][x] = child
		next = t.place(child, r.end, path<<2|corner, Band{
			Width: halfLen(shape.Width, x), Height: halfLen(shape.Height, y),
			Depth: shape.Depth + 1, lowExcess: shape.lowExcess + 2*(1-x-y),
		})
		r.end = t.regions[child].end
	}
	return next
}

// leaves returns how many splits deep a region is cut, and its parts by vertical and then horizontal phase.
// Bit n of a phase is the half that it takes at level n.
func (t *Tree) leaves(index int) (levels int, leaves [maxPhases][maxPhases]int) {
	children := &t.regions[index].children
	if levels = 2; t.regions[children[low][low]].isBand() {
		levels = 1
	}
	for y := range 1 << levels {
		for x := range 1 << levels {
			if leaves[y][x] = children[y&1][x&1]; levels == 2 {
				leaves[y][x] = t.regions[leaves[y][x]].children[y>>1][x>>1]
			}
		}
	}
	return levels, leaves
}

func isSplit(depth, path int) bool {
	switch depth {
	case 0, 1, 3:
		return true
	case 2:
		return path < 3
	}
	return depth == 4 && path == 0
}
