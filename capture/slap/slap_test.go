package slap_test

import (
	"bytes"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"livescan/capture/slap"
	"livescan/internal/pixel/gray"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
)

// withoutFinger whitens a finger from its tip down, wider toward the palm.
func withoutFinger(img *image.Gray, f slap.Finger) *image.Gray {
	out := gray.Crop(img, img.Rect)
	sin, cos := math.Sincos(f.Angle * math.Pi / 180)
	for y := range out.Rect.Dy() {
		row := gray.Row(out, y)
		for x := range row {
			dx, dy := float64(x-f.Centre.X), float64(y-f.Centre.Y)
			if across, down := dx*cos-dy*sin, dx*sin+dy*cos; down > -float64(f.Height)/2-30 &&
				math.Abs(across) < float64(f.Width)/2+max(10, down/10) {
				row[x] = 255
			}
		}
	}
	return out
}

func TestFingersAreCountedAgainstAbsences(t *testing.T) {
	whole := liveSlap(t, 2)
	fingers := slap.Segment(whole, finger.LeftFour, nil).Fingers
	noRing := withoutFinger(whole, fingers[2])
	for _, c := range []struct {
		name    string
		img     *image.Gray
		absent  []finger.Position
		message string
		refused bool
	}{
		{"explained", noRing, []finger.Position{9}, "", false},
		{"unexplained", noRing, nil, "The left ring finger is not seen", true},
		{"marked on the other hand", noRing, []finger.Position{4}, "The left ring finger is not seen", true},
		{"another finger marked", noRing, []finger.Position{7}, "The left ring finger seems to be the missing one",
			false},
		{"marked but present", whole, []finger.Position{10}, "The left little finger is marked missing", true},
		{"two gone", withoutFinger(noRing, fingers[0]), nil, "Fingers seen: 2 of 4", true},
		{"blank", gray.Filled(1600, 1000, 255), nil, "No finger is seen", true},
		{"no hand", gray.Filled(1600, 1000, 255), []finger.Position{7, 8, 9, 10}, "", false},
	} {
		absent := finger.Absences{}
		for _, p := range c.absent {
			absent[p] = finger.Amputated
		}
		findings := slap.Segment(c.img, finger.LeftFour, absent).Findings
		if c.message == "" && len(findings) == 0 {
			continue
		}
		if c.message == "" || len(findings) != 1 || !strings.HasPrefix(findings[0].Message, c.message) ||
			findings.HasErrors() != c.refused {
			t.Errorf("%s: %v", c.name, findings)
		}
	}
}

func TestOneFingerAloneIsNotNumberedWithCertainty(t *testing.T) {
	index := image.Rect(1160, 0, 1600, 1000)
	if printtest.Real(t) {
		index = image.Rect(960, 0, 1400, 1000)
	}
	result := slap.Segment(gray.Crop(liveSlap(t, 2), index), finger.LeftFour, nil)
	if len(result.Fingers) != 1 || result.Certain || result.Hand != slap.UnknownHand {
		t.Errorf("got %+v", result)
	}
}

func TestFingersPressedTogetherAreSeparated(t *testing.T) {
	const overlap = 60 // of boxes, which have a margin: the prints just merge
	apart := liveSlap(t, 2)
	fingers := slap.Segment(apart, finger.LeftFour, nil).Fingers
	together, left := gray.Filled(1600, apart.Rect.Dy(), 255), 100
	want := map[finger.Position]image.Point{}
	for _, f := range slices.Backward(fingers) {
		for y := range apart.Rect.Dy() {
			row := gray.Row(together, y)[left:]
			for x, level := range gray.Row(apart, y)[f.Box.Min.X:f.Box.Max.X] {
				row[x] = min(row[x], level)
			}
		}
		want[f.Position] = f.Centre.Add(image.Pt(left-f.Box.Min.X, 0))
		left += f.Box.Dx() - overlap
	}
	result := slap.Segment(together, finger.LeftFour, nil)
	if len(result.Fingers) != 4 || len(result.Findings) > 0 {
		t.Fatalf("got %+v", result)
	}
	for _, f := range result.Fingers {
		if distance(f.Centre, want[f.Position]) > 50 {
			t.Errorf("%+v, want it at %v", f, want[f.Position])
		}
	}
}

func TestSplitThumbsCopiesEachThumbsOwnPixels(t *testing.T) {
	for name, both := range map[string]*image.Gray{
		"flat": printtest.Sample(t, finger.BothThumbs, "sample_01"), "wider than the limit": liveSlap(t, 3),
	} {
		thumbs, findings := slap.SplitThumbs(both, nil)
		if len(thumbs) != 2 || len(findings) > 0 {
			t.Fatalf("%s: %d thumbs, %v", name, len(thumbs), findings)
		}
		left, right := locate(t, thumbs[finger.PlainLeftThumb], both), locate(t, thumbs[finger.PlainRightThumb], both)
		if left.Max.X > right.Min.X || min(left.Dx(), right.Dx()) < 300 || max(left.Dx(), right.Dx()) > 500 ||
			min(left.Dy(), right.Dy()) < 450 {
			t.Errorf("%s: left thumb from %v, right thumb from %v", name, left, right)
		}
	}
}

// locate returns where part lies, pixel for pixel, in whole.
func locate(t *testing.T, part, whole *image.Gray) image.Rectangle {
	t.Helper()
	middle := part.Rect.Dy() / 2
	at := bytes.Index(whole.Pix, gray.Row(part, middle))
	area := part.Rect.Add(image.Pt(at%whole.Stride, at/whole.Stride-middle))
	if at < 0 || !bytes.Equal(gray.Crop(whole, area).Pix, part.Pix) {
		t.Fatal("a thumb is not a plain crop")
	}
	return area
}

func TestOneThumbIsNeverGuessed(t *testing.T) {
	one := printtest.Paint(printtest.Sample(t, finger.BothThumbs, "sample_01"), 255, image.Rect(790, 0, 1600, 1500))
	if thumbs, findings := slap.SplitThumbs(one, nil); len(thumbs) != 0 || !findings.HasErrors() {
		t.Errorf("unexplained: %d thumbs, %v", len(thumbs), findings)
	}
	thumbs, findings := slap.SplitThumbs(one, finger.Absences{finger.LeftThumb: finger.Amputated})
	if len(thumbs) != 1 || thumbs[finger.PlainRightThumb] == nil || len(findings) > 0 {
		t.Errorf("left thumb amputated: %d thumbs, %v", len(thumbs), findings)
	}
}

func plainThumbIsFoundBelowWriting(t *testing.T) {
	result := slap.Segment(printtest.Print(t, finger.PlainLeftThumb), finger.PlainLeftThumb, nil)
	if len(result.Fingers) != 1 || result.Fingers[0].Position != finger.LeftThumb ||
		distance(result.Fingers[0].Centre, image.Pt(200, 580)) > 60 {
		t.Errorf("got %+v", result)
	}
}

func TestAnyPieceOfASlapGivesSoundBoxes(t *testing.T) {
	whole, random := printtest.Sample(t, finger.RightFour, "a089"), rand.New(rand.NewPCG(3, 3))
	for range 100 {
		img := whole.SubImage(image.Rect(random.IntN(1600), random.IntN(1000), random.IntN(1600),
			random.IntN(1000))).(*image.Gray)
		absent := finger.Absences{}
		for range random.IntN(8) {
			absent[finger.Position(1+random.IntN(10))] = finger.UnableToPrint
		}
		result := slap.Segment(img, finger.Position(10+random.IntN(6)), absent)
		if len(slices.Compact(positions(result))) != len(result.Fingers) {
			t.Fatalf("%v: a number is used twice in %v", img.Rect, positions(result))
		}
		for _, f := range result.Fingers {
			if f.Box.Empty() || !f.Box.In(img.Rect) || !f.Position.IsRolled() {
				t.Fatalf("%v: %+v", img.Rect, f)
			}
		}
		thumbs, _ := slap.SplitThumbs(img, absent)
		for position, thumb := range thumbs {
			if thumb.Rect.Empty() || thumb.Rect.Dx() > 500 || absent.Explains(position) {
				t.Fatalf("%v: position %d is %v", img.Rect, position, thumb.Rect)
			}
		}
	}
}

func BenchmarkSegment(b *testing.B) {
	img := printtest.Print(b, finger.RightFour)
	b.ReportAllocs()
	for b.Loop() {
		slap.Segment(printtest.Unseen(img), finger.RightFour, nil)
	}
}
