package firstuse

import (
	"context"
	"image"
	"image/draw"
	"os"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/disintegration/imaging"

	"livescan/devices"
	"livescan/devices/virtual"
	"livescan/internal/peripheral/scanners"
	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
	"livescan/internal/testkit/printtest"
	"livescan/internal/testkit/scannertest"
	"livescan/nistbuild/finger"
)

type spoiler func(*image.Gray) *image.Gray

func oriented(exif int) spoiler {
	return func(img *image.Gray) *image.Gray { return gray.Orient(img, exif) }
}

func inverted(img *image.Gray) *image.Gray {
	return printtest.Remap(img, func(level float64) float64 { return 255 - level })
}

func scaled(factor float64) spoiler {
	return func(img *image.Gray) *image.Gray {
		resized := imaging.Resize(img, int(float64(img.Rect.Dx())*factor), 0, imaging.Linear)
		out := image.NewGray(resized.Rect)
		draw.Draw(out, out.Rect, resized, image.Point{}, draw.Src)
		return out
	}
}

func blank(*image.Gray) *image.Gray { return gray.Filled(800, 750, 255) }

type hands func(finger.Position) *image.Gray

// spoiled spoils the prints at some positions, or at all.
func (h hands) spoiled(spoil spoiler, at ...finger.Position) hands {
	return func(p finger.Position) *image.Gray {
		if len(at) == 0 || slices.Contains(at, p) {
			return spoil(h(p))
		}
		return h(p)
	}
}

func (h hands) with(asked, given finger.Position) hands {
	return h.spoiled(func(*image.Gray) *image.Gray { return h(given) }, asked)
}

func check(t *testing.T, scanner devices.Scanner) Report {
	t.Helper()
	report := NewReport(time.Now())
	if err := report.Run(t.Context(), scanner, Guide{}); err != nil {
		t.Fatal(err)
	}
	return report
}

type fault struct {
	name     string
	hands    hands
	question Question
	outcome  Outcome
}

func faults(good hands) []fault {
	return []fault{
		{"none", good, RollsMatch, Passed},
		{"mirrors", good.spoiled(printtest.Mirror), Unmirrored, Failed},
		{"has its rows backwards", good.spoiled(oriented(4)), Upright, Failed},
		{"inverts", good.spoiled(inverted), Polarity, Failed},
		{"gives 250 ppi", good.spoiled(scaled(0.5)), Scale, Failed},
		{"mirrors rolls", good.spoiled(printtest.Mirror, 1, 2), RollsMatch, Failed},
		{"turns by a quarter", good.spoiled(oriented(6)), Upright, Failed},
		{"right hand twice", good.with(14, 13), Unmirrored, NotKnown},
		{"nothing on the glass", good.spoiled(blank), Polarity, NotKnown},
	}
}

// rarerFaults cost too much for every run.
func rarerFaults(good hands) []fault {
	return []fault{
		{"turns by a half", good.spoiled(oriented(3)), Upright, Failed},
		{"turns by three quarters", good.spoiled(oriented(8)), Upright, Failed},
		{"exchanges its axes", good.spoiled(oriented(5)), Upright, Failed},
		{"mirrors slaps", good.spoiled(printtest.Mirror, 13, 14), Unmirrored, Failed},
		{"mirrors the flat thumb", good.spoiled(printtest.Mirror, 11), RollsMatch, Failed},
		{"turns rolls", good.spoiled(oriented(3), 1, 2), RollsMatch, Failed},
		{"inverts rolls", good.spoiled(inverted, 1, 2), Polarity, Failed},
		{"gives 750 ppi", good.spoiled(scaled(1.5)), Scale, Failed},
		{"gives 1000 ppi", good.spoiled(scaled(2)), Scale, Failed},
		{"gives rolls at 1000 ppi", good.spoiled(scaled(2), 1, 2), Scale, Failed},
		{"wrong finger rolled", good.with(2, 3), RollsMatch, NotKnown},
		{"mirrors, and left hand twice", good.with(13, 14).spoiled(printtest.Mirror), Unmirrored, NotKnown},
	}
}

func wantFaults(t *testing.T, all []fault) {
	for _, c := range all {
		got := check(t, &scannertest.Scanner{Serial: "1", PPI: 500, Print: c.hands})
		if got.Outcome != c.outcome || got.Answers.To(c.question).Outcome != c.outcome ||
			c.outcome != Passed && got.Answers.To(c.question).Why.English == "" {
			t.Errorf("%s: %s, %+v", c.name, got.Outcome, got.Answers)
		}
	}
}

func TestEachFaultOfAScannerIsNamed(t *testing.T) {
	printtest.Heavy(t)
	wantFaults(t, faults(printtest.Subject.Print))
}

func TestRealHands(t *testing.T) {
	printtest.Heavy(t)
	testkit.CardDir(t)
	card := func(p finger.Position) *image.Gray { return testkit.CardPrint(t, p) }
	wantFaults(t, faults(card)[:2])
	if os.Getenv("LIVESCAN_MEASURE") == "" {
		return
	}
	people := map[string]hands{"card": card}
	for n := range testkit.Person(3) {
		people[strconv.Itoa(int(n+2))] = (n + 2).Print
	}
	for name, good := range people {
		t.Run(name, func(t *testing.T) { wantFaults(t, append(faults(good), rarerFaults(good)...)) })
	}
}

func TestWhatAScannerStatesOfItself(t *testing.T) {
	printtest.Heavy(t)
	good := hands(printtest.Subject.Print)
	for _, c := range []struct {
		scanner  scannertest.Scanner
		question Question
		outcome  Outcome
	}{
		{scannertest.Scanner{Serial: "1", PPI: 512, Print: good}, Scale, Failed},
		{scannertest.Scanner{Serial: " ", PPI: 500, Print: good}, Serial, NotKnown},
		{scannertest.Scanner{Serial: "1", PPI: 500, TwoThumbs: true, Print: good.spoiled(printtest.Mirror, 15)},
			RollsMatch, Failed},
	} {
		if got := check(t, &c.scanner); got.Outcome != c.outcome || got.Answers.To(c.question).Outcome != c.outcome {
			t.Errorf("%s: %+v", c.question, got.Answers)
		}
	}
}

// spoiledFrames spoils a scanner that gives only frames.
type spoiledFrames struct {
	devices.Scanner
	spoil spoiler
}

func (s spoiledFrames) Capture(ctx context.Context, r devices.Request, watch func(devices.Frame) devices.Action) error {
	return s.Scanner.Capture(ctx, r, func(f devices.Frame) devices.Action {
		f.Image = s.spoil(f.Image)
		return watch(f)
	})
}

func TestANegativeThatNeverShowsAFingerIsNotWaitedFor(t *testing.T) {
	printtest.Heavy(t)
	scanner, err := scanners.OnlyVirtual().Open(t.Context(), virtual.ID)
	if err != nil {
		t.Fatal(err)
	}
	defer scanner.Close()
	if got := check(t, spoiledFrames{scanner, inverted}); got.Answers.To(Polarity).Outcome != Failed {
		t.Errorf("%+v", got.Answers)
	}
}

func TestAnUnansweredQuestionIsNoPass(t *testing.T) {
	var answers Answers
	for _, q := range Questions() {
		if answers.Outcome() != NotKnown {
			t.Errorf("%v is %s", answers, answers.Outcome())
		}
		answers = append(answers, answer(q, Passed, nil))
	}
	if answers.Outcome() != Passed {
		t.Error(answers)
	}
}
