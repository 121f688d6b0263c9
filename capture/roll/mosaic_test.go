package roll_test

import (
	"image"
	"image/draw"
	seeded "math/rand"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/quick"

	"livescan/capture/roll"
	"livescan/internal/pixel/gray"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
)

// fullRoll returns a rolled print with little blank around it.
func fullRoll(t *testing.T) *image.Gray {
	if printtest.Real(t) {
		return printtest.Original(t, "cmp00007")
	}
	return gray.Crop(printtest.Print(t, finger.RightIndex), image.Rect(128, 60, 673, 698))
}

// strips returns hard-edged frames of img, each moved by shift(i).
func strips(img *image.Gray, shift func(i int) image.Point) []*image.Gray {
	const width, step = 160, 44
	var frames []*image.Gray
	for x := -step; x+width < img.Rect.Dx()+2*step; x += step {
		frame := gray.Filled(img.Rect.Dx(), img.Rect.Dy(), 255)
		draw.Draw(frame, image.Rect(x, 0, x+width, img.Rect.Dy()).Add(shift(len(frames))), img,
			image.Pt(x, 0), draw.Src)
		frames = append(frames, frame)
	}
	return frames
}

func TestSmallDriftIsRegistered(t *testing.T) {
	img := fullRoll(t)
	frames := strips(img, func(i int) image.Point { return image.Pt(1, -1).Mul(min(i/2-2, 2)) })
	inner := img.Rect.Inset(4)
	for range 2 {
		rolled, found := join(t, frames)
		if len(found) > 0 || correlation(gray.Crop(img, inner), gray.Crop(rolled, inner),
			gray.Filled(inner.Dx(), inner.Dy(), 1), 0) < 0.999 {
			t.Errorf("the print differs from its source, or has findings: %v", found)
		}
		slices.Reverse(frames)
	}
}

func TestEveryPixelComesFromAFrame(t *testing.T) {
	img := fullRoll(t)
	frames := strips(img, func(int) image.Point { return image.Point{} })
	for i, frame := range frames {
		// Each frame has levels of its own, so that any blend of two would show.
		frames[i] = printtest.Remap(frame, func(level float64) float64 {
			return 16*float64(int(level)/16) + float64(i*5%16)
		})
	}
	rolled, _ := join(t, frames)
	for i, level := range rolled.Pix {
		if !slices.ContainsFunc(frames, func(frame *image.Gray) bool { return frame.Pix[i] == level }) {
			t.Fatalf("no frame has level %d at %d, %d", level, i%rolled.Stride, i/rolled.Stride)
		}
	}
}

func TestEmptyPlatenIsNoFinger(t *testing.T) {
	empty := gray.Filled(200, 200, 230)
	for _, frames := range [][]*image.Gray{nil, {empty, empty}, {printtest.Noisy(empty, 10)}} {
		if _, found := join(t, frames); !slices.Equal(found, []string{roll.CodeNoFinger}) {
			t.Errorf("%d frames: %v", len(frames), found)
		}
	}
}

func TestFramesOfTheWrongSizeAreRefused(t *testing.T) {
	var mosaic roll.Mosaic
	for _, c := range []struct {
		width, height int
		want          string
	}{{roll.MinSide - 1, 100, "a side"}, {100, roll.MaxSide + 1, "a side"}, {100, 100, ""},
		{101, 100, "one roll only"}} {
		err := mosaic.Add(gray.Filled(c.width, c.height, 255))
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%d x %d: got %v, want %q", c.width, c.height, err, c.want)
		}
	}
}

func TestUnrelatedPiecesAreNeverAGoodRoll(t *testing.T) {
	img := fullRoll(t)
	property := func(seed uint64) bool {
		random := rand.New(rand.NewPCG(seed, 0))
		size := image.Pt(roll.MinSide+random.IntN(150), roll.MinSide+random.IntN(150))
		frames := make([]*image.Gray, 1+random.IntN(5))
		for i := range frames {
			corner := image.Pt(random.IntN(img.Rect.Dx()-size.X), random.IntN(img.Rect.Dy()-size.Y))
			frames[i] = gray.Crop(img, image.Rectangle{corner, corner.Add(size)})
		}
		rolled, found := join(t, frames)
		return rolled.Rect.Size() == size && len(found) > 0
	}
	if err := quick.Check(property, &quick.Config{MaxCount: 25, Rand: seeded.New(seeded.NewSource(1))}); err != nil {
		t.Error(err)
	}
}
