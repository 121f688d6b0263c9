package card

import (
	"image"
	"math"
	"math/cmplx"

	"livescan/internal/pixel/gray"
)

const degree = math.Pi / 180

func lineMarksBothWays(overview *image.Gray) (marks [2][]image.Point) {
	for direction, img := range bothWays(overview) {
		marks[direction] = lineMarks(img)
	}
	return marks
}

// likelySkews returns the clockwise angles at which long lines cross the overview, the strongest first.
func likelySkews(marks [2][]image.Point, overview image.Rectangle) []float64 {
	profile := make([]float32, 3*max(overview.Dx(), overview.Dy())+16)
	sharpnessAt := func(angle float64) float64 {
		return sharpness(marks[level], angle, profile) + sharpness(marks[upright], -angle, profile)
	}
	coarse := make([]float64, 2*maxSkew/coarseSkew+1)
	angleOf := func(i int) float64 { return (float64(i)*coarseSkew - maxSkew) * degree }
	for i := range coarse {
		coarse[i] = sharpnessAt(angleOf(i))
	}
	var skews []float64
	for _, i := range peaks(coarse, 1, skewTries) {
		skews = append(skews, climb(sharpnessAt, angleOf(i), coarseSkew*degree/2))
	}
	return skews
}

// climb moves from x to a nearby maximum of f in ever smaller steps.
func climb(f func(float64) float64, x, step float64) float64 {
	best := f(x)
	for range 3 {
		for _, next := range []float64{x - step, x + step} {
			if value := f(next); value > best {
				x, best = next, value
			}
		}
		step /= 2
	}
	return x
}

// lineMarks returns a sample of the points that lie on thin, roughly level lines.
func lineMarks(img *image.Gray) []image.Point {
	contrast := gray.LineContrast(gray.SmoothRows(img, skewSmoothing), thinReach)
	var marks []image.Point
	for y := 1; y < img.Rect.Dy()-1; y++ {
		above, row, below := gray.Row(contrast, y-1), gray.Row(contrast, y), gray.Row(contrast, y+1)
		for x := 0; x < len(row); x += 2*skewSmoothing + 1 {
			if row[x] >= clearContrast && row[x] > above[x] && row[x] >= below[x] {
				marks = append(marks, image.Pt(x, y))
			}
		}
	}
	return marks
}

// sharpness is high when the marks, seen along angle, fall into a few narrow lines. Profile is working space.
func sharpness(marks []image.Point, angle float64, profile []float32) float64 {
	clear(profile)
	slope, offset := float32(math.Tan(angle)), float32(len(profile)/3)
	for _, mark := range marks {
		vote(profile, offset+float32(mark.Y)-slope*float32(mark.X))
	}
	return profileSharpness(profile)
}

// vote shares one mark between the two bins beside it.
func vote(profile []float32, at float32) {
	i := int(at)
	profile[i] += 1 - (at - float32(i))
	profile[i+1] += at - float32(i)
}

const excessReach = 5

// excess takes two bins together, so that no angle gains by hitting whole pixels.
func excess(profile []float32, i int) float64 {
	return float64(max(0, profile[i]+profile[i+1]-profile[i+1-excessReach]-profile[i+excessReach]))
}

func profileSharpness(profile []float32) (total float64) {
	for i := excessReach; i < len(profile)-excessReach; i++ {
		e := excess(profile, i)
		total += e * e * e
	}
	return total
}

// straighten returns the whole overview turned back by skew, and the view that shows it.
func straighten(overview *image.Gray, skew float64) (*image.Gray, view) {
	size, turn := point(overview.Rect.Size()), cmplx.Rect(1, skew)
	cos, sin := real(turn), math.Abs(imag(turn))
	canvas := image.Rect(0, 0, round(real(size)*cos+imag(size)*sin), round(real(size)*sin+imag(size)*cos))
	v := view{overview, size/2 - turn*point(canvas.Max)/2, turn}
	return v.render(canvas, nil), v
}
