package iqs

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"math"
	"strconv"
	"strings"

	"livescan/internal/pixel/geom"
	"livescan/internal/pixel/gray"
	"livescan/internal/sys/message"
)

// Point is a place in an image, in pixels from the top-left corner of its first pixel.
type Point struct{ X, Y float64 }

// Corners places a target in an image. It is empty if the two share an origin, or else the target's
//
//	top-left corner;
//	top-left and bottom-right corners, if it is upright;
//	top-left, top-right and bottom-left corners; or
//	four corners, from the top-left and the top-right on.
type Corners []Point

// ParseCorners reads pairs of pixel positions such as "40,32 1420,35 38,950".
func ParseCorners(text string) (Corners, error) {
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",; \t()[]", r) })
	numbers := make([]float64, len(words))
	valid := len(words)%2 == 0 && len(words) <= 8
	for i, word := range words {
		var err error
		numbers[i], err = strconv.ParseFloat(word, 64)
		valid = valid && err == nil && math.Abs(numbers[i]) <= maxCornerPixels
	}
	if !valid {
		return nil, message.Errorf("%q is not a list of corners. Give x,y in pixels for the target's top-left, "+
			"top-right and bottom-left corners, as in 40,32 1420,35 38,950.", text)
	}
	var corners Corners
	for i := 0; i < len(numbers); i += 2 {
		corners = append(corners, Point{numbers[i], numbers[i+1]})
	}
	return corners, nil
}

// String returns what ParseCorners reads, to the nearest pixel.
func (c Corners) String() string {
	pairs := make([]string, len(c))
	for i, p := range c {
		pairs[i] = fmt.Sprintf("%.0f,%.0f", p.X, p.Y)
	}
	return strings.Join(pairs, " ")
}

// placement maps a target into an image: alongX and alongY are the steps in pixels for a millimeter.
type placement struct{ origin, alongX, alongY geom.Vector }

var errCorners = errors.New("The corners do not have the target's shape. Give its top-left, " +
	"top-right and bottom-left corners in that order, and check its width and height in the target file.")

// place returns the placement that the corners give. With fewer than two, ppi gives the scale.
func (c Corners) place(t *Target, ppi float64) (placement, error) {
	at := func(i int) geom.Vector { return geom.Vector(c[i]) }
	var top, left geom.Vector
	p := placement{alongX: geom.Vector{X: ppi / mmPerInch}, alongY: geom.Vector{Y: ppi / mmPerInch}}
	if len(c) > 0 {
		p.origin = at(0)
	}
	switch len(c) {
	case 0, 1:
		return p, nil
	case 2:
		top, left = geom.Vector{X: c[1].X - c[0].X}, geom.Vector{Y: c[1].Y - c[0].Y}
	case 3:
		top, left = at(1).Minus(at(0)), at(2).Minus(at(0))
	default:
		top = at(1).Minus(at(0))
		bottomRight, bottomLeft := at(2), at(3)
		if bottomLeft.Plus(top).Minus(bottomRight).Length() > top.Length() { // given row by row
			bottomRight, bottomLeft = bottomLeft, bottomRight
		}
		misfit := bottomLeft.Plus(top).Minus(bottomRight)
		if misfit.Length() > maxCornerMisfit*bottomRight.Minus(at(0)).Length() {
			return p, errCorners
		}
		p.origin, top, left = at(0).Step(misfit, 0.25), top.Step(misfit, -0.5),
			bottomLeft.Minus(at(0)).Step(misfit, -0.5)
	}
	p.alongX, p.alongY = top.Times(1/t.Width), left.Times(1/t.Height)
	square := math.Abs(p.determinant()) / math.Pow(max(p.alongX.Length(), p.alongY.Length()), 2)
	if !(square >= 1-maxAspectError) {
		return p, errCorners
	}
	return p, nil
}

func (p placement) determinant() float64 { return p.alongX.X*p.alongY.Y - p.alongX.Y*p.alongY.X }

func (p placement) pixelsPerMM() float64 { return p.alongX.Length() }

// turned reports whether the target's x runs down the image rather than across.
func (p placement) turned() bool { return math.Abs(p.alongX.Y) > math.Abs(p.alongX.X) }

func (p placement) at(x, y float64) geom.Vector { return p.origin.Step(p.alongX, x).Step(p.alongY, y) }

func (p placement) outline(b Box) [4]Point {
	at := func(x, y float64) Point { return Point(p.at(x, y)) }
	return [4]Point{at(b.X, b.Y), at(b.X+b.W, b.Y), at(b.X+b.W, b.Y+b.H), at(b.X, b.Y+b.H)}
}

// bounds returns the pixels whose centers may lie in box.
func (p placement) bounds(box Box) image.Rectangle {
	low, high := geom.Vec(math.Inf(1), math.Inf(1)), geom.Vec(math.Inf(-1), math.Inf(-1))
	for _, at := range p.outline(box) {
		low, high = geom.Vec(min(low.X, at.X), min(low.Y, at.Y)), geom.Vec(max(high.X, at.X), max(high.Y, at.Y))
	}
	return image.Rectangle{low.Point(), high.Point()}
}

// reaches returns why box cannot be measured in img, if it cannot.
func (p placement) reaches(img *image.Gray, box Box) error {
	if !p.bounds(box).In(img.Rect) {
		return message.Errorf("At %.0f ppi part of the target lies outside the image of %d by %d pixels. "+
			"Scan the whole target, and check its corners and the resolution.",
			p.pixelsPerMM()*mmPerInch, img.Rect.Dx(), img.Rect.Dy())
	}
	if min(box.W, box.H)*p.pixelsPerMM() < minRegionPixels {
		return errors.New("A patch or pattern covers too few pixels to measure. " +
			"Check the corners, and that the target file is in millimeters.")
	}
	return nil
}

// visit gives each pixel inside box, with its place in millimeters from the box's center.
func (p placement) visit(img *image.Gray, box Box, pixel func(x, y, level float64)) {
	center := p.at(box.X+box.W/2, box.Y+box.H/2)
	area, scale := p.bounds(box), 1/p.determinant()
	for row := area.Min.Y; row < area.Max.Y; row++ {
		for i, level := range gray.Row(img, row)[area.Min.X:area.Max.X] {
			dx, dy := float64(area.Min.X+i)+0.5-center.X, float64(row)+0.5-center.Y
			x, y := (dx*p.alongY.Y-dy*p.alongY.X)*scale, (dy*p.alongX.X-dx*p.alongX.Y)*scale
			if math.Abs(x) <= box.W/2 && math.Abs(y) <= box.H/2 {
				pixel(x, y, float64(level))
			}
		}
	}
}

// inner returns box without its rim, whose width depends on the side.
func (b Box) inner(rim func(side float64) float64) Box {
	dx, dy := rim(b.W), rim(b.H)
	return Box{b.X + dx, b.Y + dy, b.W - 2*dx, b.H - 2*dy}
}

func patternRim(side float64) float64 { return min(rimShare*side, rimMM) }

func patchRim(side float64) float64 {
	return max(patternRim(side), min(wideRimMM, (side-fieldInches*mmPerInch)/2))
}

// Outlines returns the four corners of each patch and pattern in the scan, to show whether the target is placed right.
func (c Corners) Outlines(t *Target, scan Scan) ([][4]Point, error) {
	p, err := c.place(t, cmp.Or(scan.statedPPI(), limitsFor(nil, 0).PPI))
	if err != nil {
		return nil, err
	}
	var outlines [][4]Point
	for _, box := range t.boxes() {
		outlines = append(outlines, p.outline(box))
	}
	return outlines, nil
}
