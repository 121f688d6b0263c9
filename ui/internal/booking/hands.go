package booking

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/nistbuild/finger"
	"livescan/ui/internal/kit"
)

// The drawing's own units. The hands are palm down, as they lie on the scanner.
const (
	handsWidth, handsHeight = 320, 170
	fingerWidth             = 23
)

type box struct{ x, y, width, height float32 }

// The right hand; the left is its mirror image.
var (
	palm        = box{203, 82, 104, 62}
	thumbJoint  = box{174, 108, 50, 28}
	rightDigits = [5]box{
		{174, 74, fingerWidth, 60},
		{203, 30, fingerWidth, 74}, {230, 19, fingerWidth, 85}, {257, 28, fingerWidth, 76}, {284, 48, fingerWidth, 56},
	}
)

func (b box) mirrored() box {
	b.x = handsWidth - b.x - b.width
	return b
}

func digitBox(f finger.Position) box {
	if f.IsLeft() {
		return rightDigits[f-finger.LeftThumb].mirrored()
	}
	return rightDigits[f-finger.RightThumb]
}

// hands draws two hands with the wanted fingers lit and pointed at, and absent ones crossed out.
type hands struct {
	widget.BaseWidget
	wanted finger.Position
	absent finger.Absences
}

func newHands() *hands {
	h := &hands{}
	h.ExtendBaseWidget(h)
	return h
}

func (h *hands) show(wanted finger.Position, absent finger.Absences) {
	h.wanted, h.absent = wanted, absent
	h.Refresh()
}

func (h *hands) CreateRenderer() fyne.WidgetRenderer {
	r := &handsRenderer{hands: h}
	r.Refresh()
	return r
}

// handsRenderer draws anew at each change: there are few shapes and they change once a finger.
type handsRenderer struct {
	hands   *hands
	objects []fyne.CanvasObject
	scale   float32
	origin  fyne.Position
}

func (r *handsRenderer) Destroy()                     {}
func (r *handsRenderer) Objects() []fyne.CanvasObject { return r.objects }
func (r *handsRenderer) MinSize() fyne.Size           { return fyne.NewSize(handsWidth*0.7, handsHeight*0.7) }

func (r *handsRenderer) Refresh() {
	r.Layout(r.hands.Size())
	canvas.Refresh(r.hands)
}

func (r *handsRenderer) Layout(size fyne.Size) {
	r.scale = min(size.Width/handsWidth, size.Height/handsHeight)
	r.origin = fyne.NewPos((size.Width-handsWidth*r.scale)/2, (size.Height-handsHeight*r.scale)/2)
	r.objects = nil
	lit := r.hands.absent.Present(r.hands.wanted)
	for _, part := range []box{palm, thumbJoint, palm.mirrored(), thumbJoint.mirrored()} {
		r.shape(part, theme.ColorNameInputBorder)
	}
	for _, f := range finger.Rolls() {
		digit := digitBox(f)
		switch {
		case r.hands.absent[f] != "":
			r.shape(digit, theme.ColorNameButton)
			r.icon(box{digit.x, digit.y + 6, fingerWidth, fingerWidth}, theme.CancelIcon())
		case slices.Contains(lit, f):
			r.shape(digit, theme.ColorNamePrimary)
			r.icon(box{digit.x, digit.y - fingerWidth + 2, fingerWidth, fingerWidth - 2},
				theme.NewPrimaryThemedResource(theme.MoveDownIcon()))
		default:
			r.shape(digit, theme.ColorNameInputBorder)
		}
	}
	caption := box{palm.x, palm.y + palm.height + 2, palm.width, 22}
	r.caption(caption.mirrored(), kit.T("LEFT"))
	r.caption(caption, kit.T("RIGHT"))
}

func (r *handsRenderer) place(object fyne.CanvasObject, at box) {
	object.Move(r.origin.AddXY(at.x*r.scale, at.y*r.scale))
	object.Resize(fyne.NewSize(at.width*r.scale, at.height*r.scale))
	r.objects = append(r.objects, object)
}

func (r *handsRenderer) shape(at box, fill fyne.ThemeColorName) {
	r.place(&canvas.Rectangle{FillColor: theme.Color(fill), CornerRadius: fingerWidth / 2 * r.scale}, at)
}

func (r *handsRenderer) icon(at box, icon fyne.Resource) {
	r.place(&canvas.Image{Resource: icon, FillMode: canvas.ImageFillContain}, at)
}

func (r *handsRenderer) caption(at box, text string) {
	r.place(&canvas.Text{
		Text: text, Color: theme.Color(theme.ColorNameForeground), TextSize: max(1, 14*r.scale),
		Alignment: fyne.TextAlignCenter, TextStyle: fyne.TextStyle{Bold: true},
	}, at)
}
