package virtual_test

import (
	"bytes"
	"testing"

	"livescan/devices/virtual"
	"livescan/nistbuild/finger"
)

func TestSeedDecidesTheSubject(t *testing.T) {
	seed := virtual.Seed("a booking")
	first := virtual.Print(seed, finger.LeftRing, nil)
	if !bytes.Equal(first.Pix, virtual.Print(seed, finger.LeftRing, nil).Pix) {
		t.Error("one seed gave two subjects")
	}
	if bytes.Equal(first.Pix, virtual.Print(virtual.Seed("another"), finger.LeftRing, nil).Pix) {
		t.Error("two bookings got one subject")
	}
}
