package card

import (
	"image"
	"reflect"
	"testing"

	"livescan/internal/testkit/cardtest"
	"livescan/nistbuild/finger"
)

func TestArrangingBoxes(t *testing.T) {
	c := &Card{Bounds: image.Rect(0, 0, 4000, 4000)}
	for _, p := range finger.TenPrint() {
		c.Boxes = append(c.Boxes, Box{Position: p, Area: cardtest.Box(p), Empty: p == 2})
	}
	a := c.Arrange(nil)
	a.Swap(1, 13)
	a.SwapRolledRows()
	a.SwapRolledRows()
	if !reflect.DeepEqual(a, c.Arrange(nil)) || !a.NeedsReason(2) {
		t.Fatal(a)
	}
	a.MarkEmpty(2, finger.Amputated)
	a.SwapRolledRows()
	if a.Box(2).Area != cardtest.Box(7) || a.Box(2).Position != 2 || !a.Box(7).Empty ||
		!reflect.DeepEqual(a.Absences, finger.Absences{7: finger.Amputated}) {
		t.Error(a)
	}
	a.Move(14, image.Pt(-50, -50))
	if want := cardtest.Box(14).Sub(image.Pt(0, 50)); a.Box(14).Area != want || c.Boxes[13].Area != cardtest.Box(14) {
		t.Error(a.Box(14))
	}
}
