package examine

import (
	"cmp"
	"image"
	"maps"
	"slices"

	"livescan/internal/pixel/gray"
	"livescan/internal/sys/parallel"
	"livescan/nistbuild/finger"
	"livescan/quality/sequence"
)

// Subject holds the best print of each of one person's fingers, to compare with those of other bookings.
type Subject map[finger.Position]shownFinger

type shownFinger struct {
	image    finger.Position
	features *sequence.Features
}

// Put adds the fingers of an image. A roll comes before a plain finger, and a doubtful number is left out.
func (s Subject) Put(a Analysis) {
	for _, f := range a.fingers {
		if a.position.IsRolled() || !s[f.Position].image.IsRolled() && (a.certain || !a.position.IsSlap()) {
			s[f.Position] = shownFinger{a.position, f.Features}
		}
	}
}

// Read adds the fingers of the images at some positions, on all cores.
func (s Subject) Read(images Images, positions ...finger.Position) {
	analyzes := make([]Analysis, len(positions))
	_ = parallel.For(len(positions), func(i int) error { // no job fails
		if img := images(positions[i]); img != nil {
			analyzes[i] = analyzeWhole(positions[i], img)
		}
		return nil
	})
	for _, a := range analyzes {
		s.Put(a)
	}
}

func analyzeWhole(p finger.Position, img *image.Gray) Analysis {
	found := segment(p, img, nil)
	return Analysis{position: p, fingers: readFingers(p, img, found), certain: found.Certain}
}

// Outline is what is kept of a Subject between bookings: a sketch of each finger, and the image that shows it.
type Outline map[finger.Position]outlinedFinger

type outlinedFinger struct {
	image  finger.Position
	sketch sequence.Sketch
}

// Outline returns the subject's outline.
func (s Subject) Outline() Outline {
	outline := Outline{}
	for p, f := range s {
		outline[p] = outlinedFinger{f.image, f.features.Sketch()}
	}
	return outline
}

const outlinedSize = 2 + len(sequence.Sketch{})

// Bytes is the reverse of ParseOutline.
func (o Outline) Bytes() (data []byte) {
	for _, p := range slices.Sorted(maps.Keys(o)) {
		f := o[p]
		data = append(append(data, byte(p), byte(f.image)), f.sketch[:]...)
	}
	return data
}

// ParseOutline reads what Bytes wrote, and leaves out what it cannot have written.
func ParseOutline(data []byte) Outline {
	outline := Outline{}
	for one := range slices.Chunk(data, outlinedSize) {
		if len(one) == outlinedSize && slices.Contains(finger.Position(one[1]).Fingers(), finger.Position(one[0])) {
			outline[finger.Position(one[0])] = outlinedFinger{finger.Position(one[1]), sequence.Sketch(one[2:])}
		}
	}
	return outline
}

// LeastResemblance is less than two outlines of one person have.
const LeastResemblance = 0.65

// Resemblance returns how alike two outlines are, up to 1, and their common fingers, the clearest first.
func (o Outline) Resemblance(other Outline) (likeness float64, common []finger.Position) {
	var weights [finger.LeftLittle + 1]float64
	var total float64
	for p, mine := range o {
		if theirs, ok := other[p]; ok {
			alike, weight := mine.sketch.Resemblance(&theirs.sketch)
			likeness, total, weights[p], common = likeness+alike*weight, total+weight, weight, append(common, p)
		}
	}
	slices.SortFunc(common, func(a, b finger.Position) int {
		return cmp.Or(cmp.Compare(weights[b], weights[a]), int(a-b))
	})
	return likeness / max(total, 1e-9), common
}

// Kinship is how the prints of two bookings are related.
type Kinship int

// The answers of Subject.Compare.
const (
	// NotShownSame covers both other people and prints that are too poor to tell.
	NotShownSame Kinship = iota
	SameFingers
	// SameImages are one impression, although the bytes differ: it was compressed again, for example.
	SameImages
)

const (
	// fingersToAgree must match, out of at most fingersToTry, for two bookings to be one person's.
	fingersToAgree = 2
	fingersToTry   = 4
)

// Images gives the image of a booking at a position, at 500 ppi, or nil.
type Images func(finger.Position) *image.Gray

// Compare matches the subject, finger by finger, with the images behind an outline.
func (s Subject) Compare(mine Images, other Outline, theirs Images, fingers []finger.Position) Kinship {
	agreeing, read := 0, Subject{}
	for _, p := range fingers[:min(len(fingers), fingersToTry)] {
		var img *image.Gray
		if read[p].image != other[p].image {
			if img = theirs(other[p].image); img != nil {
				read.Put(analyzeWhole(other[p].image, img))
			}
		}
		if read[p].features == nil {
			continue
		}
		switch same, known := sequence.SameFinger(s[p].features, read[p].features); {
		case !same && known && agreeing == 0:
			return NotShownSame
		case !same:
			continue
		case img != nil && agreeing == 0 && areOneImage(mine(s[p].image), img):
			return SameImages
		}
		if agreeing++; agreeing == min(fingersToAgree, len(fingers)) {
			return SameFingers
		}
	}
	return NotShownSame
}

// areOneImage reports whether two images differ by far less than their ridges differ from their furrows.
// No second impression lies ridge on ridge with the first.
func areOneImage(a, b *image.Gray) bool {
	const ridgeStep = 4 // pixels: half a ridge period
	if a == nil || a.Rect.Size() != b.Rect.Size() {
		return false
	}
	var between, within int
	for y := range a.Rect.Dy() - ridgeStep {
		row, other, below := gray.Row(a, y), gray.Row(b, y), gray.Row(a, y+ridgeStep)
		for x, level := range row {
			between, within = between+distance(level, other[x]), within+distance(level, below[x])
		}
	}
	return 2*between < within
}

func distance(a, b uint8) int { return int(max(a, b) - min(a, b)) }
