package cardscan

import (
	"image"
	"testing"

	"fyne.io/fyne/v2"

	"livescan/internal/testkit/cardtest"
	"livescan/internal/testkit/escltest"
	"livescan/ui/internal/kit/kittest"
)

func TestAStackFromANetworkFeederIsShownCardByCard(t *testing.T) {
	if testing.Short() {
		t.Skip("scans whole cards")
	}
	card := cardtest.Card{Prints: cardtest.Tidy(t), Ink: cardtest.BlueInk}.Draw()
	server := escltest.Scanner{
		Width: 2400, Height: 2400, Resolutions: []int{500}, Sheets: 3, JamAt: 3,
		Draw: func(_, _, _, _ int) *image.Gray { return card },
	}.Start(t)
	d := kittest.Open(t)
	d.Shell.Station.Settings.Flatbed = server.URL
	open := Opener(d.Shell)
	open()
	d.Press(fyne.KeyN)
	d.See("Check the boxes")
	d.Shell.Home() // as when the card has been queued
	open()
	d.Fits("cardscan-stack")
	d.Tap("Next scanned card (1 left)")
	d.See("stopped after this card")
	d.Press(fyne.KeyEscape)
	d.Tap("Scan the next card in the feeder")
	d.See("A card is jammed")
}
