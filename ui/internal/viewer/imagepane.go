package viewer

import (
	"sync/atomic"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/format/recordimage"
	"livescan/internal/task/inspection"
	"livescan/nistbuild/an2k"
	"livescan/ui/internal/kit"
)

// imagePane is a record's image, with its zoom buttons and what is known of it.
type imagePane struct {
	view    *fyne.Container
	picture *picture
	// trueOrFit switches between true pixels and the whole image.
	trueOrFit     *kit.Button
	caption, zoom *widget.Label
	problem       *kit.Banner
	decoding      *kit.Sequence
	// wanted lets the decoder skip the records that the arrow keys have passed over.
	wanted atomic.Pointer[an2k.Record]
}

func newImagePane(shell *kit.Shell, more ...fyne.CanvasObject) *imagePane {
	p := &imagePane{
		caption: kit.Line(""), zoom: widget.NewLabel(""), problem: kit.NewBanner(kit.Warning, ""),
		decoding: shell.NewSequence(),
	}
	p.picture = newPicture(p.showZoom)
	p.trueOrFit = kit.NewButton(kit.T("True pixels"), nil, func() {
		if p.picture.lens.zoom == 0 {
			p.picture.zoomTo(1)
		} else {
			p.picture.zoomTo(0)
		}
	}).WithKey(fyne.KeyF5)
	buttons := kit.Flow(
		kit.NewButton("", theme.ZoomOutIcon(), func() { p.picture.zoom(false) }),
		kit.NewButton("", theme.ZoomInIcon(), func() { p.picture.zoom(true) }),
		p.trueOrFit)
	buttons.Objects = append(buttons.Objects, more...)
	p.view = container.NewBorder(container.NewBorder(nil, nil, nil, p.zoom, p.caption),
		container.NewHScroll(buttons), nil, nil,
		container.NewStack(p.picture, container.NewVBox(kit.Inset(8, p.problem))))
	return p
}

// show decodes a record's image. The one before goes at once: it must never stand under another finger's name.
func (p *imagePane) show(record *an2k.Record, described inspection.Record) {
	if p.wanted.Swap(record) == record {
		return
	}
	p.picture.show(nil)
	p.problem.Set(kit.Warning, "")
	if described.Image == nil {
		return
	}
	p.caption.SetText(oneLine(caption(described)))
	var levels pyramid
	p.decoding.Work(func() error {
		if p.wanted.Load() != record {
			return nil
		}
		img, err := recordimage.DecodeToShow(record)
		if img != nil {
			levels = newPyramid(img)
		}
		return err
	}, func(err error) {
		switch {
		case p.wanted.Load() != record:
		case err != nil:
			p.problem.Set(kit.Warning, kit.ErrorText(err))
			p.picture.show(levels)
			p.view.Refresh()
		case levels != nil:
			p.picture.show(levels)
		}
	})
}

func caption(r inspection.Record) string {
	switch img, format := r.Image, kit.Message(string(r.Image.Format)); {
	case img.Width == 0:
		return kit.T("%s: %d bytes", recordTitle(r), img.Bytes)
	case img.PPI == 0:
		return kit.T("%s: %s, %d x %d", recordTitle(r), format, img.Width, img.Height)
	default:
		return kit.T("%s: %s, %d x %d, %.0f ppi", recordTitle(r), format, img.Width, img.Height, img.PPI)
	}
}

func (p *imagePane) showZoom() {
	l, text, label := &p.picture.lens, "", kit.T("True pixels")
	if l.levels != nil {
		text = kit.T("Zoom %.0f%%", 100*l.scale())
	}
	if l.zoom != 0 {
		label = kit.T("Whole image")
	}
	p.zoom.SetText(text)
	p.trueOrFit.SetLabel(label)
	for _, part := range p.view.Objects[1:] {
		part.Refresh() // their texts have changed width
	}
}

// enlarge gives the images the whole window, beginning with the selected record's.
func (s *screen) enlarge() {
	pane, at := newImagePane(s.shell), s.records.selected
	step := func(by int) {
		for i := at + by; i >= 0 && i < len(s.doc.Records); i += by {
			if s.doc.Records[i].Image != nil {
				at = i
				pane.show(s.doc.Transaction.Records[i], s.doc.Records[i])
				return
			}
		}
	}
	keys := kit.Line(kit.T("Arrows or dragging move the image. + and - or the wheel zoom. " +
		"Page Up and Page Down change the image."))
	s.shell.Open(&kit.Page{
		Title: s.page.Title, Content: kit.Inset(4, container.NewBorder(nil, keys, nil, nil, pane.view)),
		Focus: pane.picture, Keyed: []*kit.Button{pane.trueOrFit},
		Actions: []*kit.Button{
			kit.NewButton(kit.T("Previous image"), theme.MoveUpIcon(), func() { step(-1) }),
			kit.NewButton(kit.T("Next image"), theme.MoveDownIcon(), func() { step(1) }),
		},
		OnKey: func(key fyne.KeyName) {
			if by := map[fyne.KeyName]int{fyne.KeyPageUp: -1, fyne.KeyPageDown: 1}[key]; by != 0 {
				step(by)
			}
		},
		OnClose: func() { s.records.choose(at) },
	})
	pane.show(s.doc.Transaction.Records[at], s.doc.Records[at])
}
