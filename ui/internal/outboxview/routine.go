package outboxview

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/station"
	"livescan/internal/station/operators"
	"livescan/outbox"
	"livescan/ui/internal/kit"
)

// isAdministrator only chooses what to offer. The use case checks the right itself.
func isAdministrator(st *station.Station) bool {
	who, signedIn := st.SignedIn()
	return !signedIn || who.Role == operators.Administrator
}

func wordingFacts(w outbox.Wording) fyne.CanvasObject {
	return facts(kit.T("From"), w.Agency, kit.T("Field"), w.Field, kit.T("The agency wrote"), w.Text)
}

func markRoutine(shell *kit.Shell, wordings []outbox.Wording, routine bool, done func()) {
	kit.Load(shell, func() (int, error) { return shell.Outbox.MarkRoutine(wordings, routine) }, func(changed int) {
		shell.Notify(kit.Info, kit.T("Transactions whose state has changed: %d.", changed))
		done()
	})
}

func askIfRoutine(shell *kit.Shell, wordings []outbox.Wording, done func()) {
	content := container.NewVBox(kit.Paragraph(kit.T("Every answer from this agency with exactly these words will " +
		"then count as a clean record. Do this only if they tell of no delay and no record.")))
	for _, w := range wordings {
		content.Add(wordingFacts(w))
	}
	d := shell.NewDialog()
	d.Show(kit.T("Is this wording routine?"), content, d.Cancel(),
		d.Button(kit.T("It is routine"), kit.Digit(0), func() { markRoutine(shell, wordings, true, done) }))
}

// routinePage lists the wordings that are marked as routine, each with a button that takes it back.
func routinePage(shell *kit.Shell) *kit.Page {
	box := container.NewVBox()
	scroll := container.NewVScroll(box)
	page := &kit.Page{Title: kit.T("Routine wordings"), Content: scroll, OnKey: scrollByKeys(scroll)}
	show := func(wordings []outbox.Wording) {
		box.RemoveAll()
		if len(wordings) == 0 {
			box.Add(kit.Paragraph(kit.T(
				"No wording is marked as routine. To mark one, open an answer that is in doubt.")))
		}
		for _, w := range wordings {
			takeBack := kit.NewButton(kit.T("Not routine"), theme.ContentUndoIcon(), func() {
				markRoutine(shell, []outbox.Wording{w}, false, page.OnShow)
			})
			box.Add(kit.Panel(container.NewBorder(nil, nil, nil, container.NewCenter(takeBack), wordingFacts(w))))
		}
	}
	page.OnShow = func() { kit.LoadOnPage(shell, shell.Station.Store.RoutineWordings, show) }
	return page
}
