package booking

import (
	"errors"
	"image"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"livescan/capture"
	"livescan/internal/pixel/gray"
	"livescan/internal/station"
	"livescan/internal/task/examine"
	"livescan/internal/testkit"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
	"livescan/wsq"
)

// thumbsOf is a booking of the two thumbs alone, which keeps these tests quick.
func thumbsOf(person testkit.Person, change func(*image.Gray) *image.Gray) Material {
	material := Material{Scans: examine.Scans{}, Absences: finger.Absences{}}
	for _, p := range finger.TenPrint() {
		switch {
		case p.Plain().IsSlap() && p.IsRolled():
			material.Absences[p] = finger.Amputated
		case !p.IsSlap():
			material.Scans[p] = examine.Scan{Image: change(person.Print(p)), PPI: 500, Source: capture.Simulated}
		}
	}
	return material
}

func asIs(img *image.Gray) *image.Gray       { return img }
func takenAgain(img *image.Gray) *image.Gray { return printtest.Rotate(img, 4) }

func formOf(s *station.Station, name, birthDate, obtn string) profile.Form {
	form := WithExamples(s.Profile(), NewForms(s).startingForm(nil))
	form.Set("NAM", name)
	form.Set("DOB", birthDate)
	form.Set(s.Profile().FieldFor(profile.RoleTrackingNumber).Mnemonic, obtn)
	return form
}

// repeatsIn returns the severity and code of each finding on a repeat.
func repeatsIn(findings finding.List) string {
	var said []string
	for _, f := range findings.Where(IsRepeat) {
		said = append(said, string(f.Severity)+" "+f.Code)
	}
	return strings.Join(said, ", ")
}

func queueBuilt(t *testing.T, s *station.Station, form profile.Form, material Material) Built {
	t.Helper()
	built := must(NewBuilder(s).ForQueue().Build(form, material, ""))
	if built.File == nil {
		t.Fatal(built.Findings)
	}
	must(NewBuilder(s).Queue(built))
	return built
}

const (
	obtnA = "TBAR000000001"
	obtnB = "TBAR000000002"
)

func TestRepeatsAreFoundWhenABookingIsQueued(t *testing.T) {
	printtest.Heavy(t)
	s := must(station.Open(t.TempDir(), true))
	first := queueBuilt(t, s, formOf(s, "DOE,JANE", "19800517", obtnA), thumbsOf(1, asIs))
	extracted := thumbsOf(1, asIs)
	for p, data := range imagesOf(first.File) {
		extracted.Scans[p] = examine.Scan{Image: must(wsq.DecodeGray(data)), PPI: 500, Source: capture.Simulated}
	}
	oneStale := thumbsOf(2, asIs)
	oneStale.Scans[finger.LeftThumb] = thumbsOf(1, asIs).Scans[finger.LeftThumb]
	for name, c := range map[string]struct {
		form     profile.Form
		material Material
		want     string
	}{
		"another name":       {formOf(s, "ROE,ANN", "19800517", obtnB), thumbsOf(1, asIs), "error same-images"},
		"another birth date": {formOf(s, "DOE,JANE", "19800518", obtnB), thumbsOf(1, asIs), "error same-images"},
		"compressed again":   {formOf(s, "ROE,ANN", "19800517", obtnB), extracted, "error same-images"},
		"one stale image":    {formOf(s, "ROE,ANN", "19800517", obtnB), oneStale, "error same-images"},
		"another arrest":     {formOf(s, "Doe, Jane", "19800517", obtnB), thumbsOf(1, asIs), ""},
		"an alias": {formOf(s, "ROE,ANN", "19800517", obtnB), thumbsOf(1, takenAgain),
			"warning same-fingers"},
		"a stranger":      {formOf(s, "ROE,ANN", "19800517", obtnB), thumbsOf(2, asIs), ""},
		"the same number": {formOf(s, "ROE,ANN", "19800517", obtnA), thumbsOf(2, asIs), "warning same-obtn"},
	} {
		built := must(NewBuilder(s).ForQueue().Build(c.form, c.material, ""))
		if got := repeatsIn(built.Findings); got != c.want || (built.File == nil) != strings.HasPrefix(got, "error") {
			t.Errorf("%s: want %q, got %v", name, c.want, built.Findings)
		}
		for _, f := range built.Findings.Where(IsRepeat) {
			if !strings.Contains(f.Message, first.TCN) || !strings.Contains(f.Message, "DOE,JANE") {
				t.Errorf("%s: the earlier booking is not named: %s", name, f.Message)
			}
		}
	}

	alias := formOf(s, "ROE,ANN", "19800517", obtnB)
	inBatch := must(NewBuilder(s).InBatch().ForQueue().Build(alias, thumbsOf(1, asIs), "OLD CARDS"))
	if inBatch.File != nil || strings.Contains(inBatch.Findings[0].Message, "DOE") {
		t.Errorf("a batch accepts the same images, or names someone in its report: %v", inBatch.Findings)
	}

	tomorrow := time.Now().Add(fingersKnownFor + time.Minute)
	s.Now = func() time.Time { return tomorrow }
	if got := repeatsIn(must(NewBuilder(s).ForQueue().Build(alias, thumbsOf(1, takenAgain), "")).Findings); got != "" {
		t.Errorf("the same fingers a day later: %s", got)
	}
	accepted := must(NewBuilder(s).ForQueue().Build(alias, thumbsOf(1, asIs), "COURT ORDER"))
	if _, err := NewBuilder(s).Queue(accepted); err != nil || repeatsIn(accepted.Findings) != "warning same-images" {
		t.Errorf("the same images a day later, with a reason: %v, %v", err, accepted.Findings)
	}
}

func TestACorrectionOrAWithdrawnBookingIsNoRepeat(t *testing.T) {
	printtest.Heavy(t)
	s := must(station.Open(t.TempDir(), true))
	first := queueBuilt(t, s, formOf(s, "DOE,JANE", "19800517", obtnA), thumbsOf(1, asIs))
	second := must(NewDesk(s).Resubmit(first.TCN, Correction{Assignments: []string{"NAM=ROE,ANN"}}))
	if second.File == nil || repeatsIn(second.Findings) != "" {
		t.Fatalf("the correction: %v", second.Findings)
	}
	must(s.Store.Withdraw(second.TCN))
	if third := queueBuilt(t, s, formOf(s, "POE,MAY", "19800517", obtnA),
		thumbsOf(1, asIs)); repeatsIn(third.Findings) != "" {
		t.Errorf("after a withdrawal: %v", third.Findings)
	}
}

func TestOnlyOneOfTwoNamesGetsTheSameImagesIn(t *testing.T) {
	printtest.Heavy(t)
	s := must(station.Open(t.TempDir(), true))
	var both [2]Built
	for i, name := range []string{"DOE,JANE", "ROE,ANN"} {
		both[i] = must(NewBuilder(s).ForQueue().Build(formOf(s, name, "19800517", obtnA), thumbsOf(1, asIs), ""))
	}
	var errs [2]error
	var running sync.WaitGroup
	for i, built := range both {
		running.Go(func() { _, errs[i] = NewBuilder(s).Queue(built) })
	}
	running.Wait()
	late := slices.IndexFunc(errs[:], func(err error) bool { return err != nil })
	if _, refused := errors.AsType[RepeatError](errors.Join(errs[:]...)); !refused || errs[1-late] != nil {
		t.Fatal(errs)
	}

	file := both[late].File
	for _, c := range []struct {
		reason, want string
		added        bool
	}{{"", "error same-images, warning same-obtn", false}, {"SEEN", "warning same-images, warning same-obtn", true},
		{"", "", false}} {
		added, findings, err := NewBuilder(s).QueueFile(file, must(an2k.Parse(file)), s.Profile(), c.reason)
		if err != nil || added != c.added || repeatsIn(findings) != c.want {
			t.Errorf("as a file, with the reason %q: %v, %v, %v", c.reason, added, findings, err)
		}
	}
}

func TestABatchAcceptsPoorPrintsButNotWrongOnes(t *testing.T) {
	printtest.Heavy(t)
	s := must(station.Open(t.TempDir(), true))
	form := formOf(s, "DOE,JANE", "19800517", obtnA)
	for name, c := range map[string]struct {
		roll    *image.Gray
		inBatch bool
	}{
		"poor":        {printtest.Blur(testkit.Person(1).Print(1), 5), true},
		"a stranger":  {testkit.Person(2).Print(1), false},
		"upside down": {gray.Orient(testkit.Person(1).Print(1), 3), false},
	} {
		material := thumbsOf(1, asIs)
		material.Scans[finger.RightThumb] = examine.Scan{Image: c.roll, PPI: 500, Source: capture.Simulated}
		if built := must(NewBuilder(s).InBatch().Build(form, material, "OLD CARDS")); (built.File != nil) != c.inBatch {
			t.Errorf("%s, in a batch: %v", name, built.Findings)
		}
		if built := must(NewBuilder(s).Build(form, material, "SEEN")); built.Prints[1].State() != capture.Overridden {
			t.Errorf("%s, by itself: %v", name, built.Findings)
		}
	}
}

func TestAReasonCoversOnlyTheMistakeThatWasShown(t *testing.T) {
	printtest.Heavy(t)
	b := exampleBooking(t, must(station.Open(t.TempDir(), true)))
	add := func(p finger.Position, img *image.Gray) {
		must(b.Add(p, examine.Scan{Image: img, PPI: 500, Source: capture.Simulated}, Device{}))
	}
	add(finger.PlainRightThumb, testkit.Person(2).Print(finger.PlainRightThumb))
	add(finger.RightThumb, testkit.Person(1).Print(finger.RightThumb))
	if err := b.Accept("SEEN", finger.RightThumb); err != nil {
		t.Fatal(err)
	}
	add(finger.PlainRightThumb, printtest.Mirror(testkit.Person(1).Print(finger.PlainRightThumb)))
	for _, attempt := range b.View().Prints.Attempts[finger.PlainRightThumb] {
		if attempt.Sequence.HasErrors() {
			if err := b.Choose(finger.PlainRightThumb, attempt.ID); err != nil {
				t.Fatal(err)
			}
		}
	}
	if taken, _ := b.View().Prints.Print(finger.RightThumb); taken.State() != capture.Failed {
		t.Errorf("the roll is %v: %v", taken.State(), taken.Findings())
	}
}

func TestAShortSlapMustBeResolvedAtTheDesk(t *testing.T) {
	printtest.Heavy(t)
	// A smear in place of the little finger leaves the count in doubt.
	slap := testkit.Person(1).Print(finger.RightFour)
	tips := examine.Judge(must(profile.Load("mefts")), finger.RightFour, examine.Scan{Image: slap}, nil).Segments
	gone := tips[3].Box.Inset(-10)
	gone.Max.Y = slap.Rect.Max.Y
	short := printtest.Place(printtest.Paint(slap, 255, gone), slap.Rect.Dx(), slap.Rect.Dy(), image.Point{})
	ring := tips[2].Box
	for y := ring.Min.Y + ring.Dy()/4; y < ring.Max.Y; y++ {
		copy(gray.Row(short, y)[ring.Min.X:ring.Max.X], slices.Repeat([]uint8{60}, ring.Dx()))
	}
	for source, want := range map[capture.Source]bool{capture.Paper: false, capture.Simulated: true} {
		b := exampleBooking(t, must(station.Open(t.TempDir(), true)))
		must(b.Add(finger.RightFour, examine.Scan{Image: short, PPI: 500, Source: source}, Device{}))
		suspect := func() finding.List {
			taken, _ := b.View().Prints.Print(finger.RightFour)
			return taken.Suspect()
		}
		if got := suspect(); (len(got) > 0) != want {
			t.Errorf("%s: %v", source, got)
		}
		if err := b.SetAbsences(finger.Absences{finger.RightLittle: finger.UnableToPrint}); err != nil ||
			suspect() != nil {
			t.Errorf("%s, once the finger is marked: %v, %v", source, err, suspect())
		}
	}
}

func FuzzNotes(f *testing.F) {
	f.Add(marks{test: true, name: textDigest("DOE"), images: make([]digest, 2)}.bytes())
	f.Fuzz(func(t *testing.T, data []byte) {
		if m, ok := parseMarks(data); ok && !slices.Equal(m.bytes()[1:], data[1:]) {
			t.Errorf("%x reads as %+v", data, m)
		}
		outline := examine.ParseOutline(data)
		if likeness, _ := outline.Resemblance(outline); likeness > 1.001 {
			t.Errorf("likeness %v", likeness)
		}
	})
}
