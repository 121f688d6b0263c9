package booking

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/capture"
	"livescan/internal/station/booking"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/attachments"
	"livescan/ui/internal/kit"
)

const (
	reviewSide   = 400
	summaryWidth = 520
)

// cardRows is where each position stands on a ten-print card.
var cardRows = [][]finger.Position{
	finger.Rolls()[:5], finger.Rolls()[5:],
	{finger.LeftFour, finger.PlainLeftThumb, finger.BothThumbs, finger.PlainRightThumb, finger.RightFour},
}

// reviewScreen is the last page: the whole booking with one verdict, before it is queued.
type reviewScreen struct {
	*flow
	page    *kit.Page
	tiles   []*tile
	verdict *kit.Banner
	text    *widget.Label
	// chores stands above the text, and lines are those of its rows that open a print.
	chores   *fyne.Container
	lines    []*choreLine
	scroll   *container.Scroll
	findings finding.List

	accept, queue *kit.Button
}

func (f *flow) reviewPage() *kit.Page {
	s := &reviewScreen{
		flow: f, verdict: kit.NewBanner(kit.Info, kit.T("Checking…")), text: kit.Paragraph(""),
		chores: container.NewVBox(),
	}
	s.verdict.Label.TextStyle.Bold, s.verdict.Label.SizeName = true, theme.SizeNameSubHeadingText
	s.accept = kit.NewButton(kit.T("Accept with a reason"), nil, s.acceptFailures).WithKey(kit.KeyAccept)
	// Not Enter or Space: a foot pedal must never send a booking.
	s.queue = kit.NewButton(kit.T("Finish and queue"), theme.MailSendIcon(), s.finish).GoesOn()
	s.accept.Hide()
	s.queue.Disable()
	s.page = &kit.Page{
		Title: f.title(kit.T("Review")), Name: kit.T("Review"), BackLabel: kit.T("Form"),
		OnShow: s.check, OnBack: s.editText, OnKey: s.typedKey, Final: true,
		Hints: []kit.Hint{
			{Keys: kit.T("1 to 9"), Does: kit.T("Open the print on that line")},
			{Keys: kit.T("Arrow keys"), Does: kit.T("Scroll the text")},
		},
	}

	s.scroll = container.NewVScroll(container.NewVBox(s.chores, kit.Panel(s.text)))
	summary := container.NewBorder(s.verdict, nil, nil, nil, s.scroll)
	s.page.Content = summary
	if f.carriesPrints() {
		s.page.Content = container.NewBorder(nil, nil, nil, kit.AtLeast(summaryWidth*kit.TextScale(), 0, summary),
			s.card())
		s.page.Actions = []*kit.Button{
			kit.NewButton(kit.T("Missing finger"), nil, s.markMissing).WithKey(kit.KeyMissing),
			kit.NewButton(kit.T("Prints"), nil, func() { s.toPrints(0) }).WithKey(kit.KeyPrints),
		}
	}
	if attachments.Wanted(f.booking) {
		s.page.Actions = append(s.page.Actions, kit.NewButton(kit.T("Photos and more"), nil, func() {
			f.shell.Open(attachments.Page(f.shell, f.booking, f.work, f.title(kit.T("Photos and more"))))
		}).WithKey(kit.KeyPhotos))
	}
	s.page.Actions = append(s.page.Actions, s.accept, s.queue)
	return s.page
}

func (s *reviewScreen) card() fyne.CanvasObject {
	prints, card := s.booking.View().Prints, container.NewGridWithColumns(1)
	for _, positions := range cardRows {
		var row []*tile
		for _, p := range positions {
			if prints.Wants(p) {
				row = append(row, newTile(s.shell, p, kit.FingerTitle(p), reviewSide, s.look))
			}
		}
		if len(row) > 0 {
			s.tiles = append(s.tiles, row...)
			card.Add(tileRow(row))
		}
	}
	return card
}

// subject lists the text that will be sent, as people read it.
func (s *reviewScreen) subject() string {
	values := s.booking.View().Form
	kind := s.rules.TypeOf(values)
	lines := []string{kit.T("%s (%s)", kind.Label, kind.Code)}
	for _, group := range kind.Groups() {
		for _, field := range group.Fields {
			for _, occurrence := range values[field.Mnemonic] {
				lines = append(lines, kit.T("%s: %s", field.Label, readable(field, occurrence)))
			}
		}
	}
	for _, attachment := range s.booking.View().Attachments {
		lines = append(lines, attachments.Describe(attachment.Attachment))
	}
	return strings.Join(lines, "\n")
}

func readable(field *profile.Field, occurrence []string) string {
	var parts []string
	for i, text := range occurrence[:min(len(occurrence), len(field.Items))] {
		if meaning := field.Items[i].Meaning(text); meaning != "" && field.Items[i].Kind == profile.KindCode {
			parts = append(parts, meaning)
		} else if text != "" {
			parts = append(parts, field.Items[i].Display(text))
		}
	}
	return strings.Join(parts, ", ")
}

func (s *reviewScreen) typedKey(key fyne.KeyName) {
	if i := slices.IndexFunc(s.lines, func(l *choreLine) bool { return l.key == key }); i >= 0 && key != "" {
		s.lines[i].open()
		return
	}
	page := s.scroll.Size().Height * 0.8
	step := map[fyne.KeyName]float32{
		fyne.KeyUp: -page / 4, fyne.KeyDown: page / 4, fyne.KeyPageUp: -page, fyne.KeyPageDown: page,
	}[key]
	s.scroll.ScrollToOffset(fyne.NewPos(0, max(0, s.scroll.Offset.Y+step)))
}

func (s *reviewScreen) failed() []finger.Position {
	prints := s.booking.View().Prints
	return slices.DeleteFunc(prints.Unsettled(), func(p finger.Position) bool {
		return prints.State(p) != capture.Failed
	})
}

func (s *reviewScreen) markMissing() {
	s.askAbsences(s.shell.NewDialog(), append(s.booking.View().Prints.Unsettled(), finger.RightThumb)[0], s.check)
}

// editText opens the form at the first field that is wrong.
func (s *reviewScreen) editText() {
	tag := ""
	if wrong := s.findings.Errors().Where(func(f finding.Finding) bool {
		return f.Field != "" && f.Position == 0
	}); len(wrong) > 0 {
		tag = wrong[0].Field
	}
	s.toForm(tag)
}

func (s *reviewScreen) check() {
	prints := s.booking.View().Prints
	s.text.SetText(s.subject())
	for _, t := range s.tiles {
		t.show(prints, false, kit.T("Not taken"))
	}
	s.queue.Disable()
	var built booking.Built
	s.change(func() (err error) {
		built, err = s.booking.Preview()
		return err
	}, func() { s.show(built) })
}

func (s *reviewScreen) show(built booking.Built) {
	s.findings = built.Findings
	s.listChores()
	switch {
	case built.File == nil:
		s.verdict.Set(kit.Bad, kit.T("Not ready to send. To correct: %d", len(choresOf(built.Findings.Errors()))))
	case len(built.Findings) > 0:
		s.verdict.Set(kit.Warning, kit.T("Ready to send, with warnings: %d", len(s.chores.Objects)))
	default:
		s.verdict.Set(kit.Good, kit.T("Ready to send. Every check passed."))
	}
	s.queue.SetEnabled(built.File != nil)
	kit.SetVisible(s.accept, s.carriesPrints() && len(s.failed())+len(s.repeatedImages()) > 0)
	s.shell.Redraw()
}

func (s *reviewScreen) finish() {
	s.queue.Disable()
	var built booking.Built
	s.work.Work(func() (err error) {
		built, err = s.booking.Finish()
		return err
	}, func(err error) {
		switch {
		case err != nil:
			s.queue.Enable()
			s.shell.Fail(err)
		case built.File == nil:
			s.show(built)
		default:
			s.queued(built)
		}
	})
}

// queued closes the booking and shows it in the outbox.
func (s *reviewScreen) queued(built booking.Built) {
	shell := s.shell
	shell.Home()
	shell.Links.Outbox()
	d := shell.NewDialog()
	d.Button("", fyne.KeyEscape, nil)
	var buttons []*kit.Button
	if len(built.Prints) > 0 {
		buttons = append(buttons,
			d.Button(kit.T("Another arrest, same subject"), kit.Digit(0), func() { SameSubject(shell, built.TCN) }))
		buttons = append(buttons, d.Button(kit.T("Print a card"), kit.Digit(1), func() {
			shell.Links.PrintCard(built.File)
		}))
	}
	buttons = append(buttons, d.Button(kit.T("OK"), fyne.KeyReturn, nil).Primary())
	d.Show(s.title(kit.T("Queued")),
		kit.NewBanner(kit.Good, kit.T("It is safe in the outbox as %s and will be sent by itself.", built.TCN)),
		buttons...)
}
