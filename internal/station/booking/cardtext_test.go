package booking

import (
	"image"
	"testing"

	"livescan/capture/cardlayout"
	"livescan/nistbuild/profile"
)

func TestEachFieldFindsItsBlockOnTheRightSide(t *testing.T) {
	layout, err := cardlayout.Load(cardlayout.FD249)
	if err != nil {
		t.Fatal(err)
	}
	// At 100 pixels to the inch, with the back 3 inches down.
	text := CardText{Front: image.Rect(0, 0, 800, 300), Back: image.Rect(0, 300, 800, 1100)}
	text.addBlocks(layout.Front.Blocks, text.Front, layout.Width)
	text.addBlocks(layout.Back.Blocks, text.Back, layout.Width)
	for _, c := range []struct {
		role profile.Role
		item string
		row  int
		want image.Rectangle
	}{
		{profile.RoleSex, "SEX", 1, image.Rect(478, 263, 532, 299)},
		{profile.RoleAddress, "RES", 1, image.Rect(196, 559, 800, 608)},
		{profile.RoleCharges, "AOL", 2, image.Rect(0, 787, 506, 848)},
		{profile.RoleCharges, "AOL", 5, image.Rect(0, 910, 506, 971)},
		{profile.RoleCharges, "DOO", 2, image.Rect(196, 452, 361, 510)},
		{"", "XYZ", 1, image.Rectangle{}},
	} {
		if got := text.Find(&profile.Field{Role: c.role}, &profile.Item{Mnemonic: c.item}, c.row); got != c.want {
			t.Errorf("%s in row %d: %v, want %v", c.item, c.row, got, c.want)
		}
	}
}
