package outboxview

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/station"
	"livescan/internal/station/delivery"
	"livescan/nistbuild/profile"
	"livescan/outbox"
	"livescan/outbox/reject"
	"livescan/ui/internal/kit"
)

// maxSheetBytes keeps the window quick. A longer rap sheet is whole in the print preview.
const maxSheetBytes = 60_000

// answerView draws responses.
type answerView struct {
	shell   *kit.Shell
	rules   *profile.Profile
	subject string
	// fix reopens the booking at a fault; it is nil if that cannot be done.
	fix func(reject.Reason)
	// keyed holds the first rap sheet's Print button.
	keyed []*kit.Button
}

func (v *answerView) panel(a delivery.Answer) fyne.CanvasObject {
	result := resultStanding(a.Result)
	heading := kit.Heading(result.word)
	heading.Importance, heading.Truncation = result.tone.Importance(), fyne.TextTruncateEllipsis
	export := kit.NewButton(kit.T("Export"), theme.DocumentSaveIcon(), func() {
		v.shell.SaveAs("response-"+a.ID[:8]+".eft", func(save station.Save) error {
			return v.shell.Outbox.Export(a.ID, save)
		})
	})
	buttons := container.NewHBox(export)
	box := container.NewVBox(
		container.NewBorder(nil, nil, widget.NewIcon(result.tone.Icon()), buttons, heading),
		facts(kit.T("From"), a.From, kit.T("Received"), clock(a.ReceivedAt), kit.T("Name on record"),
			a.Name, v.label(profile.RoleStateID, kit.T("SID")), a.SID, kit.T("FBI number"), a.FBI,
			kit.T("Civil record number"), a.CivilRecord, kit.T("Its own TCN"), rejectionTCN(a)))
	if a.Result == outbox.ResultDelayed {
		box.Add(result.banner())
	}
	for _, doubt := range a.Doubts {
		box.Add(kit.NewBanner(kit.Warning, kit.Message(doubt.Explanation())))
	}
	for _, reason := range a.Reasons {
		box.Add(v.reason(reason))
	}
	if len(a.Reasons) == 0 && len(a.Messages) > 0 {
		lines := make([]string, len(a.Messages))
		for i, line := range a.Messages {
			lines[i] = kit.Message(line) // some are the station's own words
		}
		box.Add(kit.Paragraph(strings.Join(lines, "\n")))
	}
	if a.RapSheet != "" {
		buttons.Objects = slices.Insert(buttons.Objects, 0, fyne.CanvasObject(v.printButton(a)))
		box.Add(widget.NewSeparator())
		box.Add(rapSheet(a.RapSheet))
	}
	return kit.Panel(box)
}

// rejectionTCN returns the number that an agency asks for when it is called about a rejection.
func rejectionTCN(a delivery.Answer) string {
	if a.Result != outbox.ResultRejected {
		return ""
	}
	return a.TCN
}

// label prefers the profile's name for a field, since Interpol's number is no SID.
func (v *answerView) label(role profile.Role, otherwise string) string {
	if field := v.rules.FieldFor(role); field != nil && v.rules.Encoding.TCN == profile.InterpolTCN {
		return field.Label
	}
	return otherwise
}

func (v *answerView) printButton(a delivery.Answer) *kit.Button {
	title := kit.T("%s: response from %s, %s", v.subject, a.From, clock(a.ReceivedAt))
	b := kit.NewButton(kit.T("Print the rap sheet"), theme.DocumentPrintIcon(), func() {
		v.shell.Links.PrintText(title, a.RapSheet)
	})
	if v.keyed == nil {
		v.keyed = []*kit.Button{b.WithKey(fyne.KeyF8)}
	}
	return b
}

func rapSheet(text string) fyne.CanvasObject {
	if len(text) > maxSheetBytes {
		text = strings.ToValidUTF8(text[:maxSheetBytes], "") + "\n\n" +
			kit.T("THE RAP SHEET GOES ON. Print it to read the rest.")
	}
	sheet := widget.NewLabelWithStyle(strings.TrimRight(text, "\n"), fyne.TextAlignLeading,
		fyne.TextStyle{Monospace: true})
	sheet.Wrapping = fyne.TextWrapBreak
	return sheet
}

func (v *answerView) reason(r reject.Reason) fyne.CanvasObject {
	var places []string
	if field := v.rules.Field(r.Field); field != nil {
		places = append(places, field.Label)
	}
	for _, p := range r.Fingers {
		places = append(places, kit.FingerTitle(p))
	}
	meaning := kit.Paragraph(kit.Message(r.Meaning))
	meaning.TextStyle.Bold = true
	text := kit.Tight(meaning, facts(kit.T("Where"), strings.Join(places, ", "), kit.T("What to do"),
		kit.Message(r.Advice), kit.T("The agency wrote"), r.Message))
	var button fyne.CanvasObject
	if v.fix != nil && pointsSomewhere(r) {
		button = container.NewCenter(kit.NewButton(kit.T("Fix this"), theme.DocumentCreateIcon(), func() { v.fix(r) }))
	}
	return container.NewStack(kit.NewBackdrop("", theme.ColorNameInputBorder),
		kit.Inset(4, container.NewBorder(nil, nil, nil, button, text)))
}

// facts sets out pairs of a label and a value, leaving out the empty ones.
func facts(pairs ...string) fyne.CanvasObject {
	var labels []*widget.Label
	var values []fyne.CanvasObject
	width := float32(0)
	for pair := range slices.Chunk(pairs, 2) {
		if pair[1] != "" {
			label := widget.NewLabelWithStyle(pair[0], fyne.TextAlignLeading, fyne.TextStyle{Italic: true})
			labels, values, width = append(labels, label), append(values, kit.Paragraph(pair[1])),
				max(width, label.MinSize().Width)
		}
	}
	for i, label := range labels {
		values[i] = container.NewBorder(nil, nil, kit.AtLeast(width, 0, label), nil, values[i])
	}
	return kit.Tight(values...)
}

// scrollByKeys lets a long answer be read without a mouse.
func scrollByKeys(scroll *container.Scroll) func(fyne.KeyName) {
	return func(key fyne.KeyName) {
		line, page := 3*theme.TextSize(), 0.9*scroll.Size().Height
		step := map[fyne.KeyName]float32{
			fyne.KeyDown: line, fyne.KeyUp: -line, fyne.KeyPageDown: page, fyne.KeyPageUp: -page,
		}[key]
		scroll.ScrollToOffset(fyne.NewPos(0, max(0, scroll.Offset.Y+step)))
	}
}

func unmatchedPage(shell *kit.Shell, response outbox.Response) *kit.Page {
	st, answers := shell.Station,
		container.NewVBox(facts(kit.T("Came as"), response.Source, kit.T("Answers the TCN"), response.TCR))
	scroll, state := container.NewVScroll(answers), unmatchedStanding(response)
	page := &kit.Page{
		Title: state.word, Content: container.NewBorder(state.banner(), nil, nil, nil, scroll),
		OnKey: scrollByKeys(scroll),
	}
	if !response.Handled {
		page.Actions = []*kit.Button{kit.NewButton(kit.T("Mark as handled"), theme.ConfirmIcon(), func() {
			shell.Work(func() error {
				return delivery.NewOutbox(st).MarkResponseHandled(response.ID)
			}, func(err error) {
				if err != nil {
					shell.Fail(err)
				} else if shell.Page() == page {
					shell.Back()
				}
			})
		}).WithKey(fyne.KeyF11)}
	}
	kit.Load(shell, func() (delivery.Answer, error) {
		return delivery.NewOutbox(st).ReadUnmatched(response)
	}, func(a delivery.Answer) {
		view := answerView{shell: shell, rules: st.Profile().In(kit.Language()), subject: a.Name}
		answers.Add(view.panel(a))
		page.Keyed = view.keyed
		scroll.Refresh()
	})
	return page
}
