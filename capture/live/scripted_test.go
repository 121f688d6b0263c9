package live_test

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/draw"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"livescan/capture/live"
	"livescan/devices"
	"livescan/devices/virtual"
	"livescan/internal/pixel/gray"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
)

const frameTime = 50 * time.Millisecond

var errScriptOver = errors.New("the capture outlasted its frames")

// script is a scanner that gives only the frames it is handed.
type script struct {
	devices.Scanner
	can    devices.Capabilities
	frames []*image.Gray
	// played counts the frames shown, and takenAt is that count at the cue to lift.
	played, takenAt int
}

func play(parts ...[]*image.Gray) *script {
	return &script{can: devices.Capabilities{PPI: 500}, frames: slices.Concat(parts...)}
}

func times(n int, frame *image.Gray) []*image.Gray { return slices.Repeat([]*image.Gray{frame}, n) }

func (s *script) Info() devices.Info                 { return devices.Info{Name: "Script"} }
func (s *script) Capabilities() devices.Capabilities { return s.can }
func (s *script) Button() <-chan struct{}            { return nil }

func (s *script) Signal(devices.Cue) error {
	s.takenAt = s.played
	return nil
}

func (s *script) Capture(_ context.Context, _ devices.Request, watch func(devices.Frame) devices.Action) error {
	for i, frame := range s.frames {
		s.played = i + 1
		if watch(devices.Frame{Image: frame, At: time.Duration(i) * frameTime}) == devices.Stop {
			return nil
		}
	}
	return errScriptOver
}

// hintsOf takes a print and returns the hints on the way, without repeats.
func hintsOf(t *testing.T, s *script, request live.Request) (live.Shot, []string) {
	t.Helper()
	var hints []string
	request.OnPreview = func(p live.Preview) { hints = append(hints, p.Hint) }
	shot := acquire(t, s, request)
	return shot, slices.Compact(hints)
}

var (
	flat   = sync.OnceValue(func() *image.Gray { return virtual.Print(1, 0, nil) })
	rolled = sync.OnceValue(func() *image.Gray { return virtual.Print(1, finger.RightIndex, nil) })
)

func emptyLike(img *image.Gray) *image.Gray { return gray.Filled(img.Rect.Dx(), img.Rect.Dy(), 255) }

func moved(img *image.Gray, dx, dy int) *image.Gray {
	return printtest.Place(img, img.Rect.Dx(), img.Rect.Dy(), image.Pt(dx, dy))
}

// rolling returns the frames of a roll over img. Behind the finger the platen shows trail.
func rolling(img, trail *image.Gray, left int) []*image.Gray {
	var frames []*image.Gray
	for x := left; x <= left+400; x += 40 {
		frame := emptyLike(img)
		draw.Draw(frame, image.Rect(0, 0, x, img.Rect.Dy()), trail, image.Point{}, draw.Src)
		draw.Draw(frame, image.Rect(x, 0, x+280, img.Rect.Dy()), img, image.Pt(x, 0), draw.Src)
		frames = append(frames, frame)
	}
	return frames
}

func TestFlatIsTakenOnceSteadyAndEndsAtTheLift(t *testing.T) {
	empty := emptyLike(flat())
	sliding := []*image.Gray{moved(flat(), 0, 60), moved(flat(), 0, 40), moved(flat(), 0, 20)}
	s := play(times(2, empty), sliding, sliding, times(20, flat()), times(5, empty))
	shot, hints := hintsOf(t, s, live.Request{})
	if !bytes.Equal(shot.Image.Pix, flat().Pix) || len(shot.Findings) > 0 {
		t.Errorf("the print is not the steady frame, or has findings: %v", shot.Findings)
	}
	if s.takenAt != 2+6+6 || s.played != 2+6+20+1 {
		t.Errorf("taken at frame %d and ended at %d", s.takenAt, s.played)
	}
	if want := []string{live.HintPlaceOne, live.HintHold, live.HintLift}; !slices.Equal(hints, want) {
		t.Errorf("hints %q, want %q", hints, want)
	}
}

func TestFingerLeftFromTheLastPrintIsNeverTaken(t *testing.T) {
	key, next := make(chan struct{}, 1), moved(flat(), 0, 30)
	s := play(times(70, flat()), times(1, emptyLike(next)), times(1, next))
	var hints []string
	shot := acquire(t, s, live.Request{TakeNow: key, OnPreview: func(p live.Preview) {
		hints = append(hints, p.Hint)
		key <- struct{}{}
	}})
	if !bytes.Equal(shot.Image.Pix, next.Pix) {
		t.Error("the key took the earlier finger")
	}
	if want := []string{live.HintClear, live.HintWipe, live.HintPlaceOne,
		live.HintLift}; !slices.Equal(slices.Compact(hints), want) {
		t.Errorf("hints %q, want %q", slices.Compact(hints), want)
	}
}

func TestPoorContactIsHintedAtAndTakenInTheEnd(t *testing.T) {
	tip := printtest.Paint(flat(), 255, image.Rect(0, 270, 500, 1000))
	for _, c := range []struct {
		hint     string
		position finger.Position
		frame    *image.Gray
	}{
		{live.HintHarder, 0, printtest.Fade(flat(), 0.25)},
		{live.HintCentre, 0, moved(flat(), 190, 0)},
		{live.HintFlatter, 0, tip},
		{live.HintAllFingers, finger.RightFour, tip},
	} {
		s := play(times(1, emptyLike(tip)), times(45, c.frame), times(1, emptyLike(tip)))
		if _, hints := hintsOf(t, s, live.Request{Position: c.position}); !slices.Contains(hints, c.hint) ||
			s.takenAt != 42 {
			t.Errorf("hints %q, want %q; taken at frame %d", hints, c.hint, s.takenAt)
		}
	}
}

func TestDirtIsReportedUnlessWiped(t *testing.T) {
	empty, greasy := emptyLike(flat()), printtest.Fade(moved(flat(), 20, 50), 0.08)
	for wiped, before := range map[bool]*image.Gray{false: greasy, true: empty} {
		shot, hints := hintsOf(t, play(times(2, greasy), times(2, before), times(8, flat()), times(1, before)),
			live.Request{})
		if hints[0] != live.HintDirty || slices.Contains(codes(shot.Findings), live.CodeDirtyPlaten) == wiped ||
			shot.Findings.HasErrors() {
			t.Errorf("wiped %v: hints %q, findings %v", wiped, hints, shot.Findings)
		}
	}
}

func TestGreaseThatTheFingerLeavesIsNotAFinger(t *testing.T) {
	s := play(times(1, emptyLike(flat())), times(8, flat()), times(3, printtest.Fade(flat(), 0.08)))
	if shot := acquire(t, s, live.Request{}); len(shot.Findings) > 0 || s.played != 10 {
		t.Errorf("flat: ended at frame %d with %v", s.played, shot.Findings)
	}
	grease := printtest.Fade(rolled(), 0.08)
	s = play(times(1, emptyLike(grease)), rolling(rolled(), grease, 56), times(3, grease))
	if shot := acquire(t, s, live.Request{Position: finger.RightIndex}); len(shot.Findings) > 0 ||
		!bytes.Equal(shot.Image.Pix, rolled().Pix) {
		t.Errorf("roll: the pixels differ, or there are findings: %v", shot.Findings)
	}
}

func TestBrushOfThePlatenIsNotARoll(t *testing.T) {
	empty := emptyLike(rolled())
	frames := rolling(rolled(), empty, 56)
	s := play(times(1, empty), frames[6:8], times(3, empty), frames, times(5, empty))
	shot := acquire(t, s, live.Request{Position: finger.RightIndex})
	if len(shot.Findings) > 0 || !bytes.Equal(shot.Image.Pix, rolled().Pix) || s.played != len(s.frames)-3 {
		t.Errorf("ended at frame %d of %d with %v", s.played, len(s.frames), shot.Findings)
	}
}

func TestPrintOfMissingFingersIsRefused(t *testing.T) {
	request := live.Request{
		Position: finger.PlainLeftThumb, Absent: finger.Absences{finger.LeftThumb: finger.Amputated},
	}
	if _, err := live.Acquire(t.Context(), play(), request); err == nil ||
		!strings.Contains(err.Error(), "marked as missing") {
		t.Errorf("got %v", err)
	}
}

func TestOnlyACalibratedTenPrintScannerBooks(t *testing.T) {
	for _, c := range []struct {
		can         devices.Capabilities
		operational bool
		want        string
	}{
		{devices.Capabilities{}, false, "only one flat finger"},
		{devices.Capabilities{Rolls: true, Operational: true}, true, "too small"},
		{devices.Capabilities{Slaps: true, Operational: true}, true, "cannot take rolled"},
		{devices.Capabilities{Slaps: true, Rolls: true}, true, "training only"},
		{devices.Capabilities{Slaps: true, Rolls: true}, false, ""},
		{devices.Capabilities{Slaps: true, Rolls: true, Operational: true}, true, ""},
	} {
		err := live.CheckTenPrint(&script{can: c.can}, c.operational)
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %q", c.can, err, c.want)
		}
	}
}

// BenchmarkPreviewFrame reports the work for each frame of a noisy 1600 x 1500 platen, over whole captures.
func BenchmarkPreviewFrame(b *testing.B) {
	onPlaten := func(img *image.Gray, corner image.Point) *image.Gray {
		return printtest.Place(img, 1600, 1500, corner)
	}
	noisy := func(img *image.Gray) *image.Gray {
		return printtest.Noisy(printtest.Remap(img, func(v float64) float64 { return 0.95 * v }), 2)
	}
	slap := onPlaten(virtual.Print(1, finger.RightFour, nil), image.Pt(0, 200))
	empty := emptyLike(slap)
	roll := rolling(onPlaten(rolled(), image.Pt(400, 400)), empty, 456)
	for i, frame := range roll {
		roll[i] = noisy(frame)
	}
	for p, touch := range map[finger.Position][]*image.Gray{finger.RightFour: times(12, noisy(slap)),
		finger.RightIndex: roll} {
		s := play(times(1, noisy(empty)), touch, times(2, noisy(empty)))
		b.Run(p.Name(), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				acquire(b, s, live.Request{Position: p})
			}
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*s.played), "ms/frame")
		})
	}
}
