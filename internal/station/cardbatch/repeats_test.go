package cardbatch

import (
	"path/filepath"
	"strings"
	"testing"

	"livescan/internal/pixel/gray"
	"livescan/internal/station/booking"
	"livescan/internal/testkit/cardtest"
)

func TestOneCardIsNotQueuedUnderTwoNames(t *testing.T) {
	b, card := newBatch(t), twoFingers(t)
	b.Queue = true
	cardtest.SavePages(t, filepath.Join(b.Scans, "a.tif"), card)
	setRows(t, b, "a,,SAMPLE/ALEX")
	expect(t, b, map[string]string{"a.tif0": string(Built)})
	cardtest.SavePages(t, filepath.Join(b.Scans, "b.tif"), card, gray.Filled(400, 400, 250))
	setRows(t, b, "a,,SAMPLE/ALEX", "b,1,OTHER/NAME")
	report := expect(t, b, map[string]string{"a.tif0": string(DoneBefore), "b.tif1": booking.CodeSameImages})
	for _, card := range report.Cards {
		for _, f := range card.Findings {
			if strings.Contains(f.Message, "SAMPLE") {
				t.Errorf("the report names someone: %s", f.Message)
			}
		}
	}
}
