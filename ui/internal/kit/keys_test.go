package kit_test

import (
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"livescan/ui/internal/kit"
	"livescan/ui/internal/kit/kittest"
)

func TestF1ListsTheKeysOfThePage(t *testing.T) {
	d := kittest.Open(t)
	d.Shell.Open(&kit.Page{
		Actions: []*kit.Button{kit.NewButton("Onward", nil, nil).GoesOn()},
		Hints:   []kit.Hint{{Keys: "Arrows", Does: "Wander"}},
	})
	d.Press(fyne.KeyF1)
	for _, line := range []string{"F10\nOnward", "Esc\nBack", "Arrows\nWander"} {
		d.See(line)
	}
	d.Fits("keys")
	if d.Press(fyne.KeyF1); d.Shows("Wander") {
		t.Error("F1 did not close the list")
	}
}

func TestADoublePressDoesNotFinishAFinalPage(t *testing.T) {
	d, finished := kittest.Open(t), 0
	last := &kit.Page{Final: true, Actions: []*kit.Button{kit.NewButton("Send", nil, func() { finished++ }).GoesOn()}}
	d.Shell.Open(&kit.Page{Actions: []*kit.Button{kit.NewButton("On", nil, func() { d.Shell.Open(last) }).GoesOn()}})
	kit.ReadingTime = time.Hour
	d.Press(kit.KeyOn, kit.KeyOn, fyne.KeyReturn)
	if d.Shell.Page() != last || finished != 0 {
		t.Fatalf("finished %d times, unread", finished)
	}
	kit.ReadingTime = 0
	if d.Press(kit.KeyOn); finished != 1 {
		t.Errorf("finished %d times, once read", finished)
	}
}
