package booking

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/capture"
	"livescan/internal/station/booking"
	"livescan/nistbuild/finger"
	"livescan/ui/internal/kit"
)

// tile is a small picture of one position, with its name above and its state below.
type tile struct {
	widget.BaseWidget
	shell    *kit.Shell
	position finger.Position
	// side is the most pixels that the picture needs either way.
	side   int
	tapped func(finger.Position)

	name, word string
	tone       kit.Tone
	hasIcon    bool
	printID    string
	ground     *kit.Backdrop
	picture    *canvas.Image
}

func newTile(shell *kit.Shell, p finger.Position, name string, side int, tapped func(finger.Position)) *tile {
	t := &tile{
		shell: shell, position: p, name: name, side: side, tapped: tapped, ground: kit.NewBackdrop("", ""),
		picture: kit.NewThumbnail(),
	}
	t.ExtendBaseWidget(t)
	return t
}

func (t *tile) Tapped(*fyne.PointEvent) { t.tapped(t.position) }

// show brings the tile up to date. waiting is what it says of a position with no print yet.
func (t *tile) show(prints *capture.Booking, selected bool, waiting string) {
	state := prints.State(t.position)
	tone, word := describe(prints, t.position)
	fill, border, width := tone.Tint(), tone.Color(), float32(1)
	if state == capture.Waiting {
		fill, border, word = kit.ColorPanel, theme.ColorNameInputBorder, waiting
	}
	if selected {
		border, width = theme.ColorNamePrimary, 4
	}
	t.ground.Set(fill, border, width)
	if hasIcon := state != capture.Waiting; t.word != word || t.tone != tone || t.hasIcon != hasIcon {
		t.word, t.tone, t.hasIcon = word, tone, hasIcon
		t.Refresh()
	}
	taken, _ := prints.Print(t.position)
	t.load(taken)
}

func (t *tile) load(taken capture.Print) {
	if t.printID == taken.ID {
		return
	}
	t.printID = taken.ID
	kit.SetPicture(t.picture, nil)
	if taken.ID != "" {
		loadPicture(t.shell, taken, t.side, func(pixels *image.RGBA) {
			if t.printID == taken.ID {
				kit.SetPicture(t.picture, pixels)
				t.Refresh()
			}
		})
	}
}

func loadPicture(shell *kit.Shell, taken capture.Print, side int, show func(*image.RGBA)) {
	kit.Load(shell, func() (*image.RGBA, error) {
		img, err := booking.Pixels(taken)
		if err != nil {
			return nil, err
		}
		return kit.ForThumbnail(img, side), nil
	}, show)
}

func (t *tile) CreateRenderer() fyne.WidgetRenderer {
	r := &tileRenderer{
		tile: t, icon: widget.NewIcon(nil),
		name: &canvas.Text{
			Alignment: fyne.TextAlignCenter, TextStyle: fyne.TextStyle{Bold: true},
		}, word: &canvas.Text{},
	}
	r.Refresh()
	return r
}

type tileRenderer struct {
	tile       *tile
	name, word *canvas.Text
	icon       *widget.Icon
}

const tileMargin = 4

func (r *tileRenderer) Destroy() {}

func (r *tileRenderer) Objects() []fyne.CanvasObject {
	return []fyne.CanvasObject{r.tile.ground, r.tile.picture, r.name, r.icon, r.word}
}

func lineHeight() float32 {
	return fyne.MeasureText("M", theme.CaptionTextSize(), fyne.TextStyle{}).Height
}

func (r *tileRenderer) MinSize() fyne.Size { return fyne.NewSize(60, 2*lineHeight()+80) }

func (r *tileRenderer) Layout(size fyne.Size) {
	line, inner := lineHeight(), size.Width-2*tileMargin
	r.tile.ground.Resize(size)
	r.name.Move(fyne.NewPos(tileMargin, tileMargin))
	r.name.Resize(fyne.NewSize(inner, line))
	kit.FitText(r.name, r.tile.name, theme.CaptionTextSize(), inner)
	shown := fitted(r.tile.picture.Image, fyne.NewSize(inner, size.Height-2*(tileMargin+line)))
	r.tile.picture.Move(fyne.NewPos((size.Width-shown.Width)/2, (size.Height-shown.Height)/2))
	r.tile.picture.Resize(shown)

	iconSide := float32(0)
	if r.tile.hasIcon {
		iconSide = line
	}
	kit.FitText(r.word, r.tile.word, theme.CaptionTextSize(), inner-iconSide)
	at := fyne.NewPos((size.Width-iconSide-r.word.MinSize().Width)/2, size.Height-tileMargin-line)
	r.icon.Move(at)
	r.icon.Resize(fyne.NewSquareSize(iconSide))
	r.word.Move(at.AddXY(iconSide, 0))
	r.word.Resize(fyne.NewSize(r.word.MinSize().Width, line))
}

// fitted returns the size of img when it just fits in room. Fyne smooths a picture only down to the size that it
// is given, and would leave the rest of a narrow one's shrinking to the graphics card.
func fitted(img image.Image, room fyne.Size) fyne.Size {
	if img == nil {
		return room
	}
	width, height := float32(img.Bounds().Dx()), float32(img.Bounds().Dy())
	scale := min(room.Width/width, room.Height/height)
	return fyne.NewSize(width*scale, height*scale)
}

func (r *tileRenderer) Refresh() {
	for _, text := range []*canvas.Text{r.name, r.word} {
		text.Color = theme.Color(theme.ColorNameForeground)
		text.Refresh()
	}
	r.icon.SetResource(r.tile.tone.Icon())
	kit.SetVisible(r.icon, r.tile.hasIcon)
	r.tile.ground.Refresh()
	r.Layout(r.tile.Size())
}

// tileRow lays tiles side by side, a slap wider than a finger.
func tileRow(tiles []*tile) *fyne.Container {
	row := container.New(weighted{})
	for _, t := range tiles {
		row.Objects = append(row.Objects, t)
	}
	return row
}

type weighted struct{}

func weight(object fyne.CanvasObject) float32 {
	if len(object.(*tile).position.Fingers()) > 1 {
		return 1.5
	}
	return 1
}

func (weighted) MinSize(tiles []fyne.CanvasObject) (size fyne.Size) {
	for _, t := range tiles {
		size = fyne.NewSize(size.Width+t.MinSize().Width, max(size.Height, t.MinSize().Height))
	}
	return size
}

func (weighted) Layout(tiles []fyne.CanvasObject, size fyne.Size) {
	var total, x float32
	for _, t := range tiles {
		total += weight(t)
	}
	unit := (size.Width + theme.Padding()) / total
	for _, t := range tiles {
		t.Move(fyne.NewPos(x, 0))
		t.Resize(fyne.NewSize(unit*weight(t)-theme.Padding(), size.Height))
		x += unit * weight(t)
	}
}
