package cardscan

import (
	"image"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/capture/card"
	"livescan/internal/station/booking"
	"livescan/nistbuild/finger"
	"livescan/ui/internal/kit"
)

// nudge is how far an arrow key moves a box: 0.02 inch.
const nudge = card.PPI / 50

var arrows = map[fyne.KeyName]image.Point{
	fyne.KeyLeft: {-nudge, 0}, fyne.KeyRight: {nudge, 0}, fyne.KeyUp: {0, -nudge}, fyne.KeyDown: {0, nudge},
}

// readingOrder is that of the boxes on the card.
var readingOrder = append(finger.Rolls(), finger.LeftFour, finger.PlainLeftThumb, finger.PlainRightThumb,
	finger.RightFour)

// boxes is the page on which the operator checks where the card is cut.
type boxes struct {
	shell *kit.Shell
	card  *card.Card
	page  *kit.Page
	board *board

	name                               *widget.Label
	status                             *kit.Banner
	amputated, unable, toggle, proceed *kit.Button
	wholeCard                          *kit.Check
}

func openBoxes(shell *kit.Shell, found *card.Card, pixels *image.RGBA) {
	b := &boxes{shell: shell, card: found, name: kit.Heading(""), status: kit.NewBanner(kit.Info, "")}
	b.name.Truncation = fyne.TextTruncateEllipsis
	b.board = newBoard(pixels, shownArea(found), found.Arrange(nil), b.refresh)
	b.proceed = kit.NewButton(kit.T("Type the card's text"), theme.NavigateNextIcon(), b.book).GoesOn().OrEnter()
	b.wholeCard = kit.NewCheck(kit.T("Send the whole card too"), false, func(bool) {})
	kit.SetVisible(b.wholeCard, shell.Bookings.TakesWholeCard())

	keyed := b.buttons()
	controls := container.NewVBox(b.name, container.NewGridWithColumns(2, keyed[0], keyed[1]))
	for _, button := range keyed[2:] {
		controls.Add(button)
	}
	controls.Add(b.wholeCard)
	controls.Add(b.status)
	reset := kit.NewButton(kit.T("Undo all changes"), theme.ContentUndoIcon(), func() {
		b.board.arranged = found.Arrange(nil)
		b.selectUnexplained()
	}).WithKey(fyne.KeyZ)
	b.page = &kit.Page{
		Title: kit.T("Check the boxes"),
		Content: container.NewBorder(nil, nil, nil, kit.AtLeast(400, 0, container.NewVScroll(kit.Inset(4, controls))),
			b.board),
		Actions: []*kit.Button{reset, b.proceed}, Keyed: keyed, OnKey: b.typedKey,
		Hints: []kit.Hint{{Keys: kit.T("Arrow keys"), Does: kit.T("Move the box")}},
	}
	b.selectUnexplained()
	shell.Open(b.page)
	var warnings []string
	for _, f := range found.Findings {
		warnings = append(warnings, kit.FindingMessage(f))
	}
	shell.Notify(kit.Warning, strings.Join(warnings, " "))
}

func (b *boxes) buttons() []*kit.Button {
	button := func(label string, key fyne.KeyName, action func()) *kit.Button {
		return kit.NewButton(label, nil, func() {
			b.shell.Window.Canvas().Unfocus() // Enter must go on, not press this again
			action()
		}).WithKey(key)
	}
	b.amputated = button(kit.T("Amputated: XX"), fyne.KeyX, func() { b.explain(finger.Amputated) })
	b.unable = button(kit.T("Unable to print: UP"), fyne.KeyU, func() { b.explain(finger.UnableToPrint) })
	b.toggle = button("", fyne.KeyE, b.toggleEmpty)
	return []*kit.Button{
		button(kit.T("Previous"), fyne.KeyPageUp, func() { b.step(-1) }),
		button(kit.T("Next"), fyne.KeyPageDown, func() { b.step(1) }),
		button(kit.T("Swap with another box…"), kit.KeyMove, b.askSwap), b.amputated, b.unable, b.toggle,
	}
}

func (b *boxes) typedKey(key fyne.KeyName) {
	if by, ok := arrows[key]; ok {
		b.board.arranged.Move(b.board.selected, by)
		b.board.Refresh()
	}
}

func (b *boxes) step(by int) {
	b.board.selected = readingOrder[(slices.Index(readingOrder, b.board.selected)+by+
		len(readingOrder))%len(readingOrder)]
	b.refresh()
}

// selectUnexplained goes to the first box that needs an AMP code, if there is one.
func (b *boxes) selectUnexplained() bool {
	i := slices.IndexFunc(readingOrder, b.board.arranged.NeedsReason)
	if i >= 0 {
		b.board.selected = readingOrder[i]
	}
	b.refresh()
	return i >= 0
}

func (b *boxes) explain(why finger.Absence) {
	b.board.arranged.MarkEmpty(b.board.selected, why)
	b.shell.Notify(kit.Info, "")
	b.selectUnexplained()
}

func (b *boxes) toggleEmpty() {
	if p, arranged := b.board.selected, b.board.arranged; arranged.Box(p).Empty {
		arranged.MarkPrinted(p)
		b.shell.Notify(kit.Info, "")
	} else {
		arranged.MarkEmpty(p, "")
	}
	b.refresh()
}

func boxTitle(p finger.Position) string { return kit.T("%d. %s", int(p), kit.FingerTitle(p)) }

func (b *boxes) askSwap() {
	p, arranged := b.board.selected, b.board.arranged
	partners := card.Partners(p)
	var options []string
	for _, q := range partners {
		options = append(options, boxTitle(q))
	}
	if p.IsRolled() {
		options = append(options, kit.T("Swap both rows: the hands are the wrong way round"))
	}
	next, _ := slices.BinarySearch(partners, p)
	choose(b.shell, kit.T("The print marked as the %s is really:", kit.FingerName(p)), options,
		min(next, len(partners)-1), func(i int) {
			if i == len(partners) {
				arranged.SwapRolledRows()
			} else {
				arranged.Swap(p, partners[i])
				b.board.selected = partners[i]
			}
			b.refresh()
		})
}

func (b *boxes) refresh() {
	p, arranged := b.board.selected, b.board.arranged
	empty := arranged.Box(p).Empty
	b.name.SetText(boxTitle(p))
	b.amputated.SetEnabled(p.IsRolled())
	b.unable.SetEnabled(p.IsRolled())
	if empty {
		b.toggle.SetLabel(kit.T("This box has a print"))
	} else {
		b.toggle.SetLabel(kit.T("This box has no print"))
	}
	switch {
	case arranged.NeedsReason(p):
		b.status.Set(kit.Warning, kit.T("This box is empty. Is the finger amputated, or could it not be printed?"))
	case empty && !arranged.Absences.Explains(p):
		b.status.Set(kit.Warning,
			kit.T("This box is empty, though its fingers were rolled. The agency may refuse the card without it."))
	case empty:
		b.status.Set(kit.Info, kit.T("No print is sent for this box."))
	default:
		b.status.Set(kit.Info,
			kit.T("Each frame should hold one whole print. Drag it, or move it with the arrow keys."))
	}
	b.board.Refresh()
}

func (b *boxes) book() {
	if b.selectUnexplained() {
		b.shell.Notify(kit.Bad, kit.T("First say why the box for the %s is empty.", kit.FingerName(b.board.selected)))
		return
	}
	arranged, wholeCard := b.board.arranged, b.wholeCard.Checked
	// The dialog has no way out, so that the boxes cannot change while they are cut.
	wait := b.shell.NewDialog()
	wait.Show(kit.T("Checking the prints…"), kit.Paragraph(kit.T("This takes a few seconds.")))
	var begun *booking.Booking
	b.shell.Work(func() (err error) {
		begun, err = b.shell.Bookings.BookCard(b.card, arranged, wholeCard)
		return err
	}, func(err error) {
		wait.Close()
		switch {
		case err != nil:
			b.shell.Fail(err)
		case b.shell.Page() == b.page:
			b.shell.Back() // coming back to the boxes would start a second booking of the card
			b.shell.Links.Continue(begun)
		}
	})
}
