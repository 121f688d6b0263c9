package attachments

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/format/signature"
	"livescan/internal/station/booking"
	"livescan/nistbuild"
	"livescan/nistbuild/finding"
	"livescan/ui/internal/kit"
)

// padScale is the size of a signature's pixel on the screen.
const padScale = 0.7

// pad is written on with a finger, a pen or the mouse.
type pad struct {
	widget.BaseWidget
	sheet   *signature.Sheet
	picture *canvas.Image
	changed func()
}

func (p *pad) clear() {
	p.sheet = signature.NewSheet()
	p.show()
}

func (p *pad) show() {
	kit.SetPicture(p.picture, kit.ForDisplay(p.sheet.Image, signature.Width))
	p.changed()
}

func onSheet(at fyne.Position) image.Point { return image.Pt(int(at.X/padScale), int(at.Y/padScale)) }

func (p *pad) Dragged(drag *fyne.DragEvent) {
	p.sheet.Stroke(onSheet(drag.Position.Subtract(drag.Dragged)), onSheet(drag.Position))
	p.show()
}

func (*pad) DragEnd() {}

// Tapped dots an i.
func (p *pad) Tapped(tap *fyne.PointEvent) { p.Dragged(&fyne.DragEvent{PointEvent: *tap}) }

func (p *pad) CreateRenderer() fyne.WidgetRenderer {
	p.picture.SetMinSize(fyne.NewSize(signature.Width*padScale, signature.Height*padScale))
	return widget.NewSimpleRenderer(container.NewStack(p.picture, kit.NewBackdrop("", theme.ColorNameInputBorder)))
}

func (s *screen) sign(what nistbuild.Attachment) {
	d, p := s.shell.NewDialog(), &pad{picture: kit.NewPicture()}
	p.ExtendBaseWidget(p)
	keep := d.Button(kit.T("Keep"), fyne.KeyReturn, func() {
		s.change(func() (finding.List, error) {
			return nil, s.booking.Attach(booking.Signature(p.sheet.Image, what.ByOfficial))
		})
	}).Primary()
	p.changed = func() { keep.SetEnabled(p.sheet.IsSigned()) }
	p.clear()
	again := kit.NewButton(kit.T("Start again"), theme.ContentClearIcon(), p.clear).WithKey(fyne.KeyDelete)
	d.Show(Describe(what), container.NewVBox(kit.Paragraph(kit.T("Sign in the box with a finger, a pen or the mouse.")),
		container.NewCenter(p)), again, d.Cancel(), keep)
}
