package cardscan

import (
	"image"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"

	"livescan/capture"
	"livescan/internal/station/booking"
	"livescan/internal/testkit"
	"livescan/internal/testkit/cardtest"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
	"livescan/ui/internal/kit/kittest"
)

func TestFromAFileToABooking(t *testing.T) {
	if testing.Short() {
		t.Skip("scans a whole card")
	}
	prints, path := cardtest.Inked(t), filepath.Join(t.TempDir(), "card.png")
	delete(prints, 3)
	cardtest.Card{Prints: prints, Ink: cardtest.BlueInk}.Save(t, path)
	d := kittest.Open(t)
	var begun *booking.Booking
	d.Shell.Links.Continue = func(b *booking.Booking) { begun = b }
	Opener(d.Shell)()
	d.Fits("cardscan-source")
	d.Press(fyne.KeyO)
	d.Type(path)
	d.Press(fyne.KeyReturn)
	d.See("Is the finger amputated")
	d.Press(fyne.KeyPageDown, fyne.KeyReturn)
	d.See("First say why the box for the right middle finger is empty.")
	d.Fits("cardscan-empty-box")

	b := kittest.All[*board](d)[0]
	index, ring := b.arranged.Box(2).Area, b.arranged.Box(4).Area
	d.Press(fyne.KeyX, fyne.KeyPageUp, fyne.KeyDown, fyne.KeyDown, fyne.KeyLeft)
	if index = index.Add(image.Pt(-nudge, 2*nudge)); b.arranged.Box(2).Area != index {
		t.Errorf("nudged to %v, want %v", b.arranged.Box(2).Area, index)
	}
	held := b.toScreen(ring.Min.Add(image.Pt(400, 400)))
	b.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: held.AddXY(0, 10)}, Dragged: fyne.NewDelta(0, 10)})
	b.DragEnd()
	if moved := b.arranged.Box(4).Area.Min.Sub(ring.Min); b.selected != 4 || moved.X != 0 || moved.Y < 35 ||
		moved.Y > 55 {
		t.Errorf("box %d was dragged by %v", b.selected, moved)
	}
	ring = b.arranged.Box(4).Area
	d.Press(fyne.KeyF8, fyne.KeyReturn)
	if b.arranged.Box(5).Area != ring {
		t.Error("the ring and little fingers were not swapped")
	}
	d.Fits("cardscan-boxes")

	d.Press(fyne.KeyReturn)
	d.Until("the booking begins", func() bool { return begun != nil })
	view := begun.View()
	taken := view.Prints.Prints()
	if !view.Paper || view.Header == nil || view.Prints.Absences[3] != finger.Amputated || len(taken) != 13 ||
		taken[5].Source != capture.Paper || taken[5].LooksLike != 4 {
		t.Errorf("%d prints, absences %v, the swapped print looks like %d", len(taken), view.Prints.Absences,
			taken[5].LooksLike)
	}
	d.See("Scan the card on the glass")
}

func TestTheOperatorPicksOneOfTwoCards(t *testing.T) {
	printtest.Heavy(t)
	thumb, path := cardtest.Tidy(t)[1], filepath.Join(t.TempDir(), "bed.tif")
	with := func(p finger.Position) *image.Gray {
		return cardtest.Card{Prints: map[finger.Position]*image.Gray{p: thumb}, Ink: cardtest.BlueInk}.Draw()
	}
	cardtest.SavePages(t, path, cardtest.Beside(with(1), with(6), image.Pt(4100, 0)))
	d := kittest.Open(t)
	Opener(d.Shell)()
	d.Press(fyne.KeyO)
	d.Type(path)
	d.Press(fyne.KeyReturn)
	d.See("several cards. Which one?")
	d.Fits("cardscan-pick")
	d.Press(fyne.Key2)
	d.See("Is the finger amputated")
	if b := kittest.All[*board](d)[0]; !b.arranged.Box(1).Empty || b.arranged.Box(6).Empty {
		t.Error("the other card was taken")
	}
}

func TestScannerFaultsAreShownAndCanBeRetried(t *testing.T) {
	testkit.SANE(t, "geometry_max 30.0", `read-status-code "SANE_STATUS_COVER_OPEN"`)
	d := kittest.Open(t)
	Opener(d.Shell)()
	d.Press(fyne.KeyF10)
	d.See("Which scanner?")
	d.Press(fyne.KeyReturn)
	d.See("cover is open")
	d.Fits("cardscan-fault")

	testkit.SANE(t, "geometry_max 30.0", "number_of_devices 1")
	d.Press(fyne.KeyN)
	d.See("No ten-print card was found")
}

func TestOnRealPrints(t *testing.T) { printtest.OnRealPrints(t, TestFromAFileToABooking) }
