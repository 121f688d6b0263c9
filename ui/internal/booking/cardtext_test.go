package booking

import (
	"image"
	"testing"

	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
	"livescan/internal/station/booking"
	"livescan/ui/internal/form"
	"livescan/ui/internal/kit"
	"livescan/ui/internal/kit/kittest"
)

func TestTheBlockBeingTypedIsEnlarged(t *testing.T) {
	name, arrest := image.Rect(800, 220, 1990, 340), image.Rect(490, 900, 900, 1130)
	view := booking.View{Header: imagefile.EncodePNG(gray.Filled(2000, 2750, 240), 250), CardText: booking.CardText{
		Front: image.Rect(0, 0, 2000, 750), Back: image.Rect(0, 750, 2000, 2750),
		Blocks: []booking.CardBlock{{Fields: []string{"name"}, Area: name}, {Fields: []string{"DOA"}, Area: arrest}},
	}}
	d := kittest.Open(t)
	editor := form.New(d.Shell.Window.Canvas(), d.Shell.Station.Profile(), nil, d.Shell.Station.Now)
	d.Shell.Open(&kit.Page{Title: "Card", Content: withCardText(d.Shell, view, editor)})
	d.See("The whole front of the card")
	m := kittest.All[*magnifier](d)[0]
	for tag, want := range map[string]struct {
		block   image.Rectangle
		caption string
	}{"2.018": {name, "Front of the card"}, "2.045": {arrest, "Back of the card"}} {
		editor.FocusField(tag)
		if d.See(want.caption); !want.block.In(m.shown) || m.shown.Dy() > 500 || !m.shown.In(m.text.Side(want.block)) {
			t.Errorf("%s shows %v", tag, m.shown)
		}
	}
	m.Tapped(nil)
	m.Tapped(nil)
	if d.See("The whole back"); m.shown != view.CardText.Back {
		t.Errorf("two taps show %v", m.shown)
	}
}
