package examine

import (
	"testing"

	paper "livescan/capture/card"
	"livescan/internal/pixel/gray"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
)

func TestThePrintsTellAMirroredCardWhereTheFormCannot(t *testing.T) {
	printtest.Heavy(t)
	const flipped = 2
	// The boxes of a mirrored card run the other way.
	seenAt := map[finger.Position]finger.Position{
		1: 5, 2: 4, 3: 3, 4: 2, 5: 1, 6: 10, 7: 9, 8: 8, 9: 7, 10: 6, 11: 12, 12: 11, 13: 14, 14: 13,
	}
	var mirrored []paper.Print
	for p, img := range printtest.TenPrint(t) {
		mirrored = append(mirrored, paper.Print{Position: seenAt[p], Image: gray.Orient(img, flipped)})
	}
	if got := CheckCardMirror(&paper.Card{}, mirrored, nil); len(got) != 1 || got[0].Code != paper.CodeMirrored {
		t.Error(got)
	}
	if got := CheckCardMirror(&paper.Card{Unmirrored: true}, mirrored, nil); got != nil {
		t.Errorf("the prints overruled the form: %v", got)
	}
}
