package roll_test

import (
	"fmt"
	"image"
	"math"
	"math/rand/v2"

	"livescan/capture/roll"
	"livescan/internal/finding"
	"livescan/internal/gray"
)

// cutter cuts the frames of a roll out of a finished print.
type cutter struct {
	random     *rand.Rand
	frames     int
	halfWidth  float64 // of the contact
	oval       bool    // else the contact is a band of full height
	feather    float64 // width of the contact's soft rim
	background float64
	noise      float64
	leftward   bool
	// from and to are the shares of the print's width at which the contact's centre starts and ends.
	from, to float64
}

// randomCutter varies everything that a scanner and a finger might.
func randomCutter(seed uint64) cutter {
	random := rand.New(rand.NewPCG(seed, 1))
	pick := func(values ...float64) float64 { return values[random.IntN(len(values))] }
	c := cutter{
		random: random, frames: int(pick(12, 16, 24, 40)), halfWidth: pick(80, 110, 150, 190), oval: random.IntN(2) == 0,
		feather: pick(0, 0, 10, 30), background: pick(255, 255, 240, 215), noise: pick(0, 2, 4, 8), leftward: random.IntN(2) == 0,
	}
	c.from = pick(0, 0.08, 0.15)
	c.to = 1 - c.from
	return c
}

func (c cutter) String() string {
	return fmt.Sprintf("%d frames, half width %v, oval %v, rim %v, background %v, noise %v, leftward %v, from %v",
		c.frames, c.halfWidth, c.oval, c.feather, c.background, c.noise, c.leftward, c.from)
}

// touch is the finger in one frame.
type touch struct {
	centre float64 // share of the print's width
	slid   image.Point
	lifted bool
}

// path returns a faultless roll.
func (c cutter) path() []touch {
	path := make([]touch, c.frames)
	for i := range path {
		path[i].centre = c.from + (c.to-c.from)*float64(i)/float64(c.frames-1)
		if c.leftward {
			path[i].centre = 1 - path[i].centre
		}
	}
	return path
}

// reach returns the contact's half width in row y.
func (c cutter) reach(y, height int) float64 {
	if !c.oval {
		return c.halfWidth
	}
	down := (float64(y)/float64(height) - 0.5) / 0.56
	return c.halfWidth * math.Sqrt(1-down*down)
}

// cut returns one frame, moved by up to a pixel each way, and marks in shown what it shows fully.
func (c cutter) cut(source *image.Gray, t touch, shown *image.Gray) *image.Gray {
	size := source.Rect.Size()
	grain, platen := make([]float64, 4*size.X), make([]uint8, 4*size.X)
	for i := range grain {
		grain[i] = c.noise * c.random.NormFloat64()
		platen[i] = level(c.background + grain[i])
	}
	moved := t.slid.Add(image.Pt(c.random.IntN(3)-1, c.random.IntN(3)-1))
	frame, centre := image.NewGray(source.Rect), t.centre*float64(size.X)
	for y := range size.Y {
		row, start, fromY := gray.Row(frame, y), c.random.IntN(3*size.X), y-moved.Y
		copy(row, platen[start:])
		if t.lifted || fromY < 0 || fromY >= size.Y {
			continue
		}
		reach, ink, marks := c.reach(fromY, size.Y), gray.Row(source, fromY), gray.Row(shown, fromY)
		for fromX := max(int(centre-reach)+1, 0, -moved.X); fromX < min(int(centre+reach), size.X, size.X-moved.X); fromX++ {
			pressure := 1.0
			if inside := reach - math.Abs(float64(fromX)-centre); inside < c.feather {
				pressure = inside / c.feather
			} else {
				marks[fromX] = 1
			}
			x := fromX + moved.X
			row[x] = level(c.background + pressure*(float64(ink[fromX])-c.background) + grain[start+x])
		}
	}
	return frame
}

func level(v float64) uint8 { return uint8(min(max(int(v+0.5), 0), 255)) }

// result is a mosaicked roll.
type result struct {
	frames   []*image.Gray
	image    *image.Gray
	findings finding.List
	// correlation is with the source, unshifted, wherever a frame showed it.
	correlation float64
}

func (c cutter) roll(source *image.Gray, path []touch) result {
	var r result
	var mosaic roll.Mosaic
	shown := image.NewGray(source.Rect)
	for _, t := range path {
		frame := c.cut(source, t, shown)
		if err := mosaic.Add(frame); err != nil {
			panic(err)
		}
		r.frames = append(r.frames, frame)
	}
	r.image, r.findings = mosaic.Finish()
	var n, sumA, sumB, aa, bb, ab float64
	for i, counts := range shown.Pix {
		if counts == 1 {
			a, b := float64(source.Pix[i]), float64(r.image.Pix[i])
			n, sumA, sumB, aa, bb, ab = n+1, sumA+a, sumB+b, aa+a*a, bb+b*b, ab+a*b
		}
	}
	r.correlation = (n*ab - sumA*sumB) / math.Sqrt((n*aa-sumA*sumA)*(n*bb-sumB*sumB))
	return r
}

func (r result) has(code string) bool {
	return len(r.findings.Where(func(f finding.Finding) bool { return f.Code == code })) > 0
}
