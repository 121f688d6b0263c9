package outboxview

import (
	"reflect"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/station"
	"livescan/internal/station/delivery"
	"livescan/outbox"
	"livescan/outbox/transport"
	"livescan/ui/internal/kit"
)

// entryScreen is one transaction: what it is, what came back, and what can be done about it.
type entryScreen struct {
	shell   *kit.Shell
	courier *delivery.Courier
	page    *kit.Page
	// entry is the one on show; loaded is false until its answers are.
	entry  outbox.Entry
	loaded bool
	reads  *kit.Sequence
}

func entryPage(shell *kit.Shell, courier *delivery.Courier, entry outbox.Entry) *kit.Page {
	s := &entryScreen{shell: shell, courier: courier, entry: entry, reads: shell.NewSequence()}
	s.page = &kit.Page{
		Title: nameOf(entry), Content: container.NewVBox(standingOf(entry, shell.Station.Now()).banner()),
	}
	if entry.TCN != "" { // a damaged entry has only its message
		s.page.OnShow, s.page.OnOutbox = s.reload, s.reload
	}
	return s.page
}

// reload leaves the page, and the place where someone is reading, alone unless the entry has changed.
func (s *entryScreen) reload() {
	st, shown, loaded := s.shell.Station, s.entry, s.loaded
	var dossier delivery.Dossier
	s.reads.Work(func() error {
		stored, err := st.Store.Get(shown.TCN)
		if err == nil && (!loaded || !reflect.DeepEqual(stored, shown)) {
			dossier, err = delivery.NewOutbox(st).ReadEntry(shown.TCN)
		}
		return err
	}, func(err error) {
		switch {
		case s.shell.Page() != s.page:
		case err != nil:
			s.shell.Notify(kit.Bad, kit.ErrorText(err))
		case dossier.Entry.TCN != "":
			s.show(dossier)
		}
	})
}

func (s *entryScreen) show(d delivery.Dossier) {
	s.entry, s.loaded = d.Entry, true
	view := answerView{shell: s.shell, rules: d.Profile.In(kit.Language()), subject: nameOf(d.Entry)}
	if fixable(d.Entry) {
		view.fix = s.fix
	}
	answers := container.NewVBox()
	for _, answer := range slices.Backward(d.Answers) {
		answers.Add(view.panel(answer))
	}
	if len(d.Answers) == 0 {
		answers.Add(kit.Paragraph(kit.T("No answer from the agency yet.")))
	}
	scroll := container.NewVScroll(answers)
	s.page.Keyed, s.page.OnKey = s.fileButtons(), scrollByKeys(scroll)
	side := container.NewVBox(s.facts())
	for _, button := range s.page.Keyed {
		side.Add(button)
	}
	s.page.Keyed = append(s.page.Keyed, view.keyed...)
	s.page.Content = container.NewBorder(standingOf(d.Entry, s.shell.Station.Now()).banner(), nil,
		container.NewVScroll(kit.Panel(side)), nil, scroll)
	s.page.Actions = s.actions(d)
	s.shell.Redraw()
}

func (s *entryScreen) facts() fyne.CanvasObject {
	e, attempts := s.entry, ""
	if e.Attempts > 0 {
		attempts = strconv.Itoa(e.Attempts)
	}
	return kit.AtLeast(26*theme.TextSize(), 0, facts(
		kit.T("TCN"), e.TCN, kit.T("OBTN"), e.OBTN, kit.T("Type"), e.Type, kit.T("Queued"), clock(e.QueuedAt),
		kit.T("Sent"), clock(e.SentAt),
		kit.T("Destination"), e.Destination, kit.T("Attempts"), attempts, kit.T("Corrects"), e.Replaces,
		kit.T("Not received"), e.NotReceived))
}

func (s *entryScreen) fileButtons() []*kit.Button {
	st, tcn := s.shell.Station, s.entry.TCN
	name := transport.FileName(tcn)
	withFile := func(use func(file []byte)) func() {
		return func() {
			kit.LoadOnPage(s.shell, func() ([]byte, error) { return st.Store.File(tcn) }, func(file []byte) {
				use(file)
			})
		}
	}
	return []*kit.Button{
		kit.NewButton(kit.T("Open in the viewer"), theme.VisibilityIcon(), withFile(func(file []byte) {
			s.shell.Links.ViewTransaction(name, file)
		})).WithKey(fyne.KeyF5),
		kit.NewButton(kit.T("Print the card"), theme.DocumentPrintIcon(),
			withFile(func(file []byte) { s.shell.Links.PrintCard(file) })).WithKey(fyne.KeyF6),
		kit.NewButton(kit.T("Export"), theme.DocumentSaveIcon(), func() {
			s.shell.SaveAs(name, func(save station.Save) error { return s.shell.Outbox.Export(tcn, save) })
		}).WithKey(fyne.KeyF7),
		kit.NewButton(kit.T("Another arrest, same subject"), theme.ContentAddIcon(),
			func() { s.shell.Links.SameSubject(tcn) }).WithKey(fyne.KeyF9),
	}
}

func (s *entryScreen) actions(d delivery.Dossier) (buttons []*kit.Button) {
	e, st := d.Entry, s.shell.Station
	if len(d.Wordings) > 0 && isAdministrator(st) {
		buttons = append(buttons, kit.NewButton(kit.T("This wording is routine"), theme.InfoIcon(), func() {
			askIfRoutine(s.shell, d.Wordings, s.reload)
		}).WithKey(fyne.KeyR))
	}
	if e.State != outbox.Queued && e.Trouble(st.Now()) {
		buttons = append(buttons, kit.NewButton(kit.T("Mark as handled"), theme.ConfirmIcon(), func() {
			s.shell.Confirm(kit.T("Mark as handled?"),
				kit.T("It will no longer be flagged. Do this only when you have read every answer and acted on it."),
				kit.T("Mark as handled"), s.change(func(string) (outbox.Entry, error) {
					return s.shell.Outbox.MarkHandledAsSeen(e)
				}))
		}).WithKey(fyne.KeyF11))
	}
	if e.ReplacedBy != "" {
		open := kit.NewButton(kit.T("Open the correction"), theme.NavigateNextIcon(), s.openCorrection)
		if !e.CorrectionWithdrawn {
			return append(buttons, open.WithKey(fyne.KeyF2).Primary())
		}
		buttons = append(buttons, open.WithKey(fyne.KeyF3))
	} else if e.State == outbox.Queued || e.State == outbox.Failed {
		buttons = append(buttons, kit.NewButton(kit.T("Withdraw"), theme.ContentUndoIcon(), func() {
			s.shell.Confirm(kit.T("Withdraw this transaction?"),
				kit.T("It will not be sent. It stays in the outbox, and can be sent later."), kit.T("Withdraw"),
				s.change(delivery.NewOutbox(st).Withdraw))
		}).WithKey(fyne.KeyF4))
	}
	if e.Retriable() {
		buttons = append(buttons, s.retryButton())
	}
	if fixable(e) {
		fix := kit.NewButton(kit.T("Fix and resubmit"), theme.DocumentCreateIcon(),
			func() { s.fix(firstFault(d.Answers)) }).WithKey(fyne.KeyF2)
		if e.Has(outbox.ResultRejected) {
			fix.Primary()
		}
		buttons = append(buttons, fix)
	}
	return buttons
}

func (s *entryScreen) retryButton() *kit.Button {
	retry := s.change(s.shell.Outbox.Retry)
	if s.entry.Unsent() {
		return kit.NewButton(kit.T("Send now"), theme.MailSendIcon(), retry).WithKey(fyne.KeyF3).Primary()
	}
	return kit.NewButton(kit.T("Send again"), theme.MailSendIcon(), func() {
		s.shell.Confirm(kit.T("Send it again?"),
			kit.T("It was delivered once. Send it again only if the agency says that it does not have it."),
			kit.T("Send again"), retry)
	}).WithKey(fyne.KeyF3)
}

func (s *entryScreen) change(deed func(tcn string) (outbox.Entry, error)) func() {
	tcn := s.entry.TCN
	return func() {
		kit.Load(s.shell, func() (outbox.Entry, error) { return deed(tcn) }, func(entry outbox.Entry) {
			if entry.State == outbox.Queued {
				s.courier.Hurry()
			}
			s.reload()
		})
	}
}

func (s *entryScreen) openCorrection() {
	tcn := s.entry.ReplacedBy
	kit.LoadOnPage(s.shell, func() (outbox.Entry, error) {
		return s.shell.Station.Store.Get(tcn)
	}, func(entry outbox.Entry) {
		s.shell.Replace(entryPage(s.shell, s.courier, entry))
	})
}
