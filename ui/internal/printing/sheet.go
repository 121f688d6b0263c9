package printing

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/format/pdf"
	"livescan/ui/internal/kit"
)

// sheet shows one page, whole or as wide as the view. The page is drawn anew
// for each size, since scaled ridges and small type turn to noise.
type sheet struct {
	shell   *kit.Shell
	content fyne.CanvasObject
	scroll  *container.Scroll
	picture *canvas.Image
	page    *pdf.Page
	wide    bool
	view    fyne.Size

	// wanted is the picture to show; drawing says that one is under way.
	wanted, shown rendering
	drawing       bool
}

type rendering struct {
	page *pdf.Page
	ppi  float64
}

const sheetMargin = 8

func newSheet(shell *kit.Shell) *sheet {
	s := &sheet{shell: shell, picture: kit.NewPicture()}
	s.scroll = container.NewVScroll(container.NewCenter(kit.Inset(sheetMargin, s.picture)))
	s.content = container.New(s, kit.NewBackdrop(theme.ColorNameSeparator, ""), s.scroll)
	return s
}

// MinSize implements fyne.Layout.
func (*sheet) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(320, 320) }

// Layout implements fyne.Layout.
func (s *sheet) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	for _, object := range objects {
		object.Resize(size)
	}
	if size != s.view {
		s.view = size
		s.update()
	}
}

// show puts a page on view; nil leaves the view empty.
func (s *sheet) show(page *pdf.Page) {
	s.page = page
	s.update()
	s.scroll.ScrollToTop()
}

func (s *sheet) scrollBy(views float32) {
	s.scroll.ScrollToOffset(s.scroll.Offset.AddXY(0, views*s.view.Height))
}

func (s *sheet) update() {
	kit.SetVisible(s.picture, s.page != nil)
	room := s.view.SubtractWidthHeight(2*sheetMargin+1, 2*sheetMargin+1)
	if s.page == nil || room.Width <= 0 || room.Height <= 0 {
		return
	}
	width, height := float32(s.page.Size.Width), float32(s.page.Size.Height)
	perInch := room.Width / width
	if !s.wide {
		perInch = min(perInch, room.Height/height)
	}
	s.picture.SetMinSize(fyne.NewSize(width*perInch, height*perInch))
	s.scroll.Content.Refresh()
	s.scroll.Refresh()
	s.wanted = rendering{s.page, float64(perInch * s.shell.Window.Canvas().Scale())}
	s.draw()
}

// draw makes one picture at a time, and skips those that are overtaken.
func (s *sheet) draw() {
	if s.drawing || s.wanted == s.shown {
		return
	}
	s.drawing = true
	job := s.wanted
	kit.Load(s.shell, func() (*image.RGBA, error) { return job.page.Raster(job.ppi), nil }, func(pixels *image.RGBA) {
		s.drawing, s.shown = false, job
		kit.SetPicture(s.picture, pixels)
		s.draw()
	})
}
