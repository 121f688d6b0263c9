package capture

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

var (
	tooLight    = finding.List{finding.Errorf("L0008", "Too light: press harder.")}
	wrongFinger = finding.List{finding.Errorf("L0118", "This looks like another finger.")}
)

func add(t *testing.T, b *Booking, p finger.Position, taken Print) {
	t.Helper()
	if err := b.Add(p, taken); err != nil {
		t.Fatal(err)
	}
}

func inUse(b *Booking, p finger.Position) string {
	taken, _ := b.Print(p)
	return taken.ID
}

func TestSlapsComeFirstAndAbsentFingersAreSkipped(t *testing.T) {
	var b Booking
	for _, f := range []finger.Position{6, 7, 8, 9, 10, 3} {
		if err := b.MarkAbsent(f, finger.Amputated); err != nil {
			t.Fatal(err)
		}
	}
	var order []finger.Position
	for p, more := b.Next(0); more; p, more = b.Next(p) {
		order = append(order, p)
		add(t, &b, p, Print{})
	}
	if want := []finger.Position{13, 11, 1, 2, 4, 5}; !slices.Equal(order, want) {
		t.Errorf("order = %v, want %v", order, want)
	}
}

func TestTheBetterAttemptIsKept(t *testing.T) {
	for name, c := range map[string]struct {
		old, retake Print
		want        string
	}{
		"higher score":            {Print{Score: 50}, Print{Score: 60}, "retake"},
		"equal score":             {Print{Score: 50}, Print{Score: 50}, "retake"},
		"lower score":             {Print{Score: 70}, Print{Score: 60}, "old"},
		"passing beats the score": {Print{Score: 70, Quality: tooLight}, Print{Score: 40}, "retake"},
		"right finger beats all": {Print{Score: 90, Sequence: wrongFinger}, Print{Score: 9, Quality: tooLight},
			"retake"},
		"a wrong retake never wins": {Print{Score: 40}, Print{Score: 90, Sequence: wrongFinger}, "old"},
	} {
		var b Booking
		c.old.ID, c.retake.ID = "old", "retake"
		add(t, &b, 2, c.old)
		add(t, &b, 2, c.retake)
		b.KeepBetter(2)
		if got := inUse(&b, 2); got != c.want {
			t.Errorf("%s: kept %s, want %s", name, got, c.want)
		}
	}
}

func TestAnOverrideCoversOnlyWhatTheOperatorSaw(t *testing.T) {
	var b Booking
	add(t, &b, 1, Print{Quality: tooLight})
	if b.Accept(1, "  ", "") == nil {
		t.Error("accepted with no reason")
	}
	if err := b.Accept(1, "WORN RIDGES", ""); err != nil || b.State(1) != Overridden {
		t.Fatalf("state %v, error %v", b.State(1), err)
	}
	b.Update(1, func(p *Print) { p.Sequence = wrongFinger })
	if b.State(1) != Failed {
		t.Error("an override of faintness also covered a wrong finger")
	}
}

func TestAbsenceSetsPrintsAsideWithoutLosingThem(t *testing.T) {
	var b Booking
	add(t, &b, finger.RightThumb, Print{ID: "roll"})
	add(t, &b, finger.PlainRightThumb, Print{ID: "plain"})
	_ = b.MarkAbsent(finger.RightThumb, finger.UnableToPrint)
	if b.State(finger.RightThumb) != Absent || inUse(&b, finger.PlainRightThumb) != "plain" {
		t.Error("a thumb that cannot be rolled keeps its plain print only")
	}
	_ = b.MarkAbsent(finger.RightThumb, finger.Amputated)
	if b.State(finger.PlainRightThumb) != Absent {
		t.Error("an amputated thumb has no plain print")
	}
	b.MarkPresent(finger.RightThumb)
	if inUse(&b, finger.RightThumb) != "roll" {
		t.Error("the roll was lost")
	}
}

func TestMoveSwapsTwoPrintsThatLookLikeEachOther(t *testing.T) {
	var b Booking
	add(t, &b, 2, Print{ID: "middle", LooksLike: 3, Sequence: wrongFinger})
	add(t, &b, 3, Print{ID: "index", LooksLike: 2, Sequence: wrongFinger})
	if err := b.Move(2, 3); err != nil || inUse(&b, 2) != "index" || inUse(&b, 3) != "middle" || b.State(3) != Good {
		t.Errorf("after the move: %+v, %v", b.Attempts, err)
	}
	if b.Move(2, finger.RightFour) == nil {
		t.Error("a roll became a slap")
	}
}

func TestNoImageIsEverInTwoPlaces(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var b Booking
		position := rapid.SampledFrom(finger.TenPrint())
		serial := 0
		t.Repeat(map[string]func(*rapid.T){
			"take": func(t *rapid.T) {
				serial++
				p := position.Draw(t, "at")
				_ = b.Add(p, Print{
					ID: fmt.Sprint(serial), Score: rapid.IntRange(0, 100).Draw(t, "score"),
					LooksLike: position.Draw(t, "like"),
				})
				b.KeepBetter(p)
			},
			"move": func(t *rapid.T) { _ = b.Move(position.Draw(t, "from"), position.Draw(t, "to")) },
			"choose": func(t *rapid.T) {
				_ = b.Choose(position.Draw(t, "at"), fmt.Sprint(rapid.IntRange(0, serial).Draw(t, "id")))
			},
			"absent":  func(t *rapid.T) { _ = b.MarkAbsent(position.Draw(t, "at"), finger.Amputated) },
			"present": func(t *rapid.T) { b.MarkPresent(position.Draw(t, "at")) },
			"": func(t *rapid.T) {
				seen := map[string]bool{}
				for p, attempts := range b.Attempts {
					for _, attempt := range attempts {
						if seen[attempt.ID] || len(attempts) > maxAttempts {
							t.Fatalf("position %d holds %+v", p, attempts)
						}
						seen[attempt.ID] = true
					}
				}
			},
		})
	})
}
