package outboxview

import (
	"cmp"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/outbox"
	"livescan/ui/internal/kit"
)

// line is what one row says.
type line struct {
	standing
	age, name, numbers, tries string
	open                      func()
}

func entryLine(e outbox.Entry, now time.Time) line {
	l := line{
		standing: standingOf(e, now), age: age(e.QueuedAt, now), name: nameOf(e),
		numbers: strings.TrimSpace(e.OBTN + "   " + e.TCN),
	}
	switch {
	case e.State == outbox.Queued && !e.NextTry.IsZero():
		l.tries = kit.T("Attempts: %d. The next is at %s.", e.Attempts, e.NextTry.Local().Format("15:04"))
	case e.Attempts > 0:
		l.tries = kit.T("Attempts: %d, to %s", e.Attempts, e.Destination)
	}
	return l
}

func unmatchedLine(r outbox.Response, now time.Time) line {
	return line{
		standing: unmatchedStanding(r), age: age(r.ReceivedAt, now), name: cmp.Or(r.Name, r.Source), numbers: r.TCR,
	}
}

// row is a button as wide as the page. Rows are reused, so the keyboard stays where it is when the list changes.
type row struct {
	box                                   *fyne.Container
	button                                *kit.Button
	icon                                  *widget.Icon
	word, age, name, numbers, note, tries *widget.Label
}

func newRow() *row {
	r := &row{
		button: kit.NewButton("", nil, nil), icon: widget.NewIcon(nil),
		word: kit.Line(""), age: kit.Line(""), name: kit.Line(""), numbers: kit.Line(""), note: kit.Line(""),
		tries: kit.Line(""),
	}
	r.button.Importance = widget.LowImportance
	r.word.TextStyle.Bold, r.name.TextStyle.Bold = true, true
	for _, small := range []*widget.Label{r.age, r.numbers, r.tries} {
		small.SizeName = theme.SizeNameCaptionText
	}
	em := theme.TextSize()
	left := container.NewHBox(container.NewCenter(kit.Inset(6, kit.AtLeast(2*em, 2*em, r.icon))),
		kit.AtLeast(13*em, 0, kit.Tight(r.word, r.age)), kit.AtLeast(24*em, 0, kit.Tight(r.name, r.numbers)))
	r.box = container.NewStack(kit.NewBackdrop(kit.ColorPanel, theme.ColorNameSeparator), r.button,
		container.NewBorder(nil, nil, left, nil, kit.Tight(r.note, r.tries)))
	return r
}

func (r *row) show(l line) {
	r.button.OnTapped = l.open
	if r.word.Text != l.word || r.word.Importance != l.tone.Importance() {
		r.word.Importance = l.tone.Importance()
		r.word.SetText(l.word)
		r.icon.SetResource(l.tone.Icon())
	}
	for label, text := range map[*widget.Label]string{
		r.age: l.age, r.name: l.name, r.numbers: l.numbers, r.note: l.note, r.tries: l.tries,
	} {
		if label.Text != text {
			label.SetText(text)
		}
	}
}
