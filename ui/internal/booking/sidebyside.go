package booking

import (
	"image"
	"image/draw"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"livescan/capture"
	"livescan/internal/pixel/gray"
	"livescan/internal/station/booking"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/ui/internal/kit"
)

const (
	pairWidth, pairHeight = 960, 400
	// tipMargin is kept around a fingertip that is cut from a slap, in pixels.
	tipMargin = 24
)

// impression is a print, or the part of it that shows one finger.
type impression struct {
	caption string
	print   capture.Print
	// area is empty for the whole image.
	area image.Rectangle
}

// counterpart returns the other impression of the finger at p: a roll's plain one, or a plain thumb's roll.
func counterpart(prints *capture.Booking, p finger.Position) (impression, bool) {
	fingers := p.Fingers()
	if len(fingers) != 1 {
		return impression{}, false
	}
	f, candidates := fingers[0], []finger.Position{fingers[0]}
	if p == f {
		candidates = []finger.Position{f.Plain(), finger.BothThumbs}
	}
	for _, other := range candidates {
		taken, ok := prints.Print(other)
		if !ok || !slices.Contains(other.Fingers(), f) {
			continue
		}
		if i := slices.IndexFunc(taken.Segments, func(s capture.Segment) bool { return s.Finger == f }); i >= 0 {
			caption := kit.T("In the plain impression (%s)", kit.FingerName(other))
			return impression{caption, taken, taken.Segments[i].Box.Inset(-tipMargin)}, true
		}
		return impression{caption: kit.FingerTitle(other), print: taken}, true
	}
	return impression{}, false
}

// atOneScale returns the pictures of impressions, each in the middle of a white ground of the same size.
func atOneScale(shown []impression) ([]*image.RGBA, error) {
	var parts []*image.Gray
	var ground image.Rectangle
	for _, one := range shown {
		img, err := booking.Pixels(one.print)
		if err != nil {
			return nil, err
		}
		if !one.area.Empty() {
			img = gray.Crop(img, one.area)
		}
		parts, ground = append(parts, img), ground.Union(img.Rect)
	}
	var pictures []*image.RGBA
	for _, part := range parts {
		padded := gray.Filled(ground.Dx(), ground.Dy(), 255)
		draw.Draw(padded, part.Rect.Add(ground.Max.Sub(part.Rect.Max).Div(2)), part, image.Point{}, draw.Src)
		pictures = append(pictures, kit.ForThumbnail(padded, pairWidth))
	}
	return pictures, nil
}

// look shows the print at p beside the other impression of the same finger, with all that the checks said of it.
func (s *reviewScreen) look(p finger.Position) {
	prints := s.booking.View().Prints
	taken, ok := prints.Print(p)
	if !ok {
		s.toPrints(p)
		return
	}
	shown := []impression{{caption: kit.FingerTitle(p), print: taken}}
	if other, found := counterpart(prints, p); found {
		shown = append(shown, other)
	}
	row, pictures := container.NewGridWithRows(1), make([]*canvas.Image, len(shown))
	for i, one := range shown {
		pictures[i] = kit.NewThumbnail()
		caption := widget.NewLabelWithStyle(one.caption, fyne.TextAlignCenter, fyne.TextStyle{Bold: true})
		row.Add(container.NewBorder(caption, nil, nil, nil, pictures[i]))
	}
	kit.Load(s.shell, func() ([]*image.RGBA, error) { return atOneScale(shown) }, func(pixels []*image.RGBA) {
		for i, picture := range pictures {
			kit.SetPicture(picture, pixels[i])
		}
	})
	content := container.NewVBox()
	for _, found := range s.findings.Where(func(f finding.Finding) bool { return f.Position == p }) {
		content.Add(kit.NewBanner(kit.ToneOf(found), kit.FindingMessage(found)))
	}
	content.Add(kit.AtLeast(pairWidth, pairHeight, row))

	d := s.shell.NewDialog()
	d.Button("", fyne.KeyEscape, nil)
	buttons := []*kit.Button{d.Button(kit.T("Go to this print"), kit.KeyPrints, func() { s.toPrints(p) })}
	if prints.State(p) == capture.Failed {
		buttons = append(buttons, d.Button(kit.T("Accept with a reason"), kit.KeyAccept, func() {
			s.askReason(s.shell.NewDialog(), []finger.Position{p}, s.check)
		}))
	}
	d.Show(s.title(kit.FingerTitle(p)), content,
		append(buttons, d.Button(kit.T("Close"), fyne.KeyReturn, nil).Primary())...)
}
