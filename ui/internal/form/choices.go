package form

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit"
)

const (
	// choicesShown is the height of the list in rows; the arrow keys scroll through the rest.
	choicesShown = 7
	maxChoices   = 200
	none         = -1
)

// choiceList is the type-ahead under a coded field. It lies in the page, since
// a pop-up would take the keyboard from the entry.
type choiceList struct {
	layer, box, rows *fyne.Container
	owner            *cell
	codes            []profile.Code
	lit, top         int
}

func newChoiceList() *choiceList {
	l := &choiceList{rows: container.New(layout.NewCustomPaddedVBoxLayout(0))}
	l.box = container.NewStack(kit.NewBackdrop(theme.ColorNameMenuBackground, theme.ColorNamePrimary),
		kit.Inset(2, l.rows))
	l.box.Hide()
	l.layer = container.NewWithoutLayout(l.box)
	return l
}

// offer lists the codes that fit what was typed. Where only a code will do, the best is lit, and
// leaving the field takes it, unless the text stands for several.
func (l *choiceList) offer(c *cell, typed string) {
	l.owner, l.codes, l.lit, l.top = c, c.choices(typed), none, 0
	if readings := c.item.Readings(typed); readings != nil {
		l.codes = readings
	} else if c.item.Kind == profile.KindCode && strings.TrimSpace(typed) != "" && len(l.codes) > 0 {
		l.lit = 0
	}
	l.draw()
}

// offerIfFew shows a short table unasked, to someone who may not know its codes.
func (l *choiceList) offerIfFew(c *cell) {
	if len(c.item.Codes()) <= 2*choicesShown {
		l.offer(c, "")
	}
}

func (l *choiceList) hide() {
	l.owner, l.codes = nil, nil
	l.box.Hide()
}

// taken returns the choice that is lit for c.
func (l *choiceList) taken(c *cell) (string, bool) {
	if l.owner != c || l.lit == none || l.lit >= len(l.codes) {
		return "", false
	}
	return l.codes[l.lit].Code, true
}

func (l *choiceList) key(c *cell, key fyne.KeyName) bool {
	open := l.owner == c && len(l.codes) > 0
	switch {
	case key == fyne.KeyDown && !open:
		l.offer(c, "")
		return len(l.codes) > 0
	case !open:
		return false
	case key == fyne.KeyDown:
		l.lit = min(l.lit+1, len(l.codes)-1)
	case key == fyne.KeyUp:
		l.lit = max(l.lit-1, 0)
	case key == fyne.KeyEscape:
		l.hide()
		return true
	default:
		return false
	}
	l.top = min(l.lit, max(l.top, l.lit-choicesShown+1))
	l.draw()
	return true
}

func (l *choiceList) draw() {
	l.rows.Objects = nil
	owner, end := l.owner, min(len(l.codes), l.top+choicesShown)
	for i := l.top; i < end; i++ {
		code := l.codes[i]
		l.rows.Objects = append(l.rows.Objects, newChoiceRow(code, i == l.lit, func() { owner.pick(code.Code) }))
	}
	if end < len(l.codes) {
		more := widget.NewLabel(kit.T("Type on, or press the down arrow, for more"))
		more.SizeName, more.TextStyle.Italic = theme.SizeNameCaptionText, true
		l.rows.Objects = append(l.rows.Objects, more)
	}
	kit.SetVisible(l.box, len(l.codes) > 0)
	l.follow()
	l.box.Refresh()
}

// follow keeps the list under its entry, or above it where there is more room.
func (l *choiceList) follow() {
	if l.owner == nil {
		return
	}
	driver, entry, room := fyne.CurrentApp().Driver(), l.owner.entry, l.layer.Size()
	at := driver.AbsolutePositionForObject(entry).Subtract(driver.AbsolutePositionForObject(l.layer))
	size := l.box.MinSize().Max(fyne.NewSize(entry.Size().Width, 0)).Min(room)
	below := at.Y + entry.Size().Height
	if below+size.Height > room.Height && at.Y > room.Height-below {
		below = at.Y - size.Height
	}
	l.box.Resize(size)
	l.box.Move(fyne.NewPos(max(0, min(at.X, room.Width-size.Width)), below))
}

type choiceRow struct {
	widget.BaseWidget
	code   profile.Code
	lit    bool
	picked func()
}

func newChoiceRow(code profile.Code, lit bool, picked func()) *choiceRow {
	r := &choiceRow{code: code, lit: lit, picked: picked}
	r.ExtendBaseWidget(r)
	return r
}

func (r *choiceRow) CreateRenderer() fyne.WidgetRenderer {
	text, code := widget.NewLabel(r.code.Meaning), widget.NewLabel(r.code.Code)
	if r.code.Meaning == "" || strings.EqualFold(r.code.Meaning, r.code.Code) {
		text.Text, code.Text = r.code.Code, ""
	}
	ground := kit.NewBackdrop("", "")
	if text.TextStyle.Bold = r.lit; r.lit {
		ground = kit.NewBackdrop(kit.ColorInfoTint, theme.ColorNamePrimary)
	}
	return widget.NewSimpleRenderer(container.NewStack(ground, container.NewBorder(nil, nil, text, code)))
}

// MouseDown picks at the press: by the release the entry has lost the focus and the list is gone.
func (r *choiceRow) MouseDown(*desktop.MouseEvent) { r.picked() }
func (r *choiceRow) MouseUp(*desktop.MouseEvent)   {}
