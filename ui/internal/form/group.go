package form

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit"
)

const (
	// columns is the number of units across a row of the grid.
	columns = 12
	gutter  = 10
	// titleWidth is the width of a group's title, in multiples of the text size.
	titleWidth = 9
)

// group is one panel of the form. It lays its fields out in rows.
type group struct {
	panel  *fyne.Container
	grid   *fyne.Container
	fields []*field
	lines  [][]*row
}

func newGroup(e *Editor, part profile.Group, values profile.Form) *group {
	g := &group{}
	for _, described := range part.Fields {
		g.fields = append(g.fields, newField(e, described, values[described.Mnemonic]))
	}
	g.grid = container.New(g)
	title := kit.Paragraph(part.Label)
	title.TextStyle.Bold = true
	if kit.LargeText() {
		g.panel = kit.Panel(container.NewBorder(title, nil, nil, nil, g.grid))
	} else {
		g.panel = kit.Panel(container.NewBorder(nil, nil, kit.AtLeast(titleWidth*theme.TextSize(), 0, title),
			nil, g.grid))
	}
	return g
}

// arrange deals the occurrences on show into lines.
func (g *group) arrange(showRare bool) {
	g.lines, g.grid.Objects = nil, nil
	used := columns
	for _, f := range g.fields {
		if !f.shown(showRare) {
			continue
		}
		for n, r := range f.rows {
			if used+r.units() > columns {
				g.lines, used = append(g.lines, nil), 0
				if n > 0 && len(r.cells) > 1 {
					used = f.rows[0].column // a table of charges stays in line
				}
			}
			r.column = used
			used += r.units()
			g.lines[len(g.lines)-1] = append(g.lines[len(g.lines)-1], r)
			for _, c := range r.cells {
				g.grid.Objects = append(g.grid.Objects, c.view)
			}
		}
		if f.growsByItself() {
			used = columns // so that a new occurrence moves no other field sideways
		}
	}
	kit.SetVisible(g.panel, len(g.lines) > 0)
	g.Layout(nil, g.grid.Size())
	canvas.Refresh(g.grid)
}

// Layout implements fyne.Layout.
func (g *group) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	unit, y := (size.Width+gutter)/columns, float32(0)
	for _, line := range g.lines {
		height := lineHeight(line)
		for _, r := range line {
			x := unit * float32(r.column)
			for _, c := range r.cells {
				c.view.Move(fyne.NewPos(x, y))
				c.view.Resize(fyne.NewSize(unit*float32(c.units)-gutter, height))
				x += unit * float32(c.units)
			}
		}
		y += height + theme.Padding()
	}
}

// MinSize implements fyne.Layout.
func (g *group) MinSize([]fyne.CanvasObject) fyne.Size {
	size := fyne.NewSize(columns*60, 0)
	for _, line := range g.lines {
		size.Height += lineHeight(line) + theme.Padding()
	}
	return size
}

func lineHeight(line []*row) (height float32) {
	for _, r := range line {
		for _, c := range r.cells {
			height = max(height, c.view.MinSize().Height)
		}
	}
	return height
}
