package testkit

import (
	"bytes"
	"testing"

	"livescan/nistbuild/finger"
)

func TestAPersonKeepsTheirOwnPrints(t *testing.T) {
	thumb := Person(1).Print(finger.RightThumb)
	clear(Person(1).Print(finger.RightThumb).Pix)
	if !bytes.Equal(thumb.Pix, Person(1).Print(finger.RightThumb).Pix) {
		t.Error("one caller's change reached the next")
	}
	if !bytes.Equal(thumb.Pix, Person(1).TenPrint()[finger.RightThumb].Pix) {
		t.Error("the ten-print has another thumb")
	}
	if bytes.Equal(thumb.Pix, Person(2).Print(finger.RightThumb).Pix) {
		t.Error("two people have one thumb")
	}
}
