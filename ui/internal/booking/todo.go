package booking

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/ui/internal/kit"
)

// fewChores is how many lines have room to wrap. With more, each finger's line is cut short so that all stay in view.
const fewChores = 5

// chore is one line of the review: all the findings on one print, or one finding on anything else.
type chore struct {
	position finger.Position
	// findings has the gravest first.
	findings finding.List
}

// choresOf puts errors before warnings, and among each what concerns the whole booking before the fingers.
func choresOf(findings finding.List) []chore {
	var chores []chore
	warnings := findings.Where(func(f finding.Finding) bool { return !f.IsError() })
	for _, found := range slices.Concat(findings.Errors(), warnings) {
		i := slices.IndexFunc(chores, func(c chore) bool { return c.position == found.Position })
		if i < 0 || found.Position == 0 {
			i, chores = len(chores), append(chores, chore{position: found.Position})
		}
		chores[i].findings = append(chores[i].findings, found)
	}
	slices.SortStableFunc(chores, func(a, b chore) int {
		return cmp.Or(cmp.Compare(b.tone(), a.tone()), cmp.Compare(a.position, b.position))
	})
	return chores
}

func (c chore) tone() kit.Tone { return kit.ToneOf(c.findings[0]) }

func (c chore) text() string {
	text := kit.FindingText(c.findings[0])
	if more := len(c.findings) - 1; more > 0 {
		return kit.T("%s (and %d more)", text, more)
	}
	return text
}

// choreLine is the banner of a chore that a tap or its key opens.
type choreLine struct {
	widget.BaseWidget
	banner *kit.Banner
	key    fyne.KeyName
	open   func()
}

func newChoreLine(c chore, key fyne.KeyName, wrap bool, open func()) *choreLine {
	l := &choreLine{banner: kit.NewBanner(c.tone(), c.text()), key: key, open: open}
	if !wrap {
		l.banner.Label.Wrapping, l.banner.Label.Truncation = fyne.TextWrapOff, fyne.TextTruncateEllipsis
	}
	l.ExtendBaseWidget(l)
	return l
}

func (l *choreLine) Tapped(*fyne.PointEvent) { l.open() }

func (l *choreLine) CreateRenderer() fyne.WidgetRenderer {
	key := widget.NewLabelWithStyle(cmp.Or(string(l.key), "  "), fyne.TextAlignCenter, fyne.TextStyle{Bold: true})
	handle := container.NewCenter(container.NewHBox(key, kit.Inset(4, widget.NewIcon(theme.NavigateNextIcon()))))
	return widget.NewSimpleRenderer(container.NewBorder(nil, nil, nil, handle, l.banner))
}

// listChores fills the head of the summary. Each finger's line gets the next digit as its key.
func (s *reviewScreen) listChores() {
	chores := choresOf(s.findings)
	s.lines, s.chores.Objects = nil, nil
	for _, c := range chores {
		if c.position == 0 || !s.carriesPrints() {
			s.chores.Objects = append(s.chores.Objects, kit.NewBanner(c.tone(), c.text()))
			continue
		}
		line := newChoreLine(c, kit.Digit(len(s.lines)), len(chores) <= fewChores, func() { s.look(c.position) })
		s.lines, s.chores.Objects = append(s.lines, line), append(s.chores.Objects, line)
	}
	s.scroll.ScrollToTop()
}
