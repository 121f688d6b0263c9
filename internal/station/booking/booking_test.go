package booking

import (
	"bytes"
	"context"
	"errors"
	"image"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"livescan/capture"
	"livescan/devices/virtual"
	"livescan/internal/format/recordimage"
	"livescan/internal/peripheral/scanners"
	"livescan/internal/pixel/gray"
	"livescan/internal/station"
	"livescan/internal/station/scanner"
	"livescan/internal/task/examine"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

var subjectPrints = sync.OnceValue(func() map[finger.Position]*image.Gray { return virtual.Prints(5, nil) })

func must[V any](value V, err error) V {
	if err != nil {
		panic(err)
	}
	return value
}

func exampleBooking(tb testing.TB, s *station.Station) *Booking {
	tb.Helper()
	b := NewDesk(s).NewBooking(nil)
	if err := b.SetForm(WithExamples(b.Profile, b.View().Form)); err != nil {
		tb.Fatal(err)
	}
	return b
}

// place gives position p the subject's image of position of.
func place(b *Booking, p, of finger.Position) Verdict {
	return must(b.Add(p, examine.Scan{Image: subjectPrints()[of], PPI: 500, Source: capture.Simulated}, Device{}))
}

func placeAll(b *Booking) {
	for _, p := range b.View().Prints.Unsettled() {
		place(b, p, p)
	}
}

func imagesOf(file []byte) map[finger.Position][]byte {
	images := map[finger.Position][]byte{}
	for p, r := range recordimage.Prints(must(an2k.Parse(file))) {
		images[p] = r.Data
	}
	return images
}

func TestADraftSurvivesACrashAndIsQueuedOnce(t *testing.T) {
	printtest.Heavy(t)
	home := t.TempDir()
	first := exampleBooking(t, must(station.Open(home, true)))
	for _, p := range first.View().Prints.Order()[:6] {
		place(first, p, p)
	}

	s := must(station.Open(home, true))
	drafts := must(NewDesk(s).Drafts())
	if len(drafts) != 1 || drafts[0].Settled != 6 || drafts[0].Name == "" {
		t.Fatalf("drafts after the crash: %+v", drafts)
	}
	b := must(NewDesk(s).Resume(drafts[0].ID))
	if early := must(b.Finish()); early.File != nil || !early.Findings.HasErrors() {
		t.Fatal("a booking short of eight prints was queued")
	}
	placeAll(b)
	place(b, finger.LeftRing, finger.LeftRing)
	built := must(b.Finish())
	if built.File == nil {
		t.Fatal(built.Findings)
	}
	if records := must(an2k.Parse(built.File)).Records; len(records) != 16 {
		t.Errorf("%d records, want two of text and 14 prints", len(records))
	}
	taken, _ := first.View().Prints.Print(finger.RightFour)
	if !bytes.Equal(imagesOf(built.File)[finger.RightFour], taken.WSQ) {
		t.Error("a print from before the crash was compressed again")
	}
	if _, err := b.Finish(); !errors.Is(err, ErrFinished) {
		t.Errorf("finishing twice: %v", err)
	}
	if left := must(NewDesk(s).Drafts()); len(left) != 0 {
		t.Errorf("drafts left: %v", left)
	}
	next := NewDesk(s).NewBooking(nil).View()
	if next.Form.Get("NAM") != "" || len(next.Prints.Prints()) != 0 {
		t.Errorf("the next booking starts with %v", next.Form)
	}

	correction := must(NewDesk(s).Reopen(built.TCN))
	form := correction.View().Form.Clone()
	form.Set("NAM", "Other, Name")
	if err := correction.SetForm(form); err != nil {
		t.Fatal(err)
	}
	again := must(correction.Finish())
	if again.File == nil || again.TCN == built.TCN ||
		!maps.EqualFunc(imagesOf(again.File), imagesOf(built.File), bytes.Equal) {
		t.Errorf("the correction %s must keep every print's bytes under a new TCN: %v", again.TCN, again.Findings)
	}
	if old := must(s.Store.Get(built.TCN)); old.ReplacedBy != again.TCN {
		t.Errorf("the old entry is linked to %q", old.ReplacedBy)
	}
}

func TestAWrongFingerIsNamedAndCanBeMoved(t *testing.T) {
	printtest.Heavy(t)
	b := exampleBooking(t, must(station.Open(t.TempDir(), true)))
	place(b, finger.RightFour, finger.RightFour)
	verdict := place(b, finger.RightIndex, finger.RightMiddle)
	if verdict.State != capture.Failed || !strings.Contains(verdict.Findings[0].Message, "right middle finger") {
		t.Fatalf("verdict: %+v", verdict)
	}
	if err := b.Move(finger.RightIndex, finger.RightMiddle); err != nil {
		t.Fatal(err)
	}
	prints := b.View().Prints
	if prints.State(finger.RightIndex) != capture.Waiting || prints.State(finger.RightMiddle) != capture.Good {
		t.Errorf("index %v, middle %v", prints.State(finger.RightIndex), prints.State(finger.RightMiddle))
	}
}

func TestAWorseRetakeLeavesTheBetterPrintInUse(t *testing.T) {
	printtest.Heavy(t)
	b := exampleBooking(t, must(station.Open(t.TempDir(), true)))
	place(b, finger.RightThumb, finger.RightThumb)
	verdict := must(b.Add(finger.RightThumb, examine.Scan{
		Image: gray.Filled(800, 750, 255), PPI: 500, Source: capture.Simulated,
	}, Device{}))
	if prints := b.View().Prints; !verdict.KeptEarlier || !prints.State(finger.RightThumb).Settled() ||
		len(prints.Attempts[finger.RightThumb]) != 2 {
		t.Errorf("verdict: %+v", verdict)
	}
}

func TestInACorrectionARetakeThatPassesReplacesThePrintSent(t *testing.T) {
	printtest.Heavy(t)
	s := must(station.Open(t.TempDir(), true))
	b := must(NewDesk(s).Reopen(queueOneFinger(t, s, "TRESPASS").TCN))
	sent, _ := b.View().Prints.Print(finger.RightThumb)
	softer := printtest.Blur(subjectPrints()[finger.RightThumb], 1.2)
	verdict := must(b.Add(finger.RightThumb, examine.Scan{Image: softer, PPI: 500, Source: capture.Simulated},
		Device{}))
	if verdict.Score >= sent.Score || verdict.KeptEarlier || !verdict.State.Settled() {
		t.Errorf("against a score of %d: %+v", sent.Score, verdict)
	}
}

func TestTrainingPrintsStayOutOfRealTransactions(t *testing.T) {
	printtest.Heavy(t)
	material := Material{Scans: examine.Scans{}}
	for p, img := range subjectPrints() {
		material.Scans[p] = examine.Scan{Image: img, PPI: 500, Source: capture.Simulated}
	}
	s := must(station.Open(t.TempDir(), true))
	form := exampleBooking(t, s).View().Form.Clone()
	form.Set("TOT", "CAR")
	built := must(NewBuilder(s).Build(form, material, "ANY REASON"))
	if errs := built.Findings.Errors(); built.File != nil || len(errs) != 1 || errs[0].Field != "1.004" {
		t.Errorf("findings: %v", built.Findings)
	}
}

func TestAPaperBookingAssumesNoDates(t *testing.T) {
	b := must(NewDesk(must(station.Open(t.TempDir(), false))).NewPaperBooking(Material{}))
	for _, form := range []profile.Form{b.View().Form, b.AsType(b.Profile.Type("CART"), b.View().Form)} {
		if form.Get("DPR") != "" || form.Get("DOA") != "" || form.Get("RET") == "" {
			t.Errorf("the form starts as %v", form)
		}
	}
}

func TestCaptureGoesOnWhereItWasAfterTheCableIsPulled(t *testing.T) {
	s := must(station.Open(t.TempDir(), true))
	b, rig := exampleBooking(t, s), scanner.NewRig(s, scanners.OnlyVirtual())
	defer rig.Close()
	rig.Set.Virtual.Inject(virtual.PullCable)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var asked []finger.Position
	troubles := 0
	_, err := b.Capture(ctx, rig, finger.RightRing, Watcher{
		Trouble: func(error) {
			troubles++
			rig.Set.Virtual.Plug()
		},
		Verdict: func(v Verdict) {
			asked = append(asked, v.Position)
			stop()
		},
	})
	if !errors.Is(err, context.Canceled) || troubles != 1 || !slices.Equal(asked, []finger.Position{finger.RightRing}) {
		t.Errorf("%v after %d troubles, with verdicts on %v", err, troubles, asked)
	}
}

func TestFlatsAskForThreeImages(t *testing.T) {
	printtest.Heavy(t)
	s := must(station.Open(t.TempDir(), true))
	if err := s.UseProfile("ebts"); err != nil {
		t.Fatal(err)
	}
	b := NewDesk(s).NewBooking(profile.Form{
		"TOT": profile.Plain("NFUF"), profile.LayoutKey: profile.Plain(string(profile.Flats)),
	})
	if err := b.SetForm(WithExamples(b.Profile, b.View().Form)); err != nil {
		t.Fatal(err)
	}
	rig := scanner.NewRig(s, scanners.OnlyVirtual())
	defer rig.Close()
	if stuck := must(b.Capture(t.Context(), rig, 0, Watcher{})); stuck != 0 {
		t.Fatalf("stuck at the %s", stuck.Name())
	}
	built := must(b.Finish())
	if built.File == nil || len(imagesOf(built.File)) != 3 {
		t.Errorf("findings: %v", built.Findings)
	}
}
