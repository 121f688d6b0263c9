package slap_test

import (
	"bytes"
	"image"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"livescan/capture/slap"
	"livescan/internal/format/imagefile"
	"livescan/internal/testkit"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
)

// liveSlap returns image 1 (right hand), 2 (left hand) or 3 (thumbs) of a live scan. The real one is NBIS's sample.
func liveSlap(tb testing.TB, idc int) *image.Gray {
	tb.Helper()
	if !printtest.Real(tb) {
		return printtest.Print(tb, finger.RightFour+finger.Position(idc-1))
	}
	file, err := os.ReadFile(testkit.Shared(tb, "corpus", "an2k", "nbis", "valid1.8.an2"))
	if err != nil {
		tb.Fatal(err)
	}
	field := []byte("14.999:")
	img, err := imagefile.Decode(bytes.Split(file, field)[idc])
	if err != nil {
		tb.Fatal(err)
	}
	return img.Gray
}

// sample is a slap and, if it is real, where NBIS's nfseg puts its fingers.
type sample struct {
	name     string
	img      *image.Gray
	position finger.Position
	centers  map[finger.Position]image.Point
	angle    float64
}

func corpus(t *testing.T) []*sample {
	printtest.Heavy(t)
	var samples []*sample
	if !printtest.Real(t) {
		for _, p := range []finger.Position{finger.RightFour, finger.LeftFour, finger.BothThumbs} {
			samples = append(samples, &sample{name: p.Name(), img: printtest.Print(t, p), position: p})
		}
		return samples
	}
	for _, row := range printtest.Expected(t, "nfseg.tsv") {
		number := func(column string) float64 {
			value, _ := strconv.ParseFloat(row[column], 64)
			return value
		}
		if len(samples) == 0 || samples[len(samples)-1].name != row["image"] {
			s := &sample{
				name: row["image"], position: finger.Position(number("fgp")),
				centers: map[finger.Position]image.Point{}, angle: number("angle_deg"),
			}
			if _, idc, inside := strings.Cut(s.name, "#idc"); inside {
				s.img = liveSlap(t, int(idc[0]-'0'))
			} else {
				s.img = printtest.Load(t, s.name)
			}
			samples = append(samples, s)
		}
		if number("error") == 0 { // nfseg flags the boxes that it doubts
			digit := finger.Position(number("finger")).Fingers()[0]
			samples[len(samples)-1].centers[digit] = image.Pt(int(number("centre_x")), int(number("centre_y")))
		}
	}
	return samples
}

func distance(a, b image.Point) float64 { return math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)) }

func positions(r slap.Result) []finger.Position {
	var all []finger.Position
	for _, f := range r.Fingers {
		all = append(all, f.Position)
	}
	return all
}

func TestOnRealPrints(t *testing.T) {
	printtest.OnRealPrints(t, agreesWithNfseg, plainThumbIsFoundBelowWriting,
		TestSlantedHandsKeepTheirFingers, TestTheOtherHandIsAlwaysNoticed, TestThreeFingersKeepTheirNumbers,
		TestFingersAreCountedAgainstAbsences, TestOneFingerAloneIsNotNumberedWithCertainty,
		TestFingersPressedTogetherAreSeparated, TestSplitThumbsCopiesEachThumbsOwnPixels, TestOneThumbIsNeverGuessed,
		TestAnyPieceOfASlapGivesSoundBoxes)
}

func agreesWithNfseg(t *testing.T) {
	var offsets []float64
	for _, s := range corpus(t) {
		result := slap.Segment(s.img, s.position, nil)
		if !slices.Equal(positions(result), s.position.Fingers()) || len(result.Findings) > 0 || !result.Certain ||
			math.Abs(result.Angle-s.angle) > 10 {
			t.Errorf("%s: fingers %v at %.1f degrees, %v", s.name, positions(result), result.Angle, result.Findings)
		}
		for _, f := range result.Fingers {
			if center, known := s.centers[f.Position]; known {
				offsets = append(offsets, distance(center, f.Centre))
				if !center.In(f.Box.Inset(50)) || !f.Box.In(s.img.Rect) {
					t.Errorf("%s: %+v, nfseg's center %v", s.name, f, center)
				}
			}
		}
	}
	slices.Sort(offsets)
	median := offsets[len(offsets)/2]
	t.Logf("%d centers: median %.0f pixels from nfseg's, worst %.0f", len(offsets), median, offsets[len(offsets)-1])
	if median > 25 { // a twelfth of a fingertip's width: the box still holds the whole pattern
		t.Errorf("median offset %.0f", median)
	}
}

func TestSlantedHandsKeepTheirFingers(t *testing.T) {
	for _, s := range corpus(t) {
		upright := slap.Segment(s.img, s.position, nil)
		for _, lean := range []float64{-30, 30} {
			turn := lean - upright.Angle
			turned := printtest.Rotate(s.img, turn)
			result := slap.Segment(turned, s.position, nil)
			if !slices.Equal(positions(result), positions(upright)) || len(result.Findings) > 0 ||
				s.position.IsSlap() && math.Abs(result.Angle-lean) > 6 {
				t.Errorf("%s at %v: fingers %v at %.1f degrees, %v", s.name, lean, positions(result),
					result.Angle, result.Findings)
				continue
			}
			sin, cos := math.Sincos(turn * math.Pi / 180)
			for i, f := range upright.Fingers {
				from := f.Centre.Sub(s.img.Rect.Max.Div(2))
				x, y := float64(from.X), float64(from.Y)
				if want := image.Pt(int(x*cos+y*sin), int(y*cos-x*sin)).
					Add(turned.Rect.Max.Div(2)); !want.In(result.Fingers[i].Box.Inset(50)) {
					t.Errorf("%s at %v: %+v, want it around %v", s.name, lean, result.Fingers[i], want)
				}
			}
		}
	}
}

func TestTheOtherHandIsAlwaysNoticed(t *testing.T) {
	refused, tried := 0, 0
	for _, s := range corpus(t) {
		if !s.position.IsSlap() {
			continue
		}
		other := finger.RightFour + finger.LeftFour - s.position
		mirrored := printtest.Mirror(s.img)
		for _, wrong := range []slap.Result{slap.Segment(s.img, other, nil), slap.Segment(mirrored, s.position, nil)} {
			if len(wrong.Findings) != 1 || wrong.Findings[0].Code != "L0118" ||
				!strings.Contains(wrong.Findings[0].Message, string(wrong.Hand)+" hand") {
				t.Errorf("%s: looks %s, %v", s.name, wrong.Hand, wrong.Findings)
			}
			if tried++; wrong.Findings.HasErrors() {
				refused++
			}
		}
		if right := slap.Segment(mirrored, other, nil); len(right.Findings) > 0 {
			t.Errorf("%s mirrored: %v", s.name, right.Findings)
		}
	}
	t.Logf("%d of %d wrong hands are errors, the rest warnings", refused, tried)
	if refused < tried*2/3 { // a warning is easily passed over, so most wrong hands must stop the officer
		t.Errorf("only %d of %d are errors", refused, tried)
	}
}

func TestThreeFingersKeepTheirNumbers(t *testing.T) {
	certain, tried := 0, 0
	for _, s := range corpus(t) {
		if !s.position.IsSlap() {
			continue
		}
		for _, gone := range slap.Segment(s.img, s.position, nil).Fingers {
			img := withoutFinger(s.img, gone)
			want := finger.Absences{gone.Position: finger.Amputated}.Present(s.position)
			result := slap.Segment(img, s.position, nil)
			if !slices.Equal(positions(result), want) || len(result.Findings) == 0 {
				t.Errorf("%s without %d: fingers %v, %v", s.name, gone.Position, positions(result), result.Findings)
			}
			if tried++; result.Certain {
				certain++
			}
			marked := slap.Segment(img, s.position, finger.Absences{gone.Position: finger.Amputated})
			if !slices.Equal(positions(marked), want) || marked.Findings.HasErrors() || !marked.Certain {
				t.Errorf("%s with %d marked: fingers %v, %v", s.name, gone.Position, positions(marked), marked.Findings)
			}
		}
	}
	t.Logf("%d of %d are numbered with certainty", certain, tried)
}
