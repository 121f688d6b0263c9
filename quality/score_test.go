package quality_test

import (
	"image"
	"math"
	"strings"
	"testing"

	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
	"livescan/quality"
)

func TestScoreFallsSteadilyAsAPrintIsSpoiled(t *testing.T) {
	printtest.Heavy(t)
	keepMiddle := func(img *image.Gray, share float64) *image.Gray {
		cut := image.Pt(int(float64(img.Rect.Dx())*(1-share)/2), int(float64(img.Rect.Dy())*(1-share)/2))
		return gray.Crop(img, image.Rectangle{cut, img.Rect.Max.Sub(cut)})
	}
	padMiddle := func(img *image.Gray, share float64) *image.Gray {
		return printtest.Place(keepMiddle(img, share), 800, 750, image.Pt(50, 50))
	}
	prints := map[string]*image.Gray{"clean roll": bareRoll(t)}
	writtenOn := map[string]bool{"card 1": true, "card 7": true, "cmp00006": true}
	if printtest.Real(t) {
		prints["card 1"], prints["card 7"] = printtest.Print(t, 1), printtest.Print(t, 7)
		for _, name := range []string{"cmp00006", "cmp00009", "cmp00010", "cmp00017"} {
			prints[name] = printtest.Original(t, name)
		}
	}
	for _, way := range []struct {
		name  string
		spoil func(*image.Gray, float64) *image.Gray
		steps []float64
	}{
		{"blurred", printtest.Blur, []float64{1, 1.5, 2, 3, 5}},
		{"faded", printtest.Fade, []float64{0.8, 0.6, 0.4, 0.2, 0.1}},
		{"cropped", keepMiddle, []float64{0.7, 0.55, 0.4, 0.25}},
		{"cropped and padded", padMiddle, []float64{0.7, 0.5, 0.25}},
	} {
		for name, img := range prints {
			score := quality.Check(quality.Print{Image: img}).Score
			if strings.HasPrefix(way.name, "cropped") && writtenOn[name] {
				score = 100 // the first crop takes away the writing, and may leave a better image
			}
			for _, step := range way.steps {
				report := quality.Check(quality.Print{Image: way.spoil(img, step)})
				if report.Score >= score {
					t.Errorf("%s %s by %v: score %d after %d", name, way.name, step, report.Score, score)
				}
				if score = report.Score; step == way.steps[len(way.steps)-1] && report.OK() {
					t.Errorf("%s %s by %v still passes with score %d", name, way.name, step, score)
				}
			}
		}
	}
}

func TestNoiseDoesNotPassForDetail(t *testing.T) {
	for i, name := range []string{"cmp00001", "cmp00003", "cmp00004"} {
		img := printtest.Sample(t, finger.Position(i+1), name)
		if before, after := checkRoll(img).Score, checkRoll(printtest.Noisy(img, 10)).Score; after > before {
			t.Errorf("%s: noise raises the score from %d to %d", name, before, after)
		}
	}
}

func TestSlapScoreFallsWithEachFingerLostUnannounced(t *testing.T) {
	whole := quality.Print{Image: printtest.Print(t, finger.LeftFour), Position: finger.LeftFour}
	short := whole
	short.Image = printtest.Paint(whole.Image, 245, image.Rect(0, 450, 410, 1000))
	if printtest.Real(t) {
		short.Image = printtest.Paint(whole.Image, 245, image.Rect(0, 550, 400, 1000))
	}
	announced := short
	announced.Absent = finger.Absences{finger.LeftLittle: finger.Amputated}
	if four, three, excused := quality.Check(whole).Score, quality.Check(short).Score,
		quality.Check(announced).Score; three >= four || excused < four {
		t.Errorf("four fingers score %d, three %d, and three of three %d", four, three, excused)
	}
}

func everyNISTPrintPasses(t *testing.T) {
	printtest.Heavy(t)
	for _, row := range append(printtest.Expected(t, "tenprint.tsv"), printtest.Expected(t, "wsq-originals.tsv")...) {
		path := row["file"]
		report := quality.Check(quality.Print{Image: printtest.Load(t, path), Position: imagefile.NamedPosition(path)})
		if blank := strings.Contains(path, "cmp00018"); report.OK() == blank {
			t.Errorf("%s: %v", path, report.Findings)
		}
	}
}

func spearman(a, b []float64) float64 {
	// centeredRank gives tied values their mean rank.
	centeredRank := func(values []float64, i int) (rank float64) {
		for _, v := range values {
			if v != values[i] {
				rank += math.Copysign(0.5, values[i]-v)
			}
		}
		return rank
	}
	var ab, aa, bb float64
	for i := range a {
		x, y := centeredRank(a, i), centeredRank(b, i)
		ab, aa, bb = ab+x*y, aa+x*x, bb+y*y
	}
	return ab / math.Sqrt(aa*bb)
}
