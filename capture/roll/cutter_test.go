package roll_test

import (
	"fmt"
	"image"
	"math"
	"math/rand/v2"
	"slices"

	"livescan/internal/pixel/gray"
)

// cutter cuts the frames of a roll out of a finished print.
type cutter struct {
	random *rand.Rand
	source *image.Gray
	style
}

// style is everything that differs between scanners and fingers.
type style struct {
	frames    int
	halfWidth float64 // of the contact
	// halfHeight makes the contact an ellipse, as a share of the frame's height. Zero is a band of full height.
	halfHeight float64
	rim        float64 // width of the contact's soft edge
	background float64
	noise      float64
	quiet      bool    // the noise is only in the contact
	flicker    float64 // by which the pressure changes from frame to frame
	leftward   bool
	uneven     bool    // in speed
	subpixel   bool    // jitter
	blanks     int     // empty frames before and after
	fitted     bool    // the contact stays within the inked part of the source
	margin     float64 // share of the width, on each side, that the contact's center does not reach
}

func (s style) String() string { type plain style; return fmt.Sprintf("%+v", plain(s)) }

func newCutter(source *image.Gray, seed uint64) *cutter {
	random := rand.New(rand.NewPCG(seed, 1))
	pick := func(values ...float64) float64 { return values[random.IntN(len(values))] }
	s := style{
		frames: int(pick(6, 9, 12, 16, 24, 48)), halfWidth: pick(45, 60, 80, 110, 150, 190),
		halfHeight: pick(0, 0, 0.45, 0.56),
		background: pick(255, 255, 240, 215), noise: pick(0, 2, 4, 8), flicker: pick(0, 0, 0.1),
		leftward: pick(0, 1) == 1, uneven: pick(0, 1) == 1, subpixel: pick(0, 0, 1) == 1, blanks: int(pick(0, 0, 2)),
		margin: pick(0, 0.08, 0.15),
	}
	s.quiet, s.fitted = pick(0, 1) == 1, pick(0, 0, 1) == 1
	width := float64(source.Rect.Dx())
	s.halfWidth = min(s.halfWidth, 0.3*width)
	s.rim = min(pick(0, 0, 10, 30), s.halfWidth/3)
	// Neighboring frames must overlap, at the finger's fastest too.
	step := 1.3 * (s.halfWidth - s.rim)
	if s.uneven {
		step /= 1.8
	}
	if s.halfHeight > 0 {
		step *= 0.7
	}
	s.frames = max(s.frames, int(width*(1-2*s.margin)/step)+2)
	return &cutter{random, source, s}
}

// touch is the finger in one frame.
type touch struct {
	center float64 // of the contact, as a column of the source
	slid   image.Point
	lifted bool
}

// path returns a faultless roll.
func (c *cutter) path() []touch {
	along := make([]float64, c.frames)
	for i := 1; i < len(along); i++ {
		speed := 1.0
		if c.uneven {
			speed = []float64{0, 0.6, 1, 1, 1.3, 1.5}[c.random.IntN(6)]
			speed = max(speed, float64(i)-along[i-1]-1) // it pauses, but does not fall behind
		}
		along[i] = along[i-1] + min(speed, 1.5)
	}
	from, to := c.span()
	path := make([]touch, c.frames)
	for i := range path {
		path[i].center = mix(from, to, along[i]/along[len(along)-1])
	}
	if c.leftward {
		slices.Reverse(path)
	}
	return path
}

// span returns the columns at which the contact's center starts and ends.
func (c *cutter) span() (from, to float64) {
	if c.fitted {
		from, to = c.inked(0.01), c.inked(0.99)
		inset := min(c.halfWidth-c.rim, (to-from)/3)
		return from + inset, to - inset
	}
	width := float64(c.source.Rect.Dx())
	return c.margin * width, (1 - c.margin) * width
}

// inked returns the column to the left of which a share of the ridges in the source's middle rows lies.
func (c *cutter) inked(share float64) float64 {
	size := c.source.Rect.Size()
	sums := make([]int, size.X)
	for x := 1; x < size.X; x++ {
		sums[x] = sums[x-1]
		for y := size.Y / 4; y < size.Y*3/4; y += 8 {
			if step := int(c.source.GrayAt(x, y).Y) - int(c.source.GrayAt(x, y+4).Y); max(step, -step) > 30 {
				sums[x]++
			}
		}
	}
	x, _ := slices.BinarySearch(sums, int(share*float64(sums[size.X-1])))
	return float64(x)
}

// reach returns the contact's half width in row y.
func (c *cutter) reach(y int) float64 {
	if c.halfHeight == 0 {
		return c.halfWidth
	}
	down := (float64(y)/float64(c.source.Rect.Dy()) - 0.5) / c.halfHeight
	return c.halfWidth * math.Sqrt(max(1-down*down, 0))
}

// film returns the frames of a path, and which pixels of the source they show at full pressure.
func (c *cutter) film(path []touch) (frames []*image.Gray, shown *image.Gray) {
	shown = image.NewGray(c.source.Rect)
	grain, platen := make([]float64, 8*c.source.Rect.Dx()), make([]uint8, 8*c.source.Rect.Dx())
	for i := range grain {
		grain[i] = c.noise * c.random.NormFloat64()
		if platen[i] = level(c.background); !c.quiet {
			platen[i] = level(c.background + grain[i])
		}
	}
	blanks := slices.Repeat([]touch{{lifted: true}}, c.blanks)
	for _, t := range slices.Concat(blanks, path, blanks) {
		frames = append(frames, c.cut(t, grain, platen, shown))
	}
	return frames, shown
}

// jitter returns a move of up to a pixel, as its whole part and its fraction.
func (c *cutter) jitter() (int, float64) {
	if c.subpixel {
		return c.random.IntN(2), c.random.Float64()
	}
	return c.random.IntN(3) - 1, 0
}

// cut returns one frame. Each row takes its noise from a random place in grain, and platen is that
// noise on the background.
func (c *cutter) cut(t touch, grain []float64, platen []uint8, shown *image.Gray) *image.Gray {
	size := c.source.Rect.Size()
	dx, across := c.jitter()
	dy, down := c.jitter()
	moved, force := t.slid.Add(image.Pt(dx, dy)), 1-c.flicker*c.random.Float64()
	frame := image.NewGray(c.source.Rect)
	for y := range size.Y {
		row, start, fromY := gray.Row(frame, y), c.random.IntN(len(grain)-size.X), y-moved.Y
		copy(row, platen[start:])
		if t.lifted || fromY < 0 || fromY >= size.Y-1 {
			continue
		}
		reach, upper, lower, marks := c.reach(fromY), gray.Row(c.source, fromY), gray.Row(c.source, fromY+1),
			gray.Row(shown, fromY)
		for fromX := max(int(t.center-reach)+1, 0, -moved.X); fromX < min(int(t.center+reach),
			size.X-1, size.X-moved.X); fromX++ {
			pressure := force
			if inside := reach - math.Abs(float64(fromX)-t.center); inside < c.rim {
				pressure *= inside / c.rim
			} else {
				marks[fromX] = 1
			}
			ink := float64(upper[fromX])
			if c.subpixel {
				ink = mix(mix(ink, float64(upper[fromX+1]), across),
					mix(float64(lower[fromX]), float64(lower[fromX+1]), across), down)
			}
			x := fromX + moved.X
			row[x] = level(mix(c.background, ink, pressure) + grain[start+x])
		}
	}
	return frame
}

func mix(a, b, share float64) float64 { return a + (b-a)*share }

func level(v float64) uint8 { return uint8(min(max(int(v+0.5), 0), 255)) }
